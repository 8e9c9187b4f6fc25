//! Scattered storage by branching on the flow model, in its path form.
//!
//! The flow through the state space is a mixture of plans, so the LP has only a row for each cover
//! that has been violated, and pricing is one sweep.

use pickproof_budget::Budget;
use pickproof_check::problems::scattered::{ScatteredCut, ScatteredRule};
use pickproof_cuts::{Cover, Visits};
use pickproof_engine::{
    BranchingRule, Candidate, Column, Constraint, InitialDuals, MasterProblem, PluginResult,
    Plugins, Point, Priced, PricingRequest, PrimalHeuristic, Program, Row, Split, Tuning,
};
use pickproof_pricing::scattered::{Plan, Prizes, Rules};
use serde::Serialize;

use super::{Choice, Scattered, cover_record, stated_cover};
use crate::run::{Run, Solved};

/// The most covers of one round.
const COVERS: usize = 12;

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(into = "ScatteredCut")]
struct Cut(Cover);

impl From<Cut> for ScatteredCut {
    fn from(Cut(cover): Cut) -> Self {
        cover_record(cover)
    }
}

pub fn solve<'a>(scattered: Scattered<'a>, run: Run) -> Solved {
    // Pricing is exact and costs less than looking through old columns.
    let tuning = Tuning {
        root_cuts: (0.3, 3),
        node_cuts: (1.0, 1),
        trials: (8, 4),
        trial_pricing: 4,
        spare_columns: 30,
        idle_rounds: 1,
        dives: false,
        keeps_columns: false,
        ..Tuning::default()
    };
    let covers = |margin| {
        move |flow: &mut Flow<'a>, point: &Point<Flow<'a>>, _, budget: &Budget| {
            flow.covers(point, margin, budget)
        }
    };
    let plugins = Plugins::new(tuning)
        .pricer(Flow::price)
        .separator(covers(0.05))
        .lazy(covers(1e-4))
        .brancher(Flow::candidates)
        .heuristic(Completion)
        .certified();
    run.search(&mut Flow(scattered), plugins, |flow| &flow.0)
}

#[derive(Clone)]
struct Flow<'a>(Scattered<'a>);

impl Flow<'_> {
    /// The weight of the plans that reach each position.
    fn reach(&self, point: &Point<Self>) -> Vec<f64> {
        let mut values = vec![0.0; self.0.presolved.positions.len()];
        for (plan, weight) in &point.columns {
            plan.positions().for_each(|position| values[position] += weight);
        }
        values
    }

    fn covers(&self, point: &Point<Self>, margin: f64, budget: &Budget) -> PluginResult<Vec<Cut>> {
        let presolved = &self.0.presolved;
        let plans = Vec::from_iter(point.columns.iter().map(|(plan, weight)| (&**plan, *weight)));
        let mut found = Vec::new();
        for need in &presolved.needs {
            budget.spend(10 * need.stock.len() * plans.len())?;
            found.extend(Cover::separate(presolved, need, Visits::Plans(&plans), margin));
        }
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(found.into_iter().take(COVERS).map(|(_, cover)| Cut(cover)).collect())
    }

    fn price(&mut self, request: &PricingRequest<Self>) -> PluginResult<Priced<Plan>> {
        let Scattered { presolved, planner, .. } = &mut self.0;
        request.budget.spend(planner.work(presolved))?;
        let mut rules = Rules::new(presolved);
        for &(rule, holds) in request.rules {
            match rule {
                ScatteredRule::Reaches(position) => rules.positions[position] = Some(holds),
                ScatteredRule::Passes(stretch) => rules.stretches[stretch] = Some(holds),
            }
        }
        let best = planner.best(presolved, request.duals, &rules);
        // Without any plan, every bound on their values holds.
        let least = best.as_ref().map_or(i64::MAX / 2, |(value, _)| *value);
        let columns = Vec::from_iter(best.filter(|_| least < request.limit));
        Ok(Priced { columns, least: Some(least) })
    }

    /// How far the tour goes, and which positions it reaches, by how much length hangs on each.
    fn candidates(&self, point: &Point<Self>) -> Vec<Candidate<Self>> {
        let presolved = &self.0.presolved;
        let mut scored = Vec::new();
        let mut consider = |rule: ScatteredRule, value: f64| {
            let candidate = Candidate::<Self>::fractional(Split::Rule(rule), value.min(1.0));
            let Some(candidate) = candidate else { return };
            // The difference in mean length between the plans on the two sides, times both shares.
            let spread = point.columns.iter().filter(|(plan, _)| rule.admits(self, true, plan));
            let spread: f64 =
                spread.map(|(plan, share)| share * (plan.length as f64 - point.objective)).sum();
            let balance = value * (1.0 - value) * point.objective * 0.05;
            scored.push((spread.abs() + balance, candidate));
        };
        for stretch in 0..presolved.stretches() {
            let passing =
                point.columns.iter().filter(|(plan, _)| plan.stretches.contains(&stretch));
            consider(ScatteredRule::Passes(stretch), passing.map(|(_, share)| share).sum());
        }
        for (position, value) in self.reach(point).into_iter().enumerate() {
            consider(ScatteredRule::Reaches(position), value);
        }
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        // Neighbours that split the plans in the same way are one candidate.
        scored.dedup_by(|a, b| a.0 == b.0);
        scored.into_iter().map(|(_, candidate)| candidate).collect()
    }
}

