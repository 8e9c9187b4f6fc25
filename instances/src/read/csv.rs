//! The `csv` format, as `docs/csv.md` describes it.

use std::sync::LazyLock;

use crate::csv::Role;
use crate::picking::{PlaceColumns, Tables};
use crate::text::{Evidence, Fault, Outline};
use crate::{Family, Instance, Problem, Source, with_family};

pub static PROBLEMS: LazyLock<Vec<Problem>> = LazyLock::new(|| {
    let is_held = |problem: &Problem| with_family!(problem, Data => Data::CSV.is_some_and(|csv| csv.problems.contains(problem)));
    Problem::ALL.iter().copied().filter(is_held).collect()
});

/// A table is the last resort of detection: the comments of another format may hold anything.
pub fn evidence(_: &Outline) -> Option<Evidence> {
    None
}

pub fn read(Source { text, options, .. }: Source) -> Result<Instance, Fault> {
    let refusal =
        |problem| Fault::in_file(format!("a CSV file cannot hold {problem}: use native JSON"));
    if let Some(problem) = options.problem.filter(|problem| !PROBLEMS.contains(problem)) {
        return Err(refusal(problem));
    }
    let tables = Tables::parse(text, options)?;
    let problem = options.problem.map_or_else(|| implied_family(&tables), Ok)?;
    with_family!(problem, Data => Ok((Data::CSV.ok_or_else(|| refusal(problem))?.read)(&tables)?.into()))
}

/// A problem of the family that the columns and the options point to. The family's reader tells
/// its own problems apart. A family that is not found here needs `--problem`.
fn implied_family(tables @ Tables { lines, options, .. }: &Tables) -> Result<Problem, Fault> {
    let of_warehouse = [Role::Order, Role::Aisle, Role::Location, Role::Stock];
    let has_companion = options.layout.is_some() || options.products.is_some();
    if !has_companion && !of_warehouse.into_iter().any(|column| lines.has(column)) {
        return Ok(Problem::BinPacking);
    }
    let input = tables.order_lines()?;
    if lines.optional(Role::Order)?.is_none() {
        let mut has_stock = false;
        for table in input.tables() {
            has_stock |= input.optional(table, Role::Stock)?.is_some();
        }
        return Ok(if has_stock { Problem::ScatteredRouting } else { Problem::PickerRouting });
    }
    // Order lines without any places are those of a storage assignment.
    let mut is_batching = options.capacity.is_some() || options.pickers.is_some();
    for table in input.tables() {
        is_batching |= PlaceColumns::find(table)?.is_some();
    }
    Ok(if is_batching { Problem::OrderBatching } else { Problem::StorageAssignment })
}
