//! The model `aisles`, for few orders in one block: a column fills a whole aisle.
//!
//! Within an aisle it knows exactly how orders compete for the front, which is most of the gap
//! that the model `routes` leaves. It is exact for tours that cross at most two aisles, and for
//! S-shape; for other tours it is a relaxation.

mod branching;
mod floor;
mod linking;
mod pricer;

use pickproof_check::format::{AisleCut, AisleExpression, AisleRule, MergeLine};
use pickproof_instances::Length;
use pickproof_pricing::storage::Fillings;
use pickproof_pricing::{Budget, Stopped};
use serde::{Deserialize, Serialize};

use super::annealing::Annealer;
use super::merge::Merged;
use super::{Plan, Storage, tours};
use crate::engine::{
    Candidate, Effort, Model, Opening, Point, Priced, Request, Row, Shape, Smooths, Tactics,
    Variable,
};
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

pub struct Prices {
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
        if !(1..=Fillings::MOST_ORDERS).contains(&groups) {
            return Err(format!(
                "1 to {} different orders with free articles",
                Fillings::MOST_ORDERS
            ));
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
}

impl Model for Aisles<'_> {
    type Column = Column;
    type Cut = Inequality;
    type Rule = AisleRule;
    type Prices = Prices;
    type Solution = Plan;

    fn fork(&self, number: u64) -> Self {
        let mut copy = self.clone();
        copy.annealer.diverge(number);
        copy
    }

    fn shape(&self) -> Shape {
        let (storage, layout) = (self.storage, self.storage.instance.layout());
        let sizes = self.merged.classes.iter().map(|class| class.len() as i64);
        let mut rows: Vec<Row> = sizes
            .map(|size| Row { lower: Some(size), largest_entry: size, ..Row::default() })
            .collect();
        rows.resize(self.row_count(), Row { lower: Some(0), ..Row::default() });
        let weight: i64 = self.merged.groups.iter().map(|group| storage.weight(group)).sum();
        Shape {
            variables: vec![Variable { cost: self.merged.constant(storage), integer: true }],
            ranges: vec![(1, 1)],
            rows,
            blocks: vec![(1, 1); self.aisles() + self.groups()],
            grid: tours::grid(layout),
            largest_cost: tours::longest(layout) * weight,
            ..Shape::default()
        }
    }

    fn tactics(&self) -> Tactics {
        Tactics {
            trials: (12, 4),
            spare_columns: 100,
            dives: false,
            keeps_columns: false,
            smooths: Smooths::Never,
            ..Tactics::default()
        }
    }

    fn preamble(&self) -> Option<serde_json::Value> {
        serde_json::to_value(MergeLine { merge: self.merged.record(self.storage) }).ok()
    }

    fn opening(&mut self, scale: i64) -> Opening {
        Opening {
            scale,
            multipliers: vec![0; self.row_count()],
            least: vec![0; self.aisles() + self.groups()],
        }
    }

    fn start(&mut self, budget: &Budget) -> Option<Plan> {
        Some(self.annealer.start(self.storage, budget))
    }

    /// Takes the filling with the largest value in each aisle.
    fn round(&mut self, point: &Point<Self>, work: u64, budget: &Budget) -> Option<Plan> {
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
        Some(self.annealer.round(self.storage, wishes, work.max(LEAST_WORK), budget))
    }

    fn solution_cost(&self, plan: &Plan) -> i64 {
        plan.cost
    }

    fn solution_columns(&self, _: &Plan) -> Vec<Column> {
        Vec::new()
    }

    fn column_block(&self, column: &Column) -> usize {
        column.block
    }

    fn column_cost(&self, column: &Column) -> i64 {
        column.cost
    }

    fn column_entries(&self, column: &Column, mut visit: impl FnMut(usize, i64)) {
        column.articles.chunk_by(|a, b| a == b).for_each(|run| visit(run[0], run.len() as i64));
        for (index, mode) in column.modes.iter() {
            match column.block.checked_sub(self.aisles()) {
                None => self.links(index, column.block, mode).for_each(|row| visit(row, -1)),
                Some(group) => self.links(group, index, mode).for_each(|row| visit(row, 1)),
            }
        }
    }

    fn admits(&self, rule: &AisleRule, holds: bool, column: &Column) -> bool {
        self.rule_value(*rule, column).is_none_or(|value| value == holds)
    }

    fn prices(&self, scale: i64, rows: &[i64], further: &[(&Inequality, i64)]) -> Prices {
        Prices {
            scale,
            rows: rows.to_vec(),
            further: further.iter().map(|&(row, y)| (*row, y)).collect(),
        }
    }

    fn reduced_cost(&self, prices: &Prices, column: &Column, _: i64) -> i64 {
        let mut earned: i64 =
            prices.further.iter().map(|(row, y)| y * self.cut_coefficient(row, column)).sum();
        self.column_entries(column, |row, entry| earned += prices.rows[row] * entry);
        prices.scale * column.cost - earned
    }

    fn price(&mut self, request: &Request<Self>, _: Effort) -> Result<Priced<Column>, Stopped> {
        match request.block.checked_sub(self.aisles()) {
            None => self.price_fillings(request),
            Some(group) => self.price_outlines(group, request),
        }
    }

    fn restore_cut(&mut self, record: &serde_json::Value, _: &Budget) -> Option<Inequality> {
        Inequality::deserialize(record).ok()
    }

    fn cut_row(&self, cut: &Inequality) -> Row {
        match cut {
            Inequality::Cut(cut) => Row {
                lower: Some(0),
                largest_entry: self.merged.classes[cut.class].len() as i64,
                ..Row::default()
            },
            Inequality::Expression(_) => Row::default(),
        }
    }

    fn cut_coefficient(&self, cut: &Inequality, column: &Column) -> i64 {
        match *cut {
            Inequality::Cut(cut) => self.linking_coefficient(cut, column),
            Inequality::Expression(expression) => self.expression_value(expression, column),
        }
    }

    fn separate(
        &mut self,
        point: &Point<Self>,
        _: bool,
        budget: &Budget,
    ) -> Result<Vec<Inequality>, Stopped> {
        budget.spend(20 * self.users.len() * point.columns.len())?;
        Ok(if self.separates { self.violated_cuts(point) } else { Vec::new() })
    }

    fn candidates(&self, point: &Point<Self>) -> Vec<Candidate<Self>> {
        self.branching_candidates(point)
    }
}
