//! Fixed-charge network flow, by Benders decomposition over a minimum-cost flow.

pub mod builder;
pub mod generator;
pub mod grading;
pub mod picture;
pub mod table;
#[cfg(test)]
mod trials;

use pickproof_budget::{Budget, Stopped};
use pickproof_check::problems::network::NetworkCut;
use pickproof_engine::lp::Compact;
use pickproof_engine::{Program, Row, Variable};
use pickproof_instances::solution::{Flow, Solution};
use pickproof_instances::{NetworkArc, NetworkFlow};
use pickproof_pricing::network::{FlowOutcome, Network};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::{Choices, Solvable};
use crate::Method;
use crate::kits::baseline::{Baseline, compact_model};
use crate::kits::benders::{Cut, Decomposition, optimality_cut};
use crate::run::{Run, Solved, ToSolution};

/// The most cuts on sets of nodes in one round.
const INFLOW_CUTS: usize = 30;

impl Solvable for NetworkFlow {
    fn choices(&self) -> Choices {
        Choices { methods: &[Method::Benders, Method::Mip], ..Choices::default() }
    }

    fn solve(&self, run: Run) -> Result<Solved, String> {
        let problem = NetworkBenders::new(self);
        Ok(match run.settings.method {
            Method::Mip => run.baseline(problem),
            _ => run.benders(problem, |problem| problem),
        })
    }

    fn compact(&self, budget: &Budget) -> Option<Compact> {
        NetworkBenders::new(self).compact(budget).ok()
    }
}

#[derive(Clone)]
pub struct NetworkBenders<'a> {
    instance: &'a NetworkFlow,
    network: Network,
    unit_costs: Vec<i64>,
    /// The cost of filling every arc, without and with the fixed costs.
    full_costs: [i64; 2],
}

impl<'a> NetworkBenders<'a> {
    pub fn new(instance: &'a NetworkFlow) -> Self {
        let arcs = instance.arcs();
        let flowing: i64 = arcs.iter().map(|arc| arc.unit_cost * arc.capacity).sum();
        let ends = arcs.iter().map(|arc| [arc.tail, arc.head]).collect();
        Self {
            instance,
            network: Network::new(instance.demands(), ends),
            unit_costs: arcs.iter().map(|arc| arc.unit_cost).collect(),
            full_costs: [flowing, flowing + arcs.iter().map(|arc| arc.fixed_cost).sum::<i64>()],
        }
    }

    fn capacities(&self, open: impl Iterator<Item = f64>) -> Vec<f64> {
        let arcs = self.instance.arcs().iter();
        arcs.zip(open).map(|(arc, open)| arc.capacity as f64 * open).collect()
    }

    fn flow(
        &self,
        costs: &[i64],
        open: impl Iterator<Item = bool>,
        budget: &Budget,
    ) -> Option<Vec<i64>> {
        match self.network.solve(costs, &self.capacities(open.map(f64::from)), budget).ok()? {
            FlowOutcome::Optimal { flows, .. } => {
                Some(flows.into_iter().map(|flow| flow as i64).collect())
            }
            FlowOutcome::Short(_) => None,
        }
    }

    /// Slope scaling (Kim and Pardalos, 1999): each arc's fixed cost is spread over the flow that
    /// it last carried, at first `loads`. Runs at least once.
    fn scale_slopes(&self, mut loads: Vec<f64>, work: u64, budget: &Budget) -> Option<Vec<i64>> {
        let total = self.full_costs[1] + self.unit_costs.iter().sum::<i64>() + 1;
        let resolution = ((1u64 << 50) as f64 / total as f64).clamp(1.0, 1024.0);
        let slope = |(arc, load): (&NetworkArc, &f64)| {
            (resolution * (arc.unit_cost as f64 + arc.fixed_cost as f64 / load.max(1.0))) as i64
        };
        let (work_limit, mut seen) = (budget.work() + work, Vec::<Vec<i64>>::new());
        while seen.is_empty() || budget.work() < work_limit {
            let slopes: Vec<i64> = self.instance.arcs().iter().zip(&loads).map(slope).collect();
            let flows = self.flow(&slopes, std::iter::repeat(true), budget);
            let Some(flows) = flows.filter(|flows| !seen.contains(flows)) else { break };
            for (load, &flow) in loads.iter_mut().zip(&flows).filter(|(_, flow)| **flow > 0) {
                *load = flow as f64;
            }
            seen.push(flows);
        }
        seen.into_iter().min_by_key(|flows| self.cost(flows))
    }

