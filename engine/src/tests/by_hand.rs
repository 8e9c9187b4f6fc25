//! One round of pricing and one branch, on an example that is small enough to work by hand.
//!
//! Three items are to be partitioned. An item alone costs 4, and any pair costs 5. The LP takes each
//! pair at one half, for 7.5 with the duals 2.5, while a partition costs at least 9.

use std::sync::Arc;

use pickproof_budget::Budget;
use pickproof_proof::format::Nothing;

use super::DENSE;
use crate::bounds::{Domain, Fixings};
use crate::branching::PseudoCosts;
use crate::colgen::{PricingRound, PricingState, Relaxation, Scope, Setup};
use crate::*;

const SCALE: i64 = 1000;
/// A column is a set of items, and a rule asks whether a pair of them is together.
const SETS: [u8; 6] = [0b001, 0b010, 0b100, 0b011, 0b101, 0b110];

#[derive(Clone)]
struct Triangle;

impl MasterProblem for Triangle {
    type Column = u8;
    type Constraint = Nothing;
    type Rule = u8;
    type Solution = i64;

    fn program(&self) -> Program {
        let rows = vec![Row { upper: Some(1), ..Row::at_least(1) }; 3];
        Program { rows, blocks: vec![(0, 3)], grid: 1, largest_cost: 12, ..Program::default() }
    }

    fn initial_duals(&mut self, scale: i64) -> InitialDuals {
        InitialDuals { scale, multipliers: vec![0; 3], least: vec![0] }
    }

    fn decode(&mut self, point: &Point<Self>, _: &Budget) -> Option<i64> {
        point.columns.iter().map(|(set, value)| (*value > 0.99).then(|| set.cost(self))).sum()
    }

    fn cost(&self, cost: &i64) -> i64 {
        *cost
    }
}

impl Column<Triangle> for u8 {
    type Duals = (i64, Vec<i64>);

    fn duals(_: &Triangle, scale: i64, rows: &[i64], _: &[(&Nothing, i64)]) -> Self::Duals {
        (scale, rows.to_vec())
    }

    fn reduced_cost(&self, problem: &Triangle, (scale, rows): &Self::Duals, _: i64) -> i64 {
        let mut reduced_cost = scale * self.cost(problem);
        self.entries(problem, |item, _| reduced_cost -= rows[item]);
        reduced_cost
    }

    fn cost(&self, _: &Triangle) -> i64 {
        3 + i64::from(self.count_ones())
    }

    fn entries(&self, _: &Triangle, mut visit: impl FnMut(usize, i64)) {
        (0..3).filter(|item| self >> item & 1 == 1).for_each(|item| visit(item, 1));
    }
}

impl BranchingRule<Triangle> for u8 {
    fn admits(&self, _: &Triangle, together: bool, set: &u8) -> bool {
        if together { set & self == 0 || set == self } else { set != self }
    }
}

fn plugins<'a>() -> Plugins<'a, Triangle> {
    let price = |problem: &mut Triangle, request: &PricingRequest<Triangle>| {
        let obeys = |set: &u8| {
            request.rules.iter().all(|(pair, together)| pair.admits(problem, *together, set))
        };
        let priced = SETS
            .into_iter()
            .filter(obeys)
            .map(|set| (set.reduced_cost(problem, request.duals, 0), set));
        let columns = Vec::from_iter(priced.filter(|own| own.0 < request.limit));
        Ok(Priced { least: columns.iter().map(|own| own.0).min().or(Some(request.limit)), columns })
    };
    let pairs = |_: &Triangle, point: &Point<Triangle>| {
        let pairs = point.columns.iter().filter(|(set, _)| set.count_ones() == 2);
        pairs
            .filter_map(|(pair, value)| Candidate::fractional(Split::Rule(**pair), *value))
            .collect()
    };
    Plugins::new(Tuning { smoothing: Smoothing::Never, ..Tuning::default() })
        .pricer(price)
        .brancher(pairs)
}

