//! Random instances, and their optima over all sets of open arcs.

use pickproof_instances::NetworkFlow;
use serde_json::{Value, json};

use crate::soundness::built::{LP_RULES, assert_solved};
use crate::soundness::flows::cheapest_flow;
use crate::soundness::subsets::members;
use crate::soundness::{Dice, Expected, Optimum, Trials, trials};
use crate::{Decimal, Instance, Method, NetworkArc, Problem};

trials!(NetworkFlow: network_flow);

impl Trials for NetworkFlow {
    fn random(_: Problem, dice: &mut Dice) -> Value {
        let (mut quantities, mut rates, fixed) =
            (dice.numbers(6), dice.numbers(6), dice.numbers(12));
        // The cost of a unit of flow is the product of two, and should have the digits of a fixed cost.
        quantities.places = quantities.places.min(fixed.places);
        rates.places = fixed.places - quantities.places;
        let mut demands = vec![0; dice.size(5).max(1)];
        let arcs = Vec::from_iter((0..dice.size(9)).map(|_| {
            let [from, to] = [(); 2].map(|()| dice.within(0..demands.len()));
            let capacity = quantities.units(dice, 0..=12);
            // The demands are those of a flow, which now and then exceeds a capacity.
            let flow = dice.within(0..=capacity / 2) * dice.one_of(&[0, 0, 0, 1, 1, 1, 1, 4]);
            demands[from] -= flow;
            demands[to] += flow;
            json!({
                "from": from, "to": to, "capacity": quantities.written(capacity),
                "fixed_cost": fixed.draw(dice, 0..=40), "unit_cost": rates.draw(dice, 0..=5),
            })
        }));
        let nodes = demands.iter().map(|&demand| json!({"demand": quantities.written(demand)}));
        json!({"nodes": Vec::from_iter(nodes), "arcs": arcs})
    }

    fn expected(_: Problem) -> Expected {
        Expected { search: true, pricing: false, cuts: true, infeasibility: true, baseline: true }
    }

    fn optimum(&self) -> Option<Optimum> {
        least_cost(self.demands(), self.arcs()).map(Optimum::from)
    }
}

fn least_cost(demands: &[i64], arcs: &[NetworkArc]) -> Option<i64> {
    let cost = |set| {
        let open = members(set).map(|arc| &arcs[arc]);
        let links =
            open.clone().map(|arc| (arc.tail, arc.head, arc.capacity, arc.unit_cost.into()));
        let flow = cheapest_flow(demands.to_vec(), links)?;
        Some(i64::try_from(flow).unwrap() + open.map(|arc| arc.fixed_cost).sum::<i64>())
    };
    (0..1 << arcs.len()).filter_map(cost).min()
}

#[test]
fn built_instances_are_solved_under_every_rule() {
    let (mut branched, mut infeasible) = (0, 0);
    for seed in 0..300u64 {
        let mut dice = Dice::seeded(seed);
        let mut demands: Vec<i64> = (0..3).map(|_| dice.within(-2..=2)).collect();
        demands.push(-demands.iter().sum::<i64>());
        let arcs = Vec::from_iter((0..seed.min(11)).map(|_| {
            let [tail, head] = [4, 4].map(|nodes| dice.within(0..nodes));
            let [capacity, fixed_cost, unit_cost] = [4, 40, 9].map(|end| dice.within(0..end));
            NetworkArc { tail, head, fixed_cost, unit_cost, capacity }
        }));
        let optimum = least_cost(&demands, &arcs).map(|cost| cost as f64);
        let arcs = arcs.into_iter().map(|own| {
            let amounts = [own.fixed_cost, own.unit_cost, own.capacity];
            let [fixed_cost, unit_cost, capacity] = amounts.map(Decimal::from);
            NetworkArc { tail: own.tail, head: own.head, fixed_cost, unit_cost, capacity }
        });
        let demands = Vec::from_iter(demands.into_iter().map(Decimal::from));
        let instance = Instance::network_flow(&demands, &Vec::from_iter(arcs)).unwrap();
        branched +=
            usize::from(assert_solved(&instance, optimum, seed, Method::Benders, &LP_RULES));
        infeasible += usize::from(optimum.is_none());
    }
    assert!(branched > 0 && (30..270).contains(&infeasible), "{branched} {infeasible}");
}
