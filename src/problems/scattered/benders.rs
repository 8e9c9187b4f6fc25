//! Scattered storage by Benders decomposition: the master chooses positions, and the subproblem
//! is the shortest flow that reaches them.

use pickproof_budget::{Budget, Stopped};
use pickproof_check::problems::scattered::ScatteredCut;
use pickproof_cuts::{Cover, Visits};
use pickproof_engine::lp::{self, Lp, Simplex, Status};
use pickproof_engine::{Program, Row, Variable};
use pickproof_pricing::scattered::{Prizes, Rules};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

use super::{Choice, Scattered, cover_record, stated_cover};
use crate::LpSolver;
use crate::kits::benders::{Cut, Decomposition};

/// The denominator to which the subproblem's duals are rounded.
const PRIZE_SCALE: i64 = 1 << 12;

type Cuts = Result<Vec<Cut<ScatteredCut>>, Stopped>;

pub struct ScatteredBenders<'a> {
    pub scattered: Scattered<'a>,
    solver: LpSolver,
    lp: Box<dyn Lp>,
    /// Each optional position with its row of the LP, once that is set up.
    ties: Option<Vec<(usize, usize)>>,
}

/// A copy sets up an LP of its own.
impl Clone for ScatteredBenders<'_> {
    fn clone(&self) -> Self {
        Self::new(self.scattered.clone(), self.solver)
    }
}

impl<'a> ScatteredBenders<'a> {
    pub fn new(scattered: Scattered<'a>, solver: LpSolver) -> Self {
        Self { scattered, solver, lp: lp::general(solver.vendor()), ties: None }
    }

    /// The least `scale * length - prizes` over all plans.
    fn least_value(&mut self, prizes: &Prizes, budget: &Budget) -> Result<i64, Stopped> {
        let Scattered { presolved, planner, .. } = &mut self.scattered;
        budget.spend(planner.work(presolved))?;
        let best = planner.best(presolved, prizes, &Rules::new(presolved));
        Ok(best.expect("some plan reaches the required positions").0)
    }

    /// Prizes alone determine a valid cut, because its constant is computed from them.
    fn cut(&mut self, scale: i64, prizes: Prizes, budget: &Budget) -> Cuts {
        let least = self.least_value(&prizes, budget)?;
        let paid: Vec<(usize, i64)> =
            prizes.positions.iter().copied().enumerate().filter(|(_, prize)| *prize > 0).collect();
        let terms = paid.iter().map(|&(position, prize)| (position, -prize));
        let terms = terms.chain([(prizes.positions.len(), scale)]).collect();
        let row = Row { terms, ..Row::at_least(least) };
        Ok(vec![Cut { record: ScatteredCut::Tour { scale, prizes: paid }, row }])
    }
}

fn cover_cut(cover: Cover) -> Cut<ScatteredCut> {
    let row = Row { terms: cover.amounts.clone(), ..Row::at_least(cover.side) };
    Cut { record: cover_record(cover), row }
}

