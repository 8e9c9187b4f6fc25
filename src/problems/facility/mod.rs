//! Capacitated facility location, by Benders decomposition over a transportation problem.

pub mod builder;
pub mod generator;
pub mod grading;
pub mod picture;
pub mod table;
#[cfg(test)]
mod trials;

use pickproof_budget::{Budget, Stopped};
use pickproof_check::problems::facility::FacilityCut;
use pickproof_engine::lp::Compact;
use pickproof_engine::{Program, Row, Variable};
use pickproof_instances::solution::{Facility, Solution};
use pickproof_instances::{FacilityLocation, Site};
use pickproof_pricing::network::Transport;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashSet;

use super::{Choices, Solvable};
use crate::Method;
use crate::kits::baseline::{Baseline, TOLERANCE, compact_model};
use crate::kits::benders::{Cut, Decomposition, optimality_cut};
use crate::run::{Run, Solved, ToSolution};

#[derive(Clone)]
pub struct Service {
    cost: i64,
    /// `(site, customer, quantity)`, by rising site and customer.
    shipments: Vec<(usize, usize, i64)>,
}

impl Solvable for FacilityLocation {
    fn choices(&self) -> Choices {
        Choices { methods: &[Method::Benders, Method::Mip], ..Choices::default() }
    }

    fn solve(&self, run: Run) -> Result<Solved, String> {
        let problem = FacilityBenders::new(self);
        Ok(match run.settings.method {
            Method::Mip => run.baseline(problem),
            _ => run.benders(problem, |problem| problem),
        })
    }

    fn compact(&self, budget: &Budget) -> Option<Compact> {
        FacilityBenders::new(self).compact(budget).ok()
    }
}

#[derive(Clone)]
pub struct FacilityBenders<'a> {
    instance: &'a FacilityLocation,
    total_demand: i64,
    /// Separate ones, so that each keeps the duals that suit its next point.
    for_cuts: Transport,
    for_solutions: Transport,
    /// The sets of open sites that the heuristic has tried.
    tried: FxHashSet<Vec<bool>>,
}

impl<'a> FacilityBenders<'a> {
    pub fn new(instance: &'a FacilityLocation) -> Self {
        let capacities = Vec::from_iter(instance.sites().iter().map(|site| site.capacity));
        let customers = instance.customers().iter().map(|own| (own.demand, &own.costs[..]));
        let transport = Transport::between(&capacities, customers);
        Self {
            instance,
            total_demand: instance.customers().iter().map(|customer| customer.demand).sum(),
            for_cuts: transport.clone(),
            for_solutions: transport,
            tried: FxHashSet::default(),
        }
    }

    fn capacity(&self, site: usize) -> i64 {
        self.instance.sites()[site].capacity.min(self.total_demand)
    }

    fn total_capacity(&self) -> i64 {
        (0..self.instance.sites().len()).map(|site| self.capacity(site)).sum()
    }

    /// Opens sites in the given order until they suffice, and then those that `wanted` likes.
    fn opened(&self, order: &[usize], wanted: impl Fn(usize) -> bool) -> Vec<bool> {
        let (mut open, mut capacity) = (vec![false; order.len()], 0);
        for &site in order {
            open[site] = capacity < self.total_demand || wanted(site);
            capacity += self.capacity(site) * i64::from(open[site]);
        }
        open
    }

    fn serve(&mut self, open: &[bool], budget: &Budget) -> Option<Service> {
        let (sites, customers) = (self.instance.sites(), self.instance.customers());
        let capacities = (0..open.len()).filter(|&site| open[site]).map(|site| self.capacity(site));
        if capacities.sum::<i64>() < self.total_demand {
            return None;
        }
        let decisions = Vec::from_iter(open.iter().map(|&open| f64::from(open)));
        let shipping = self.for_solutions.solve(&decisions, budget).ok()?;
        let whole = |&(site, customer, quantity): &_| (site, customer, quantity as i64);
        let shipments: Vec<_> = shipping.shipments.iter().map(whole).collect();
        let share = |&(site, customer, quantity): &(usize, usize, i64)| {
            let whole = customers[customer].costs[site] as u128 * quantity as u128;
            whole.div_ceil(customers[customer].demand as u128) as i64
        };
        let fixed = shipments.chunk_by(|a, b| a.0 == b.0).map(|same| sites[same[0].0].fixed_cost);
        let cost = shipments.iter().map(share).chain(fixed).sum();
        shipping.feasible.then_some(Service { cost, shipments })
    }

