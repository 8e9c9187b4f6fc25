//! Writing CSV that is safe to open in a spreadsheet.

use std::borrow::Cow;

/// Puts an apostrophe before a cell that would start a formula. A negative number stays as it is.
fn as_text(cell: &str) -> Cow<'_, str> {
    let starts_formula =
        cell.starts_with(['\t', '\r']) || cell.trim_start().starts_with(['=', '+', '-', '@']);
    let is_number = cell.starts_with('-') && cell.parse::<f64>().is_ok_and(f64::is_finite);
    if starts_formula && !is_number { format!("'{cell}").into() } else { cell.into() }
}

/// A cell as it was before [`line()`] guarded it.
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| as_text(rest) == cell).unwrap_or(cell)
}

/// An absent value makes an empty cell.
pub fn cell(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

/// One line of CSV, with its end.
pub fn line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quoted = |cell: &str| match as_text(cell) {
        // Some spreadsheets also split at semicolons and tabs.
        cell if cell.contains([',', ';', '\t', '"', '\n', '\r']) => {
            format!("\"{}\"", cell.replace('"', "\"\""))
        }
        cell => cell.into_owned(),
    };
    cells.into_iter().map(|cell| quoted(cell.as_ref())).collect::<Vec<_>>().join(",") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_become_text_and_numbers_stay() {
        for formula in
            ["=1+1", "+A1", "+49", "-2+3", "@SUM(A1)", " =1", "\tx", "--cuts=none", "-inf"]
        {
            assert_eq!(as_text(formula), format!("'{formula}"));
            assert_eq!(unguarded(&as_text(formula)), formula);
        }
        for plain in ["", "-2.5", "a=b", "'quoted'", "orders.txt"] {
            assert_eq!((&*as_text(plain), unguarded(plain)), (plain, plain));
        }
        assert_eq!(line(["a;=1", "say \"b\"", "=c"]), "\"a;=1\",\"say \"\"b\"\"\",'=c\n");
    }
}
