//! Bin packing: cover the kinds of items, with a column for each way to fill a bin.
//!
//! The LP may cover a kind too often. That loses nothing, since leaving an item out never makes a
//! bin infeasible, dearer or more urgent.

mod bounds;
mod branching;
pub mod builder;
mod catalogue;
mod cliques;
mod components;
mod construction;
mod correction;
mod cuts;
mod filling;
pub mod generator;
pub mod grading;
mod improvement;
mod lateness;
mod load;
mod overload;
pub mod picture;
mod presentation;
pub mod table;
#[cfg(test)]
mod trials;

use pickproof_check::format::{PackingCut, PackingRule};
use pickproof_instances::{BinPacking, Variant};
use pickproof_pricing::packing::{Line, Pattern, Pricer, Prices, Query, Rules};
use pickproof_pricing::{Budget, Stopped};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use crate::engine::{
    Candidate, Effort, Enumerated, Model, Opening, Point, Prelude, Priced, Request, Row, Shape,
    Tactics,
};
use crate::run::{Run, Solved};
use crate::{CutFamily, Settings, Solution};
use bounds::Need;
use catalogue::{Bins, Catalogue};
use components::Components;
use correction::Correction;
use cuts::Cut;

pub fn solve(instance: &BinPacking, run: Run) -> Solved {
    if let Variant::DueDates { bin_cost, lateness_cost, .. } = *instance.variant() {
        return lateness::solve(instance, [bin_cost, lateness_cost], run);
    }
    let mut model = run
        .with_budget(|budget| Packing::new(Catalogue::new(instance, false), run.settings, budget));
    if let Some(Solution::Bins(bins)) = run.start {
        model.known.push(model.catalogue.bins_of(bins));
    }
    run.search(model, |model| &model.catalogue)
}

#[derive(Clone)]
pub struct Packing<'a> {
    catalogue: Catalogue<'a>,
    /// The greatest lateness allowed, if the catalogue has due dates.
    lateness: i64,
    needs: Vec<Need>,
    /// Only solutions from the first cost to the second are sought.
    wanted: (i64, i64),
    grid: i64,
    /// Whether the heuristics before the LP have had their turn.
    is_prepared: bool,
    /// Solutions to start from. Some may be too late.
    known: Vec<Bins>,
    /// Columns from an earlier search.
    inherited: Vec<Pattern>,
    /// The columns of the root's last LP solution.
    latest: Vec<std::sync::Arc<Pattern>>,
    pricer: Pricer,
    correction: Correction,
    /// Made once the first heuristics have left a gap.
    components: Option<Components>,
    has_cuts: bool,

    random: ChaCha8Rng,
}

impl<'a> Packing<'a> {
    fn new(catalogue: Catalogue<'a>, settings: &Settings, budget: &Budget) -> Self {
        let is_feasible = catalogue.stranded().is_none();
        let known = is_feasible
            .then(|| budget.with_grace(|budget| construction::greedy(&catalogue, budget)));
        Self {
            lateness: 0,
            wanted: (0, i64::MAX),
            is_prepared: false,
            grid: catalogue.grid(),
            needs: if is_feasible { catalogue.needs() } else { Vec::new() },
            known: known.unwrap_or_default(),
            inherited: Vec::new(),
            latest: Vec::new(),
            pricer: Pricer::default(),
            correction: Correction::new(&catalogue),
            components: None,
            has_cuts: settings.cuts.contains(&CutFamily::Rank1),

            random: ChaCha8Rng::seed_from_u64(settings.seed),
            catalogue,
        }
    }

    fn rules(&self, request: &Request<Self>) -> Rules {
        let (catalogue, mut rules) = (&self.catalogue, Rules::default());
        for &(PackingRule::Pair(a, b), together) in request.rules {
            let list = if together { &mut rules.together } else { &mut rules.apart };
            list.push([a, b].map(|row| catalogue.kinds[row]));
        }
        if !request.used.is_empty() {
            let kinds = catalogue.goods.kinds.iter().zip(&catalogue.rows);
            rules.left =
                kinds.map(|(kind, &row)| (kind.demand - request.used[row]).max(0)).collect();
        }
        rules
    }
}