    /// Swaps, adds and drops among the `doubtful` sites while that helps and work is left.
    fn improve(
        &mut self,
        mut open: Vec<bool>,
        mut best: Service,
        doubtful: &[usize],
        work: u64,
        budget: &Budget,
    ) -> Service {
        let work_limit = budget.work() + work;
        let mut improved = true;
        while std::mem::take(&mut improved) {
            let pairs = (0..doubtful.len()).flat_map(|a| (0..=a).map(move |b| (a, b)));
            for (a, b) in pairs.map(|(a, b)| (doubtful[a], doubtful[b])) {
                if budget.work() >= work_limit {
                    return best;
                }
                let mut other = open.clone();
                (other[a], other[b]) = (!open[a], !open[b]);
                if (a == b || open[a] != open[b])
                    && self.tried.insert(other.clone())
                    && let Some(service) =
                        self.serve(&other, budget).filter(|service| service.cost < best.cost)
                {
                    (open, best, improved) = (other, service, true);
                }
            }
        }
        best
    }
}

/// The cheapest `(site, customer, quantity)` from some open sites, if those suffice.
pub fn cheapest_shipments(
    instance: &FacilityLocation,
    open: &[bool],
) -> Option<Vec<(usize, usize, i64)>> {
    Some(FacilityBenders::new(instance).serve(open, &Budget::unlimited())?.shipments)
}

impl Decomposition for FacilityBenders<'_> {
    type Record = FacilityCut;
    type Solution = Service;
    const COSTLIER_VALUE: f64 = 0.0;

    fn program(&self) -> Program {
        let (sites, demand) = (self.instance.sites(), self.total_demand);
        let count = sites.len();
        let dearest =
            self.instance.customers().iter().filter_map(|customer| customer.costs.iter().max());
        let shipping: i64 = dearest.sum();
        let largest_cost = shipping + sites.iter().map(|site| site.fixed_cost).sum::<i64>();
        let mut by_capacity: Vec<usize> = (0..count).collect();
        by_capacity.sort_by_key(|&site| -self.capacity(site));
        let fewest = self.opened(&by_capacity, |_| false).into_iter().filter(|&open| open).count();

        let factor = (largest_cost / count as i64).max(1);
        let terms = (0..count).map(|site| (site, factor)).chain([(count, -factor)]).collect();
        let counting = Row { lower: Some(0), upper: Some(0), terms, ..Row::default() };
        let factor = (largest_cost / demand).max(1);
        let terms = (0..count).map(|site| (site, factor * self.capacity(site))).collect();
        let sufficing = Row { terms, ..Row::at_least(factor * demand) };

        let opening = |site: &Site| Variable { cost: site.fixed_cost, integer: true };
        let others = [Variable { cost: 0, integer: true }, Variable { cost: 1, integer: false }];
        Program {
            variables: sites.iter().map(opening).chain(others).collect(),
            ranges: [vec![(0, 1); count], vec![(fewest as i64, count as i64), (0, shipping)]]
                .concat(),
            rows: vec![counting, sufficing],
            grid: 1,
            largest_cost,
            tolerance: TOLERANCE,
            ..Program::default()
        }
    }

    fn farkas_duals(&self) -> Option<Vec<i64>> {
        (self.total_capacity() < self.total_demand).then(|| vec![0, 1])
    }

    fn start(&mut self, budget: &Budget) -> Option<Service> {
        let sites = self.instance.sites();
        let rate = |site: usize| sites[site].fixed_cost as f64 / (self.capacity(site) as f64 + 0.1);
        let mut order: Vec<usize> = (0..sites.len()).collect();
        order.sort_by(|&a, &b| rate(a).total_cmp(&rate(b)));
        budget.with_grace(|budget| self.serve(&self.opened(&order, |_| false), budget))
    }

    fn decode(&mut self, decisions: &[f64], budget: &Budget) -> Option<Service> {
        self.round(decisions, 0, budget)
    }

    fn round(&mut self, decisions: &[f64], work: u64, budget: &Budget) -> Option<Service> {
        let mut order: Vec<usize> = (0..decisions.len()).collect();
        order.sort_by(|&a, &b| decisions[b].total_cmp(&decisions[a]));
        let open = self.opened(&order, |site| decisions[site] >= 0.5);
        // A set that was tried gave the engine its solution, or a better one.
        let service = self.tried.insert(open.clone()).then(|| self.serve(&open, budget))??;
        order.retain(|&site| (0.02..0.98).contains(&decisions[site]));
        order.sort_by(|&a, &b| (decisions[a] - 0.5).abs().total_cmp(&(decisions[b] - 0.5).abs()));
        Some(self.improve(open, service, &order, work, budget))
    }

    fn cost(&self, service: &Service) -> i64 {
        service.cost
    }

    fn subproblem(
        &mut self,
        decisions: &[f64],
        budget: &Budget,
    ) -> Result<Vec<Cut<FacilityCut>>, Stopped> {
        let supplies = (0..decisions.len()).map(|at| decisions[at] * self.capacity(at) as f64);
        if supplies.sum::<f64>() < (1.0 - 1e-7) * self.total_demand as f64 {
            // The master's own row is the feasibility cut.
            return Ok(Vec::new());
        }
        let (shipping, customers) =
            (self.for_cuts.solve(decisions, budget)?, self.instance.customers());
        let duals = shipping.customer_duals.iter().zip(customers);
        let record = FacilityCut {
            customers: duals.map(|(dual, own)| (dual * own.demand as f64) as i64).collect(),
            sites: shipping.site_duals.iter().map(|&dual| dual as i64).collect(),
        };
        budget.spend(2 * decisions.len() * customers.len())?;
        Ok(Vec::from_iter(self.cut_of(record, budget)))
    }

    fn cut_of(&mut self, record: FacilityCut, _: &Budget) -> Option<Cut<FacilityCut>> {
        let (sites, customers) = (self.instance.sites().len(), self.instance.customers());
        let gain = |site: usize| i128::from(record.sites[site]) * i128::from(self.capacity(site));
        let mut gains: Vec<i128> = (0..sites).map(gain).collect();
        for (customer, &dual) in customers.iter().zip(&record.customers) {
            for (site, &cost) in customer.costs.iter().enumerate().filter(|own| *own.1 < dual) {
                let rent = i128::from(record.sites[site]) * i128::from(customer.demand);
                gains[site] += (i128::from(dual - cost) - rent).max(0);
            }
        }
        let constant = record.customers.iter().map(|&dual| i128::from(dual)).sum();
        optimality_cut(constant, gains, sites + 1).map(|row| Cut { record, row })
    }

    /// Every site is open but for a random part of the spare capacity.
    fn core_point(&self, random: &mut ChaCha8Rng) -> Vec<f64> {
        let spare = 1.0 - (self.total_demand as f64 / self.total_capacity() as f64).min(1.0);
        let sites = self.instance.sites().iter();
        sites.map(|_| 1.0 - spare * random.random_range(0.25..0.75)).collect()
    }
}

