//! What every form of a solution is reduced to, and the values in it.

use std::fmt::Display;

use pickproof_instances::{Decimal, Scale};

/// Amounts have fewer units than this.
pub const AMOUNT_LIMIT: i64 = 1 << 41;

/// One decision, such as a batch or a shipment, as a line of plain text would state it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Entry {
    /// Its line in the file, from 1.
    pub line: Option<usize>,
    /// What stands before a colon.
    pub label: Option<String>,
    pub words: Vec<String>,
}

/// The line, unless the fault is that of the whole, and why a solution cannot be graded.
pub type Malformed = (Option<usize>, String);

impl Entry {
    /// An entry without a line or a label.
    pub fn of(words: impl IntoIterator<Item = impl Display>) -> Self {
        Self { words: words.into_iter().map(|word| word.to_string()).collect(), ..Self::default() }
    }

    /// As [`Self::of`], for values of several types.
    pub fn values(values: &[&dyn Display]) -> Self {
        Self::of(values)
    }

    /// What a message calls it: its line, or else its first words.
    pub(super) fn name(&self) -> String {
        match (self.line, self.words.split_at_checked(5)) {
            (Some(line), _) => format!("line {line}"),
            (_, Some((first, [_, ..]))) => format!("[{} ...]", first.join(" ")),
            _ => format!("[{}]", self.words.join(" ")),
        }
    }

    /// The words of an entry that must have exactly these fields.
    pub fn fields<const N: usize>(&self, names: [&str; N]) -> Result<[&str; N], Malformed> {
        let words = Vec::from_iter(self.label.iter().chain(&self.words).map(String::as_str));
        let count = words.len();
        let cause = || format!("expected `{}`, but there are {count} values", names.join(" "));
        words.try_into().map_err(|_| (self.line, cause()))
    }

    /// A number that is not negative, in the units of a scale.
    pub fn amount(&self, word: &str, scale: Scale) -> Result<i64, Malformed> {
        let number = word.parse::<Decimal>().map_err(|cause| (self.line, cause.to_string()))?;
        let (unit, limit) = (scale.to_decimal(1), scale.to_decimal(AMOUNT_LIMIT));
        let cause = match scale.to_units(number) {
            _ if number < 0.into() => "is negative".to_owned(),
            _ if number >= limit => format!("is not below the limit of {limit}"),
            Some(units) => return Ok(units),
            None if unit == 1.into() => "is not a whole number".to_owned(),
            None => format!("has more decimals than the instance, which counts in steps of {unit}"),
        };
        Err((self.line, format!("`{word}` {cause}")))
    }
}
