//! The position-based model of Hessenius, Manz and Irnich, after the presolve.
//!
//! A unit of flow crosses the state space, and a position counts as reached only as far as no flow
//! misses it. The turning points of an action have their own variables, which share the flow on
//! that action's arcs. That gives the same bound as an arc for each, with far fewer variables.

use pickproof_budget::{Budget, Stopped};
use pickproof_engine::lp::Compact;
use pickproof_instances::Length;
use pickproof_pricing::route::states::{Action, StateSpace};
use pickproof_pricing::scattered::SubAisle;

use super::{Choice, Scattered};
use crate::kits::baseline::{Baseline, compact_model};

type Terms = Vec<(usize, f64)>;

impl Scattered<'_> {
    /// The model without the rows on demand. Its first variables are the positions'. Also returns
    /// each optional position with the row that ties it to the flow.
    pub(super) fn routing_model(&self) -> (Compact, Vec<(usize, usize)>) {
        let (warehouse, presolved) = (self.instance.warehouse(), &self.presolved);
        let (blocks, space) = (warehouse.blocks(), StateSpace::of(warehouse.blocks()));
        let mut model = compact_model(warehouse.scale(), Some(self.grid()));
        for (index, position) in presolved.positions.iter().enumerate() {
            model.binary(format!("visit{index}"), 0, position.required);
        }
        let mut ties = Vec::new();
        let start = model.continuous("start".to_owned(), 2 * warehouse.depot().spur, 1.0);
        model.equal([(start, 1.0)], 1.0);
        // For each state, the arcs that enter it.
        let mut layer = vec![Terms::new(); space.states_between_columns()];
        layer[StateSpace::START].push((start, 1.0));
        for (number, column) in presolved.columns.iter().enumerate() {
            for (index, stage) in space.stages.iter().enumerate() {
                let first = column.first_sub_aisle.filter(|_| index < blocks);
                let sub_aisle = first.map(|first| &presolved.sub_aisles[first + index]);
                let mut shares =
                    sub_aisle.map(|sub_aisle| self.add_services(&mut model, sub_aisle, &mut ties));
                let (depot_block, visit) = Action::reaching_depot(warehouse);
                let at_depot = if index == depot_block { visit } else { Action::Skip } as u8;
                let reachable = Vec::from_iter(layer.iter().map(|arcs| !arcs.is_empty()));
                let mut next = vec![Terms::new(); stage.targets];
                for arc in stage.arcs.iter().filter(|arc| reachable[arc.from as usize]) {
                    let cost = match &shares {
                        Some(shares) if !shares[usize::from(arc.choice)].is_empty() => 0,
                        None if index >= blocks => column.step * Length::from(arc.choice),
                        None if arc.choice == at_depot => 0,
                        _ => continue,
                    };
                    let name = format!("arc{number}_{index}_{}_{}", arc.from, arc.choice);
                    let flow = model.continuous(name, cost, 1.0);
                    if let Some(shares) = &mut shares {
                        shares[usize::from(arc.choice)].push((flow, -1.0));
                    }
                    layer[arc.from as usize].push((flow, -1.0));
                    next[arc.to as usize].push((flow, 1.0));
                }
                let mut balances = std::mem::replace(&mut layer, next);
                balances.extend(shares.into_iter().flatten());
                balances.retain(|terms| !terms.is_empty());
                balances.into_iter().for_each(|terms| model.equal(terms, 0.0));
            }
        }
        model.equal(layer.swap_remove(StateSpace::CLOSED), 1.0);
        (model, ties)
    }

    /// Adds every way to serve a sub-aisle that misses no required position, and returns them by action.
    fn add_services(
        &self,
        model: &mut Compact,
        sub_aisle: &SubAisle,
        ties: &mut Vec<(usize, usize)>,
    ) -> [Terms; Action::ALL.len()] {
        let (positions, all, (front, back)) =
            (&self.presolved.positions, sub_aisle.positions.clone(), sub_aisle.ends);
        let mut services: [Terms; Action::ALL.len()] = Default::default();
        let mut missing: Vec<Terms> = all.clone().map(|position| vec![(position, 1.0)]).collect();
        let mut add = |action: Action, length: Length, skipped: std::ops::Range<usize>| {
            let service = model.continuous(format!("serve{}", model.variable_count()), length, 1.0);
            services[action as usize].push((service, 1.0));
            skipped.for_each(|position| missing[position - all.start].push((service, 1.0)));
        };
        add(Action::Once, back - front, 0..0);
        add(Action::Twice, 2 * (back - front), 0..0);
        for start in all.start..=all.end {
            let last_end =
                (start..all.end).find(|&position| positions[position].required).unwrap_or(all.end);
            for end in start..=last_end {
                let ahead = (start > all.start).then(|| 2 * (positions[start - 1].point.y - front));
                let behind = (end < all.end).then(|| 2 * (back - positions[end].point.y));
                let action = [Action::Skip, Action::Front, Action::Back, Action::Both]
                    [usize::from(ahead.is_some()) + 2 * usize::from(behind.is_some())];
                add(action, ahead.unwrap_or(0) + behind.unwrap_or(0), start..end);
            }
        }
        for (position, terms) in all.zip(missing).filter(|(at, _)| !positions[*at].required) {
            ties.push((position, model.row_count()));
            model.at_most(terms, 1.0);
        }
        services
    }
}

impl Baseline for Scattered<'_> {
    fn compact(&self, _: &Budget) -> Result<Compact, Stopped> {
        let (mut model, _) = self.routing_model();
        for need in &self.presolved.needs {
            let units = need.stock.iter().map(|&(at, units)| (at, -units.min(need.missing) as f64));
            model.at_most(units, -need.missing as f64);
        }
        Ok(model)
    }

    fn solution_from(&mut self, values: &[f64]) -> Option<(i64, Choice)> {
        let choice = self.round(&values[..self.presolved.positions.len()], &Budget::unlimited());
        Some((choice.plan.length, choice))
    }
}