    /// The cut on the arcs into some nodes, if these have a demand.
    fn inflow_cut(&self, nodes: Vec<usize>) -> Option<Cut<NetworkCut>> {
        let demand = Some(nodes.iter().map(|&node| self.instance.demands()[node]).sum::<i64>())
            .filter(|&demand| demand > 0)?;
        let factor = (self.full_costs[1] / demand).max(1);
        let mut inside = vec![false; self.instance.demands().len()];
        nodes.iter().for_each(|&node| inside[node] = true);
        let arcs = self.instance.arcs().iter().enumerate();
        let entering = arcs.filter(|(_, arc)| inside[arc.head] && !inside[arc.tail]);
        let terms = entering.map(|(index, arc)| (index, factor * arc.capacity.min(demand)));
        let row = Row { terms: terms.collect(), ..Row::at_least(factor * demand) };
        Some(Cut { record: NetworkCut::Inflow(nodes), row })
    }
}

impl Decomposition for NetworkBenders<'_> {
    type Record = NetworkCut;
    /// The flow on each arc.
    type Solution = Vec<i64>;
    const COSTLIER_VALUE: f64 = 0.0;

    fn program(&self) -> Program {
        let arcs = self.instance.arcs();
        let opening = arcs.iter().map(|arc| Variable { cost: arc.fixed_cost, integer: true });
        let full_costs = arcs.iter().map(|arc| arc.fixed_cost + arc.unit_cost * arc.capacity);
        Program {
            variables: opening.chain([Variable { cost: 1, integer: false }]).collect(),
            ranges: [vec![(0, 1); arcs.len()], vec![(0, self.full_costs[0])]].concat(),
            grid: 1,
            largest_cost: full_costs.max().unwrap_or(0),
            ..Program::default()
        }
    }

    fn start(&mut self, budget: &Budget) -> Option<Vec<i64>> {
        let loads = self.capacities(std::iter::repeat(1.0));
        budget.with_grace(|budget| self.scale_slopes(loads, 1_000_000, budget))
    }

    fn decode(&mut self, decisions: &[f64], budget: &Budget) -> Option<Vec<i64>> {
        self.flow(&self.unit_costs, decisions.iter().map(|&open| open > 1e-6), budget)
    }

    fn round(&mut self, decisions: &[f64], work: u64, budget: &Budget) -> Option<Vec<i64>> {
        let within = self.decode(decisions, budget);
        // An arc that the LP opens looks well used, and so cheap.
        let loads = self.capacities(decisions.iter().map(|open| 0.02 + open * open));
        let scaled = self.scale_slopes(loads, work, budget);
        within.into_iter().chain(scaled).min_by_key(|flows| self.cost(flows))
    }

    fn cost(&self, flows: &Vec<i64>) -> i64 {
        let used = self.instance.arcs().iter().zip(flows).filter(|(_, flow)| **flow > 0);
        used.map(|(arc, flow)| arc.fixed_cost + arc.unit_cost * flow).sum()
    }

    fn subproblem(
        &mut self,
        decisions: &[f64],
        budget: &Budget,
    ) -> Result<Vec<Cut<NetworkCut>>, Stopped> {
        let capacities = self.capacities(decisions.iter().copied());
        let potentials = match self.network.solve(&self.unit_costs, &capacities, budget)? {
            FlowOutcome::Optimal { potentials, .. } => potentials,
            FlowOutcome::Short(sets) => {
                let cuts = sets.into_iter().filter_map(|set| self.inflow_cut(set));
                return Ok(cuts.take(INFLOW_CUTS).collect());
            }
        };
        Ok(Vec::from_iter(self.cut_of(NetworkCut::Potentials(potentials), budget)))
    }

    fn cut_of(&mut self, record: NetworkCut, _: &Budget) -> Option<Cut<NetworkCut>> {
        let potentials = match record {
            NetworkCut::Potentials(potentials) => potentials,
            NetworkCut::Inflow(nodes) => return self.inflow_cut(nodes),
        };
        let gain = |arc: &NetworkArc| {
            let rise = i128::from(potentials[arc.head]) - i128::from(potentials[arc.tail]);
            i128::from(arc.capacity) * (rise - i128::from(arc.unit_cost)).max(0)
        };
        let nodes = self.instance.demands().iter().zip(&potentials);
        let constant = nodes.map(|(&demand, &dual)| i128::from(demand) * i128::from(dual)).sum();
        let arcs = self.instance.arcs();
        let row = optimality_cut(constant, arcs.iter().map(gain).collect(), arcs.len())?;
        Some(Cut { record: NetworkCut::Potentials(potentials), row })
    }

    /// Cutting capacities to a set's demand can exclude a point at which the flow is feasible. The
    /// sets tried are those that reach a sink along well opened arcs, and all but those that a
    /// source reaches so.
    fn master_cuts(
        &mut self,
        decisions: &[f64],
        budget: &Budget,
    ) -> Result<Vec<Cut<NetworkCut>>, Stopped> {
        let demands = self.instance.demands();
        let mut sets = Vec::new();
        for node in (0..demands.len()).filter(|&node| demands[node] != 0) {
            budget.spend(20 * demands.len())?;
            let direction = usize::from(demands[node] < 0);
            for least in [2.0, 0.99, 0.49, 0.2] {
                let is_open = |arc: usize, way| way == direction && decisions[arc] > least;
                let near = self.network.reaching(node, is_open);
                let others = || {
                    (0..demands.len()).filter(|other| near.binary_search(other).is_err()).collect()
                };
                sets.push(if direction == 0 { near.clone() } else { others() });
            }
        }
        sets.sort_unstable();
        sets.dedup();
        budget.spend(sets.len() * (decisions.len() + demands.len()))?;
        let met = |Row { terms, lower, .. }: &Row| {
            terms.iter().map(|&(arc, factor)| factor as f64 * decisions[arc]).sum::<f64>()
                / lower.unwrap_or(1) as f64
        };
        let cuts =
            sets.into_iter().filter_map(|set| self.inflow_cut(set)).map(|cut| (met(&cut.row), cut));
        let mut cuts: Vec<_> = cuts.filter(|(met, _)| *met < 0.98).collect();
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(cuts.into_iter().take(INFLOW_CUTS).map(|(_, cut)| cut).collect())
    }

    fn core_point(&self, random: &mut ChaCha8Rng) -> Vec<f64> {
        self.unit_costs.iter().map(|_| random.random_range(0.9..1.0)).collect()
    }
}

