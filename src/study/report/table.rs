//! A table of plain text, which each format escapes in its own way.

use pickproof_instances::csv;

/// A column's name and kind, and its cell for each row's item.
pub type Field<T> = (&'static str, Kind, fn(&T) -> Option<String>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    Number,
    /// Text that may need several lines.
    Prose,
}

pub struct Table {
    pub title: String,
    /// What the columns mean, if that needs saying.
    pub note: &'static str,
    pub columns: Vec<(&'static str, Kind)>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: &str, note: &'static str, columns: &[(&'static str, Kind)]) -> Self {
        Self { title: title.to_owned(), note, columns: columns.to_vec(), rows: Vec::new() }
    }

    /// A row for each item.
    pub fn of<T>(title: &str, fields: &[Field<T>], items: impl Iterator<Item = T>) -> Self {
        let columns = Vec::from_iter(fields.iter().map(|&(name, kind, _)| (name, kind)));
        let row = |item| fields.iter().map(|(.., cell)| cell(&item).unwrap_or_default()).collect();
        Self { rows: items.map(row).collect(), ..Self::new(title, "", &columns) }
    }

    pub fn csv(&self) -> String {
        let names =
            self.columns.iter().map(|(name, _)| name.replace(' ', "_").replace('%', "percent"));
        csv::line(names) + &self.rows.iter().map(csv::line).collect::<String>()
    }
}

/// Replaces the characters that `replacement` knows, and makes control characters spaces.
pub fn escape(text: &str, replacement: impl Fn(char) -> Option<String>) -> String {
    let visible = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    visible.map(|letter| replacement(letter).unwrap_or_else(|| letter.to_string())).collect()
}
