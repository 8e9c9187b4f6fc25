//! The transportation problem of facility location, for sites that may be partly open.
//!
//! Sites are few and customers many. So each customer always buys where cost plus the site's price
//! is least, and shortest paths *between sites* shift load from the overfull ones to the others,
//! raising prices on the way. The last prices start the next solve.

use pickproof_instances::FacilityLocation;

use crate::{Budget, Stopped};

/// A site that is open less than this hardly moves the others' prices.
const BARELY_OPEN: f64 = 0.005;

/// The data of an instance, and the latest prices.
#[derive(Clone)]
pub struct Transport {
    demands: Vec<f64>,
    capacities: Vec<f64>,
    /// For each customer, the cost of one unit from each site.
    unit_costs: Vec<Vec<f64>>,
    prices: Vec<f64>,
}

/// A cheapest way to serve the customers, with its dual prices.
pub struct Shipping {
    /// Whether all demand is met.
    pub feasible: bool,
    /// `(site, customer, quantity)`, by rising site and customer.
    pub shipments: Vec<(usize, usize, f64)>,
    /// For each customer, what its last unit costs, with the site's price.
    pub customer_prices: Vec<f64>,
    /// For each site, the price of a unit of capacity; 0 if it is closed.
    pub site_prices: Vec<f64>,
}

impl Transport {
    /// Prepares an instance.
    pub fn new(instance: &FacilityLocation) -> Self {
        let demands: Vec<f64> =
            instance.customers().iter().map(|customer| customer.demand as f64).collect();
        let total: f64 = demands.iter().sum();
        let costs = instance.customers().iter().map(|customer| {
            customer.costs.iter().map(|&cost| cost as f64 / customer.demand as f64).collect()
        });
        Self {
            capacities: instance
                .sites()
                .iter()
                .map(|site| total.min(site.capacity as f64))
                .collect(),
            unit_costs: costs.collect(),
            prices: vec![0.0; instance.sites().len()],
            demands,
        }
    }

    /// Solves with each site's capacity, and its share of each customer, limited to `open`.
    ///
    /// Barely open sites are priced afterwards, one by one, which is optimal in the limit unless
    /// the other prices are not unique. That happens where the other sites are fully open, so
    /// there a second solve takes in all sites.
    pub fn solve(&mut self, open: &[f64], budget: &Budget) -> Result<Shipping, Stopped> {
        let sites = |least: f64| (0..open.len()).filter(move |&site| open[site] > least);
        let barely: Vec<usize> = sites(0.0).filter(|&site| open[site] <= BARELY_OPEN).collect();
        let mut shipping = Market::new(self, open, sites(BARELY_OPEN).collect()).clear(budget)?;
        for &site in &barely {
            budget.spend(10 * self.demands.len())?;
            shipping.site_prices[site] = self.price_alone(site, &shipping.customer_prices);
        }
        sites(0.0).for_each(|site| self.prices[site] = shipping.site_prices[site]);
        let nearly_whole = sites(BARELY_OPEN).all(|site| open[site] >= 1.0 - BARELY_OPEN);
        if !barely.is_empty() && (nearly_whole || sites(BARELY_OPEN).next().is_none()) {
            shipping = Market::new(self, open, sites(0.0).collect()).clear(budget)?;
        }
        Ok(shipping)
    }

