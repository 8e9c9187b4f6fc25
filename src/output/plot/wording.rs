//! Identifiers, counts and numbers as a picture shows them.

use super::font::SMALL;

/// An identifier, cut to a length that leaves room for what follows it.
pub fn name(id: impl ToString) -> String {
    SMALL.shorten(&id.to_string(), 130.0)
}

/// A count and its noun, such as `1 bin` or `2 bins`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// A float for reading, without the noise in its last digits.
pub fn rounded(value: f64) -> String {
    let value: f64 = format!("{value:.11e}").parse().unwrap_or(value);
    let plain = (value + 0.0).to_string();
    if plain.len() > 14 { format!("{value:e}") } else { plain }
}
