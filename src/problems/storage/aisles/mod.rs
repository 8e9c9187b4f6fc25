//! The model `aisles`, for few orders in one block: a column fills a whole aisle.
//!
//! Within an aisle it knows exactly how orders compete for the front, which is most of the gap
//! that the model `routes` leaves. It is exact for tours that cross at most two aisles, and for
//! S-shape; for other tours it is a relaxation.

mod branching;
mod floor;
mod linking;
mod pricer;

use pickproof_budget::Budget;
use pickproof_check::problems::storage::{AisleCut, AisleExpression, AisleRule};
use pickproof_engine::{
    BranchingRule, Constraint, InitialDuals, MasterProblem, Plugins, Point, Program, Row,
    Smoothing, Tuning, Variable,
};
use pickproof_instances::Length;
use pickproof_pricing::storage::Fillings;
use serde::{Deserialize, Serialize};

use super::annealing::{Annealer, Annealing};
use super::merge::Merged;
use super::{Plan, Storage, tours};
use crate::run::{Run, Solved};
use crate::{CutFamily, Settings};
use floor::{Floor, Mode, Modes};

/// A filling, whose block is its aisle, or an outline, whose block follows those.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Column {
    block: usize,
    cost: Length,
    /// By group for a filling, and by aisle for an outline.
    modes: Modes,
    /// The class of each article of a filling, from the front.
    articles: Vec<usize>,
    /// Those of the groups that return from a filling.
    reaches: Vec<Length>,
}

impl Column {
    fn count(&self, class: usize) -> usize {
        self.articles.iter().filter(|&&own| own == class).count()
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Inequality {
    Cut(AisleCut),
    Expression(AisleExpression),
}

pub struct Duals {
    scale: i64,
    rows: Vec<i64>,
    further: Vec<(Inequality, i64)>,
}

#[derive(Clone)]
pub struct Aisles<'a> {
    pub storage: &'a Storage<'a>,
    merged: Merged,
    floor: Floor,
    /// For each class, a bit for each group that needs it.
    users: Vec<u16>,
    fillings: Fillings,
    separates: bool,
    annealer: Annealer,
}

impl<'a> Aisles<'a> {
    /// The model, or what the instance lacks for it.
    pub fn new(storage: &'a Storage<'a>, settings: &Settings) -> Result<Self, String> {
        let groups = storage.demands.iter().filter(|demand| !demand.free.is_empty()).count();
        let most = Fillings::MOST_ORDERS;
        if !(1..=most).contains(&groups) {
            return Err(format!("1 to {most} different orders with free articles"));
        }
        let merged = Merged::of_equal_orders(storage);
        let floor = Floor::new(storage, &merged)?;
        let mut users = vec![0u16; merged.classes.len()];
        for (index, group) in merged.groups.iter().enumerate() {
            group.classes.iter().for_each(|&class| users[class] |= 1 << index);
        }
        Ok(Self {
            fillings: Fillings::new(groups, &users),
            separates: settings.cuts.contains(&CutFamily::Sl),
            annealer: Annealer::new(storage, settings.seed),
            storage,
            merged,
            floor,
            users,
        })
    }

    fn aisles(&self) -> usize {
        self.floor.aisles.len()
    }

    fn groups(&self) -> usize {
        self.merged.groups.len()
    }

    /// The rows in which a mode of a group in an aisle counts.
    fn links(&self, group: usize, aisle: usize, mode: Mode) -> std::ops::Range<usize> {
        let first = self.users.len() + 2 * (group * self.aisles() + aisle);
        first..first + mode as usize
    }

    fn row_count(&self) -> usize {
        self.users.len() + 2 * self.groups() * self.aisles()
    }

    pub fn solve(mut self, run: Run) -> Solved {
        let tuning = Tuning {
            trials: (12, 4),
            spare_columns: 100,
            dives: false,
            keeps_columns: false,
            smoothing: Smoothing::Never,
            ..Tuning::default()
        };
        let start =
            |master: &mut Self, budget: &Budget| master.annealer.start(master.storage, budget);
        let plugins = Plugins::new(tuning)
            .pricer(Self::price)
            .separator(Self::violated_cuts)
            .brancher(Self::branching_candidates)
            .heuristic(Annealing { start, round: Self::round })
            .certified();
        let preamble = self.merged.line(self.storage);
        Run { preamble: Some(preamble), ..run }.search(&mut self, plugins, |master| master.storage)
    }

