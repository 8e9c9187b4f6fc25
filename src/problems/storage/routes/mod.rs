//! The model `routes`: a variable for each class and place, and a pricing block for each group.

mod branching;
mod cuts;
mod opening;
mod pricer;

use pickproof_check::format::MergeLine;
use pickproof_instances::Length;
use pickproof_pricing::storage::{Place, PlaceSet, Stops};
use pickproof_pricing::{Budget, Stopped};

use super::annealing::Annealer;
use super::merge::Merged;
use super::{Plan, Storage, tours};
use crate::Settings;
use crate::engine::{
    Candidate, Effort, Model, Opening, Point, Priced, Request, Row, Shape, Smooths, Tactics,
    Variable,
};
use branching::{Visit, Zones};
use cuts::{Inequality, Separator};
use pricer::Pricer;

/// The stops of a group's tours, and their length.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Column {
    pub group: usize,
    pub stops: Stops,
    pub cost: Length,
}

pub struct Prices {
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
    pricer: Pricer<'a>,
    separator: Separator,
    annealer: Annealer,
}

impl<'a> Routes<'a> {
    pub fn new(storage: &'a Storage<'a>, settings: &Settings) -> Self {
        let merged = Merged::of_equal_articles(storage);
        Self {
            zones: Zones::new(storage, &merged),
            pricer: Pricer::new(storage, &merged),
            separator: Separator::new(settings),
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
        point
            .columns
            .iter()
            .for_each(|(column, value)| tours[column.group].push((&column.stops[..], *value)));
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
        for (demand, class) in
            self.merged.loose.iter().filter_map(|&(demand, class)| Some((demand, class?)))
        {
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
            rows.push(Row { upper: Some(room as i64), terms, ..Row::default() });
        }
        for group in self.merged.groups.iter().filter(|group| !group.classes.is_empty()) {
            rows.extend((0..places).map(|place| Row {
                lower: Some(0),
                upper: None,
                terms: group.classes.iter().map(|class| (class * places + place, -1)).collect(),
                largest_entry: group.stops as i64,
            }));
        }
        rows
    }
}

impl Model for Routes<'_> {
    type Column = Column;
    type Cut = Inequality;
    type Rule = Visit;
    type Prices = Prices;
    type Solution = Plan;

    fn fork(&self, number: u64) -> Self {
        let mut copy = self.clone();
        copy.annealer.diverge(number);
        copy
    }

    fn shape(&self) -> Shape {
        let (storage, layout) = (self.storage, self.storage.instance.layout());
        let grid = tours::grid(layout);
        if storage.shortage.is_some() {
            return Shape {
                rows: vec![Row { lower: Some(1), ..Row::default() }],
                grid,
                ..Shape::default()
            };
        }
        let ranges =
            self.merged.classes.iter().flat_map(|class| {
                storage.room.iter().map(|&room| (0, room.min(class.len()) as i64))
            });
        let weights = self.merged.groups.iter().map(|group| storage.weight(group));
        let variables = self.variables();
        let costs = variables[..variables.len() - 1].iter().map(|variable| variable.cost);
        Shape {
            largest_cost: costs
                .fold(tours::longest(layout) * weights.max().unwrap_or(1), Length::max),
            variables,
            ranges: ranges.chain([(1, 1)]).collect(),
            rows: self.rows(),
            blocks: vec![(1, 1); self.merged.groups.len()],
            grid,
            ..Shape::default()
        }
    }

    fn tactics(&self) -> Tactics {
        Tactics {
            root_cuts: (0.02, 3),
            node_cuts: (0.1, 1),
            trials: (8, 3),
            spare_columns: 0,
            dives: false,
            smooths: Smooths::Never,
            ..Tactics::default()
        }
    }

    fn preamble(&self) -> Option<serde_json::Value> {
        serde_json::to_value(MergeLine { merge: self.merged.record(self.storage) }).ok()
    }

    fn opening(&mut self, scale: i64) -> Opening {
        opening::best(self.storage, &self.merged, scale)
    }

    fn start(&mut self, budget: &Budget) -> Option<Plan> {
        Some(self.annealer.start(self.storage, budget))
    }

