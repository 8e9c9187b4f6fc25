//! Network flow: a variable for each arc, and one for the cost of the flow.

mod records;
mod solution;

use pickproof_instances::{Arc, NetworkFlow};
use pickproof_proof::kits::master::{
    Master, WithoutColumns, at_least, binary, optimality_cut, row_factor, subproblem_cost,
};
use pickproof_proof::{Rejection, Row, Total, Variable, product, require_rising};
pub use records::NetworkCut;

use crate::claim::{Checkable, Claim};
use crate::format::Formulation;

/// The limits of an instance keep its total cost below 2^50, and its total supply within 2^40.
pub(crate) struct NetworkModel<'a> {
    instance: &'a NetworkFlow,
    /// The cost of filling every arc, without the fixed costs.
    costliest_flow: i64,
    /// The same with them.
    greatest_cost: i64,
}

impl<'a> NetworkModel<'a> {
    pub fn new(instance: &'a NetworkFlow) -> Self {
        let arcs = instance.arcs().iter();
        let costliest_flow = arcs.clone().map(|arc| checked!(arc.unit_cost * arc.capacity)).total();
        let fixed_costs = arcs.map(|arc| arc.fixed_cost).total();
        Self { instance, costliest_flow, greatest_cost: checked!(costliest_flow + fixed_costs) }
    }

    /// Every flow gains the side in potential, and an open arc can gain more than it costs by at
    /// most its saving. No number exceeds 2^106.
    fn potentials_cut(&self, potentials: &[i64]) -> Result<Row<()>, String> {
        let (demands, arcs) = (self.instance.demands(), self.instance.arcs());
        let (given, due) = (potentials.len(), demands.len());
        require!(given == due, "there are {given} potentials for {due} nodes");
        let side = (0..due).map(|node| product(demands[node], potentials[node])).total();
        let potential = |node: usize| i128::from(potentials[node]);
        let saving = |arc: &Arc| {
            let gain =
                checked!(potential(arc.head) - potential(arc.tail) - i128::from(arc.unit_cost));
            checked!(i128::from(arc.capacity) * gain.max(0))
        };
        optimality_cut(arcs.len(), arcs.iter().map(saving), side)
    }

    /// The open arcs into the nodes carry their demand, and one that can carry it all is enough.
    fn inflow_cut(&self, nodes: &[usize]) -> Result<Row<()>, String> {
        let demands = self.instance.demands();
        require_rising("node", nodes.iter().copied(), demands.len())?;
        let demand = nodes.iter().map(|&node| demands[node]).total();
        require!(demand > 0, "the total demand of the nodes is not positive");
        let mut inside = vec![false; demands.len()];
        nodes.iter().for_each(|&node| inside[node] = true);
        let factor = row_factor(self.greatest_cost, demand);
        let arcs = self.instance.arcs().iter().enumerate();
        let entering = arcs.filter(|(_, arc)| inside[arc.head] && !inside[arc.tail]);
        let terms =
            entering.map(|(number, arc)| (number, checked!(factor * arc.capacity.min(demand))));
        Ok(at_least(terms, checked!(factor * demand)))
    }
}

impl Master for NetworkModel<'_> {
    type Cut = NetworkCut;

    fn grid(&self) -> i64 {
        1
    }

    fn variables(&self) -> Vec<Variable> {
        let open = self.instance.arcs().iter().map(|arc| binary(arc.fixed_cost));
        open.chain([subproblem_cost(self.costliest_flow)]).collect()
    }

    fn rows(&self) -> Vec<Row<()>> {
        Vec::new()
    }

    fn cut(&self, cut: NetworkCut) -> Result<Row<()>, String> {
        match cut {
            NetworkCut::Potentials(potentials) => self.potentials_cut(&potentials),
            NetworkCut::Inflow(nodes) => self.inflow_cut(&nodes),
        }
    }
}

impl Checkable for NetworkFlow {
    fn formulations(&self) -> &'static [Formulation] {
        &[]
    }

    fn check_claim(&self, claim: Claim) -> Result<(), Rejection> {
        claim.check_steps(&WithoutColumns(NetworkModel::new(self)))
    }
}

#[cfg(test)]
mod tests;