impl Decomposition for ScatteredBenders<'_> {
    type Record = ScatteredCut;
    type Solution = Choice;
    const COSTLIER_VALUE: f64 = 1.0;

    fn program(&self) -> Program {
        let positions = &self.scattered.presolved.positions;
        let longest = self.scattered.instance.warehouse().longest_tour();
        let visits = positions.iter().map(|_| Variable { cost: 0, integer: true });
        let ranges = positions.iter().map(|position| (position.required.into(), 1));
        Program {
            variables: visits.chain([Variable { cost: 1, integer: false }]).collect(),
            ranges: ranges.chain([(0, longest)]).collect(),
            rows: self.scattered.rows(),
            grid: self.scattered.grid(),
            largest_cost: longest,
            ..Program::default()
        }
    }

    fn farkas_duals(&self) -> Option<Vec<i64>> {
        self.scattered.short_demand().map(|_| vec![1])
    }

    fn start(&mut self, budget: &Budget) -> Option<Choice> {
        Some(self.scattered.start(budget))
    }

    fn decode(&mut self, decisions: &[f64], budget: &Budget) -> Option<Choice> {
        Some(self.scattered.round(decisions, budget))
    }

    fn cost(&self, choice: &Choice) -> i64 {
        choice.plan.length
    }

    fn subproblem(&mut self, decisions: &[f64], budget: &Budget) -> Cuts {
        let ties = self.ties.get_or_insert_with(|| {
            let (model, ties) = self.scattered.routing_model();
            model.load_into(&mut *self.lp);
            ties
        });
        let bounds = ties.iter().map(|&(at, _)| (at, (decisions[at], decisions[at])));
        self.lp.set_column_bounds(&Vec::from_iter(bounds));
        let mut solution = lp::Solution::default();
        if self.lp.solve(Simplex::Dual, None, budget, &mut solution)? != Status::Optimal {
            return self.direct_cut(decisions, budget);
        }
        let warehouse = self.scattered.instance.warehouse();
        // Where tours are very long, the scale shrinks so that all prizes together fit.
        let scale = ((1 << 58) / warehouse.longest_tour() / (decisions.len() as i64 + 1))
            .clamp(1, PRIZE_SCALE);
        let (unit, most) =
            (warehouse.scale().to_decimal(1).to_f64(), scale * warehouse.longest_tour());
        let mut prizes = Prizes::new(&self.scattered.presolved, scale);
        for &(position, row) in ties.iter() {
            prizes.positions[position] =
                ((-solution.duals[row] / unit * scale as f64).round() as i64).clamp(0, most);
        }
        self.cut(scale, prizes, budget)
    }

    /// Each chosen position starts with a prize that no tour can pass up, and keeps as much of it
    /// as the cut needs to stay tight.
    fn direct_cut(&mut self, decisions: &[f64], budget: &Budget) -> Cuts {
        let positions = &self.scattered.presolved.positions;
        let is_chosen = |&at: &usize| decisions[at] > 0.5 && !positions[at].required;
        let chosen: Vec<usize> = (0..positions.len()).filter(is_chosen).collect();
        let length = self.scattered.shortest(chosen.iter().copied(), budget).length;
        let mut prizes = Prizes::new(&self.scattered.presolved, 1);
        chosen.iter().for_each(|&position| prizes.positions[position] = length);
        for position in chosen {
            prizes.positions[position] = 0;
            let value = self.least_value(&prizes, budget)? + prizes.positions.iter().sum::<i64>();
            prizes.positions[position] = length - value;
        }
        self.cut(1, prizes, budget)
    }

    fn master_cuts(&mut self, decisions: &[f64], budget: &Budget) -> Cuts {
        let presolved = &self.scattered.presolved;
        budget.spend(500 * presolved.needs.len())?;
        let covers = presolved.needs.iter().filter_map(|need| {
            Cover::separate(presolved, need, Visits::Positions(decisions), 0.01)
        });
        Ok(covers.map(|(_, cover)| cover_cut(cover)).collect())
    }

    fn cut_of(&mut self, record: ScatteredCut, budget: &Budget) -> Option<Cut<ScatteredCut>> {
        let ScatteredCut::Tour { scale, prizes: paid } = record else {
            return stated_cover(&self.scattered.presolved, record).map(cover_cut);
        };
        let mut prizes = Prizes::new(&self.scattered.presolved, scale);
        paid.into_iter().for_each(|(position, prize)| prizes.positions[position] = prize);
        self.cut(scale, prizes, budget).ok()?.pop()
    }

    /// A random mixture of the points that visit all positions but one optional one.
    fn core_point(&self, random: &mut ChaCha8Rng) -> Vec<f64> {
        let positions = self.scattered.presolved.positions.iter();
        let weights: Vec<f64> = positions
            .map(|position| if position.required { 0.0 } else { random.random_range(0.01..1.0) })
            .collect();
        let total = weights.iter().sum::<f64>().max(1.0);
        weights.into_iter().map(|weight| 1.0 - weight / total).collect()
    }
}
