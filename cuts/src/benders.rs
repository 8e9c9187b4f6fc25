//! Rules for choosing among the optimal duals of a Benders subproblem.
//!
//! The subproblem is `min c.x` subject to `A x >= b - F y`, and a dual `π` gives the cut
//! `z >= π.(b - F y)`. Every rule here adds a small multiple of the cut's value at another point
//! to the dual objective. That is the ordinary subproblem at a *perturbed point*, so any solver
//! for it serves all rules, network algorithms included.

use pickproof_budget::Stopped;

/// The weight of the core point in the non-dominated rule, and the first for Magnanti-Wong.
const CORE_WEIGHT: f64 = 1e-3;

/// How to choose. Points are in the orientation in which raising `y` can only raise the cost.
#[derive(Clone, Copy)]
pub enum Rule<'a> {
    /// Any optimal dual.
    Standard,
    /// Among the optimal duals, the best at a core point (Magnanti and Wong, 1981).
    MagnantiWong(&'a [f64]),
    /// One solve, perturbed towards a core point (Sherali and Lunday, 2013).
    NonDominated(&'a [f64]),
    /// Among the optimal duals those with the largest constant, and among those the largest sum of
    /// coefficients (Hessenius, Manz and Irnich). One solve, with the weights of the two goals.
    CoreMaximal([f64; 2]),
}

impl Rule<'_> {
    /// The core-maximal rule with the weights of its authors.
    pub const CORE_MAXIMAL: Self = Self::CoreMaximal([1e-3, 1e-5]);
}

/// What the subproblem gives at some point, judged at the master's point.
pub struct SubproblemCuts<Cuts> {
    /// The cuts.
    pub cuts: Cuts,
    /// An optimality cut's value at the master's point; `None` if the subproblem was infeasible.
    pub value: Option<f64>,
    /// Whether the master's point violates a cut.
    pub violated: bool,
}

/// The cuts that a rule chooses at the master's point, if it violates them.
///
/// A perturbed subproblem can be infeasible where the point's own is not: its dual is then
/// unbounded. The standard rule then stands in. With `exact` it also does whenever the rule's cut
/// is not violated, so that no violated cut is missed.
pub fn choose<Cuts>(
    rule: Rule,
    point: &[f64],
    exact: bool,
    mut solve: impl FnMut(&[f64]) -> Result<SubproblemCuts<Cuts>, Stopped>,
) -> Result<Option<Cuts>, Stopped> {
    let towards = |core: &[f64], weight: f64| -> Vec<f64> {
        point.iter().zip(core).map(|(y, core)| (y + weight * core) / (1.0 + weight)).collect()
    };
    let perturbed = match rule {
        Rule::Standard | Rule::MagnantiWong(_) => None,
        Rule::NonDominated(core) => Some(towards(core, CORE_WEIGHT)),
        // The constant is the value at 0, and the sum of coefficients the value at 1 less that.
        Rule::CoreMaximal([constant, sum]) => {
            Some(point.iter().map(|y| (y + sum) / (1.0 + constant)).collect())
        }
    };
    if let Some(found) = perturbed.map(|perturbed| solve(&perturbed)).transpose()?
        && (found.violated || (found.value.is_some() && !exact))
    {
        return Ok(found.violated.then_some(found.cuts));
    }

    let standard = solve(point)?;
    if let (Rule::MagnantiWong(core), Some(optimum), true) =
        (rule, standard.value, standard.violated)
    {
        // A dual that is optimal both here and at a perturbed point is, among those optimal here,
        // the best at the core point.
        for weight in [CORE_WEIGHT, CORE_WEIGHT / 100.0] {
            let found = solve(&towards(core, weight))?;
            let least = optimum - 1e-6 * optimum.abs();
            if found.violated && found.value.is_some_and(|value| value >= least) {
                return Ok(Some(found.cuts));
            }
        }
    }
    Ok(standard.violated.then_some(standard.cuts))
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    /// The constant and the coefficients of the cut of a dual vertex.
    type Vertex = [i64; 5];

    fn value(vertex: &Vertex, point: &[f64]) -> f64 {
        vertex[0] as f64 + vertex[1..].iter().zip(point).map(|(a, y)| *a as f64 * y).sum::<f64>()
    }

    fn chosen(
        rule: Rule,
        point: &[f64],
        vertices: &[Vertex],
        feasible: impl Fn(&[f64]) -> bool,
    ) -> Vertex {
        let solve = |at: &[f64]| {
            let best =
                *vertices.iter().max_by(|a, b| value(a, at).total_cmp(&value(b, at))).unwrap();
            let value = feasible(at).then(|| value(&best, point));
            Ok(SubproblemCuts { cuts: best, value, violated: feasible(at) })
        };
        choose(rule, point, true, solve).unwrap().unwrap()
    }

    #[test]
    fn one_solve_equals_each_rules_stages_over_all_dual_vertices() {
        let (mut random, mut differences) = (ChaCha8Rng::seed_from_u64(1), 0);
        for _ in 0..500 {
            let vertices: Vec<Vertex> =
                (0..40).map(|_| [0; 5].map(|_| random.random_range(0..3))).collect();
            let point = [0; 4].map(|_| f64::from(random.random_range(0..2)));
            let core = [0; 4].map(|_| f64::from(random.random_range(1..8)) / 8.0);
            let at = |vertex: &Vertex, point: &[f64]| (8.0 * value(vertex, point)) as i64;
            let pick = |rule| chosen(rule, &point, &vertices, |_| true);

            let stages =
                |vertex: &Vertex| (at(vertex, &point), vertex[0], vertex[1..].iter().sum::<i64>());
            assert_eq!(Some(stages(&pick(Rule::CORE_MAXIMAL))), vertices.iter().map(stages).max());
            differences +=
                usize::from(stages(&pick(Rule::CORE_MAXIMAL)) != stages(&pick(Rule::Standard)));

            let stages = |vertex: &Vertex| (at(vertex, &point), at(vertex, &core));
            for rule in [Rule::MagnantiWong(&core), Rule::NonDominated(&core)] {
                assert_eq!(Some(stages(&pick(rule))), vertices.iter().map(stages).max());
            }
        }
        assert!(differences > 100);
    }

    #[test]
    fn an_unbounded_perturbation_falls_back_on_the_standard_rule() {
        let (vertices, point) = ([[1, 0, 0, 0, 0], [0, 1, 0, 0, 0]], [1.0, 0.0, 0.0, 0.0]);
        assert_eq!(chosen(Rule::CORE_MAXIMAL, &point, &vertices, |_| true), vertices[0]);
        let core = &[0.5; 4];
        for rule in [Rule::CORE_MAXIMAL, Rule::MagnantiWong(core), Rule::NonDominated(core)] {
            assert_eq!(chosen(rule, &point, &vertices, |at| at == point), vertices[1]);
        }
    }
}
