//! Bin packing: cover the kinds of items, with a column for each way to fill a bin.
//!
//! The LP may cover a kind too often. That loses nothing, since leaving an item out never makes a
//! bin infeasible, dearer or more urgent.

mod bounds;
mod branching;
pub mod builder;
mod cliques;
mod components;
mod construction;
mod correction;
mod cuts;
mod filling;
pub mod generator;
pub mod grading;
mod heuristics;
mod item_kinds;
mod lateness;
mod load;
mod master;
mod overload;
pub mod picture;
mod pricer;
mod solution;
pub mod table;
#[cfg(test)]
mod trials;

use pickproof_budget::Budget;
use pickproof_engine::lp::Compact;
use pickproof_engine::{Plugins, Tuning};
use pickproof_instances::{BinPacking, Problem, Variant};
use pickproof_pricing::packing::Pattern;

use super::{Choices, Solvable};
use crate::run::{Run, Solved};
use crate::{CutFamily, Settings, Solution};
use item_kinds::ItemKinds;
use master::Packing;

impl Solvable for BinPacking {
    fn choices(&self) -> Choices {
        Choices { has_trade_off: self.problem() == Problem::LatenessPacking, ..Choices::default() }
    }

    fn solve(&self, run: Run) -> Result<Solved, String> {
        if let Variant::DueDates { bin_cost, lateness_cost, .. } = *self.variant() {
            return Ok(lateness::solve(self, [bin_cost, lateness_cost], run));
        }
        let mut master = run
            .with_budget(|budget| Packing::new(ItemKinds::new(self, false), run.settings, budget));
        if let Some(Solution::Bins(bins)) = run.start {
            master.known.push(master.item_kinds.bins_of(bins));
        }
        let plugins = plugins(&master, run.settings, Vec::new());
        Ok(run.search(&mut master, plugins, |master| &master.item_kinds))
    }

    fn compact(&self, _: &Budget) -> Option<Compact> {
        None
    }
}

/// The plug-ins of a search that starts with some known columns.
fn plugins<'a>(
    master: &Packing<'a>,
    settings: &Settings,
    known: Vec<Pattern>,
) -> Plugins<'a, Packing<'a>> {
    // With setups, dives seldom find the sets of classes, and the tree has to do the work.
    let (trials, rounding, diving) =
        if master.item_kinds.has_setups() { ((40, 20), 0.05, 0.02) } else { ((24, 10), 0.1, 0.1) };
    // An LP value may exceed a whole number of bins by very little, and still prove one more.
    let base = Tuning { resolution: 1e-8, takes_whole: true, ..Tuning::default() };
    let tuning = Tuning { trials, rounding, diving, ..base };
    let plugins = Plugins::new(tuning)
        .pricer(pricer::KnapsackPricer)
        .brancher(Packing::candidates)
        .heuristic(heuristics::LocalSearch)
        .root_heuristic(heuristics::BeforeLp { known })
        .certified();
    if settings.cuts.contains(&CutFamily::Rank1) {
        plugins.separator(Packing::rank_one_cuts)
    } else {
        plugins
    }
}
