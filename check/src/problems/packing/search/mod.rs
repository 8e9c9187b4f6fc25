//! The search for bins with a low reduced cost.
//!
//! [`bundles`] merges the kinds that must be together, [`plan`] puts the bundles in [`order`], and
//! [`sweep`] adds one after another to a list of [`label`]s, or partial bins. It drops those that
//! cannot gain enough, as judged by [`ratios`] or by a [`table`].

mod bundles;
mod knapsack;
mod label;
mod order;
mod plan;
mod ratios;
mod sweep;
mod table;

use knapsack::{Dense, Sparse};
use pickproof_proof::cast;
use plan::Plan;
use ratios::Ratios;
use sweep::Sweep;
use table::Table;

use super::{Column, PackingModel, Prices};

/// Which of the columns within the limit must be visited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    /// Each of them, once.
    All,
    /// At least one, if there is one.
    Any,
}

/// How time and memory are spent. No setting changes what is found.
#[derive(Clone, Copy, Debug)]
pub(super) struct Effort {
    /// The steps for each bundle that are tried without a table.
    pub steps_without_table: usize,
    /// A sparse table is given up at one entry for this many cells of an exact dense one.
    pub cells_per_entry: usize,
    /// The most bytes of a table.
    pub table_bytes: usize,
    /// The most partial bins that are swept together, and so can dominate one another.
    pub batch: usize,
}

impl Effort {
    pub const USUAL: Self =
        Self { steps_without_table: 4, cells_per_entry: 16, table_bytes: 1 << 30, batch: 1 << 19 };
}

/// Visits columns that obey the rules and have a reduced cost of at most `limit`.
pub(super) fn run(
    model: &PackingModel,
    prices: &Prices,
    limit: i128,
    goal: Goal,
    effort: Effort,
    mut visit: impl FnMut(Column) -> Result<(), String>,
) -> Result<(), String> {
    // Even on a piece that is extended to all copies, reduced costs are far within this range.
    let limit = limit.clamp(-1 << 100, 1 << 100);
    let mut most_copies = None;
    for piece in model.costs.pieces() {
        let first = *piece.copies.start();
        if first > 1 && first > *most_copies.get_or_insert_with(|| most_copies_in_a_bin(model)) {
            break;
        }
        // No piece is below the cost, so whatever is found on one is within the limit. And each
        // column is found on its own piece.
        let plan = Plan::new(model, prices, &piece, limit, goal);
        search_piece(&plan, goal, effort, |column| {
            let is_due_here = goal == Goal::Any || piece.copies.contains(&column.copies());
            if is_due_here { visit(column) } else { Ok(()) }
        })?;
    }
    Ok(())
}

fn most_copies_in_a_bin(model: &PackingModel) -> i64 {
    let mut kinds: Vec<_> = model.kinds.iter().collect();
    kinds.sort_unstable_by_key(|kind| kind.weight);
    let (mut room, mut copies) = (model.capacity, 0);
    for kind in kinds {
        let most = kind.most_within(room);
        (room, copies) = (checked!(room - most * kind.weight), checked!(copies + most));
    }
    copies
}

fn search_piece(
    plan: &Plan,
    goal: Goal,
    effort: Effort,
    mut visit: impl FnMut(Column) -> Result<(), String>,
) -> Result<(), String> {
    let ratios = Ratios::new(plan);
    // A list cannot start this way, since a second attempt would repeat its columns.
    if goal == Goal::Any {
        let steps = checked!(effort.steps_without_table * (plan.stages.len() + 16));
        if Sweep::new(plan, &ratios, goal, effort).run(steps, &mut visit)? {
            return Ok(());
        }
    }

    let (rows, rooms) = (table::rows(plan), checked!(cast::<usize>(plan.capacity) + 1));
    // Two more knapsacks are alive while one is made.
    let most_rooms = checked!(effort.table_bytes / size_of::<i64>() / (rows + 2)).max(2);
    let unit = cast(rooms.div_ceil(most_rooms));
    let mut entries = checked!(effort.table_bytes / size_of::<(i64, i64)>());
    if unit == 1 {
        entries = entries.min(checked!(rows * rooms / effort.cells_per_entry));
    }
    if let Some(table) = Table::new(plan, &ratios, Sparse::new(plan.capacity), entries) {
        Sweep::new(plan, &table, goal, effort).run(usize::MAX, visit)?;
        return Ok(());
    }
    let table = Table::new(plan, &ratios, Dense::new(plan.capacity, unit), usize::MAX);
    let table = table.ok_or("the table of the search is too large")?;
    if unit == 1 {
        Sweep::new(plan, &table, goal, effort).run(usize::MAX, visit)?;
    } else {
        Sweep::new(plan, &(table, ratios), goal, effort).run(usize::MAX, visit)?;
    }
    Ok(())
}
