//! The master problem of packing, with its columns and its branching rule.

use pickproof_budget::Budget;
use pickproof_check::problems::packing::{PackingCut, PackingRule};
use pickproof_engine::{
    BranchingRule, Column, Constraint, InitialDuals, MasterProblem, Point, Program, Row,
};
use pickproof_pricing::packing::{CostSegment, Duals, Pattern, Pricer};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::bounds::Need;
use super::components::Components;
use super::construction;
use super::correction::Correction;
use super::cuts::Cut;
use super::item_kinds::{Bins, ItemKinds};
use crate::Settings;

/// Besides the items, it holds what the plug-ins share and what outlasts a search.
#[derive(Clone)]
pub struct Packing<'a> {
    pub item_kinds: ItemKinds<'a>,
    /// The greatest lateness allowed, if the kinds have due dates.
    pub lateness: i64,
    pub needs: Vec<Need>,
    /// Only solutions from the first cost to the second are sought.
    pub wanted: (i64, i64),
    pub grid: i64,
    /// Whether the heuristics before the LP have had their turn.
    pub is_prepared: bool,
    /// Solutions to start from. Some may be too late.
    pub known: Vec<Bins>,
    /// The columns of the root's last LP solution.
    pub latest: Vec<std::sync::Arc<Pattern>>,
    pub pricer: Pricer,
    pub correction: Correction,
    /// Made once the first heuristics have left a gap.
    pub components: Option<Components>,
    pub random: ChaCha8Rng,
}

impl<'a> Packing<'a> {
    pub fn new(item_kinds: ItemKinds<'a>, settings: &Settings, budget: &Budget) -> Self {
        let is_feasible = item_kinds.stranded().is_none();
        let known = is_feasible
            .then(|| budget.with_grace(|budget| construction::greedy(&item_kinds, budget)));
        Self {
            lateness: 0,
            wanted: (0, i64::MAX),
            is_prepared: false,
            grid: item_kinds.grid(),
            needs: if is_feasible { item_kinds.needs() } else { Vec::new() },
            known: known.unwrap_or_default(),
            latest: Vec::new(),
            pricer: Pricer::default(),
            correction: Correction::new(&item_kinds),
            components: None,
            random: ChaCha8Rng::seed_from_u64(settings.seed),
            item_kinds,
        }
    }

    pub fn is_in_time(&self, bins: &Bins) -> bool {
        self.item_kinds.due_dates.is_empty() || self.item_kinds.lateness(bins) <= self.lateness
    }

    pub fn best_known(&self) -> Option<&Bins> {
        let in_time = self.known.iter().filter(|bins| self.is_in_time(bins));
        in_time.min_by_key(|bins| self.item_kinds.total_cost(bins))
    }

    /// Keeps a solution if it is in time and of interest.
    pub fn note(&mut self, bins: &Bins) -> bool {
        let cost = self.item_kinds.total_cost(bins);
        let is_better = cost <= self.wanted.1 && self.is_in_time(bins);
        if is_better {
            self.wanted.1 = cost - self.grid;
            self.known = vec![bins.clone()];
        }
        is_better
    }
}

impl MasterProblem for Packing<'_> {
    type Column = Pattern;
    type Constraint = Cut;
    type Rule = PackingRule;
    type Solution = Bins;

    fn program(&self) -> Program {
        let (item_kinds, data) = (&self.item_kinds, &self.item_kinds.data);
        let kinds = item_kinds.kinds.iter().map(|&kind| Row {
            largest_entry: data.most_copies(kind),
            ..Row::at_least(data.kinds[kind].demand)
        });
        let classes = item_kinds.least_active().into_iter().map(Row::at_least);
        let dates = item_kinds.due_dates.iter().map(|(due, _)| Row::at_most(due + self.lateness));
        let copies: i64 = data.kinds.iter().map(|kind| kind.demand).sum();
        let affordable = |bins| item_kinds.total_cost(bins) / item_kinds.size_cost(1);
        let most = self.best_known().map_or(copies, affordable).min(copies);
        // Where the cost counts the bins, a bound on their number would only blunt the LP's duals.
        let fewest = if item_kinds.is_uniform() { 0 } else { item_kinds.least_bins().min(most) };
        let largest = (0..data.kinds.len()).map(|kind| data.most_copies(kind)).sum::<i64>().max(1);
        Program {
            rows: kinds.chain(classes).chain(dates).collect(),
            blocks: vec![(fewest, most)],
            grid: self.grid,
            largest_cost: item_kinds.size_cost(largest)
                + item_kinds.section_costs.iter().sum::<i64>(),
            ..Program::default()
        }
    }

    fn initial_duals(&mut self, scale: i64) -> InitialDuals {
        let item_kinds = &self.item_kinds;
        if let Some(stranded) = item_kinds.stranded() {
            return item_kinds.farkas_for_kind(stranded);
        }
        let mut dates = self.needs.iter().zip(&item_kinds.due_dates);
        if let Some(position) = dates.position(|(need, (due, _))| need.bins > due + self.lateness) {
            return item_kinds.farkas_for_date(position, self.needs[position]);
        }
        let (duals, bound) =
            InitialDuals::strongest::<Self>(&self.program(), item_kinds.candidate_duals(scale));
        self.wanted.0 = self.wanted.0.max(bound);
        self.is_prepared = false;
        duals
    }

    fn decode(&mut self, point: &Point<Self>, budget: &Budget) -> Option<Bins> {
        self.near(point, 0, budget)
    }

    fn cost(&self, bins: &Bins) -> i64 {
        self.item_kinds.total_cost(bins)
    }

    fn columns(&self, bins: &Bins) -> Vec<Pattern> {
        bins.iter().map(|(pattern, _)| pattern.clone()).collect()
    }

    fn reseed(&mut self, thread: u64) {
        self.random.set_stream(thread);
    }
}

