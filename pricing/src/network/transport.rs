//! A transportation problem in which each site, a source, may be only partly open.
//!
//! Sites are few and customers many. So the method is dual: each customer is always served where the
//! unit cost plus the site's dual is least, and shortest paths *between sites* shift load from the
//! overfull ones to the others, raising duals on the way. The last duals start the next solve.

use pickproof_budget::{Budget, Stopped};

/// A site that is open less than this hardly moves the others' duals.
const BARELY_OPEN: f64 = 0.005;

/// The data of an instance, and the latest duals.
#[derive(Clone)]
pub struct Transport {
    demands: Vec<f64>,
    capacities: Vec<f64>,
    /// For each customer, the cost of one unit from each site.
    unit_costs: Vec<Vec<f64>>,
    duals: Vec<f64>,
}

/// A cheapest way to serve the customers, with its duals.
pub struct TransportSolution {
    /// Whether all demand is met.
    pub feasible: bool,
    /// `(site, customer, quantity)`, by rising site and customer.
    pub shipments: Vec<(usize, usize, f64)>,
    /// For each customer, what its last unit costs, with the site's dual.
    pub customer_duals: Vec<f64>,
    /// For each site, the dual of its capacity; 0 if it is closed.
    pub site_duals: Vec<f64>,
}

impl Transport {
    /// Takes the sites' capacities, and each customer's demand with its whole cost at each site.
    pub fn between<'a>(
        capacities: &[i64],
        customers: impl Iterator<Item = (i64, &'a [i64])>,
    ) -> Self {
        let per_unit = |(demand, costs): (i64, &[i64])| {
            (demand as f64, Vec::from_iter(costs.iter().map(|&cost| cost as f64 / demand as f64)))
        };
        let (demands, unit_costs): (Vec<f64>, _) = customers.map(per_unit).unzip();
        let total: f64 = demands.iter().sum();
        let capacities = Vec::from_iter(capacities.iter().map(|&own| total.min(own as f64)));
        Self { demands, duals: vec![0.0; capacities.len()], capacities, unit_costs }
    }

    /// Solves with each site's capacity, and its share of each customer, limited to `open`.
    ///
    /// Barely open sites get their duals afterwards, one by one, which is optimal in the limit unless
    /// the other duals are not unique. That happens where the other sites are fully open, so
    /// there a second solve takes in all sites.
    pub fn solve(&mut self, open: &[f64], budget: &Budget) -> Result<TransportSolution, Stopped> {
        let sites = |least: f64| (0..open.len()).filter(move |&site| open[site] > least);
        let barely: Vec<usize> = sites(0.0).filter(|&site| open[site] <= BARELY_OPEN).collect();
        let mut solution =
            TransportSolve::new(self, open, sites(BARELY_OPEN).collect()).run(budget)?;
        for &site in &barely {
            budget.spend(10 * self.demands.len())?;
            solution.site_duals[site] = self.dual_alone(site, &solution.customer_duals);
        }
        sites(0.0).for_each(|site| self.duals[site] = solution.site_duals[site]);
        let nearly_whole = sites(BARELY_OPEN).all(|site| open[site] >= 1.0 - BARELY_OPEN);
        if !barely.is_empty() && (nearly_whole || sites(BARELY_OPEN).next().is_none()) {
            solution = TransportSolve::new(self, open, sites(0.0).collect()).run(budget)?;
        }
        Ok(solution)
    }

    /// The dual at which the customers who gain by a site just fill it.
    fn dual_alone(&self, site: usize, customer_duals: &[f64]) -> f64 {
        let gains =
            customer_duals.iter().zip(&self.unit_costs).map(|(dual, costs)| dual - costs[site]);
        let mut gains: Vec<(f64, f64)> =
            gains.zip(self.demands.iter().copied()).filter(|gain| gain.0 > 0.0).collect();
        gains.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut room = self.capacities[site];
        let mut overflows = |demand: f64| {
            room -= demand;
            room < 0.0
        };
        gains.into_iter().find(|gain| overflows(gain.1)).map_or(0.0, |gain| gain.0)
    }
}

/// One solve. Sites are numbered by their place in `sites`. A last customer, with costs of 0,
/// takes the spare capacity, so that every site is to be filled exactly.
struct TransportSolve<'a> {
    transport: &'a Transport,
    sites: Vec<usize>,
    open: Vec<f64>,
    duals: Vec<f64>,
    /// For each site, its load less its capacity.
    excess: Vec<f64>,
    /// For each customer a row over the sites: the unit cost, and the quantity shipped.
    costs: Vec<f64>,
    shipped: Vec<f64>,
    /// Like `costs`, but infinite where the customer can get no more.
    residual: Vec<f64>,
    /// For each site, the customers that it serves.
    served: Vec<Vec<usize>>,
    /// For each site, the least cost of moving a unit of its load to each other; empty if stale.
    moves: Vec<Vec<f64>>,
    negligible: f64,
    feasible: bool,
}

