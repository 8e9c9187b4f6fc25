//! The model against all solutions of tiny instances.

mod certificates;

use pickproof_instances::Decimal;
use pickproof_instances::solution::{Flow, Solution};

use super::*;
use crate::testing::*;
use crate::violations::Evaluate;

/// A feasible network, which may have no arcs, loops or parallel arcs.
fn random_instance(rng: &mut ChaCha8Rng) -> NetworkFlow {
    let mut demands = vec![0i64; rng.random_range(1..=4)];
    let mut arcs = Vec::new();
    for _ in 0..rng.random_range(0..=5) {
        let [tail, head] = [(); 2].map(|()| rng.random_range(0..demands.len()));
        let capacity: i64 = rng.random_range(0..=3);
        let flow = rng.random_range(0..=capacity);
        demands[tail] -= flow;
        demands[head] += flow;
        let [fixed_cost, unit_cost] = [(); 2].map(|()| rng.random_range(0..6i64).into());
        arcs.push(Arc { tail, head, fixed_cost, unit_cost, capacity: capacity.into() });
    }
    NetworkFlow::new(&demands.into_iter().map(Decimal::from).collect::<Vec<_>>(), &arcs).unwrap()
}

#[test]
fn all_cuts_hold_for_every_solution() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let mut solutions = 0;
    for _ in 0..300 {
        let instance = random_instance(&mut rng);
        let (demands, arcs) = (instance.demands(), instance.arcs());
        let model = NetworkModel::new(&instance);
        let (variables, mut rows) = (model.variables(), model.rows());
        for mask in 0..16 {
            let potentials = demands.iter().map(|_| rng.random_range(-8..8)).collect();
            rows.push(model.cut(NetworkCut::Potentials(potentials)).unwrap());
            let nodes: Vec<_> = (0..demands.len()).filter(|node| (mask >> node) & 1 == 1).collect();
            let demand: i64 = nodes.iter().map(|&node| demands[node]).sum();
            let cut = model.cut(NetworkCut::Inflow(nodes));
            assert_eq!(cut.is_ok(), demand > 0);
            rows.extend(cut);
        }
        for code in 0..1i64 << (2 * arcs.len()) {
            let (mut unmet, mut flows, mut values) = (demands.to_vec(), Vec::new(), Vec::new());
            let (mut z, mut fits) = (0, true);
            for (number, arc) in arcs.iter().enumerate() {
                let units = (code >> (2 * number)) & 3;
                unmet[arc.tail] += units;
                unmet[arc.head] -= units;
                z += arc.unit_cost * units;
                fits &= units <= arc.capacity;
                values.push(units.min(1));
                if units > 0 {
                    flows.push(Flow::new(number, arc.tail + 1, arc.head + 1, units.into()));
                }
            }
            values.push(z);
            let feasible = fits && unmet.iter().all(|&units| units == 0);
            let expected = feasible.then(|| assert_feasible(&variables, &rows, &values));
            assert_eq!(instance.evaluate(&Solution::Flows(flows)).ok(), expected);
            solutions += usize::from(feasible);
        }
    }
    assert!(solutions > 400, "{solutions}");
}

#[test]
fn extreme_potentials_are_clipped_or_rejected() {
    let [fixed_cost, unit_cost, capacity] = [1, 0, 1].map(Decimal::from);
    let arc = Arc { tail: 0, head: 1, fixed_cost, unit_cost, capacity };
    let instance = NetworkFlow::new(&[0, -1, 1].map(Decimal::from), &[arc]).unwrap();
    let cut = |potentials: [i64; 3]| NetworkModel::new(&instance).potentials_cut(&potentials);
    assert_eq!(cut([i64::MIN, i64::MAX - 5, i64::MAX]), Ok(at_least([(0, 5), (1, 1)], 5)));
    assert!(cut([0, i64::MIN, i64::MAX]).unwrap_err().contains("does not fit 64 bits"));
}
