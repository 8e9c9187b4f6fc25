//! Picker routing with scattered storage: what its methods share.

mod benders;
pub mod builder;
mod compact;
mod flow;
pub mod generator;
pub mod grading;
pub mod picture;
pub mod table;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod trials;

use pickproof_budget::Budget;
use pickproof_check::format::Formulation;
use pickproof_check::problems::scattered::ScatteredCut;
use pickproof_cuts::Cover;
use pickproof_engine::Row;
use pickproof_engine::lp::Compact;
use pickproof_instances::solution::{ScatteredTour, Solution, StockPick};
use pickproof_instances::{Demand, Length, Pick, Point, Policy, ScatteredRouting};
use pickproof_pricing::scattered::{Plan, Planner, PresolvedStock, Prizes, ResidualDemand, Rules};

use super::{Choices, Solvable, routing};
use crate::Method;
use crate::kits::baseline::Baseline;
use crate::run::{Run, Solved, ToSolution};
use benders::ScatteredBenders;

impl Solvable for ScatteredRouting {
    fn choices(&self) -> Choices {
        let methods = &[Method::Flow, Method::Benders, Method::Mip];
        Choices { methods, has_direct_cuts: true, ..Choices::default() }
    }

    fn solve(&self, run: Run) -> Result<Solved, String> {
        let (scattered, method) = (Scattered::new(self), run.settings.method);
        Ok(if method == Method::Mip {
            run.baseline(scattered)
        } else if method == Method::Benders
            || method == Method::Auto && run.resumes(Formulation::Benders)
        {
            let problem = ScatteredBenders::new(scattered, run.settings.lp);
            run.proving_in(Formulation::Benders).benders(problem, |problem| &problem.scattered)
        } else {
            flow::solve(scattered, run.proving_in(Formulation::Flow))
        })
    }

    fn compact(&self, budget: &Budget) -> Option<Compact> {
        Scattered::new(self).compact(budget).ok()
    }
}

/// A presolved instance, with its heuristic.
#[derive(Clone)]
pub struct Scattered<'a> {
    instance: &'a ScatteredRouting,
    presolved: PresolvedStock,
    planner: Planner,
    /// For each position, the needs that it serves and its units of each.
    serves: Vec<Vec<(usize, i64)>>,
}

/// A solution: positions that meet every need and of which none is spare, and their tour.
#[derive(Clone)]
pub struct Choice {
    positions: Vec<usize>,
    plan: Plan,
}

impl<'a> Scattered<'a> {
    pub fn new(instance: &'a ScatteredRouting) -> Self {
        let presolved = PresolvedStock::new(instance);
        let mut serves = vec![Vec::new(); presolved.positions.len()];
        for (index, need) in presolved.needs.iter().enumerate() {
            need.stock.iter().for_each(|&(position, units)| serves[position].push((index, units)));
        }
        Self { instance, presolved, planner: Planner::new(instance.warehouse()), serves }
    }

    fn short_demand(&self) -> Option<&Demand> {
        self.instance.demands().iter().find(|demand| demand.supply() < demand.quantity)
    }

    /// The row `0 >= 1` if an article is short.
    fn rows(&self) -> Vec<Row> {
        Vec::from_iter(self.short_demand().map(|_| Row::at_least(1)))
    }

    fn grid(&self) -> Length {
        let points = self.presolved.positions.iter().map(|position| position.point);
        routing::grid(self.instance.warehouse(), points)
    }

    /// The shortest plan that reaches some positions, besides the required ones.
    fn shortest(&mut self, positions: impl Iterator<Item = usize>, budget: &Budget) -> Plan {
        let mut rules = Rules::new(&self.presolved);
        positions.for_each(|position| rules.positions[position] = Some(true));
        // A solution is always finished, so an ended budget shows only at the caller's next look.
        let _ = budget.spend(self.planner.work(&self.presolved));
        let best = self.planner.best(&self.presolved, &Prizes::new(&self.presolved, 1), &rules);
        best.expect("some plan reaches every position").1
    }

