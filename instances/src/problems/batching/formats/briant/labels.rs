//! The lines that start with `//`, and say what follows them.

use crate::text::{Fault, Field, Line, TextLines, Words};

/// Whether the line is a label that starts with the name, in any case and with any spacing.
pub fn is_label(line: Line, name: &str) -> bool {
    let letters = |text| str::bytes(text).filter(|byte| !byte.is_ascii_whitespace());
    line.text.strip_prefix("//").is_some_and(|label| {
        let mut label = letters(label);
        letters(name)
            .all(|wanted| label.next().is_some_and(|byte| byte.eq_ignore_ascii_case(&wanted)))
    })
}

/// Whether a line follows that is no label.
pub fn has_data(lines: &TextLines) -> bool {
    lines.peek().is_some_and(|line| !line.text.starts_with("//"))
}

/// Moves past a run of labels, one of which has the name. Gives that one's line.
pub fn require_label(lines: &mut TextLines, name: &str) -> Result<usize, Fault> {
    let mut last = None;
    while let Some(line) = lines.peek().filter(|_| !has_data(lines)) {
        lines.next();
        if is_label(line, name) {
            skip_column_names(lines);
            return Ok(line.number);
        }
        last = Some(line);
    }
    match last.filter(|_| lines.peek().is_some()) {
        Some(line) => Err(line.fault(format!("expected the label //{name} here"))),
        None => lines.require(format_args!("the label //{name}"), |_| None),
    }
}

/// Moves past one more label if data follows it directly. Two would open the next list.
fn skip_column_names(lines: &mut TextLines) {
    let mut ahead = lines.clone();
    if !has_data(&ahead) && ahead.next().is_some() && has_data(&ahead) {
        *lines = ahead;
    }
}

/// The single value under the label.
pub fn value<'a>(lines: &mut TextLines<'a>, name: &'a str) -> Result<Field<'a>, Fault> {
    require_label(lines, name)?;
    Words::single(lines, name)
}
