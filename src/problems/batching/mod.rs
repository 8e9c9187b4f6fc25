//! Order batching: set partitioning of the orders, with a column for each batch.

mod annealing;
mod construction;
mod cuts;
mod pricer;

use pickproof_check::format::BatchingRule;
use pickproof_cuts::{CapacityCut, Support};
use pickproof_instances::solution::{self, Solution};
use pickproof_instances::{Length, OrderBatching};
use pickproof_pricing::batch::{Batch, Prices};
use pickproof_pricing::lanes::{BatchRoutes, OrderIndex};
use pickproof_pricing::{Budget, Stopped};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::{Presentation, routing};
use crate::engine::{
    Candidate, Effort, Enumerated, Model, Opening, Point, Priced, Request, Row, Shape, Split,
};
use crate::{CutFamily, Settings};
use cuts::Cut;
use pricer::Pricer;

/// What pricing and the heuristics know of the orders.
struct Orders {
    routes: BatchRoutes,
    weights: Vec<i64>,
    capacity: i64,
    /// The tour of each order alone.
    lengths: Vec<Length>,
}

impl Orders {
    fn all(&self) -> impl Iterator<Item = OrderIndex> + use<> {
        0..self.weights.len() as OrderIndex
    }

    fn weight(&self, orders: &[OrderIndex]) -> i64 {
        orders.iter().map(|&order| self.weights[usize::from(order)]).sum()
    }
}

pub struct Batching<'a> {
    instance: &'a OrderBatching,
    orders: Orders,
    pricer: Pricer,
    cut_families: Vec<CutFamily>,
    separations: usize,
    random: ChaCha8Rng,
}

impl<'a> Batching<'a> {
    pub fn new(instance: &'a OrderBatching, settings: &Settings) -> Self {
        let mut orders = Orders {
            routes: BatchRoutes::new(instance.warehouse(), instance.policy(), instance.orders()),
            weights: instance.orders().iter().map(|order| order.weight).collect(),
            capacity: instance.capacity(),
            lengths: Vec::new(),
        };
        orders.routes.lengths_with(&Vec::from_iter(orders.all()), &mut orders.lengths);
        Self {
            instance,
            orders,
            pricer: Pricer::default(),
            cut_families: settings.cuts.clone(),
            separations: 0,
            random: ChaCha8Rng::seed_from_u64(settings.seed),
        }
    }

    fn overweight_order(&self) -> Option<usize> {
        self.orders.weights.iter().position(|&weight| weight > self.orders.capacity)
    }

    fn support<'p>(&self, point: &'p Point<Self>) -> Support<'p> {
        Support::new(
            self.orders.weights.len(),
            point.columns.iter().map(|(batch, x)| (batch.orders(), *x)),
        )
    }
}

impl Presentation for Batching<'_> {
    type Found = Vec<Batch>;

    fn present(&self, batches: &Vec<Batch>) -> Solution {
        let mut batches: Vec<&Batch> = batches.iter().collect();
        batches.sort_by_key(|batch| batch.orders());
        let present = |batch: &Batch| {
            let orders =
                batch.orders().iter().map(|&order| &self.instance.orders()[usize::from(order)]);
            let mut picks: Vec<_> = orders.clone().flat_map(|order| &order.picks).collect();
            let (_, route) = routing::route(
                self.instance.warehouse(),
                self.instance.policy(),
                &mut picks,
                |pick| pick,
            );
            let weight =
                self.instance.weight_scale().to_decimal(self.orders.weight(batch.orders()));
            solution::Batch::new(orders.map(|order| order.id.clone()).collect(), weight, route)
        };
        Solution::Batches(batches.into_iter().map(present).collect())
    }

    fn infeasibility(&self) -> Option<String> {
        let order = &self.instance.orders()[self.overweight_order()?];
        let [weight, capacity] = [order.weight, self.orders.capacity]
            .map(|units| self.instance.weight_scale().to_decimal(units));
        Some(format!("order {} weighs {weight}, more than the capacity of {capacity}", order.id))
    }
}

