//! Exact decimal numbers, and the scales that turn them into integers.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

/// The most digits on either side of the point. With both, any two numbers compare in an `i128`.
const MAX_DIGITS: u32 = 18;
/// The largest weight or capacity, in integer units of the weight scale.
pub const MAX_WEIGHT: i64 = 1 << 40;

/// An exact decimal number. In JSON it is a plain number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Decimal {
    /// Never a multiple of ten unless `places` is zero, so that equal numbers have equal fields.
    mantissa: i128,
    places: u32,
}

/// A text that is not a decimal number, or has too many digits.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{text}` {cause}")]
pub struct ParseDecimalError {
    text: String,
    cause: &'static str,
}

impl Decimal {
    fn new(mut mantissa: i128, mut places: u32) -> Self {
        while places > 0 && mantissa % 10 == 0 {
            mantissa /= 10;
            places -= 1;
        }
        Self { mantissa, places }
    }

    /// A constant of the program.
    pub(crate) fn literal(text: &'static str) -> Self {
        text.parse().expect("a decimal literal")
    }

    /// The number as an integer, if it is whole.
    pub fn to_integer(self) -> Option<i64> {
        Scale::default().to_units(self)
    }

    /// The exact product, unless it has too many digits.
    pub fn checked_mul(self, other: Self) -> Option<Self> {
        let mantissa = self.mantissa.checked_mul(other.mantissa)?;
        Self::new(mantissa, self.places + other.places).within_limits()
    }

    /// The exact sum, unless it has too many digits.
    pub fn checked_add(self, other: Self) -> Option<Self> {
        let places = self.places.max(other.places);
        Self::new(self.widened(places) + other.widened(places), places).within_limits()
    }

    /// The nearest float, for display and statistics.
    pub fn to_f64(self) -> f64 {
        self.mantissa as f64 / 10f64.powi(self.places as i32)
    }

    fn widened(self, places: u32) -> i128 {
        self.mantissa * 10i128.pow(places - self.places)
    }

    fn within_limits(self) -> Option<Self> {
        let fits = self.places <= MAX_DIGITS
            && self.mantissa.unsigned_abs() < 10u128.pow(MAX_DIGITS + self.places);
        fits.then_some(self)
    }
}

impl From<i64> for Decimal {
    fn from(value: i64) -> Self {
        Self::new(value.into(), 0)
    }
}

impl Ord for Decimal {
    fn cmp(&self, other: &Self) -> Ordering {
        let places = self.places.max(other.places);
        self.widened(places).cmp(&other.widened(places))
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromStr for Decimal {
    type Err = ParseDecimalError;

    /// Reads `12`, `-1.50`, `7500.`, `.5` and `1e3`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let error = |cause| ParseDecimalError { text: text.chars().take(60).collect(), cause };
        let malformed = || error("is not a number");
        let too_long = || error("has more than 18 digits before or after the point");

        let (number, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let exponent: i32 = exponent.parse().map_err(|_| malformed())?;
        let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        if whole.len() + fraction.len() == 0 || !all_digits(whole) || !all_digits(fraction) {
            return Err(malformed());
        }

        let fraction = fraction.trim_end_matches('0');
        let mut digits = whole.bytes().chain(fraction.bytes());
        let magnitude = digits
            .try_fold(0i128, |sum, digit| sum.checked_mul(10)?.checked_add((digit - b'0').into()))
            .ok_or_else(too_long)?;
        let mantissa = if number.starts_with('-') { -magnitude } else { magnitude };
        let places = fraction.len() as i64 - i64::from(exponent);
        let value = match places {
            0..=60 => Some(Self::new(mantissa, places as u32)),
            -18..0 => mantissa.checked_mul(10i128.pow(-places as u32)).map(|m| Self::new(m, 0)),
            _ => None,
        };
        value.and_then(Self::within_limits).ok_or_else(too_long)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = self.places as usize;
        let mut digits = format!("{:01$}", self.mantissa.unsigned_abs(), places + 1);
        if places > 0 {
            digits.insert(digits.len() - places, '.');
        }
        f.pad_integral(self.mantissa >= 0, "", &digits)
    }
}

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let raw = RawValue::from_string(self.to_string()).map_err(serde::ser::Error::custom)?;
        raw.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Decimal {
    /// Reads the number's own text, so that it never passes through a float.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = Box::<RawValue>::deserialize(deserializer)?;
        raw.get().parse().map_err(serde::de::Error::custom)
    }
}

/// A power of ten: the number of integer units in one unit of the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scale {
    places: u32,
}