impl MasterProblem for Flow<'_> {
    type Column = Plan;
    type Constraint = Cut;
    type Rule = ScatteredRule;
    type Solution = Choice;

    fn program(&self) -> Program {
        Program {
            rows: self.0.rows(),
            blocks: vec![(1, 1)],
            grid: self.0.grid(),
            largest_cost: self.0.instance.warehouse().longest_tour(),
            largest_side: self.0.presolved.needs.iter().map(|need| need.missing).max().unwrap_or(1),
            ..Program::default()
        }
    }

    fn initial_duals(&mut self, scale: i64) -> InitialDuals {
        if self.0.short_demand().is_some() {
            return InitialDuals { scale: 0, multipliers: vec![1], least: vec![0] };
        }
        let required = self.0.shortest(std::iter::empty(), &Budget::unlimited());
        InitialDuals { scale, multipliers: Vec::new(), least: vec![scale * required.length] }
    }

    fn decode(&mut self, point: &Point<Self>, budget: &Budget) -> Option<Choice> {
        Some(self.0.round(&self.reach(point), budget))
    }

    fn cost(&self, choice: &Choice) -> i64 {
        choice.plan.length
    }

    fn columns(&self, choice: &Choice) -> Vec<Plan> {
        vec![choice.plan.clone()]
    }
}

impl Column<Flow<'_>> for Plan {
    type Duals = Prizes;

    fn duals(flow: &Flow, scale: i64, _: &[i64], cuts: &[(&Cut, i64)]) -> Prizes {
        let mut prizes = Prizes::new(&flow.0.presolved, scale);
        cuts.iter().for_each(|&(Cut(cover), multiplier)| {
            cover.add_prizes(&flow.0.presolved, multiplier, &mut prizes)
        });
        prizes
    }

    fn reduced_cost(&self, _: &Flow, prizes: &Prizes, _: i64) -> i64 {
        prizes.value(self)
    }

    fn cost(&self, _: &Flow) -> i64 {
        self.length
    }

    /// A plan counts only in the covers, which are all added rows.
    fn entries(&self, _: &Flow, _: impl FnMut(usize, i64)) {}
}

impl BranchingRule<Flow<'_>> for ScatteredRule {
    fn admits(&self, _: &Flow, holds: bool, plan: &Plan) -> bool {
        match self {
            ScatteredRule::Reaches(position) => plan.reaches(*position) == holds,
            ScatteredRule::Passes(stretch) => plan.stretches.contains(stretch) == holds,
        }
    }
}

impl Constraint<Flow<'_>> for Cut {
    type Record = ScatteredCut;

    fn row(&self, flow: &Flow) -> Row {
        let Self(cover) = self;
        let need = flow.0.presolved.needs.iter().find(|need| need.demand == cover.demand);
        let largest_entry =
            cover.side.saturating_mul(need.map_or(0, |need| need.stock.len() as i64));
        Row { largest_entry, ..Row::at_least(cover.side) }
    }

    fn coefficient(&self, flow: &Flow, plan: &Plan) -> i64 {
        self.0.coefficient(&flow.0.presolved, plan)
    }

    fn from_record(flow: &mut Flow, record: ScatteredCut, _: &Budget) -> Option<Self> {
        stated_cover(&flow.0.presolved, record).map(Self)
    }
}

/// Completes the tour of the required positions. Rounding a point is decoding it.
#[derive(Clone)]
struct Completion;

impl<'a> PrimalHeuristic<Flow<'a>> for Completion {
    fn start(&mut self, flow: &mut Flow<'a>, budget: &Budget) -> PluginResult<Option<Choice>> {
        Ok(Some(flow.0.start(budget)))
    }
}
