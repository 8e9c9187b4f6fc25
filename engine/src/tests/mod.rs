//! The engine on toy models, against brute force and the checker.

mod by_hand;
mod toy;

use std::sync::atomic::{AtomicU64, Ordering};

use pickproof_budget::Budget;

use super::*;
use crate::faults::{self, Fault};
use crate::lp::{self, Backends, Dense, Highs};
use toy::{Toy, Vector};

/// Solves, and asserts that the bounds enclose the optimum and that the proof is accepted.
fn solve_checked(
    seed: u64,
    backends: &Backends,
    limits: Limits,
    budget: &Budget,
) -> (Outcome<Vector>, String) {
    solve_with(seed, Toy::plugins(), backends, limits, budget)
}

fn solve_with(
    seed: u64,
    plugins: Plugins<Toy>,
    backends: &Backends,
    limits: Limits,
    budget: &Budget,
) -> (Outcome<Vector>, String) {
    let mut toy = Toy::random(seed);
    let solutions = toy.solutions();
    let optimum = solutions.first().map(|best| toy.cost(best));
    let mut proof = Vec::new();
    let encloses = |SearchBounds { lower, upper, .. }| {
        let below = |a: Option<i64>, b: Option<i64>| a.unwrap_or(i64::MAX) <= b.unwrap_or(i64::MAX);
        assert!(below(lower, optimum) && below(optimum, upper), "seed {seed}");
    };
    let io = SearchIo {
        proof: Some(&mut proof),
        report: &mut { encloses },
        checkpoints: None,
        resumed: None,
    };
    let outcome = solve(&mut toy, plugins, backends, limits, budget, io);
    encloses(outcome.bounds);
    assert!(outcome.solution.is_none_or(|solution| solutions.contains(&solution)));
    assert_eq!(outcome.solution.map(|solution| toy.cost(&solution)), outcome.bounds.upper);
    assert_eq!(outcome.end == Termination::Finished, outcome.bounds.lower == outcome.bounds.upper);
    if let Err(rejection) = pickproof_proof::check_proof(&toy, outcome.bounds.lower, &proof[..]) {
        panic!("seed {seed}: {rejection}");
    }
    (outcome, String::from_utf8(proof).unwrap())
}

const HIGHS: Backends = Backends { small: None, general: &|| Box::new(Highs::new()) };
const DENSE: Backends = Backends { small: None, general: &|| Box::<Dense>::default() };

#[test]
fn random_programs_are_solved_and_proven_with_every_kind_of_step() {
    let (mut proofs, mut infeasible) = (String::new(), 0);
    for seed in 0..300 {
        let (outcome, proof) = solve_checked(
            seed,
            if seed % 4 < 2 { &HIGHS } else { &DENSE },
            Limits::default(),
            &Budget::unlimited(),
        );
        assert_eq!(outcome.end, Termination::Finished, "seed {seed}");
        infeasible += usize::from(outcome.bounds.lower.is_none());
        proofs += &proof;
    }
    assert!((10..200).contains(&infeasible));
    for step in ["cut", "fix", "enumerate", "within", "variable", "count", "rule", "expression"] {
        assert!(proofs.contains(&format!("\"{step}\":")), "no proof has a {step}");
    }
}

#[test]
fn a_search_stopped_at_any_point_has_a_proof() {
    let mut ends = Vec::new();
    for seed in 0..200 {
        let polls = AtomicU64::new(0);
        let must_stop = || polls.fetch_add(1, Ordering::Relaxed) >= seed % 40;
        let limits = Limits {
            nodes: (seed % 3 == 0).then_some(seed % 5),
            gap: if seed % 3 == 1 { 0.3 } else { 0.0 },
            threads: 1 + seed as usize / 2 % 3,
            ..Limits::default()
        };
        ends.push(solve_checked(seed, &DENSE, limits, &Budget::new(&must_stop)).0.end);
    }
    assert!(
        [Termination::Budget, Termination::NodeLimit, Termination::Gap]
            .iter()
            .all(|end| ends.contains(end))
    );
}

#[test]
fn a_repeat_writes_the_same_proof() {
    let mut shared = 0;
    for (seed, threads) in (0..150).zip([1, 2, 5].into_iter().cycle()) {
        let limits = Limits { threads, nodes: (seed % 4 == 0).then_some(4), ..Limits::default() };
        let [(outcome, proof), (_, again)] =
            [(); 2].map(|()| solve_checked(seed, &DENSE, limits, &Budget::unlimited()));
        assert_eq!(proof, again, "seed {seed}");
        assert!(
            limits
                .nodes
                .map_or(outcome.end == Termination::Finished, |most| outcome.counts.nodes <= most),
            "seed {seed}"
        );
        shared += usize::from(threads > 1 && outcome.counts.nodes > 3);
    }
    assert!(shared > 20);
}

#[test]
fn an_unreliable_lp_weakens_bounds_but_never_falsifies_them() {
    let mut stalled = 0;
    for seed in 0..200 {
        let backends =
            Backends { small: Some(&lp::small), general: &|| lp::general(lp::Vendor::Highs) };
        let solve = || solve_checked(seed, &backends, Limits::default(), &Budget::unlimited());
        let (outcome, _) = faults::with(Fault::UnreliableLp, seed, solve);
        stalled += usize::from(outcome.end == Termination::Stalled);
    }
    assert!((1..200).contains(&stalled));
}

#[test]
fn a_plug_in_that_fails_ends_the_search_with_its_error_and_a_proof() {
    let mut failed = 0;
    for seed in 0..60 {
        let calls = &AtomicU64::new(0);
        let failing = |toy: &mut Toy, request: &PricingRequest<Toy>| match calls
            .fetch_add(1, Ordering::Relaxed)
        {
            call if call == seed => Err(PluginError::Failed("out of ink".into())),
            _ => toy.price(request),
        };
        let limits = Limits { threads: 1 + seed as usize % 2, ..Limits::default() };
        let (outcome, _) =
            solve_with(seed, Toy::plugins().pricer(failing), &DENSE, limits, &Budget::unlimited());
        let has_failed = calls.load(Ordering::Relaxed) > seed;
        assert_eq!(
            outcome.failure.map(|cause| cause.to_string()),
            has_failed.then(|| "out of ink".to_owned())
        );
        failed += usize::from(outcome.end == Termination::Failed);
    }
    assert!(failed > 10);
}