impl Model for Batching<'_> {
    type Column = Batch;
    type Cut = Cut;
    type Rule = BatchingRule;
    type Prices = Prices;
    type Solution = Vec<Batch>;

    fn shape(&self) -> Shape {
        let Orders { weights, capacity, .. } = &self.orders;
        let fewest = CapacityCut { items: self.orders.all().collect() }.least(weights, *capacity);
        let picks = self.instance.orders().iter().flat_map(|order| &order.picks);
        Shape {
            rows: vec![Row { lower: Some(1), upper: Some(1), ..Row::default() }; weights.len()],
            blocks: vec![(fewest, weights.len() as i64)],
            grid: routing::grid(self.instance.warehouse(), picks.map(|pick| pick.point)),
            largest_cost: self.instance.warehouse().longest_tour(),
            ..Shape::default()
        }
    }

    fn opening(&mut self, scale: i64) -> Opening {
        let Orders { weights, capacity, lengths, .. } = &self.orders;
        if let Some(overweight) = self.overweight_order() {
            // No batch holds the order, so its row alone cannot be met.
            let multipliers =
                (0..weights.len()).map(|order| (order == overweight).into()).collect();
            return Opening { scale: 0, multipliers, least: vec![0] };
        }
        // Each order pays its own tour times its share of the capacity. A batch then pays at most
        // the longest of its orders' own tours, which its tour is at least.
        let share = |(&length, &weight): (&Length, &i64)| {
            (i128::from(scale * length) * i128::from(weight) / i128::from(*capacity)) as i64
        };
        Opening {
            scale,
            multipliers: lengths.iter().zip(weights).map(share).collect(),
            least: vec![0],
        }
    }

    fn start(&mut self, budget: &Budget) -> Option<Vec<Batch>> {
        let batches = construction::savings(&mut self.orders, budget);
        let work = (1000 * (self.orders.weights.len() as u64).pow(2)).min(1_000_000_000);
        annealing::improve(&mut self.orders, batches, work, &mut self.random, budget)
    }

    fn round(&mut self, point: &Point<Self>, work: u64, budget: &Budget) -> Option<Vec<Batch>> {
        let columns = point.columns.iter().map(|(batch, value)| (&**batch, *value)).collect();
        let batches = construction::rounding(&mut self.orders, columns, budget).ok()?;
        annealing::improve(&mut self.orders, batches, work, &mut self.random, budget)
    }

    fn solution_cost(&self, batches: &Vec<Batch>) -> i64 {
        batches.iter().map(Batch::length).sum()
    }

    fn solution_columns(&self, batches: &Vec<Batch>) -> Vec<Batch> {
        batches.clone()
    }

    fn column_cost(&self, batch: &Batch) -> i64 {
        batch.length()
    }

    fn column_entries(&self, batch: &Batch, mut visit: impl FnMut(usize, i64)) {
        batch.orders().iter().for_each(|&order| visit(order.into(), 1));
    }

    fn columns_conflict(&self, a: &Batch, b: &Batch) -> bool {
        a.orders().iter().any(|&order| b.holds(order))
    }

    fn admits(
        &self,
        &BatchingRule::Pair(a, b): &BatchingRule,
        together: bool,
        batch: &Batch,
    ) -> bool {
        let (a, b) = (batch.holds(a as OrderIndex), batch.holds(b as OrderIndex));
        if together { a == b } else { !(a && b) }
    }

    fn prices(&self, scale: i64, rows: &[i64], cuts: &[(&Cut, i64)]) -> Prices {
        let mut prices = Prices::new(scale, rows.to_vec());
        for &(cut, multiplier) in cuts {
            match cut {
                Cut::Capacity(cut) => prices.add_capacity(&cut.items, multiplier),
                Cut::RankOne(cut) => {
                    prices.add_rank_one(&cut.items, &cut.numerators, cut.denominator, -multiplier)
                }
            }
        }
        prices
    }

    #[inline]
    fn reduced_cost(&self, prices: &Prices, batch: &Batch, limit: i64) -> i64 {
        prices.reduced_cost(batch, limit)
    }

    fn price(&mut self, request: &Request<Self>, effort: Effort) -> Result<Priced<Batch>, Stopped> {
        self.pricer.price(&mut self.orders, request, effort)
    }

    fn enumerate(
        &mut self,
        request: &Request<Self>,
        most: usize,
    ) -> Result<Option<Enumerated<Batch>>, Stopped> {
        pricer::enumerate(&mut self.orders, request, most).map(Some)
    }

    fn cut_row(&self, cut: &Cut) -> Row {
        match cut {
            Cut::Capacity(cut) => Row {
                lower: Some(cut.least(&self.orders.weights, self.orders.capacity)),
                ..Row::default()
            },
            Cut::RankOne(cut) => Row { upper: Some(cut.most()), ..Row::default() },
        }
    }

    #[inline]
    fn cut_coefficient(&self, cut: &Cut, batch: &Batch) -> i64 {
        match cut {
            Cut::Capacity(cut) => cut.coefficient(batch.orders()),
            Cut::RankOne(cut) => cut.coefficient(batch.orders()),
        }
    }

    fn separate(
        &mut self,
        point: &Point<Self>,
        _: bool,
        budget: &Budget,
    ) -> Result<Vec<Cut>, Stopped> {
        self.separations += 1;
        cuts::separate(
            &self.support(point),
            &self.orders,
            &self.cut_families,
            self.separations,
            budget,
        )
    }

    /// The number of batches, and else pairs of orders. Where every pair's value is an integer,
    /// so is every batch's (Ryan and Foster, 1981).
    fn candidates(&self, point: &Point<Self>) -> Vec<Candidate<Self>> {
        let count = point.columns.iter().map(|(_, value)| value).sum();
        let count = Candidate::fractional(Split::Count(0), count);
        let mut pairs = Vec::new();
        for (a, shared) in self.support(point).neighbours().into_iter().enumerate() {
            for (b, value) in
                shared.into_iter().filter(|&(b, value)| a < usize::from(b) && value < 1.0)
            {
                let weight = self.orders.weights[a] + self.orders.weights[usize::from(b)];
                let pair =
                    Candidate::fractional(Split::Rule(BatchingRule::Pair(a, b.into())), value);
                // Heavy pairs leave less freedom, so both children gain more.
                let size = 0.1 + weight as f64 / self.orders.capacity as f64;
                pairs.extend(pair.map(|pair: Candidate<Self>| (pair.fractionality() * size, pair)));
            }
        }
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        count.into_iter().chain(pairs.into_iter().map(|(_, pair)| pair)).collect()
    }
}