impl Scale {
    /// The coarsest scale on which all the values are whole.
    pub fn fitting(values: impl IntoIterator<Item = Decimal>) -> Self {
        Self { places: values.into_iter().map(|value| value.places).max().unwrap_or(0) }
    }

    /// The value in integer units, if it is a whole number of them that fits.
    pub fn to_units(self, value: Decimal) -> Option<i64> {
        (value.places <= self.places).then(|| value.widened(self.places).try_into().ok())?
    }

    /// The sum of some values in integer units, if all are whole and the sum fits.
    pub fn sum(self, values: impl IntoIterator<Item = Decimal>) -> Option<i64> {
        values.into_iter().try_fold(0i64, |sum, value| sum.checked_add(self.to_units(value)?))
    }

    /// The scale with one more decimal, unless that is more than a decimal can have.
    pub fn finer(self) -> Option<Self> {
        (self.places < MAX_DIGITS).then_some(Self { places: self.places + 1 })
    }

    /// So many units of this scale for each integer unit of `base`, as a rate for a whole unit.
    pub(crate) fn to_rate(self, units: i64, base: Self) -> Decimal {
        Decimal::new(i128::from(units) * 10i128.pow(base.places), self.places)
    }

    /// Integer units as a number in the file's own unit.
    pub fn to_decimal(self, units: i64) -> Decimal {
        Decimal::new(units.into(), self.places)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn spellings_of_one_number_are_equal() {
        for text in ["1500", "1500.", "+1500.000", "1.5e3", "15000E-1", "001500"] {
            assert_eq!(number(text), Decimal::from(1500), "{text}");
        }
    }

    #[test]
    fn display_gives_the_shortest_exact_text() {
        for (text, shown) in [("-0.050", "-0.05"), (".5", "0.5"), ("-0", "0"), ("699.80", "699.8")]
        {
            assert_eq!(number(text).to_string(), shown);
        }
    }

    #[test]
    fn malformed_and_oversized_numbers_are_refused() {
        for text in ["", ".", "-", "1,5", "--1", "1e", "nan", "inf", "1e18", "1e-19", "1e99999"] {
            assert!(text.parse::<Decimal>().is_err(), "{text}");
        }
        assert!("9".repeat(60).parse::<Decimal>().is_err());
        assert_eq!(number("1e17").checked_mul(number("10")), None);
    }

    #[test]
    fn arithmetic_and_order_are_exact() {
        assert_eq!(number("0.1").checked_add(number("0.2")), Some(number("0.3")));
        assert_eq!(number("2.5").checked_mul(number("0.4")), Some(number("1")));
        assert!(number("99999999999999999.000000000000000001") > number("99999999999999999"));
    }

    #[test]
    fn json_keeps_digits_that_a_float_would_lose() {
        let text = "123456789012345678.5";
        let value: Decimal = serde_json::from_str(text).unwrap();
        assert_eq!(serde_json::to_string(&value).unwrap(), text);
    }

    #[test]
    fn a_scale_converts_only_what_is_whole_on_it() {
        let scale = Scale::fitting([number("2.4"), number("1")]);
        assert_eq!(scale.to_units(number("1.5")), Some(15));
        assert_eq!(scale.to_units(number("1.55")), None);
        assert_eq!(scale.to_decimal(6998), number("699.8"));
    }
}
