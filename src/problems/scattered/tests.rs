//! The position-based model: its Benders cuts, and its MPS file.

use pickproof_cuts::benders::{Rule, SubproblemCuts, choose};
use pickproof_engine::lp::{self, Highs, Lp, Simplex, SparseVectors, Status};
use pickproof_instances::{AisleLayout, Stock};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::kits::benders::Decomposition;

/// One article in six places, of which `quantity` are wanted.
fn random_instance(random: &mut impl Rng, quantity: i64) -> ScatteredRouting {
    let mut racks = AisleLayout::new(3, 6);
    racks.depot_distance = "0.5".parse().unwrap();
    let (warehouse, cells) = racks.lay_out().unwrap();
    let stock = |slot: usize| Stock {
        point: Point { aisle: slot / 6, y: cells[slot % 6] },
        cell: slot % 6,
        quantity: 1,
    };
    let stock = rand::seq::index::sample(random, 18, 6).iter().map(stock).collect();
    ScatteredRouting::new(warehouse, vec![Demand { article: 0.into(), quantity, stock }]).unwrap()
}

/// The definition: over all valid cuts `z >= constant + prizes.y`, maximise the value at the
/// point, then the constant, then the sum of the prizes.
fn three_stages(plans: &[Plan], point: &[f64]) -> [f64; 3] {
    let (mut lp, mut columns, mut rows) =
        (Highs::new(), SparseVectors::default(), SparseVectors::default());
    (0..=6).for_each(|_| columns.start((0.0, 1e5), 0.0));
    for plan in plans {
        rows.start((f64::NEG_INFINITY, plan.length as f64), 0.0);
        plan.positions().chain([6]).for_each(|variable| rows.entry(variable, 1.0));
    }
    lp.add_columns(&columns);
    lp.add_rows(&rows);
    let goals = [(point, 1.0), (&[0.0; 6][..], 1.0), (&[1.0; 6][..], 0.0)];
    goals.map(|(prizes, constant)| {
        let goal = [prizes, &[constant]].concat();
        let (mut solution, mut kept) = (lp::Solution::default(), SparseVectors::default());
        goal.iter().enumerate().for_each(|(variable, weight)| lp.set_cost(variable, -weight));
        let status = lp.solve(Simplex::Primal, None, &Budget::unlimited(), &mut solution);
        assert_eq!(status, Ok(Status::Optimal));
        kept.start((-solution.objective - 1e-7, f64::INFINITY), 0.0);
        goal.iter().enumerate().for_each(|(variable, &weight)| kept.entry(variable, weight));
        lp.add_rows(&kept);
        -solution.objective
    })
}

#[test]
fn the_core_maximal_cut_of_one_lp_is_that_of_three_stages() {
    let (mut random, budget) = (ChaCha8Rng::seed_from_u64(1), Budget::unlimited());
    for _ in 0..40 {
        let instance = random_instance(&mut random, 1);
        let mut problem = ScatteredBenders::new(Scattered::new(&instance), crate::LpSolver::Highs);
        let through = |set: usize| {
            problem.scattered.shortest((0..6).filter(|at| set >> at & 1 == 1), &budget)
        };
        let plans: Vec<Plan> = (0..64).map(through).collect();
        let point: Vec<f64> = (0..6).map(|_| f64::from(random.random_bool(0.5))).collect();

        // Tours are below 30 steps of the grid, so these weights are small enough to be exact.
        let solve = |at: &[f64]| {
            let cuts = problem.subproblem(at, &budget);
            cuts.map(|cuts| SubproblemCuts { cuts, value: Some(0.0), violated: true })
        };
        let chosen = choose(Rule::CoreMaximal([1e-3, 4e-6]), &point, true, solve);
        let Row { lower, terms, .. } = chosen.unwrap().unwrap().remove(0).row;
        let (&(_, scale), prizes) = terms.split_last().unwrap();
        let sum = |weight: &dyn Fn(usize) -> f64| {
            prizes.iter().map(|&(at, prize)| -prize as f64 * weight(at)).sum::<f64>()
        };
        let constant = lower.unwrap() as f64;
        let found = [constant + sum(&|at| point[at]), constant, sum(&|_| 1.0)]
            .map(|value| value / scale as f64);
        let defined = three_stages(&plans, &point);
        let agree = found.iter().zip(defined).all(|(a, b)| (a - b).abs() < 0.01);
        assert!(agree, "{found:?} {defined:?}");
    }
}

#[test]
fn the_mps_file_has_the_optimum() {
    let (mut random, budget) = (ChaCha8Rng::seed_from_u64(2), Budget::unlimited());
    for quantity in 1..=6 {
        let instance = random_instance(&mut random, quantity);
        let mut scattered = Scattered::new(&instance);
        let mut file = tempfile::Builder::new().suffix(".mps").tempfile().unwrap();
        scattered.compact(&Budget::unlimited()).unwrap().write_mps(&mut file).unwrap();
        let sets = (0..64u32).filter(|set| i64::from(set.count_ones()) == quantity);
        let best = sets
            .map(|set| scattered.shortest((0..6).filter(|at| set >> at & 1 == 1), &budget).length)
            .min();
        assert!((Highs::optimum_of(file.path()) - best.unwrap() as f64 / 10.0).abs() < 1e-6);
    }
}
