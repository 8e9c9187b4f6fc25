//! Items to pack into bins.

use super::data::{BinPacking, Item, MAX_COPIES, MAX_ITEMS, SetupClass, Variant, lateness_costs};
use crate::csv::{ById, Cell, Fact, Role, Table, quantity_of, quoted_id};
use crate::picking::Tables;
use crate::text::Number;
use crate::{Decimal, Fault, Problem, ReadOption, ReadOptions};

pub fn read(Tables { lines: table, options, .. }: &Tables) -> Result<BinPacking, Fault> {
    options.refuse(ReadOption::COMPANIONS, "items to pack")?;
    let items = items(table)?;
    let variant = match options.problem.map_or_else(|| problem(table), Ok)? {
        Problem::ConflictPacking => groups(table)?,
        Problem::SetupPacking => setups(table)?,
        Problem::LatenessPacking => due_dates(table, options)?,
        _ => Variant::Classic,
    };
    let missing = || Fault::in_file("items to pack need the size of a bin: give --capacity");
    let capacity = options.capacity.ok_or_else(missing)?;
    Ok(BinPacking::new(capacity, items, variant)?)
}

/// A class without a setup changes nothing, so it is the setup that tells the problem.
fn problem(table: &Table) -> Result<Problem, Fault> {
    let mut found = Vec::new();
    for (column, problem) in [
        (Role::Group, Problem::ConflictPacking),
        (Role::SetupWeight, Problem::SetupPacking),
        (Role::SetupCost, Problem::SetupPacking),
        (Role::Due, Problem::LatenessPacking),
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
    let ids = table.required(Role::Sku)?.limit("items", MAX_ITEMS)?;
    let weights = table.required(Role::Weight)?;
    let (counts, mut first_lines) = (table.optional(Role::Quantity)?, ById::new());
    let item = |row| {
        let cell = ids.of(row);
        let id = cell.id()?;
        let first = *first_lines.entry(&id, || cell.line);
        if first != cell.line {
            return Err(cell.fault(format!(
                "item {} is on line {first} too; a column `count` gives it copies",
                quoted_id(&id)
            )));
        }
        Ok(Item { id, weight: weights.of(row).non_negative()?, count: quantity_of(counts, row)? })
    };
    table.rows().iter().map(item).collect()
}

fn groups(table: &Table) -> Result<Variant<Decimal>, Fault> {
    let (column, mut groups) = (table.required(Role::Group)?, ById::new());
    for (item, row) in table.rows().iter().enumerate() {
        if let Some(cell) = Cell::filled(Some(column), row) {
            groups.entry(&cell.id()?, Vec::new).push(item);
        }
    }
    let groups = groups.entries.into_iter().map(|(_, items)| items).collect();
    Ok(Variant::Conflicts { groups, pairs: Vec::new() })
}

fn setups(table: &Table) -> Result<Variant<Decimal>, Fault> {
    let class = table.required(Role::Class)?;
    let columns = [table.optional(Role::SetupWeight)?, table.optional(Role::SetupCost)?];
    let (mut classes, mut class_of) = (ById::new(), Vec::new());
    for row in table.rows() {
        let id = class.of(row).id()?;
        class_of.push(classes.position(&id, || [Fact::default(); 2]));
        let facts = &mut classes.entries[class_of[class_of.len() - 1]].1;
        for ((fact, column), what) in facts.iter_mut().zip(columns).zip(["weights", "costs"]) {
            if let Some(cell) = Cell::filled(column, row) {
                let conflict = format_args!("class {} has two setup {what}", quoted_id(&id));
                fact.state(cell.non_negative()?, cell, conflict)?;
            }
        }
    }
    let setup = |(id, facts): (_, [Fact<Decimal>; 2])| {
        let [weight, cost] = facts.map(|fact| fact.value().unwrap_or_default());
        SetupClass { id, weight, cost }
    };
    let classes = classes.entries.into_iter().map(setup).collect();
    Ok(Variant::Setups { bin_cost: 1.into(), classes, class_of })
}

fn due_dates(table: &Table, options: &ReadOptions) -> Result<Variant<Decimal>, Fault> {
    let half = Decimal::literal("0.5");
    let [bin_cost, lateness_cost] = lateness_costs(options.lateness_weight.unwrap_or(half))?;
    let column = table.required(Role::Due)?;
    let due = table.rows().iter().map(|row| column.of(row).whole(0..=MAX_COPIES));
    Ok(Variant::DueDates { bin_cost, lateness_cost, due: due.collect::<Result<_, _>>()? })
}