/// Runs a test on the solved LP of some columns.
fn with_lp(sets: &[u8], test: impl FnOnce(&mut Relaxation<Triangle>, &Domain<Triangle>)) {
    let (mut problem, mut plugins, budget) = (Triangle, plugins(), Budget::unlimited());
    let setup = Setup {
        backends: DENSE,
        program: Arc::new(problem.program()),
        tuning: plugins.tuning,
        scale: SCALE,
    };
    let mut relaxation = Relaxation::new(&setup, &mut problem, &mut plugins, &budget);
    relaxation.add_columns(sets.iter().copied().map(Arc::new).collect());
    relaxation.solve_lp(None).unwrap();
    test(&mut relaxation, &Domain::whole(&setup.program));
}

#[test]
fn a_round_of_pricing_adds_the_pairs_and_gives_the_lagrangian_bound() {
    // In the basis of single items each dual is 4, unless that of the count takes some of it. A pair
    // then has the reduced cost 5 - 8, and at most three columns give the bound 12 - 3 * 3.
    with_lp(&SETS[..3], |relaxation, domain| {
        let fixings = Fixings::none();
        let scope = Scope::new(domain, &fixings);
        let mut round = |objective: f64| {
            relaxation.solve_lp(None).unwrap();
            assert!((relaxation.master.objective() - objective).abs() < 1e-6);
            let PricingRound { added, proof } = relaxation
                .price(&scope, Effort::Exact, &mut PricingState::new(Smoothing::Never))
                .unwrap();
            let proof = proof.unwrap();
            let bound = proof.lagrangian(&relaxation.setup.program, domain).unwrap().bound().cost();
            (added, relaxation.master.column_count(), proof.multipliers.rows.clone(), bound)
        };
        assert_eq!(round(12.0), (true, 6, vec![4 * SCALE; 3], Some(3)));
        assert_eq!(round(7.5), (false, 6, vec![5 * SCALE / 2; 3], Some(8)));
    });
}

#[test]
fn a_branch_on_a_pair_raises_both_children_to_the_optimum() {
    // Together, the pair and the third item cost 9. Apart, the other two pairs share an item, so
    // only one of them fits, which costs 9 as well. The estimate takes half of the gain of 1.5.
    with_lp(&SETS, |relaxation, domain| {
        let candidates = relaxation.candidates(&relaxation.master.point()).unwrap();
        assert!(
            candidates.len() == 3 && candidates.iter().all(|pair| (pair.value - 0.5).abs() < 1e-6)
        );
        let (decision, _) = relaxation
            .choose_branch((domain, 0), candidates, &PseudoCosts::new(), 7.5, Some(12))
            .unwrap();
        assert!(decision.estimates.iter().all(|estimate| (estimate - 8.25).abs() < 1e-3));
        for side in 0..2 {
            relaxation.enter(None, &domain.child(&decision.branch, side));
            relaxation.solve_lp(None).unwrap();
            assert!((relaxation.master.objective() - 9.0).abs() < 1e-6);
        }
    });
}

#[test]
fn a_bound_counts_as_certified_only_if_a_checker_is_declared() {
    let solved = |plugins| {
        let io = SearchIo { proof: None, report: &mut |_| {}, checkpoints: None, resumed: None };
        let outcome =
            solve(&mut Triangle, plugins, &DENSE, Limits::default(), &Budget::unlimited(), io);
        (outcome.bounds.lower, outcome.solution, outcome.certified, outcome.end)
    };
    assert_eq!(solved(plugins()), (Some(9), Some(9), false, Termination::Finished));
    assert_eq!(solved(plugins().certified()), (Some(9), Some(9), true, Termination::Finished));
    assert_eq!(
        solved(Plugins::new(Tuning::default())),
        (Some(0), None, false, Termination::Failed)
    );
}
