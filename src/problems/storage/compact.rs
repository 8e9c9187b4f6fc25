//! The compact models: one binary for each order and stretch under return routing, and a flow
//! through the route graph under the other policies.

use pickproof_budget::{Budget, Stopped};
use pickproof_engine::lp::Compact;
use pickproof_instances::{Layout, Length, Policy};
use pickproof_pricing::storage::RouteGraph;

use super::tree::Branch;
use super::{Demand, Plan, Storage, tours};
use crate::kits::baseline::{Baseline, compact_model};

/// A model in the making. Its first variables say whether each used article lies at each place.
struct Builder<'a> {
    storage: &'a Storage<'a>,
    model: Compact,
    /// For each article, its first variable.
    first: Vec<usize>,
    constant: Length,
}

impl Builder<'_> {
    fn add_stretches(&mut self, index: usize, demand: &Demand, stretches: &[(Length, Vec<usize>)]) {
        for (number, (length, behind)) in stretches.iter().enumerate() {
            let cost = 2 * length * demand.weight();
            let places: Vec<usize> =
                behind.iter().filter_map(|at| self.storage.places.binary_search(at).ok()).collect();
            if demand.fixed.iter().any(|at| behind.contains(at)) {
                self.constant += cost;
            } else if !places.is_empty() {
                let walks = self.model.binary(format!("walks_{index}_{number}"), cost, false);
                for &article in &demand.free {
                    let lies = places.iter().map(|place| (self.first[article] + place, 1.0));
                    self.model.at_most(lies.chain([(walks, -1.0)]), 0.0);
                }
            }
        }
    }

    /// A path passes a place at most once, so every path of a flow passes all that it fully covers.
    fn add_flow(&mut self, index: usize, demand: &Demand, graph: &RouteGraph) {
        let Some(start) = graph.start() else { return };
        self.constant += start.length * demand.weight();
        let mut entering = vec![Vec::new(); graph.nodes()];
        let mut passing = vec![Vec::new(); self.storage.places.len()];
        for node in (1..graph.nodes()).rev() {
            let mut balance = std::mem::take(&mut entering[node]);
            for (number, way) in graph.ways(node).iter().enumerate() {
                let name = format!("flow_{index}_{node}_{number}");
                let flow = self.model.continuous(name, way.length * demand.weight(), 1.0);
                balance.push((flow, 1.0));
                entering[way.to].push((flow, -1.0));
                graph.place(node).inspect(|&place| passing[usize::from(place)].push((flow, -1.0)));
            }
            self.model.equal(balance, f64::from(u8::from(node == start.to)));
        }
        for (place, passing) in passing.iter().enumerate() {
            for &article in &demand.free {
                let lies = (self.first[article] + place, 1.0);
                self.model.at_most(passing.iter().copied().chain([lies]), 0.0);
            }
        }
    }
}

impl Baseline for Storage<'_> {
    /// The layout must have aisles.
    fn compact(&self, budget: &Budget) -> Result<Compact, Stopped> {
        let (layout, places) = (self.instance.layout(), self.places.len());
        let mut model = compact_model(layout.scale(), Some(tours::grid(layout)));
        let mut first = vec![0; self.users.len()];
        for article in self.used() {
            budget.spend(200 * places)?;
            first[article] = model.variable_count();
            let lies = (0..places).map(|place| {
                (model.binary(format!("lies_{article}_{}", self.places[place]), 0, false), 1.0)
            });
            let lies: Vec<_> = lies.collect();
            model.equal(lies, 1.0);
        }
        for (place, &room) in self.room.iter().enumerate() {
            model.at_most(self.used().map(|article| (first[article] + place, 1.0)), room as f64);
        }

        let mut builder = Builder { storage: self, model, first, constant: 0 };
        if let Layout::Aisles { warehouse, policy, points } = layout {
            let tree = (*policy == Policy::Return).then(|| Branch::of(warehouse, points));
            let stretches = tree.map(|tree| tree.pieces());
            let at = |locations: &[usize]| Vec::from_iter(locations.iter().map(|&at| points[at]));
            for (index, demand) in self.demands.iter().enumerate() {
                budget.spend(100 * places * places)?;
                if demand.free.is_empty() {
                    builder.constant += self.cost(&mut self.tours(), demand, []);
                } else if let Some(stretches) = &stretches {
                    builder.add_stretches(index, demand, stretches);
                } else {
                    let (places, fixed) = (at(&self.places), at(&demand.fixed));
                    let graph = RouteGraph::new(warehouse, *policy, &places, &fixed);
                    builder.add_flow(index, demand, &graph);
                }
            }
        }
        let Builder { mut model, constant, .. } = builder;
        let one = model.binary("one".to_owned(), constant, true);
        if self.shortage.is_some() {
            model.at_most([(one, 1.0)], 0.0);
        }
        Ok(model)
    }

    fn solution_from(&mut self, values: &[f64]) -> Option<(i64, Plan)> {
        let pairs = self
            .used()
            .flat_map(|article| (0..self.places.len()).map(move |place| (article, place)));
        let wishes = pairs.zip(values).filter(|(_, value)| **value > 0.5).map(|(pair, _)| pair);
        let plan = self.shortage.is_none().then(|| self.plan(self.place_greedily(wishes)))?;
        Some((plan.cost, plan))
    }
}