    /// Makes a solution from some positions: adds the nearest ones that are missing, drops the
    /// spare ones with the least `appeal`, and repeats with all that the new tour reaches.
    fn complete(
        &mut self,
        start: impl Iterator<Item = usize>,
        appeal: impl Fn(usize) -> f64,
        budget: &Budget,
    ) -> Choice {
        let (warehouse, depot) = (self.instance.warehouse(), self.instance.warehouse().depot());
        let home = (depot.x, warehouse.cross_aisles()[depot.cross_aisle]);
        let mut chosen: Vec<usize> = start.collect();
        let mut missing: Vec<i64> = self.presolved.needs.iter().map(|need| need.missing).collect();
        let supply = |missing: &mut [i64], serves: &[(usize, i64)], sign: i64| {
            serves.iter().for_each(|&(need, units)| missing[need] -= sign * units);
        };
        chosen.iter().for_each(|&position| supply(&mut missing, &self.serves[position], 1));
        // Articles with few places leave the least choice, so they go first.
        let mut order: Vec<usize> = (0..missing.len()).filter(|&need| missing[need] > 0).collect();
        order.sort_by_key(|&need| self.presolved.needs[need].stock.len());
        for need in order {
            while missing[need] > 0 {
                let ResidualDemand { stock, .. } = &self.presolved.needs[need];
                let point = |position: usize| self.presolved.positions[position].point;
                let place = |&at: &usize| (warehouse.aisles()[point(at).aisle], point(at).y);
                let detour = |&(position, units): &(usize, i64)| {
                    let distance = |place| routing::distance(warehouse, place, point(position));
                    let nearest = chosen.iter().map(place).chain([home]).map(distance).min();
                    let cost = nearest.unwrap_or(0) as f64 * (1.01 - appeal(position).min(1.0));
                    (cost / units.min(missing[need]) as f64, position)
                };
                let _ = budget.spend(5 * stock.len() * chosen.len());
                let open = stock.iter().filter(|entry| !chosen.contains(&entry.0));
                let best = open.map(detour).min_by(|a, b| a.0.total_cmp(&b.0));
                let Some((_, position)) = best else { break };
                supply(&mut missing, &self.serves[position], 1);
                chosen.push(position);
            }
        }

        let mut best: Option<Choice> = None;
        loop {
            let remoteness = |position: usize| {
                routing::distance(warehouse, home, self.presolved.positions[position].point)
            };
            chosen.sort_by_cached_key(|&position| {
                ((appeal(position) * 100.0) as i64, -remoteness(position))
            });
            chosen.retain(|&position| {
                let needed =
                    self.serves[position].iter().any(|&(need, units)| missing[need] + units > 0);
                supply(&mut missing, &self.serves[position], -i64::from(!needed));
                needed
            });
            let plan = self.shortest(chosen.iter().copied(), budget);
            if let Some(best) = best.filter(|best| best.plan.length <= plan.length) {
                return best;
            }
            let positions = std::mem::replace(&mut chosen, plan.positions().collect());
            positions.iter().for_each(|&position| supply(&mut missing, &self.serves[position], -1));
            chosen.iter().for_each(|&position| supply(&mut missing, &self.serves[position], 1));
            best = Some(Choice { positions, plan });
        }
    }

    fn start(&mut self, budget: &Budget) -> Choice {
        let required = self.shortest(std::iter::empty(), budget);
        self.complete(required.positions(), |at| f64::from(required.reaches(at)), budget)
    }

    /// A solution from a value for each position.
    fn round(&mut self, values: &[f64], budget: &Budget) -> Choice {
        let likely = (0..values.len()).filter(|&position| values[position] > 0.5);
        self.complete(likely, |position| values[position], budget)
    }
}

fn cover_record(Cover { demand, granted, divisor, window, .. }: Cover) -> ScatteredCut {
    ScatteredCut::Cover { article: demand, granted, divisor, window }
}

fn stated_cover(presolved: &PresolvedStock, record: ScatteredCut) -> Option<Cover> {
    let ScatteredCut::Cover { article, granted, divisor, window } = record else { return None };
    Cover::stated(presolved, article, &granted, divisor, window)
}

impl ToSolution for Scattered<'_> {
    type Found = Choice;

    fn to_solution(&self, choice: &Choice) -> Solution {
        let required = self.presolved.positions.iter().filter(|position| position.required);
        let chosen = choice.positions.iter().map(|&position| &self.presolved.positions[position]);
        let mut visited: Vec<Point> =
            required.chain(chosen).map(|position| position.point).collect();
        visited.sort_unstable();
        // Every required position is taken from, and no chosen one is spare, so the tour through
        // the takes is the plan.
        let mut takes = Vec::new();
        for Demand { article, quantity, stock } in self.instance.demands() {
            let mut wanted = *quantity;
            for stock in stock.iter().filter(|stock| visited.binary_search(&stock.point).is_ok()) {
                let quantity = wanted.min(stock.quantity);
                wanted -= quantity;
                if quantity > 0 {
                    let take =
                        StockPick::new(article.clone(), stock.point.aisle, stock.cell, quantity);
                    takes.push((Pick { article: article.clone(), point: stock.point }, take));
                }
            }
        }
        let warehouse = self.instance.warehouse();
        let (_, route) = routing::route(warehouse, Policy::Optimal, &mut takes, |(pick, _)| pick);
        let takes = takes.into_iter().map(|(_, take)| take).collect();
        Solution::Picking(ScatteredTour::new(takes, route))
    }

    fn infeasibility(&self) -> Option<String> {
        let demand = self.short_demand()?;
        let (article, quantity, supply) = (&demand.article, demand.quantity, demand.supply());
        Some(format!("the demand for article {article} is {quantity}, above its stock of {supply}"))
    }
}