    /// Takes the filling with the largest value in each aisle.
    fn round(&mut self, point: &Point<Self>, work: u64, budget: &Budget) -> Plan {
        let (mut waiting, mut wishes) = (self.merged.classes.clone(), Vec::new());
        for (index, aisle) in self.floor.aisles.iter().enumerate() {
            let fillings = point.columns.iter().filter(|(column, _)| column.block == index);
            if let Some((filling, _)) = fillings.max_by(|a, b| a.1.total_cmp(&b.1)) {
                let articles = filling.articles.iter().filter_map(|&class| waiting[class].pop());
                wishes.extend(articles.zip(aisle.slots.iter().map(|slot| slot.place)));
            }
        }
        // A filling does not say where the articles of the groups that cross are best kept.
        const LEAST_WORK: u64 = 2_000_000;
        self.annealer.round(self.storage, wishes, work.max(LEAST_WORK), budget)
    }
}

impl MasterProblem for Aisles<'_> {
    type Column = Column;
    type Constraint = Inequality;
    type Rule = AisleRule;
    type Solution = Plan;

    fn program(&self) -> Program {
        let (storage, layout) = (self.storage, self.storage.instance.layout());
        let sizes = self.merged.classes.iter().map(|class| class.len() as i64);
        let mut rows: Vec<Row> =
            sizes.map(|size| Row { largest_entry: size, ..Row::at_least(size) }).collect();
        rows.resize(self.row_count(), Row::at_least(0));
        let weight: i64 = self.merged.groups.iter().map(|group| storage.weight(group)).sum();
        Program {
            variables: vec![Variable { cost: self.merged.constant(storage), integer: true }],
            ranges: vec![(1, 1)],
            rows,
            blocks: vec![(1, 1); self.aisles() + self.groups()],
            grid: tours::grid(layout),
            largest_cost: tours::longest(layout) * weight,
            ..Program::default()
        }
    }

    fn initial_duals(&mut self, scale: i64) -> InitialDuals {
        let least = vec![0; self.aisles() + self.groups()];
        InitialDuals { scale, multipliers: vec![0; self.row_count()], least }
    }

    fn decode(&mut self, point: &Point<Self>, budget: &Budget) -> Option<Plan> {
        Some(self.round(point, 0, budget))
    }

    fn cost(&self, plan: &Plan) -> i64 {
        plan.cost
    }

    fn reseed(&mut self, thread: u64) {
        self.annealer.diverge(thread);
    }
}

impl pickproof_engine::Column<Aisles<'_>> for Column {
    type Duals = Duals;

    fn duals(_: &Aisles, scale: i64, rows: &[i64], further: &[(&Inequality, i64)]) -> Duals {
        let further = further.iter().map(|&(row, y)| (*row, y)).collect();
        Duals { scale, rows: rows.to_vec(), further }
    }

    fn reduced_cost(&self, master: &Aisles, duals: &Duals, _: i64) -> i64 {
        let mut earned: i64 =
            duals.further.iter().map(|(row, y)| y * row.coefficient(master, self)).sum();
        self.entries(master, |row, entry| earned += duals.rows[row] * entry);
        duals.scale * self.cost - earned
    }

    fn cost(&self, _: &Aisles) -> i64 {
        self.cost
    }

    fn entries(&self, master: &Aisles, mut visit: impl FnMut(usize, i64)) {
        self.articles.chunk_by(|a, b| a == b).for_each(|run| visit(run[0], run.len() as i64));
        for (index, mode) in self.modes.iter() {
            match self.block.checked_sub(master.aisles()) {
                None => master.links(index, self.block, mode).for_each(|row| visit(row, -1)),
                Some(group) => master.links(group, index, mode).for_each(|row| visit(row, 1)),
            }
        }
    }

    fn block(&self) -> usize {
        self.block
    }
}

impl BranchingRule<Aisles<'_>> for AisleRule {
    fn admits(&self, master: &Aisles, holds: bool, column: &Column) -> bool {
        master.rule_value(*self, column).is_none_or(|value| value == holds)
    }
}

impl Constraint<Aisles<'_>> for Inequality {
    type Record = Self;

    fn row(&self, master: &Aisles) -> Row {
        match self {
            Self::Cut(cut) => Row {
                largest_entry: master.merged.classes[cut.class].len() as i64,
                ..Row::at_least(0)
            },
            Self::Expression(_) => Row::default(),
        }
    }

    fn coefficient(&self, master: &Aisles, column: &Column) -> i64 {
        match *self {
            Self::Cut(cut) => master.linking_coefficient(cut, column),
            Self::Expression(expression) => master.expression_value(expression, column),
        }
    }

    fn from_record(_: &mut Aisles, record: Self, _: &Budget) -> Option<Self> {
        Some(record)
    }
}
