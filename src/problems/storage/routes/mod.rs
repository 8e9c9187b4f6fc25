//! The model `routes`: a variable for each class and place, and a pricing block for each group.

mod branching;
mod cuts;
mod initial_duals;
mod pricer;

use pickproof_budget::Budget;
use pickproof_engine::{
    BranchingRule, InitialDuals, MasterProblem, Plugins, Point, Program, Row, Smoothing, Tuning,
    Variable,
};
use pickproof_instances::Length;
use pickproof_pricing::storage::{Place, PlaceSet, Stops};

use super::annealing::{Annealer, Annealing};
use super::merge::Merged;
use super::{Plan, Storage, tours};
use crate::Settings;
use crate::run::{Run, Solved};
use branching::{Visit, Zones};
use cuts::{Families, Inequality};
use pricer::TourPricer;

/// The stops of a group's tours, and their length.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Column {
    pub group: usize,
    pub stops: Stops,
    pub cost: Length,
}

pub struct Duals {
    pub scale: i64,
    /// For each group and then place, what a stop earns.
    pub per_stop: Vec<i64>,
    /// For each group, what visiting a set earns.
    pub amounts: Vec<Vec<(PlaceSet, i64)>>,
}

#[derive(Clone)]
pub struct Routes<'a> {
    pub storage: &'a Storage<'a>,
    merged: Merged,
    zones: Zones,
    families: Families,
    annealer: Annealer,
}

impl<'a> Routes<'a> {
    pub fn new(storage: &'a Storage<'a>, settings: &Settings) -> Self {
        let merged = Merged::of_equal_articles(storage);
        Self {
            zones: Zones::new(storage, &merged),
            families: Families::new(settings),
            annealer: Annealer::new(storage, settings.seed),
            storage,
            merged,
        }
    }

    fn places(&self) -> usize {
        self.storage.places.len()
    }

    /// How many articles of a class lie at each place.
    fn stored<'p>(&self, point: &'p Point<Self>, class: usize) -> &'p [f64] {
        &point.variables[class * self.places()..][..self.places()]
    }

    /// For each group, the stops of its columns with their values.
    fn tours_of<'p>(&self, point: &'p Point<Self>) -> Vec<Vec<(&'p [Place], f64)>> {
        let mut tours = vec![Vec::new(); self.merged.groups.len()];
        for (column, value) in &point.columns {
            tours[column.group].push((&column.stops[..], *value));
        }
        tours
    }

    /// The row that links the first group to the first place. Without classes there is none.
    fn first_link(&self) -> Option<usize> {
        let classes = self.merged.classes.len();
        (classes > 0).then(|| classes + self.places())
    }

    fn variables(&self) -> Vec<Variable> {
        let (storage, places) = (self.storage, self.places());
        let (mut costs, mut tours) = (vec![0; self.merged.classes.len() * places], storage.tours());
        for &(demand, class) in &self.merged.loose {
            let Some(class) = class else { continue };
            for (cost, place) in costs[class * places..][..places].iter_mut().zip(0..) {
                *cost += storage.cost(&mut tours, &storage.demands[demand], [place]);
            }
        }
        costs.push(self.merged.constant(storage));
        costs.into_iter().map(|cost| Variable { cost, integer: true }).collect()
    }

    fn rows(&self) -> Vec<Row> {
        let (places, classes) = (self.places(), &self.merged.classes);
        let mut rows = Vec::new();
        for (class, articles) in classes.iter().enumerate() {
            let (size, terms) =
                (Some(articles.len() as i64), (0..places).map(|place| (class * places + place, 1)));
            rows.push(Row { lower: size, upper: size, terms: terms.collect(), ..Row::default() });
        }
        for (place, &room) in self.storage.room.iter().enumerate() {
            let terms = (0..classes.len()).map(|class| (class * places + place, 1)).collect();
            rows.push(Row { terms, ..Row::at_most(room as i64) });
        }
        for group in self.merged.groups.iter().filter(|group| !group.classes.is_empty()) {
            rows.extend((0..places).map(|place| Row {
                terms: group.classes.iter().map(|class| (class * places + place, -1)).collect(),
                largest_entry: group.stops as i64,
                ..Row::at_least(0)
            }));
        }
        rows
    }

    pub fn solve(mut self, run: Run) -> Solved {
        let tuning = Tuning {
            root_cuts: (0.02, 3),
            node_cuts: (0.1, 1),
            trials: (8, 3),
            spare_columns: 0,
            dives: false,
            smoothing: Smoothing::Never,
            ..Tuning::default()
        };
        let start =
            |master: &mut Self, budget: &Budget| master.annealer.start(master.storage, budget);
        let plugins = Plugins::new(tuning)
            .pricer(TourPricer::new(self.storage, &self.merged))
            .separator(Self::violated_cuts)
            .brancher(Self::branching_candidates)
            .heuristic(Annealing { start, round: Self::round })
            .certified();
        let preamble = self.merged.line(self.storage);
        Run { preamble: Some(preamble), ..run }.search(&mut self, plugins, |master| master.storage)
    }

    /// Grants the largest values first. The articles of a class take its values in turn.
    fn round(&mut self, point: &Point<Self>, work: u64, budget: &Budget) -> Plan {
        let mut wishes = Vec::new();
        for (class, articles) in self.merged.classes.iter().enumerate() {
            for (place, &value) in self.stored(point, class).iter().enumerate() {
                let shares = (0..articles.len()).map(|taken| value - taken as f64);
                let shares = shares.take_while(|&share| share > 0.01);
                wishes.extend(shares.map(|share| (share, class, place)));
            }
        }
        wishes.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut waiting, mut room) = (self.merged.classes.clone(), self.storage.room.clone());
        let granted = wishes.into_iter().filter_map(|(_, class, place)| {
            let left = room[place].checked_sub(1)?;
            let article = waiting[class].pop()?;
            room[place] = left;
            Some((article, place))
        });
        self.annealer.round(self.storage, granted, work, budget)
    }
}

