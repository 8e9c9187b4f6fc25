//! A value in a file, and the numbers that it may be.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::fault::{Fault, quoted};
use crate::Decimal;

/// A value with its key and line, so that a fault can name both.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    /// The line, from 1.
    pub line: usize,
    /// The key.
    pub key: &'a str,
    /// The value as written.
    pub text: &'a str,
}

impl Field<'_> {
    /// Whether this is the key, in any case.
    pub fn has_key(self, key: &str) -> bool {
        self.key.eq_ignore_ascii_case(key)
    }

    /// Whether this is the value, in any case.
    pub fn is(self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    /// The fault that the value is not what is `wanted`.
    pub fn must_be(self, wanted: impl Display) -> Fault {
        let found = if self.text.is_empty() { "nothing".to_owned() } else { quoted(self.text) };
        Fault::at(self.line, format!("{} must be {wanted}, found {found}", self.key))
    }
}

/// A word, a JSON value or a cell, read as a number.
pub trait Number: Sized {
    /// What `read` makes of the number's plain text. A fault names the value's place.
    fn number<T>(self, read: impl FnOnce(Field) -> Result<T, Fault>) -> Result<T, Fault>;

    /// A decimal number that `accepts` agrees to. `wanted` describes such numbers.
    fn decimal(
        self,
        wanted: impl Display,
        accepts: impl FnOnce(Decimal) -> bool,
    ) -> Result<Decimal, Fault> {
        self.number(|field| match field.text.parse() {
            Ok(number) if accepts(number) => Ok(number),
            Err(error) if !field.text.is_empty() => {
                Err(Fault::at(field.line, format!("{}: {error}", field.key)))
            }
            _ => Err(field.must_be(wanted)),
        })
    }

    fn signed(self) -> Result<Decimal, Fault> {
        self.decimal("a number", |_| true)
    }

    fn non_negative(self) -> Result<Decimal, Fault> {
        self.decimal("a number that is not negative", |number| number >= 0.into())
    }

    fn positive(self) -> Result<Decimal, Fault> {
        self.decimal("a positive number", |number| number > 0.into())
    }

    /// A decimal number from 0 to `most`.
    fn up_to(self, most: Decimal) -> Result<Decimal, Fault> {
        let accepts = |number| (0.into()..=most).contains(&number);
        self.decimal(format_args!("a number from 0 to {most}"), accepts)
    }

    /// A whole number in the range. `1.0` and `1e3` are whole.
    fn whole<T>(self, range: RangeInclusive<T>) -> Result<T, Fault>
    where
        T: TryFrom<u64> + PartialOrd + Display,
    {
        self.number(|field @ Field { text, .. }| {
            let spelt_as_decimal = || text.parse::<Decimal>().ok()?.to_integer()?.try_into().ok();
            let number: Option<u64> = text.parse().ok().or_else(spelt_as_decimal);
            let (least, most) = (range.start(), range.end());
            let number = number.and_then(|n| T::try_from(n).ok()).filter(|n| range.contains(n));
            number
                .ok_or_else(|| field.must_be(format_args!("a whole number from {least} to {most}")))
        })
    }
}

impl Number for Field<'_> {
    fn number<T>(self, read: impl FnOnce(Field) -> Result<T, Fault>) -> Result<T, Fault> {
        read(self)
    }
}