impl<'a> TransportSolve<'a> {
    fn new(transport: &'a Transport, open: &[f64], sites: Vec<usize>) -> Self {
        let mut costs = Vec::with_capacity(sites.len() * (transport.demands.len() + 1));
        for row in &transport.unit_costs {
            costs.extend(sites.iter().map(|&site| row[site]));
        }
        costs.extend(sites.iter().map(|_| 0.0));
        Self {
            transport,
            open: sites.iter().map(|&site| open[site]).collect(),
            duals: sites.iter().map(|&site| transport.duals[site]).collect(),
            excess: sites.iter().map(|&site| -transport.capacities[site] * open[site]).collect(),
            shipped: vec![0.0; costs.len()],
            residual: costs.clone(),
            costs,
            served: vec![Vec::new(); sites.len()],
            moves: vec![Vec::new(); sites.len()],
            negligible: 1e-14 * transport.demands.iter().sum::<f64>(),
            feasible: !sites.is_empty(),
            sites,
        }
    }

    fn row(&self, customer: usize) -> std::ops::Range<usize> {
        customer * self.sites.len()..(customer + 1) * self.sites.len()
    }

    fn cell(&self, customer: usize, site: usize) -> usize {
        self.row(customer).start + site
    }

    /// How much more a customer may get from a site.
    fn room(&self, customer: usize, site: usize) -> f64 {
        let most = self.transport.demands.get(customer).map(|demand| demand * self.open[site]);
        most.unwrap_or(f64::INFINITY) - self.shipped[self.cell(customer, site)]
    }

    fn ship(&mut self, customer: usize, site: usize, quantity: f64) {
        let cell = self.cell(customer, site);
        let was_served = self.shipped[cell] > self.negligible;
        self.shipped[cell] += quantity;
        self.excess[site] += quantity;
        let has_room = self.room(customer, site) > self.negligible;
        self.residual[cell] = if has_room { self.costs[cell] } else { f64::INFINITY };
        match (was_served, self.shipped[cell] > self.negligible) {
            (false, true) => self.served[site].push(customer),
            (true, false) => self.served[site].retain(|&other| other != customer),
            _ => {}
        }
    }

    /// Serves every customer at its cheapest sites under the present duals, whatever their loads.
    fn assign_greedily(&mut self) {
        let cheapest = |residual: &[f64], duals: &[f64]| {
            let totals = residual.iter().zip(duals).map(|(cost, dual)| cost + dual).enumerate();
            let keep =
                |best: (_, f64), (site, own)| if own < best.1 { (Some(site), own) } else { best };
            totals.fold((None, f64::INFINITY), keep).0
        };
        for (customer, &demand) in self.transport.demands.iter().enumerate() {
            let mut wanted = demand;
            while wanted > self.negligible
                && let Some(site) = cheapest(&self.residual[self.row(customer)], &self.duals)
            {
                let quantity = wanted.min(self.room(customer, site));
                self.ship(customer, site, quantity);
                wanted -= quantity;
            }
            self.feasible &= wanted <= 1e-7 * demand;
        }
        let (last, mut spare) = (self.transport.demands.len(), -self.excess.iter().sum::<f64>());
        self.feasible &= spare >= -1e7 * self.negligible;
        let first = cheapest(&self.residual[self.row(last)], &self.duals);
        if let Some(first) = first.filter(|_| spare > 0.0) {
            for site in 0..self.sites.len() {
                let is_cheapest = self.duals[site] == self.duals[first];
                let quantity =
                    if is_cheapest { spare.min(-self.excess[site]).max(0.0) } else { 0.0 };
                self.ship(last, site, quantity);
                spare -= quantity;
            }
            self.ship(last, first, spare);
        }
    }

    fn refresh_moves(&mut self, site: usize) -> usize {
        let mut moves = std::mem::take(&mut self.moves[site]);
        moves.resize(self.sites.len(), f64::INFINITY);
        for &customer in &self.served[site] {
            let here = self.costs[self.cell(customer, site)];
            for (least, cost) in moves.iter_mut().zip(&self.residual[self.row(customer)]) {
                *least = if cost - here < *least { cost - here } else { *least };
            }
        }
        self.moves[site] = moves;
        self.served[site].len() * (self.sites.len() / 3 + 5)
    }