impl Column<Packing<'_>> for Pattern {
    type Duals = Duals;

    fn duals(master: &Packing, scale: i64, rows: &[i64], cuts: &[(&Cut, i64)]) -> Duals {
        let (item_kinds, further) = (&master.item_kinds, &rows[master.item_kinds.rows.len()..]);
        let scaled = |line: &CostSegment| CostSegment {
            fixed: scale * line.fixed,
            slope: scale * line.slope,
            ..line.clone()
        };
        let profits = item_kinds.rows.iter().map(|&row| rows[row]).collect();
        let mut duals =
            Duals::new(&item_kinds.data, item_kinds.lines.iter().map(scaled).collect(), profits);
        if item_kinds.has_setups() {
            let classes = item_kinds.section_costs.iter().zip(further);
            duals.section_costs =
                classes.map(|(cost, multiplier)| scale * cost - multiplier).collect();
        } else if !further.is_empty() {
            let (mut position, mut total) = (further.len(), 0);
            for (kind, cost) in duals.first_costs.iter_mut().enumerate().rev() {
                if position > 0 && kind < item_kinds.due_dates[position - 1].1 {
                    position -= 1;
                    total -= further[position];
                }
                *cost = total;
            }
        }
        cuts.iter().for_each(|(cut, multiplier)| cut.charge(item_kinds, &mut duals, -multiplier));
        duals
    }

    #[inline]
    fn reduced_cost(&self, master: &Packing, duals: &Duals, limit: i64) -> i64 {
        duals.reduced_cost(&master.item_kinds.data, self, limit)
    }

    fn cost(&self, master: &Packing) -> i64 {
        master.item_kinds.cost(self)
    }

    fn entries(&self, master: &Packing, mut visit: impl FnMut(usize, i64)) {
        let (item_kinds, further) = (&master.item_kinds, master.item_kinds.rows.len());
        self.iter().for_each(|(kind, copies)| visit(item_kinds.rows[kind], copies));
        if item_kinds.has_setups() {
            item_kinds.data.active(self).for_each(|class| visit(further + class, 1));
        } else if let Some(first) = self.first() {
            (item_kinds.due_position(first)..item_kinds.due_dates.len())
                .for_each(|date| visit(further + date, 1));
        }
    }

    fn fits(&self, master: &Packing, used: &[i64]) -> bool {
        let ItemKinds { data, rows, .. } = &master.item_kinds;
        self.iter().all(|(kind, copies)| used[rows[kind]] + copies <= data.kinds[kind].demand)
    }
}

impl BranchingRule<Packing<'_>> for PackingRule {
    fn admits(&self, master: &Packing, together: bool, pattern: &Pattern) -> bool {
        let &Self::Pair(a, b) = self;
        let [a, b] = [a, b].map(|row| pattern.copies(master.item_kinds.kinds[row]) > 0);
        if together { a == b } else { !(a && b) }
    }

    fn is_priceable(&self, master: &Packing) -> bool {
        let &Self::Pair(a, b) = self;
        let [a, b] =
            [a, b].map(|row| master.item_kinds.data.kinds[master.item_kinds.kinds[row]].section);
        a == b || !master.item_kinds.has_setups()
    }
}

impl Constraint<Packing<'_>> for Cut {
    type Record = Self;

    fn row(&self, master: &Packing) -> Row {
        match self {
            Cut::Valid(PackingCut::Components {}) => Row {
                lower: Components::new(&master.item_kinds).map(|sets| sets.bound()),
                largest_entry: master.item_kinds.size_cost(1)
                    + master.item_kinds.section_costs.iter().sum::<i64>(),
                ..Row::default()
            },
            _ => Row { upper: self.upper_side(&master.item_kinds), ..Row::default() },
        }
    }

    #[inline]
    fn coefficient(&self, master: &Packing, pattern: &Pattern) -> i64 {
        self.coefficient_of(&master.item_kinds, pattern)
    }

    fn from_record(master: &mut Packing, record: Self, _: &Budget) -> Option<Self> {
        let is_single =
            |&row: &usize| master.item_kinds.data.kinds[master.item_kinds.kinds[row]].demand == 1;
        Some(record).filter(|cut| match cut {
            Cut::Valid(PackingCut::Rank1 { kinds, .. }) => kinds.iter().all(is_single),
            Cut::Valid(PackingCut::Components {}) | Cut::Expression(_) => true,
        })
    }
}
