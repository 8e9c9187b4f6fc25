//! Numbers with a decimal point or a decimal comma, and with separators between thousands.

use std::borrow::Cow;

/// The decimal mark that the cells of a column show, if they agree on one.
pub fn decimal_mark<'a>(cells: impl Iterator<Item = &'a str>, delimiter: u8) -> Option<char> {
    let (mut point, mut comma) = (false, false);
    for cell in cells.filter(|cell| cell.contains(['.', ','])) {
        match ['.', ','].map(|mark| with_mark(cell, mark).is_some()) {
            [true, false] => point = true,
            [false, true] => comma = true,
            _ => {}
        }
        // Programs that put commas between cells write a decimal point, or else quote the cell.
        point |= delimiter == b',' && with_mark(cell, '.').is_some() && !cell.contains(',');
    }
    (point != comma).then_some(if point { '.' } else { ',' })
}

/// The number with a decimal point and no separators, or else the cell's two readings: as a whole
/// number and as a decimal. What is no number comes back unchanged.
pub fn plain(cell: &str, column_mark: Option<char>) -> Result<Cow<'_, str>, [String; 2]> {
    if cell.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(cell.into());
    }
    match ['.', ','].map(|mark| with_mark(cell, mark)) {
        [Some(point), Some(comma)] if point != comma => {
            // The column can show that the mark is a decimal one, but not that it is none.
            match column_mark.filter(|&mark| cell.contains(mark)) {
                Some('.') => Ok(point.into()),
                Some(_) => Ok(comma.into()),
                None if cell.contains(',') => Err([point, comma]),
                None => Err([comma, point]),
            }
        }
        [point, comma] => Ok(point.or(comma).map_or(cell.into(), Cow::Owned)),
    }
}

/// The plain text of the number, if the cell is one with this decimal mark.
fn with_mark(cell: &str, mark: char) -> Option<String> {
    let (number, exponent) = cell.split_at(cell.find(['e', 'E']).unwrap_or(cell.len()));
    let unsigned = number.trim_start_matches(['-', '+']);
    let sign = &number[..number.len() - unsigned.len()];
    let (whole, fraction) = unsigned.split_once(mark).unwrap_or((unsigned, ""));
    let groups = Vec::from_iter(whole.split(['.', ',', ' ', '\'', '’', '\u{a0}', '\u{202f}']));
    let is_grouped_by_three = (1..=3).contains(&groups[0].len())
        && !whole.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let whole = groups.concat();
    let mut digits = whole.bytes().chain(fraction.bytes()).peekable();
    let is_number = digits.peek().is_some() && digits.all(|byte| byte.is_ascii_digit());
    let point = if fraction.is_empty() { "" } else { "." };
    (is_number && (groups.len() == 1 || is_grouped_by_three))
        .then(|| format!("{sign}{whole}{point}{fraction}{exponent}"))
}