    /// The price at which the customers who gain by a site just fill it.
    fn price_alone(&self, site: usize, customer_prices: &[f64]) -> f64 {
        let gains =
            customer_prices.iter().zip(&self.unit_costs).map(|(price, costs)| price - costs[site]);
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

/// One solve. Sites are numbered by their place in `sites`. A last customer, who pays nothing,
/// takes the spare capacity, so that every site is to be filled exactly.
struct Market<'a> {
    transport: &'a Transport,
    sites: Vec<usize>,
    open: Vec<f64>,
    prices: Vec<f64>,
    /// For each site, its load less its capacity.
    excess: Vec<f64>,
    /// For each customer a row over the sites: the unit cost, and the quantity bought.
    costs: Vec<f64>,
    bought: Vec<f64>,
    /// Like `costs`, but infinite where the customer can buy no more.
    offers: Vec<f64>,
    /// For each site, the customers who buy there.
    clients: Vec<Vec<usize>>,
    /// For each site, the least cost of moving a unit of its load to each other; empty if stale.
    moves: Vec<Vec<f64>>,
    negligible: f64,
    feasible: bool,
}

impl<'a> Market<'a> {
    fn new(transport: &'a Transport, open: &[f64], sites: Vec<usize>) -> Self {
        let mut costs = Vec::with_capacity(sites.len() * (transport.demands.len() + 1));
        transport
            .unit_costs
            .iter()
            .for_each(|row| costs.extend(sites.iter().map(|&site| row[site])));
        costs.extend(sites.iter().map(|_| 0.0));
        Self {
            transport,
            open: sites.iter().map(|&site| open[site]).collect(),
            prices: sites.iter().map(|&site| transport.prices[site]).collect(),
            excess: sites.iter().map(|&site| -transport.capacities[site] * open[site]).collect(),
            bought: vec![0.0; costs.len()],
            offers: costs.clone(),
            costs,
            clients: vec![Vec::new(); sites.len()],
            moves: vec![Vec::new(); sites.len()],
            negligible: 1e-14 * transport.demands.iter().sum::<f64>(),
            feasible: !sites.is_empty(),
            sites,
        }
    }

    fn row(&self, customer: usize) -> std::ops::Range<usize> {
        customer * self.sites.len()..(customer + 1) * self.sites.len()
    }

    /// How much more a customer may buy at a site.
    fn room(&self, customer: usize, site: usize) -> f64 {
        let most = self
            .transport
            .demands
            .get(customer)
            .map_or(f64::INFINITY, |demand| demand * self.open[site]);
        most - self.bought[self.row(customer).start + site]
    }

    fn buy(&mut self, customer: usize, site: usize, quantity: f64) {
        let cell = self.row(customer).start + site;
        let was_client = self.bought[cell] > self.negligible;
        self.bought[cell] += quantity;
        self.excess[site] += quantity;
        self.offers[cell] = if self.room(customer, site) > self.negligible {
            self.costs[cell]
        } else {
            f64::INFINITY
        };
        match (was_client, self.bought[cell] > self.negligible) {
            (false, true) => self.clients[site].push(customer),
            (true, false) => self.clients[site].retain(|&client| client != customer),
            _ => {}
        }
    }

    /// Lets every customer buy at the present prices.
    fn open_doors(&mut self) {
        let cheapest = |offers: &[f64], prices: &[f64]| {
            let totals = offers.iter().zip(prices).map(|(offer, price)| offer + price).enumerate();
            totals
                .fold((None, f64::INFINITY), |best, (site, total)| {
                    if total < best.1 { (Some(site), total) } else { best }
                })
                .0
        };
        for (customer, &demand) in self.transport.demands.iter().enumerate() {
            let mut wanted = demand;
            while wanted > self.negligible
                && let Some(site) = cheapest(&self.offers[self.row(customer)], &self.prices)
            {
                let quantity = wanted.min(self.room(customer, site));
                self.buy(customer, site, quantity);
                wanted -= quantity;
            }
            self.feasible &= wanted <= 1e-7 * demand;
        }
        let (last, mut spare) = (self.transport.demands.len(), -self.excess.iter().sum::<f64>());
        self.feasible &= spare >= -1e7 * self.negligible;
        if let Some(first) =
            cheapest(&self.offers[self.row(last)], &self.prices).filter(|_| spare > 0.0)
        {
            for site in 0..self.sites.len() {
                let quantity = if self.prices[site] == self.prices[first] {
                    spare.min(-self.excess[site]).max(0.0)
                } else {
                    0.0
                };
                self.buy(last, site, quantity);
                spare -= quantity;
            }
            self.buy(last, first, spare);
        }
    }

    fn refresh_moves(&mut self, site: usize) -> usize {
        let mut moves = std::mem::take(&mut self.moves[site]);
        moves.resize(self.sites.len(), f64::INFINITY);
        for &client in &self.clients[site] {
            let here = self.costs[self.row(client).start + site];
            for (least, offer) in moves.iter_mut().zip(&self.offers[self.row(client)]) {
                *least = if offer - here < *least { offer - here } else { *least };
            }
        }
        self.moves[site] = moves;
        self.clients[site].len() * (self.sites.len() / 3 + 5)
    }