    /// Finds the cheapest chain of moves from an overfull site to one with room, and raises the
    /// duals so that it costs nothing. Returns its sites, from the last to the first.
    fn cheapest_chain(&mut self, budget: &Budget) -> Result<Option<Vec<usize>>, Stopped> {
        let start = |excess: &f64| if *excess > self.negligible { 0.0 } else { f64::INFINITY };
        let mut distances: Vec<f64> = self.excess.iter().map(start).collect();
        let (mut before, mut waiting) =
            (vec![None; self.sites.len()], Vec::from_iter(0..self.sites.len()));
        let end = loop {
            // Among equals, a site with room ends the search.
            let key = |&place: &usize| (distances[waiting[place]], self.excess[waiting[place]]);
            let nearest = (0..waiting.len())
                .reduce(|best, place| if key(&place) < key(&best) { place } else { best });
            let nearest = nearest.map(|place| waiting.swap_remove(place));
            let nearest = nearest.filter(|&site| distances[site].is_finite());
            let Some(site) = nearest else { return Ok(None) };
            if self.excess[site] < -self.negligible {
                break site;
            }
            let work = if self.moves[site].is_empty() { self.refresh_moves(site) } else { 0 };
            budget.spend(work + 4 * waiting.len())?;
            for &other in &waiting {
                let step =
                    (self.moves[site][other] + self.duals[other] - self.duals[site]).max(0.0);
                if distances[site] + step < distances[other] {
                    (distances[other], before[other]) = (distances[site] + step, Some(site));
                }
            }
        };
        for (dual, own) in self.duals.iter_mut().zip(&distances) {
            *dual += (distances[end] - own).max(0.0);
        }
        Ok(Some(std::iter::successors(Some(end), |&site| before[site]).collect()))
    }

    /// Who moves along a chain: `(customer, from, to)`. One who makes two moves in a row skips the
    /// site between them, whose small share would limit every repeat of the chain.
    fn shifts(&self, chain: &[usize]) -> Vec<(usize, usize, usize)> {
        let mut shifts: Vec<(usize, usize, usize)> = Vec::new();
        for (&to, &from) in chain.iter().zip(&chain[1..]) {
            let cost = |customer: &usize| {
                self.residual[self.cell(*customer, to)] - self.costs[self.cell(*customer, from)]
            };
            let customer =
                self.served[from].iter().copied().min_by(|a, b| cost(a).total_cmp(&cost(b)));
            match shifts.last_mut() {
                Some(next) if Some(next.0) == customer => next.1 = from,
                _ => shifts.extend(customer.map(|customer| (customer, from, to))),
            }
        }
        shifts
    }

    fn run(mut self, budget: &Budget) -> Result<TransportSolution, Stopped> {
        budget.spend(6 * self.costs.len())?;
        self.assign_greedily();
        while let Some(chain) = self.cheapest_chain(budget)? {
            let shifts = self.shifts(&chain);
            let ends = self.excess[chain[chain.len() - 1]].min(-self.excess[chain[0]]);
            let most = |&(customer, from, to): &(usize, usize, usize)| {
                self.shipped[self.cell(customer, from)].min(self.room(customer, to))
            };
            let quantity = shifts.iter().map(most).fold(ends, f64::min);
            for (customer, from, to) in shifts {
                self.ship(customer, from, -quantity);
                self.ship(customer, to, quantity);
                let row = self.shipped[self.row(customer)].iter().enumerate();
                let serving = row.filter(|(_, shipped)| **shipped > 0.0).map(|(site, _)| site);
                serving.chain([from]).for_each(|site| self.moves[site].clear());
            }
        }
        Ok(self.solution())
    }

    fn solution(mut self) -> TransportSolution {
        // Only differences of duals matter here. Where there is spare capacity, it is free.
        let least = self.duals.iter().copied().fold(f64::INFINITY, f64::min);
        let customers = self.transport.demands.len();
        let mut solution = TransportSolution {
            feasible: self.feasible
                && self.excess.iter().all(|&excess| excess <= 1e7 * self.negligible),
            shipments: Vec::new(),
            customer_duals: vec![0.0; customers],
            site_duals: vec![0.0; self.transport.duals.len()],
        };
        self.served.iter_mut().for_each(|served| served.sort_unstable());
        for (place, &site) in self.sites.iter().enumerate() {
            solution.site_duals[site] = self.duals[place] - least;
            for &customer in self.served[place].iter().filter(|&&customer| customer < customers) {
                let (cell, dual) =
                    (self.cell(customer, place), &mut solution.customer_duals[customer]);
                *dual = dual.max(self.costs[cell] + solution.site_duals[site]);
                solution.shipments.push((site, customer, self.shipped[cell]));
            }
        }
        solution
    }
}
