//! Strong branching.

use pickproof_budget::Share;

use super::pseudo_costs::{PseudoCosts, Trial, score};
use crate::bounds::{Branch, Domain, Fixings};
use crate::colgen::{PricingState, Relaxation, Scope};
use crate::lp::Status;
use crate::model::{Candidate, Effort, MasterProblem, PluginResult, Point, Split};
use crate::timers::Phase;

/// The simplex iterations for one side of a candidate: on the LP itself, and on its tableau.
const TRIAL_ITERATIONS: u32 = 30;
const TABLEAU_STEPS: usize = 60;
/// Times the square of the rows, about the work of trying a candidate.
const TRIAL_WORK: u64 = 10;

/// How to split a node.
pub struct Decision<M: MasterProblem> {
    pub branch: Branch<M>,
    /// A guess at each child's LP value.
    pub estimates: [f64; 2],
}

impl<M: MasterProblem> Relaxation<'_, '_, M> {
    /// The brancher's candidates, or else the fractional integer variables.
    pub fn candidates(&mut self, point: &Point<M>) -> PluginResult<Vec<Candidate<M>>> {
        let _timer = self.timers.start(Phase::Branching);
        let brancher = self.plugins.brancher.as_mut();
        let mut candidates =
            brancher.map_or(Ok(Vec::new()), |own| own.candidates(self.problem, point))?;
        if candidates.is_empty() {
            let integers = (0..point.variables.len())
                .filter(|&index| self.setup.program.variables[index].integer);
            let fractional =
                |index| Candidate::fractional(Split::Variable(index), point.variables[index]);
            candidates.extend(integers.filter_map(fractional));
            candidates.sort_by(|a, b| b.fractionality().total_cmp(&a.fractionality()));
        }
        Ok(candidates)
    }

    /// Chooses how to split the domain of a node at some depth, whose LP has the given objective. Also
    /// returns the trials, which only guide choices: they stop short of convergence, so they bound nothing.
    pub fn choose_branch(
        &mut self,
        (domain, depth): (&Domain<M>, usize),
        candidates: Vec<Candidate<M>>,
        pseudo_costs: &PseudoCosts<M>,
        objective: f64,
        cutoff: Option<i64>,
    ) -> PluginResult<(Decision<M>, Vec<Trial<M>>)> {
        let _timer = self.timers.start(Phase::Branching);
        let gap = cutoff.map_or(f64::INFINITY, |cutoff| cutoff as f64 - objective);
        self.master.drop_idle_cuts(0);
        self.master.drop_columns(2 * self.master.row_count(), gap);
        // Choices near the root matter most.
        let ((most, least), floor) = (self.setup.tuning.trials, self.least_gain());
        let length = ((most as f64 * 0.85f64.powi(depth as i32)) as usize).max(least);
        let shortlist = pseudo_costs.shortlist(candidates, length, floor);

        let try_share = |copy: &mut Relaxation<M>, share: Share| {
            let own = shortlist.iter().enumerate().filter(|(index, _)| share.owns(*index));
            copy.try_candidates(domain, own, objective, gap)
        };
        let work = shortlist.len() as u64 * TRIAL_WORK * (self.master.row_count() as u64).pow(2);
        let (mut best, mut trials) = ((0, [0.0; 2]), Vec::new());
        if shortlist.len() > 1 {
            for share in self.on_copies(shortlist.len(), work, try_share) {
                for (index, gains) in share? {
                    trials.push(Trial::new(&shortlist[index], gains));
                    if score(gains, floor) > score(best.1, floor) {
                        best = (index, gains.map(|gain| gain.max(0.0)));
                    }
                }
            }
        }
        let Candidate { split, value } = &shortlist[best.0];
        let branch = Branch::new(self.problem, split, value.floor() as i64);
        // Pricing wins back part of what strong branching saw.
        Ok((Decision { branch, estimates: best.1.map(|gain| objective + 0.5 * gain) }, trials))
    }

    fn least_gain(&self) -> f64 {
        1e-3 * self.setup.program.grid as f64
    }

    /// The LP's value in a domain after a little work, unless it fails.
    fn trial(&mut self, domain: &Domain<M>) -> PluginResult<Option<f64>> {
        let fixings = Fixings::none();
        let scope = Scope::new(domain, &fixings);
        self.master.restrict(self.problem, domain, scope.fixings);
        let mut state = PricingState::new(self.setup.tuning.smoothing);
        for round in 0.. {
            match self.solve_lp(Some(TRIAL_ITERATIONS))? {
                Status::Failed => return Ok(None),
                Status::Optimal
                    if round < self.setup.tuning.trial_pricing
                        && self.price(&scope, Effort::Heuristic, &mut state)?.added => {}
                _ => break,
            }
        }
        Ok(Some(self.master.objective()))
    }

    /// The gains of some numbered candidates. That of a side which was not tried is negative.
    fn try_candidates<'c>(
        &mut self,
        domain: &Domain<M>,
        candidates: impl Iterator<Item = (usize, &'c Candidate<M>)>,
        objective: f64,
        gap: f64,
    ) -> PluginResult<Vec<(usize, [f64; 2])>>
    where
        M: 'c,
    {
        let floor = self.least_gain();
        let (mut tried, mut best) = (Vec::new(), [0.0f64; 2]);
        let mut tableau =
            (self.setup.tuning.trial_pricing == 0).then(|| self.master.tableau()).flatten();
        let basis = self.master.basis();
        for (index, candidate) in candidates {
            let branch =
                Branch::new(self.problem, &candidate.split, candidate.value.floor() as i64);
            let mut gains = [-1.0; 2];
            for side in 0..2 {
                let guess = tableau.as_mut().map(|tableau| {
                    self.master.gain(self.problem, tableau, &branch, side, TABLEAU_STEPS, gap)
                });
                self.budget
                    .spend(tableau.as_mut().map_or(0, |own| std::mem::take(&mut own.work)))?;
                let gain = match guess {
                    Some(gain) => gain,
                    None => {
                        let value = self.trial(&domain.child(&branch, side))?;
                        self.master.restrict(self.problem, domain, &Fixings::none());
                        self.master.reset_basis(basis.as_ref());
                        value.map_or(0.0, |value| value - objective)
                    }
                };
                gains[side] = gain.min(gap).max(0.0);
                // Weaker on one side than the best is on both: unlikely to win.
                if gains[0] < 0.8 * best[0].min(best[1]) {
                    break;
                }
            }
            tried.push((index, gains));
            if score(gains, floor) > score(best, floor) {
                best = gains;
            }
            if gains[0].min(gains[1]) >= gap {
                break;
            }
        }
        Ok(tried)
    }
}