    /// Finds the cheapest chain of moves from an overfull site to one with room, and raises the
    /// prices so that it costs nothing. Returns its sites, from the last to the first.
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
            let nearest = nearest
                .map(|place| waiting.swap_remove(place))
                .filter(|&site| distances[site].is_finite());
            let Some(site) = nearest else { return Ok(None) };
            if self.excess[site] < -self.negligible {
                break site;
            }
            let work = if self.moves[site].is_empty() { self.refresh_moves(site) } else { 0 };
            budget.spend(work + 4 * waiting.len())?;
            for &other in &waiting {
                let step =
                    (self.moves[site][other] + self.prices[other] - self.prices[site]).max(0.0);
                if distances[site] + step < distances[other] {
                    (distances[other], before[other]) = (distances[site] + step, Some(site));
                }
            }
        };
        self.prices
            .iter_mut()
            .zip(&distances)
            .for_each(|(price, own)| *price += (distances[end] - own).max(0.0));
        Ok(Some(std::iter::successors(Some(end), |&site| before[site]).collect()))
    }

    /// Who moves along a chain: `(customer, from, to)`. One who makes two moves in a row skips the
    /// site between them, whose small share would limit every repeat of the chain.
    fn shifts(&self, chain: &[usize]) -> Vec<(usize, usize, usize)> {
        let mut shifts: Vec<(usize, usize, usize)> = Vec::new();
        for (&to, &from) in chain.iter().zip(&chain[1..]) {
            let cost = |client: &usize| {
                self.offers[self.row(*client).start + to]
                    - self.costs[self.row(*client).start + from]
            };
            let client =
                self.clients[from].iter().copied().min_by(|a, b| cost(a).total_cmp(&cost(b)));
            match shifts.last_mut() {
                Some(next) if Some(next.0) == client => next.1 = from,
                _ => shifts.extend(client.map(|client| (client, from, to))),
            }
        }
        shifts
    }

    fn clear(mut self, budget: &Budget) -> Result<Shipping, Stopped> {
        budget.spend(6 * self.costs.len())?;
        self.open_doors();
        while let Some(chain) = self.cheapest_chain(budget)? {
            let shifts = self.shifts(&chain);
            let ends = self.excess[chain[chain.len() - 1]].min(-self.excess[chain[0]]);
            let most = |&(client, from, to): &(usize, usize, usize)| {
                self.bought[self.row(client).start + from].min(self.room(client, to))
            };
            let quantity = shifts.iter().map(most).fold(ends, f64::min);
            for (client, from, to) in shifts {
                self.buy(client, from, -quantity);
                self.buy(client, to, quantity);
                let sellers = self.bought[self.row(client)]
                    .iter()
                    .enumerate()
                    .filter(|(_, bought)| **bought > 0.0);
                sellers
                    .map(|(site, _)| site)
                    .chain([from])
                    .for_each(|site| self.moves[site].clear());
            }
        }
        Ok(self.shipping())
    }

    fn shipping(mut self) -> Shipping {
        // Only differences of prices matter here. Where there is spare capacity, it is free.
        let least = self.prices.iter().copied().fold(f64::INFINITY, f64::min);
        let customers = self.transport.demands.len();
        let mut shipping = Shipping {
            feasible: self.feasible
                && self.excess.iter().all(|&excess| excess <= 1e7 * self.negligible),
            shipments: Vec::new(),
            customer_prices: vec![0.0; customers],
            site_prices: vec![0.0; self.transport.prices.len()],
        };
        self.clients.iter_mut().for_each(|clients| clients.sort_unstable());
        for (place, &site) in self.sites.iter().enumerate() {
            shipping.site_prices[site] = self.prices[place] - least;
            for &client in self.clients[place].iter().filter(|&&client| client < customers) {
                let (cell, price) =
                    (self.row(client).start + place, &mut shipping.customer_prices[client]);
                *price = price.max(self.costs[cell] + shipping.site_prices[site]);
                shipping.shipments.push((site, client, self.bought[cell]));
            }
        }
        shipping
    }
}