impl ToSolution for FacilityBenders<'_> {
    type Found = Service;

    fn to_solution(&self, service: &Service) -> Solution {
        let facility = |same: &[(usize, usize, i64)]| {
            let shipment = |&(_, customer, quantity): &_| {
                (customer, self.instance.quantity_scale().to_decimal(quantity))
            };
            Facility::new(same[0].0, same.iter().map(shipment).collect())
        };
        Solution::Facilities(service.shipments.chunk_by(|a, b| a.0 == b.0).map(facility).collect())
    }

    fn infeasibility(&self) -> Option<String> {
        let [capacity, demand] = [self.total_capacity(), self.total_demand]
            .map(|units| self.instance.quantity_scale().to_decimal(units));
        (capacity < demand)
            .then(|| format!("the sites can ship {capacity}, less than the demand of {demand}"))
    }
}

impl Baseline for FacilityBenders<'_> {
    /// The strong model: no share of a customer exceeds its site's opening.
    fn compact(&self, budget: &Budget) -> Result<Compact, Stopped> {
        let (sites, customers) = (self.instance.sites(), self.instance.customers());
        let mut model = compact_model(self.instance.cost_scale(), None);
        let quantity = |units| self.instance.quantity_scale().to_decimal(units).to_f64();
        for (index, site) in sites.iter().enumerate() {
            model.binary(format!("open{index}"), site.fixed_cost, false);
        }
        let capacities = (0..sites.len()).map(|site| (site, -quantity(self.capacity(site))));
        let mut loads: Vec<_> = capacities.clone().map(|term| vec![term]).collect();
        for (index, customer) in customers.iter().enumerate() {
            budget.spend(300 * sites.len())?;
            let share =
                |(site, &cost)| (model.continuous(format!("share{site}_{index}"), cost, 1.0), 1.0);
            let shares: Vec<(usize, f64)> = customer.costs.iter().enumerate().map(share).collect();
            for (site, &(share, _)) in shares.iter().enumerate() {
                model.at_most([(share, 1.0), (site, -1.0)], 0.0);
                loads[site].push((share, quantity(customer.demand)));
            }
            model.equal(shares, 1.0);
        }
        loads.into_iter().for_each(|load| model.at_most(load, 0.0));
        model.at_most(capacities, -quantity(self.total_demand));
        Ok(model)
    }

    fn solution_from(&mut self, values: &[f64]) -> Option<(i64, Service)> {
        let service =
            self.round(&values[..self.instance.sites().len()], 0, &Budget::unlimited())?;
        Some((service.cost, service))
    }
}