impl MasterProblem for Routes<'_> {
    type Column = Column;
    type Constraint = Inequality;
    type Rule = Visit;
    type Solution = Plan;

    fn program(&self) -> Program {
        let (storage, layout) = (self.storage, self.storage.instance.layout());
        let grid = tours::grid(layout);
        if storage.shortage.is_some() {
            return Program { rows: vec![Row::at_least(1)], grid, ..Program::default() };
        }
        let sizes = self.merged.classes.iter().map(Vec::len);
        let ranges =
            sizes.flat_map(|size| storage.room.iter().map(move |&room| (0, room.min(size) as i64)));
        let weights = self.merged.groups.iter().map(|group| storage.weight(group));
        let variables = self.variables();
        let costs = variables[..variables.len() - 1].iter().map(|variable| variable.cost);
        Program {
            largest_cost: costs
                .fold(tours::longest(layout) * weights.max().unwrap_or(1), Length::max),
            variables,
            ranges: ranges.chain([(1, 1)]).collect(),
            rows: self.rows(),
            blocks: vec![(1, 1); self.merged.groups.len()],
            grid,
            ..Program::default()
        }
    }

    fn initial_duals(&mut self, scale: i64) -> InitialDuals {
        initial_duals::best(self.storage, &self.merged, scale)
    }

    fn decode(&mut self, point: &Point<Self>, budget: &Budget) -> Option<Plan> {
        Some(self.round(point, 0, budget))
    }

    fn cost(&self, plan: &Plan) -> i64 {
        plan.cost
    }

    fn columns(&self, plan: &Plan) -> Vec<Column> {
        let mut tours = self.storage.tours();
        let column = |(index, group): (usize, &super::merge::Group)| {
            let mut stops: Stops =
                self.storage.demands[group.demands[0]].stops(&plan.places).collect();
            stops.sort_unstable();
            Column { group: index, cost: self.storage.group_cost(&mut tours, group, &stops), stops }
        };
        self.merged.groups.iter().enumerate().map(column).collect()
    }

    fn reseed(&mut self, thread: u64) {
        self.annealer.diverge(thread);
    }
}

impl pickproof_engine::Column<Routes<'_>> for Column {
    type Duals = Duals;

    fn duals(master: &Routes, scale: i64, rows: &[i64], cuts: &[(&Inequality, i64)]) -> Duals {
        let mut amounts = vec![Vec::new(); master.merged.groups.len()];
        for &(cut, multiplier) in cuts {
            let (groups, factor) = cut.visitors();
            groups.iter().for_each(|&group| {
                amounts[group].push((cut.places().clone(), factor * multiplier))
            });
        }
        let per_stop = master.first_link().map_or(Vec::new(), |first| rows[first..].to_vec());
        Duals { scale, per_stop, amounts }
    }

    fn reduced_cost(&self, master: &Routes, duals: &Duals, _: i64) -> i64 {
        duals.reduced_cost(master.places(), self)
    }

    fn cost(&self, _: &Routes) -> i64 {
        self.cost
    }

    fn entries(&self, master: &Routes, mut visit: impl FnMut(usize, i64)) {
        if let Some(first) = master.first_link() {
            for run in self.stops.chunk_by(|a, b| a == b) {
                visit(first + self.group * master.places() + usize::from(run[0]), run.len() as i64);
            }
        }
    }

    fn block(&self) -> usize {
        self.group
    }
}

impl BranchingRule<Routes<'_>> for Visit {
    fn admits(&self, _: &Routes, holds: bool, column: &Column) -> bool {
        self.group != column.group || self.places.meets(&column.stops) == holds
    }
}

impl Duals {
    pub fn reduced_cost(&self, places: usize, Column { group, stops, cost }: &Column) -> i64 {
        let per_stop = |&place: &Place| self.per_stop.get(group * places + usize::from(place));
        let prizes = stops.iter().filter_map(per_stop);
        let visited = self.amounts[*group].iter().filter(|(set, _)| set.meets(stops));
        self.scale * cost - prizes.chain(visited.map(|(_, amount)| amount)).sum::<i64>()
    }
}
