//! A table of plain text, which each format escapes in its own way.

use crate::spreadsheet;

#[derive(Clone, Copy)]
pub struct Column {
    pub name: &'static str,
    pub kind: Kind,
}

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
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(title: &str, note: &'static str, columns: &[(&'static str, Kind)]) -> Self {
        let columns = columns.iter().map(|&(name, kind)| Column { name, kind }).collect();
        Self { title: title.to_owned(), note, columns, rows: Vec::new() }
    }

    pub fn csv(&self) -> String {
        let names =
            self.columns.iter().map(|column| column.name.replace(' ', "_").replace('%', "percent"));
        spreadsheet::line(names) + &self.rows.iter().map(spreadsheet::line).collect::<String>()
    }
}

/// Replaces the characters that `replacement` knows, and makes control characters spaces.
pub fn escape(text: &str, replacement: impl Fn(char) -> Option<String>) -> String {
    let visible = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    visible.map(|letter| replacement(letter).unwrap_or_else(|| letter.to_string())).collect()
}

/// Items with equal keys, in the order in which the keys first appear.
pub fn grouped<K: Ord + Clone, T>(
    items: impl Iterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<(K, Vec<T>)> {
    let (mut groups, mut places) = (Vec::new(), std::collections::BTreeMap::new());
    for item in items {
        let place = *places.entry(key(&item)).or_insert_with_key(|key| {
            groups.push((key.clone(), Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push(item);
    }
    groups
}