impl Model for Packing<'_> {
    type Column = Pattern;
    type Cut = Cut;
    type Rule = PackingRule;
    type Prices = Prices;
    type Solution = Bins;

    fn fork(&self, number: u64) -> Self {
        let mut copy = self.clone();
        copy.random.set_stream(number);
        copy
    }

    fn shape(&self) -> Shape {
        let (catalogue, goods) = (&self.catalogue, &self.catalogue.goods);
        let at_least = |lower| Row { lower: Some(lower), ..Row::default() };
        let kinds = catalogue.kinds.iter().map(|&kind| Row {
            largest_entry: goods.most_copies(kind),
            ..at_least(goods.kinds[kind].demand)
        });
        let classes = catalogue.least_active().into_iter().map(at_least);
        let dates = catalogue
            .due_dates
            .iter()
            .map(|(due, _)| Row { upper: Some(due + self.lateness), ..Row::default() });
        let copies: i64 = goods.kinds.iter().map(|kind| kind.demand).sum();
        let affordable = self
            .best_known()
            .map_or(copies, |bins| catalogue.total_cost(bins) / catalogue.size_cost(1));
        let most = affordable.min(copies);
        // Where the cost counts the bins, a bound on their number would only blunt the LP's duals.
        let fewest = if catalogue.is_uniform() { 0 } else { catalogue.least_bins().min(most) };
        let largest =
            (0..goods.kinds.len()).map(|kind| goods.most_copies(kind)).sum::<i64>().max(1);
        Shape {
            rows: kinds.chain(classes).chain(dates).collect(),
            blocks: vec![(fewest, most)],
            grid: self.grid,
            largest_cost: catalogue.size_cost(largest)
                + catalogue.section_costs.iter().sum::<i64>(),
            ..Shape::default()
        }
    }

    fn tactics(&self) -> Tactics {
        // With setups, dives seldom find the sets of classes, and the tree has to do the work.
        let (trials, rounding, diving) =
            if self.catalogue.has_setups() { ((40, 20), 0.05, 0.02) } else { ((24, 10), 0.1, 0.1) };
        Tactics {
            // An LP value may exceed a whole number of bins by very little, and still prove one more.
            resolution: 1e-8,
            trials,
            rounding,
            diving,
            takes_whole: true,
            ..Tactics::default()
        }
    }

    fn opening(&mut self, scale: i64) -> Opening {
        let catalogue = &self.catalogue;
        if let Some(stranded) = catalogue.stranded() {
            return catalogue.refute_kind(stranded);
        }
        let mut dates = self.needs.iter().zip(&catalogue.due_dates);
        if let Some(position) = dates.position(|(need, (due, _))| need.bins > due + self.lateness) {
            return catalogue.refute_date(position, self.needs[position]);
        }
        let (opening, bound) = Opening::strongest::<Self>(&self.shape(), catalogue.openings(scale));
        self.wanted.0 = self.wanted.0.max(bound);
        self.is_prepared = false;
        opening
    }

    fn start(&mut self, _: &Budget) -> Option<Bins> {
        self.best_known().cloned().inspect(|bins| _ = self.note(bins))
    }

    fn prelude(&mut self, _: Option<&Bins>, _: i64, budget: &Budget) -> Option<Prelude<Self>> {
        match std::mem::take(&mut self.inherited) {
            inherited if inherited.is_empty() => self.before_lp(budget),
            columns => Some(Prelude { columns, ..Prelude::default() }),
        }
    }

    fn round(&mut self, point: &Point<Self>, work: u64, budget: &Budget) -> Option<Bins> {
        self.near(point, work, budget)
    }

    fn adopt(&mut self, bins: &Bins) {
        self.note(bins);
    }

    fn solution_cost(&self, bins: &Bins) -> i64 {
        self.catalogue.total_cost(bins)
    }

    fn solution_columns(&self, bins: &Bins) -> Vec<Pattern> {
        bins.iter().map(|(pattern, _)| pattern.clone()).collect()
    }

    fn column_cost(&self, pattern: &Pattern) -> i64 {
        self.catalogue.cost(pattern)
    }

    fn column_entries(&self, pattern: &Pattern, mut visit: impl FnMut(usize, i64)) {
        let (catalogue, further) = (&self.catalogue, self.catalogue.rows.len());
        pattern.iter().for_each(|(kind, copies)| visit(catalogue.rows[kind], copies));
        if catalogue.has_setups() {
            catalogue.goods.active(pattern).for_each(|class| visit(further + class, 1));
        } else if let Some(first) = pattern.first() {
            (catalogue.due_position(first)..catalogue.due_dates.len())
                .for_each(|date| visit(further + date, 1));
        }
    }

    fn column_fits(&self, used: &[i64], pattern: &Pattern) -> bool {
        let Catalogue { goods, rows, .. } = &self.catalogue;
        pattern.iter().all(|(kind, copies)| used[rows[kind]] + copies <= goods.kinds[kind].demand)
    }

    fn admits(
        &self,
        &PackingRule::Pair(a, b): &PackingRule,
        together: bool,
        pattern: &Pattern,
    ) -> bool {
        let [a, b] = [a, b].map(|row| pattern.copies(self.catalogue.kinds[row]) > 0);
        if together { a == b } else { !(a && b) }
    }

    fn prices(&self, scale: i64, rows: &[i64], cuts: &[(&Cut, i64)]) -> Prices {
        let (catalogue, further) = (&self.catalogue, &rows[self.catalogue.rows.len()..]);
        let scaled = |line: &Line| Line {
            fixed: scale * line.fixed,
            slope: scale * line.slope,
            ..line.clone()
        };
        let profits = catalogue.rows.iter().map(|&row| rows[row]).collect();
        let mut prices =
            Prices::new(&catalogue.goods, catalogue.lines.iter().map(scaled).collect(), profits);
        if catalogue.has_setups() {
            let classes = catalogue.section_costs.iter().zip(further);
            prices.section_costs =
                classes.map(|(cost, multiplier)| scale * cost - multiplier).collect();
        } else if !further.is_empty() {
            let (mut position, mut total) = (further.len(), 0);
            for (kind, cost) in prices.first_costs.iter_mut().enumerate().rev() {
                if position > 0 && kind < catalogue.due_dates[position - 1].1 {
                    position -= 1;
                    total -= further[position];
                }
                *cost = total;
            }
        }
        cuts.iter().for_each(|(cut, multiplier)| cut.charge(catalogue, &mut prices, -multiplier));
        prices
    }

    #[inline]
    fn reduced_cost(&self, prices: &Prices, pattern: &Pattern, limit: i64) -> i64 {
        prices.reduced_cost(&self.catalogue.goods, pattern, limit)
    }

    fn price(
        &mut self,
        request: &Request<Self>,
        effort: Effort,
    ) -> Result<Priced<Pattern>, Stopped> {
        if request.used.is_empty() && request.rules.is_empty() {
            self.latest = request.seeds.iter().map(|(pattern, _)| pattern.clone()).collect();
        }
        let (rules, &Request { prices, limit, budget, .. }) = (self.rules(request), request);
        let query = Query { goods: &self.catalogue.goods, prices, rules: &rules, limit, budget };
        let found = self.pricer.price(query, effort == Effort::Exact)?;
        Ok(Priced { columns: found.patterns, least: found.least })
    }

    fn enumerate(
        &mut self,
        request: &Request<Self>,
        most: usize,
    ) -> Result<Option<Enumerated<Pattern>>, Stopped> {
        let (rules, &Request { prices, limit, budget, .. }) = (self.rules(request), request);
        let query = Query { goods: &self.catalogue.goods, prices, rules: &rules, limit, budget };
        Ok(self.pricer.list(query, most)?.map(|columns| Enumerated { columns, limit }))
    }

    fn restore_cut(&mut self, record: &serde_json::Value, _: &Budget) -> Option<Cut> {
        let is_single =
            |&row: &usize| self.catalogue.goods.kinds[self.catalogue.kinds[row]].demand == 1;
        serde::Deserialize::deserialize(record).ok().filter(|cut| match cut {
            Cut::Valid(PackingCut::Rank1 { kinds, .. }) => kinds.iter().all(is_single),
            Cut::Valid(PackingCut::Components {}) | Cut::Expression(_) => true,
        })
    }

    fn can_price(&self, &PackingRule::Pair(a, b): &PackingRule) -> bool {
        let [a, b] =
            [a, b].map(|row| self.catalogue.goods.kinds[self.catalogue.kinds[row]].section);
        a == b || !self.catalogue.has_setups()
    }

    fn cut_row(&self, cut: &Cut) -> Row {
        match cut {
            Cut::Valid(PackingCut::Components {}) => Row {
                lower: Components::new(&self.catalogue).map(|sets| sets.bound()),
                largest_entry: self.catalogue.size_cost(1)
                    + self.catalogue.section_costs.iter().sum::<i64>(),
                ..Row::default()
            },
            _ => Row { upper: cut.upper_side(&self.catalogue), ..Row::default() },
        }
    }

    #[inline]
    fn cut_coefficient(&self, cut: &Cut, pattern: &Pattern) -> i64 {
        cut.coefficient(&self.catalogue, pattern)
    }

    fn separate(
        &mut self,
        point: &Point<Self>,
        _: bool,
        budget: &Budget,
    ) -> Result<Vec<Cut>, Stopped> {
        if !self.has_cuts || self.has_fractional_counts(point) {
            return Ok(Vec::new());
        }

        let columns = point.columns.iter().map(|(pattern, value)| (&**pattern, *value));
        cuts::separate(&self.catalogue, columns, budget)
    }

    fn candidates(&self, point: &Point<Self>) -> Vec<Candidate<Self>> {
        self.splits(point)
    }
}
