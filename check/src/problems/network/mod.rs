//! Network flow: a variable for each arc, and one for the cost of the flow.

mod solution;

use pickproof_instances::{NetworkArc, NetworkFlow};
use pickproof_proof::kits::master::{
    Master, at_least, binary, optimality_cut, row_factor, subproblem_cost,
};
use pickproof_proof::{Rejection, Row, Total, product, require_rising};
use serde::{Deserialize, Serialize};

use crate::claim::{Checkable, Claim};

/// The Benders cuts of network flow.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum NetworkCut {
    /// An optimality cut, from a potential for each node.
    Potentials(Vec<i64>),
    /// A feasibility cut: the open arcs into these rising nodes must carry their demand.
    Inflow(Vec<usize>),
}

/// The limits of an instance keep its total cost below 2^50, and its total supply within 2^40.
fn model(instance: &NetworkFlow) -> Master<'_, NetworkCut> {
    let arcs = instance.arcs().iter();
    let costliest_flow = arcs.clone().map(|arc| checked!(arc.unit_cost * arc.capacity)).total();
    let fixed_costs = arcs.map(|arc| arc.fixed_cost);
    let greatest_cost = checked!(costliest_flow + fixed_costs.clone().total());
    let variables = fixed_costs.map(binary).chain([subproblem_cost(costliest_flow)]).collect();
    let derive = Box::new(move |cut| match cut {
        NetworkCut::Potentials(potentials) => potentials_cut(instance, &potentials),
        NetworkCut::Inflow(nodes) => inflow_cut(instance, &nodes, greatest_cost),
    });
    Master { grid: 1, variables, rows: Vec::new(), derive }
}

/// Every flow gains the side in potential, and an open arc can gain more than it costs by at
/// most its saving. No number exceeds 2^106.
fn potentials_cut(instance: &NetworkFlow, potentials: &[i64]) -> Result<Row<()>, String> {
    let (demands, arcs) = (instance.demands(), instance.arcs());
    let (given, due) = (potentials.len(), demands.len());
    require!(given == due, "there are {given} potentials for {due} nodes");
    let side = (0..due).map(|node| product(demands[node], potentials[node])).total();
    let potential = |node: usize| i128::from(potentials[node]);
    let saving = |arc: &NetworkArc| {
        let gain = checked!(potential(arc.head) - potential(arc.tail) - i128::from(arc.unit_cost));
        checked!(i128::from(arc.capacity) * gain.max(0))
    };
    optimality_cut(arcs.len(), arcs.iter().map(saving), side)
}

/// The open arcs into the nodes carry their demand, and one that can carry it all is enough.
fn inflow_cut(
    instance: &NetworkFlow,
    nodes: &[usize],
    greatest_cost: i64,
) -> Result<Row<()>, String> {
    let demands = instance.demands();
    require_rising("node", nodes.iter().copied(), demands.len())?;
    let demand = nodes.iter().map(|&node| demands[node]).total();
    require!(demand > 0, "the total demand of the nodes is not positive");
    let mut inside = vec![false; demands.len()];
    nodes.iter().for_each(|&node| inside[node] = true);
    let factor = row_factor(greatest_cost, demand);
    let arcs = instance.arcs().iter().enumerate();
    let entering = arcs.filter(|(_, arc)| inside[arc.head] && !inside[arc.tail]);
    let terms = entering.map(|(number, arc)| (number, checked!(factor * arc.capacity.min(demand))));
    Ok(at_least(terms, checked!(factor * demand)))
}

impl Checkable for NetworkFlow {
    fn check_claim(&self, claim: Claim) -> Result<(), Rejection> {
        claim.check_steps(&model(self))
    }
}

#[cfg(test)]
mod tests;
