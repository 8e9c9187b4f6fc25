//! Items to pack into bins.

use super::by_id::ById;
use super::cell::{Cell, Fact, named, quantity};
use super::columns::Column;
use super::table::Table;
use crate::packing::lateness_costs;
use crate::read::ReadOptions;
use crate::read::fault::Fault;
use crate::{BinPacking, Decimal, Instance, Item, MAX_COPIES, MAX_ITEMS, Problem, Setup, Variant};

pub(super) const PROBLEMS: [Problem; 4] = [
    Problem::BinPacking,
    Problem::ConflictPacking,
    Problem::SetupPacking,
    Problem::LatenessPacking,
];

pub(super) fn read(table: &Table, options: &ReadOptions) -> Result<Instance, Fault> {
    let companion = options.layout.as_ref().map(|_| "--layout");
    if let Some(flag) = companion.or(options.products.as_ref().map(|_| "--products")) {
        return Err(Fault::in_file(format!("{flag} does not apply to items to pack")));
    }
    let items = items(table)?;
    let variant = match options.problem.map_or_else(|| problem(table), Ok)? {
        Problem::ConflictPacking => groups(table)?,
        Problem::SetupPacking => setups(table)?,
        Problem::LatenessPacking => due_dates(table, options)?,
        _ => Variant::Classic,
    };
    let missing = || Fault::in_file("items to pack need the size of a bin: give --capacity");
    let capacity = options.capacity.ok_or_else(missing)?;
    Ok(Instance::BinPacking(BinPacking::new(capacity, items, variant)?))
}

/// A class without a setup changes nothing, so it is the setup that tells the problem.
fn problem(table: &Table) -> Result<Problem, Fault> {
    let mut found = Vec::new();
    for (column, problem) in [
        (Column::Group, Problem::ConflictPacking),
        (Column::SetupWeight, Problem::SetupPacking),
        (Column::SetupCost, Problem::SetupPacking),
        (Column::Due, Problem::LatenessPacking),
    ] {
        found.extend(table.optional(column)?.map(|_| problem));
    }
    found.dedup();
    match found[..] {
        [] => Ok(Problem::BinPacking),
        [problem] => Ok(problem),
        [first, second, ..] => Err(table.header_fault(format!(
            "the columns fit both {first} and {second}; name one with --problem"
        ))),
    }
}

fn items(table: &Table) -> Result<Vec<Item<Decimal>>, Fault> {
    let ids = table.required(Column::Sku)?.limit("items", MAX_ITEMS)?;
    let weights = table.required(Column::Weight)?;
    let (counts, mut first_lines) = (table.optional(Column::Quantity)?, ById::new());
    let item = |row| {
        let cell = ids.of(row);
        let id = cell.id()?;
        let first = *first_lines.entry(&id, || cell.line);
        if first != cell.line {
            return Err(cell.fault(format!(
                "item {} is on line {first} too; a column `count` gives it copies",
                named(&id)
            )));
        }
        Ok(Item { id, weight: weights.of(row).non_negative()?, count: quantity(counts, row)? })
    };
    table.rows().iter().map(item).collect()
}

fn groups(table: &Table) -> Result<Variant<Decimal>, Fault> {
    let (column, mut groups) = (table.required(Column::Group)?, ById::new());
    for (item, row) in table.rows().iter().enumerate() {
        if let Some(cell) = Cell::filled(Some(column), row) {
            groups.entry(&cell.id()?, Vec::new).push(item);
        }
    }
    let groups = groups.entries.into_iter().map(|(_, items)| items).collect();
    Ok(Variant::Conflicts { groups, pairs: Vec::new() })
}

fn setups(table: &Table) -> Result<Variant<Decimal>, Fault> {
    let class = table.required(Column::Class)?;
    let columns = [table.optional(Column::SetupWeight)?, table.optional(Column::SetupCost)?];
    let (mut classes, mut class_of) = (ById::new(), Vec::new());
    for row in table.rows() {
        let id = class.of(row).id()?;
        class_of.push(classes.position(&id, || [Fact::default(); 2]));
        let facts = &mut classes.entries[class_of[class_of.len() - 1]].1;
        for ((fact, column), what) in facts.iter_mut().zip(columns).zip(["weights", "costs"]) {
            if let Some(cell) = Cell::filled(column, row) {
                let conflict = format_args!("class {} has two setup {what}", named(&id));
                fact.state(cell.non_negative()?, cell, conflict)?;
            }
        }
    }
    let setup = |(id, facts): (_, [Fact<Decimal>; 2])| {
        let [weight, cost] = facts.map(|fact| fact.value().unwrap_or_default());
        Setup { id, weight, cost }
    };
    let classes = classes.entries.into_iter().map(setup).collect();
    Ok(Variant::Setups { bin_cost: 1.into(), classes, class_of })
}

fn due_dates(table: &Table, options: &ReadOptions) -> Result<Variant<Decimal>, Fault> {
    let half = Decimal::literal("0.5");
    let [bin_cost, lateness_cost] = lateness_costs(options.lateness_weight.unwrap_or(half))?;
    let column = table.required(Column::Due)?;
    let due = table.rows().iter().map(|row| column.of(row).whole(0..=MAX_COPIES));
    Ok(Variant::DueDates { bin_cost, lateness_cost, due: due.collect::<Result<_, _>>()? })
}