    /// Grants the largest values first. The articles of a class take its values in turn.
    fn round(&mut self, point: &Point<Self>, work: u64, budget: &Budget) -> Option<Plan> {
        let mut wishes = Vec::new();
        for (class, articles) in self.merged.classes.iter().enumerate() {
            for (place, &value) in self.stored(point, class).iter().enumerate() {
                let shares = (0..articles.len()).map(|taken| value - taken as f64);
                wishes.extend(
                    shares.take_while(|&share| share > 0.01).map(|share| (share, class, place)),
                );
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
        Some(self.annealer.round(self.storage, granted, work, budget))
    }

    fn solution_cost(&self, plan: &Plan) -> i64 {
        plan.cost
    }

    fn solution_columns(&self, plan: &Plan) -> Vec<Column> {
        let mut tours = self.storage.tours();
        let column = |(index, group): (usize, &super::merge::Group)| {
            let free = &self.storage.demands[group.demands[0]].free;
            let mut stops: Stops =
                free.iter().filter_map(|&article| plan.places[article]).collect();
            stops.sort_unstable();
            Column { group: index, cost: self.storage.group_cost(&mut tours, group, &stops), stops }
        };
        self.merged.groups.iter().enumerate().map(column).collect()
    }

    fn column_block(&self, column: &Column) -> usize {
        column.group
    }

    fn column_cost(&self, column: &Column) -> i64 {
        column.cost
    }

    fn column_entries(&self, column: &Column, mut visit: impl FnMut(usize, i64)) {
        if let Some(first) = self.first_link() {
            for run in column.stops.chunk_by(|a, b| a == b) {
                visit(first + column.group * self.places() + usize::from(run[0]), run.len() as i64);
            }
        }
    }

    fn admits(&self, rule: &Visit, holds: bool, column: &Column) -> bool {
        rule.group != column.group || rule.places.meets(&column.stops) == holds
    }

    fn prices(&self, scale: i64, rows: &[i64], cuts: &[(&Inequality, i64)]) -> Prices {
        let mut amounts = vec![Vec::new(); self.merged.groups.len()];
        for &(cut, multiplier) in cuts {
            let (groups, factor) = cut.visitors();
            groups.iter().for_each(|&group| {
                amounts[group].push((cut.places().clone(), factor * multiplier))
            });
        }
        let per_stop = self.first_link().map_or(Vec::new(), |first| rows[first..].to_vec());
        Prices { scale, per_stop, amounts }
    }

    fn reduced_cost(&self, prices: &Prices, column: &Column, _: i64) -> i64 {
        prices.reduced_cost(self.places(), column)
    }

    fn price(
        &mut self,
        request: &Request<Self>,
        effort: Effort,
    ) -> Result<Priced<Column>, Stopped> {
        self.pricer.price(self.storage, &self.merged, request, effort)
    }

    fn restore_cut(&mut self, record: &serde_json::Value, _: &Budget) -> Option<Inequality> {
        self.stated(record)
    }

    fn cut_row(&self, cut: &Inequality) -> Row {
        cut.row(self.places())
    }

    fn cut_coefficient(&self, cut: &Inequality, column: &Column) -> i64 {
        cut.coefficient(column)
    }

    fn separate(
        &mut self,
        point: &Point<Self>,
        at_root: bool,
        budget: &Budget,
    ) -> Result<Vec<Inequality>, Stopped> {
        self.violated_cuts(point, at_root, budget)
    }

    fn candidates(&self, point: &Point<Self>) -> Vec<Candidate<Self>> {
        self.branching_candidates(point)
    }
}

impl Prices {
    pub fn reduced_cost(&self, places: usize, Column { group, stops, cost }: &Column) -> i64 {
        let prizes = stops
            .iter()
            .filter_map(|&place| self.per_stop.get(group * places + usize::from(place)));
        let visited = self.amounts[*group].iter().filter(|(set, _)| set.meets(stops));
        self.scale * cost - prizes.chain(visited.map(|(_, amount)| amount)).sum::<i64>()
    }
}
