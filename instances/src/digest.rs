//! Pieces of the canonical text of an instance, which the manual on certificates specifies.

use std::fmt::Display;

use crate::{Id, Length, Pick, Policy, Scale, Warehouse};

/// A key, and a space before each value.
pub fn line(key: &str, values: impl IntoIterator<Item = impl Display>) -> String {
    values.into_iter().fold(key.to_owned(), |line, value| line + " " + &value.to_string()) + "\n"
}

/// A line of integer units, each as a decimal.
pub fn decimals(key: &str, scale: Scale, numbers: &[i64]) -> String {
    line(key, numbers.iter().map(|&units| scale.to_decimal(units)))
}

/// A text is preceded by its length, so that no identifier can imitate further lines.
pub fn name(id: &Id) -> String {
    match id {
        Id::Number(number) => number.to_string(),
        Id::Text(text) => format!("{}:{text}", text.len()),
    }
}

pub fn geometry(warehouse: &Warehouse, policy: Policy) -> String {
    let lengths = |key, lengths: &[Length]| decimals(key, warehouse.scale(), lengths);
    let (depot, cross_aisles) = (warehouse.depot(), warehouse.cross_aisles());
    let depot = match warehouse.depot_links() {
        Some(links) => lengths("depot-links", links),
        None => lengths("depot", &[depot.x, cross_aisles[depot.cross_aisle], depot.spur]),
    };
    let aisles = lengths("aisles", warehouse.aisles());
    line("policy", [policy]) + &aisles + &lengths("cross-aisles", cross_aisles) + &depot
}

pub fn picks(warehouse: &Warehouse, picks: &[Pick]) -> String {
    let line = |Pick { article, point }: &Pick| {
        let y = warehouse.scale().to_decimal(point.y);
        format!("pick {} {} {y}\n", name(article), point.aisle)
    };
    picks.iter().map(line).collect()
}
