//! What the columns of an instance's table mean, and the headings by which they are found.

use std::sync::LazyLock;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Order,
    Sku,
    Quantity,
    Weight,
    LineWeight,
    Aisle,
    Cell,
    Position,
    Location,
    Stock,
    Due,
    PickingTime,
    FixedLocation,
    Group,
    Class,
    SetupWeight,
    SetupCost,
}

/// Each column's meaning, and its names. The first is the one that messages use.
#[rustfmt::skip]
const COLUMNS: &[(Role, &str, &[&str])] = &[
    (Role::Order, "the order's identifier", &["order"]),
    (Role::Sku, "the identifier of the article or item",
        &["sku", "item", "article", "product", "material", "part"]),
    (Role::Quantity, "the number of units wanted",
        &["quantity", "qty", "count", "demand", "units", "pieces"]),
    (Role::Weight, "the weight of one unit", &["weight", "unit weight", "item weight"]),
    (Role::LineWeight, "the weight of all units of a line", &["line weight", "total weight"]),
    (Role::Aisle, "the aisle's number or name", &["aisle"]),
    (Role::Cell, "the cell's number along its aisle", &["cell", "bay", "slot"]),
    (Role::Position, "the distance from the front cross aisle", &["position", "y"]),
    (Role::Location, "one of the layout's `locations`", &["location", "bin", "storage location"]),
    (Role::Stock, "the number of units at a place", &["stock", "on hand", "available", "supply"]),
    (Role::Due, "the due time, as a number", &["due", "due time", "due date", "deadline"]),
    (Role::PickingTime, "the time to pick a line", &["picking time", "pick time"]),
    (Role::FixedLocation, "where an article must stay", &["fixed location", "fixed", "fixed at"]),
    (Role::Group, "items that must not share a bin", &["group", "conflict group"]),
    (Role::Class, "items that share a setup", &["class", "family"]),
    (Role::SetupWeight, "the room that a class takes in a bin", &["setup weight"]),
    (Role::SetupCost, "the cost of a class in a bin", &["setup cost"]),
];

/// What may follow the name of a column of identifiers, as in `Order No.`.
const ID_SUFFIXES: &[&str] = &["id", "no", "nr", "number", "code"];
/// Words in their own right that are one letter from a column's name.
const NO_MISSPELLINGS: &[&str] = &["height", "party", "port", "day", "pay", "min", "lot", "sell"];
/// Words that may or may not mean a column, and so count as near misses.
const DOUBTFUL_NAMES: &[(&str, Role)] = &[
    ("amount", Role::Quantity),
    ("pcs", Role::Quantity),
    ("mass", Role::Weight),
    ("kg", Role::Weight),
];

impl Role {
    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    /// Its name and meaning, for a message.
    pub fn described(self) -> String {
        format!("`{}` ({})", self.name(), COLUMNS[self as usize].1)
    }

    pub fn names(self) -> &'static [&'static str] {
        COLUMNS[self as usize].2
    }

    fn suffixes(self) -> &'static [&'static str] {
        use Role::*;
        let holds_ids = matches!(self, Order | Sku | Aisle | Cell | Location | Group | Class);
        if holds_ids { ID_SUFFIXES } else { &[] }
    }

    /// Every way to name it, in lower case and without spaces.
    fn spellings(self) -> impl Iterator<Item = &'static str> {
        static SPELLINGS: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| {
            let of_column = |&(column, _, names): &(Role, &str, &[&str])| {
                let suffixes = || column.suffixes().iter().chain(&[""]);
                let of_name =
                    |name: &str| Vec::from_iter(suffixes().map(|end| name.replace(' ', "") + end));
                names.iter().copied().flat_map(of_name).collect()
            };
            COLUMNS.iter().map(of_column).collect()
        });
        SPELLINGS[self as usize].iter().map(String::as_str)
    }
}

/// A cell of the header.
pub struct Heading {
    pub written: String,
    /// The column that it names.
    pub column: Option<Role>,
    /// In lower case, without a unit in brackets.
    words: Vec<String>,
    /// Those words without spaces.
    joined: String,
}

impl Heading {
    pub fn new(written: &str) -> Self {
        let name = written.split(['(', '[']).next().unwrap_or_default().to_lowercase();
        let words = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let words: Vec<String> = words.map(str::to_owned).collect();
        let joined = words.concat();
        let is_named = |column: &Role| column.spellings().any(|name| name == joined);
        let column = COLUMNS.iter().map(|entry| entry.0).find(is_named);
        Self { written: written.to_owned(), column, words, joined }
    }

    /// Whether it is the column's first name, and no synonym.
    pub fn has_main_name(&self) -> bool {
        self.column.is_some_and(|column| self.joined.starts_with(column.name()))
    }

    /// Whether it names no column, but is a slip of the pen or some words away from this one.
    pub fn is_near(&self, column: Role) -> bool {
        let has_name = |word: &str| {
            (word.len() > 1 && column.names().contains(&word))
                || DOUBTFUL_NAMES.contains(&(word, column))
        };
        self.misspells(column)
            || (self.column.is_none() && self.words.iter().any(|word| has_name(word)))
    }

    pub fn misspells_any(&self) -> bool {
        COLUMNS.iter().any(|entry| self.misspells(entry.0))
    }

    fn misspells(&self, column: Role) -> bool {
        let (joined, length) = (self.joined.as_str(), self.joined.chars().count());
        let is_close = |name: &str| {
            let slips = if name.len() >= 8 { 2 } else { 1 };
            name.len() > 1
                && name.len().abs_diff(length) <= slips
                // Each letter that is missing takes a slip, and this is far quicker to count.
                && name.bytes().filter(|letter| !joined.bytes().any(|own| own == *letter)).nth(slips).is_none()
                && strsim::osa_distance(name, joined) <= slips
        };
        self.column.is_none()
            && !NO_MISSPELLINGS.contains(&joined)
            && column.spellings().any(is_close)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_name_finds_its_own_column_and_is_documented() {
        let manual = std::fs::read_to_string("../docs/csv.md").unwrap();
        for (position, &(column, _, names)) in COLUMNS.iter().enumerate() {
            assert_eq!(column as usize, position);
            assert!(column.spellings().all(|name| Heading::new(name).column == Some(column)));
            for name in names {
                assert!(manual.contains(&format!("`{name}`")), "{name}");
            }
        }
    }
}