impl ToSolution for NetworkBenders<'_> {
    type Found = Vec<i64>;

    fn to_solution(&self, flows: &Vec<i64>) -> Solution {
        let used =
            self.instance.arcs().iter().zip(flows).enumerate().filter(|(_, (_, flow))| **flow > 0);
        let flow = |(index, (arc, &flow)): (usize, (&NetworkArc, &i64))| {
            let quantity = self.instance.flow_scale().to_decimal(flow);
            Flow::new(index, arc.tail + 1, arc.head + 1, quantity)
        };
        Solution::Flows(used.map(flow).collect())
    }

    fn infeasibility(&self) -> Option<String> {
        let all = self.capacities(std::iter::repeat(1.0));
        let outcome = self.network.solve(&self.unit_costs, &all, &Budget::unlimited()).ok()?;
        let FlowOutcome::Short(sets) = outcome else { return None };
        let nodes: Vec<String> = sets.first()?.iter().map(|node| (node + 1).to_string()).collect();
        Some(format!("the arcs into these nodes cannot carry their demand: {}", nodes.join(", ")))
    }
}

impl Baseline for NetworkBenders<'_> {
    fn compact(&self, _: &Budget) -> Result<Compact, Stopped> {
        let arcs = self.instance.arcs();
        let mut model = compact_model(self.instance.cost_scale(), Some(1));
        for (index, arc) in arcs.iter().enumerate() {
            model.binary(format!("open{index}"), arc.fixed_cost, false);
        }
        let mut balances = vec![Vec::new(); self.instance.demands().len()];
        for (index, arc) in arcs.iter().enumerate().filter(|(_, arc)| arc.tail != arc.head) {
            let flow = model.continuous(format!("flow{index}"), arc.unit_cost, arc.capacity as f64);
            model.at_most([(flow, 1.0), (index, -arc.capacity as f64)], 0.0);
            balances[arc.tail].push((flow, -1.0));
            balances[arc.head].push((flow, 1.0));
        }
        for (terms, &demand) in balances.into_iter().zip(self.instance.demands()) {
            model.equal(terms, demand as f64);
        }
        Ok(model)
    }

    fn solution_from(&mut self, values: &[f64]) -> Option<(i64, Vec<i64>)> {
        let open = values[..self.unit_costs.len()].iter().map(|&open| open > 0.5);
        let flows = self.flow(&self.unit_costs, open, &Budget::unlimited())?;
        Some((self.cost(&flows), flows))
    }
}
