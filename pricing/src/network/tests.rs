//! A feasible flow whose cost equals the value of its duals is optimal, and so are they.

use std::ops::Range;

use pickproof_budget::Budget;
use rand::Rng;

use super::*;
use crate::testing::seeded;

fn assert_close(a: f64, b: f64) {
    assert!((a - b).abs() <= 1e-9 * a.abs().max(1.0), "{a} {b}");
}

#[test]
fn flows_meet_their_potentials_or_some_set_is_short() {
    let (mut random, mut optimal) = (seeded(1), 0);
    for _ in 0..500 {
        let mut demands: Vec<i64> = (0..5).map(|_| random.random_range(-6..7)).collect();
        demands.push(-demands.iter().sum::<i64>());
        let ends: Vec<[usize; 2]> =
            (0..22).map(|_| [0; 2].map(|_| random.random_range(0..6))).collect();
        let costs: Vec<i64> = (0..22).map(|_| random.random_range(0..9)).collect();
        let capacities: Vec<f64> =
            (0..22).map(|_| random.random_range(-2.0..9.0f64).max(0.0)).collect();
        let network = Network::new(&demands, ends.clone());
        match network.solve(&costs, &capacities, &Budget::unlimited()).unwrap() {
            FlowOutcome::Optimal { flows, potentials } => {
                let mut value =
                    demands.iter().zip(&potentials).map(|(d, p)| d * p).sum::<i64>() as f64;
                let mut inflows = [0.0; 6];
                for (arc, &[tail, head]) in ends.iter().enumerate() {
                    assert!((-1e-9..=capacities[arc] + 1e-9).contains(&flows[arc]));
                    inflows[tail] -= flows[arc];
                    inflows[head] += flows[arc];
                    value -= capacities[arc]
                        * (potentials[head] - potentials[tail] - costs[arc]).max(0) as f64;
                }
                (0..6).for_each(|node| assert_close(inflows[node], demands[node] as f64));
                assert_close((0..22).map(|arc| flows[arc] * costs[arc] as f64).sum(), value);
                optimal += 1;
            }
            FlowOutcome::Short(sets) => {
                for set in sets {
                    let entering = (0..22)
                        .filter(|&arc| !set.contains(&ends[arc][0]) && set.contains(&ends[arc][1]));
                    let demand: i64 = set.iter().map(|&node| demands[node]).sum();
                    assert!(entering.map(|arc| capacities[arc]).sum::<f64>() < demand as f64);
                }
            }
        }
    }
    assert!((50..450).contains(&optimal));
}

#[test]
fn shipments_meet_their_duals_at_whole_fractional_and_perturbed_points() {
    let (mut random, mut feasible) = (seeded(2), 0);
    for _ in 0..100 {
        let mut numbers = |count, range: Range<i64>| {
            Vec::from_iter((0..count).map(|_| random.random_range(range.clone())))
        };
        let (capacities, demands, costs) =
            (numbers(6, 5..40), numbers(9, 1..9), numbers(54, 0..30));
        let total: i64 = demands.iter().sum();
        let customers = demands.iter().copied().zip(costs.chunks(6));
        let mut transport = Transport::between(&capacities, customers);
        for choices in [&[0.0, 1.0][..], &[0.0, 0.3, 0.55, 1.0], &[0.001, 0.9999]].repeat(3) {
            let open: Vec<f64> =
                (0..6).map(|_| choices[random.random_range(0..choices.len())]).collect();
            let capacity = |site: usize| capacities[site].min(total) as f64 * open[site];
            let solution = transport.solve(&open, &Budget::unlimited()).unwrap();
            let enough = (0..6).map(capacity).sum::<f64>() >= total as f64 - 1e-9
                && open.iter().sum::<f64>() >= 1.0;
            assert_eq!(solution.feasible, enough);
            if !enough {
                continue;
            }
            let unit_cost =
                |site: usize, at: usize| costs[6 * at + site] as f64 / demands[at] as f64;
            let (mut loads, mut served, mut cost) = ([0.0; 6], [0.0; 9], 0.0);
            for &(site, customer, quantity) in &solution.shipments {
                assert!(quantity <= demands[customer] as f64 * open[site] + 1e-9);
                loads[site] += quantity;
                served[customer] += quantity;
                cost += quantity * unit_cost(site, customer);
            }
            let mut value = 0.0;
            for (site, &site_dual) in solution.site_duals.iter().enumerate() {
                assert!(loads[site] <= capacity(site) + 1e-9 && site_dual >= 0.0);
                value -= site_dual * capacity(site);
                for (at, dual) in solution.customer_duals.iter().enumerate() {
                    let gain = (dual - unit_cost(site, at) - site_dual).max(0.0);
                    value -= gain * demands[at] as f64 * open[site];
                }
            }
            for (at, dual) in solution.customer_duals.iter().enumerate() {
                assert_close(served[at], demands[at] as f64);
                value += dual * served[at];
            }
            assert_close(cost, value);
            feasible += 1;
        }
    }
    assert!(feasible > 300);
}
