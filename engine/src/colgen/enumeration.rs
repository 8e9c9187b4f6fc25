//! Enumeration: lists of all the columns that a cheap enough solution can use.
//!
//! A solution that uses a column costs at least the Lagrangian bound plus the column's reduced cost
//! above its block's least. That sum is the column's bound. A list is complete below some cost: it
//! holds every column whose bound is lower. Pricing by inspection of the list then proves bounds up
//! to that cost. It may lie below the incumbent, since best-first search still finds any optimum
//! below it, and a node whose bound reaches it asks for a longer list.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use pickproof_budget::Budget;

use crate::bounds::{Bound, ColumnSet, Domain, Lagrangian};
use crate::model::{Column, MasterProblem, PluginResult, Plugins, PricingRequest, Program};

/// The most bytes of one list's columns.
const LIST_BYTES: usize = 96 << 20;

/// By how much a list that proves too short is lengthened.
const GROWTH: usize = 5;

/// Columns, roughly the most promising first.
pub struct ColumnList<M: MasterProblem> {
    /// Shared with the lists that are narrowed from this one.
    columns: Arc<Vec<M::Column>>,
    /// A position in `columns`, and that column's bound.
    entries: Arc<Vec<(u32, Bound)>>,
    pub complete_below: Bound,
    pub set: Arc<ColumnSet<M>>,
}

impl<M: MasterProblem> ColumnList<M> {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The address and the bytes of the columns, and of the entries. Lists may share either.
    pub fn storage(&self) -> [(usize, usize); 2] {
        [
            (Arc::as_ptr(&self.columns).addr(), size_of_val(&self.columns[..])),
            (Arc::as_ptr(&self.entries).addr(), size_of_val(&self.entries[..])),
        ]
    }

    /// The cost from which on the list says nothing, or nothing of interest.
    pub fn node_cutoff(&self, cutoff: i64) -> i64 {
        self.complete_below.cost().map_or(cutoff, |complete_below| complete_below.min(cutoff))
    }

    fn entries_below(&self, cutoff: Option<i64>) -> impl Iterator<Item = (u32, Bound, &M::Column)> {
        let live = self.entries.iter().filter(move |(_, bound)| !bound.reaches(cutoff));
        live.map(|&(index, bound)| (index, bound, &self.columns[index as usize]))
    }

    /// The columns that a solution cheaper than `cutoff` can use.
    pub fn below(&self, cutoff: Option<i64>) -> impl Iterator<Item = &M::Column> {
        self.entries_below(cutoff).map(|(.., column)| column)
    }

    /// The list, complete only below the least cost at which a solution can use an unwanted column.
    pub fn short_of(&self, is_unwanted: impl Fn(&M::Column) -> bool) -> Self {
        let lower = |complete_below: Bound, (_, bound, column)| {
            if bound < complete_below && is_unwanted(column) { bound } else { complete_below }
        };
        Self {
            columns: Arc::clone(&self.columns),
            entries: Arc::clone(&self.entries),
            complete_below: self.entries_below(None).fold(self.complete_below, lower),
            set: Arc::clone(&self.set),
        }
    }

    /// The list under a proof that was made within it, unless more than `most` columns are left.
    pub fn narrowed(
        &self,
        problem: &M,
        domain: &Domain<M>,
        set: ColumnSet<M>,
        lagrangian: &Lagrangian,
        cutoff: i64,
        most: usize,
    ) -> Option<Self> {
        let (duals, least) = (set.proof.multipliers.duals_for(problem), &set.proof.least);
        let reach = reach(lagrangian, self.node_cutoff(cutoff));
        let mut entries = Vec::new();
        for (index, bound, column) in self.entries_below(Some(cutoff)) {
            let least = least[column.block()];
            let excess = column.reduced_cost(problem, &duals, least + reach) - least;
            if excess < reach && domain.admits(problem, column) {
                if entries.len() == most {
                    return None;
                }
                entries.push((index, bound.max(lagrangian.bound_with(excess))));
            }
        }
        entries.shrink_to_fit();
        Some(Self {
            columns: Arc::clone(&self.columns),
            entries: Arc::new(entries),
            complete_below: self.complete_below.min(lagrangian.bound_with(reach)),
            set: Arc::new(set),
        })
    }
}

/// The least excess reduced cost that no solution cheaper than `cutoff` can afford.
fn reach(lagrangian: &Lagrangian, cutoff: i64) -> i64 {
    (lagrangian.slack(cutoff) + 1).clamp(0, 1 << 60) as i64
}

/// What a new list may take.
#[derive(Clone, Copy)]
pub struct EnumerationLimits {
    /// The most columns of an enumerator's first list.
    pub first_size: usize,
    /// Whether there is memory for any.
    pub has_room: bool,
    pub threads: usize,
}

/// A node at which the pricer has listed columns, and can list more.
pub struct Enumerator<M: MasterProblem> {
    domain: Domain<M>,
    lagrangian: Lagrangian,
    set: Arc<ColumnSet<M>>,
    latest: Mutex<Option<Latest<M>>>,
}

impl<M: MasterProblem> Enumerator<M> {
    /// The set's proof must hold for all columns of the domain.
    pub fn new(program: &Program, domain: &Domain<M>, set: ColumnSet<M>) -> Option<Self> {
        Some(Self {
            lagrangian: set.proof.lagrangian(program, domain)?,
            domain: domain.clone(),
            set: Arc::new(set),
            latest: Mutex::new(None),
        })
    }

    fn latest(&self) -> MutexGuard<'_, Option<Latest<M>>> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The longest list so far.
    pub fn longest(&self) -> Option<Arc<ColumnList<M>>> {
        self.latest().as_ref().map(|latest| Arc::clone(&latest.list))
    }

    /// A list that is complete below `target`: the latest, or a new and longer one. `None` if
    /// the limits do not permit one.
    pub fn list_reaching(
        &self,
        (problem, plugins): (&mut M, &mut Plugins<M>),
        target: i64,
        cutoff: i64,
        EnumerationLimits { first_size, has_room, threads }: EnumerationLimits,
        budget: &Budget,
    ) -> PluginResult<Option<Arc<ColumnList<M>>>> {
        let longest = LIST_BYTES / size_of::<(i64, M::Column)>();
        let whole = reach(&self.lagrangian, cutoff);
        loop {
            let (size, first_reach) = match &*self.latest() {
                Some(latest) if latest.list.complete_below.reaches(Some(target)) => {
                    return Ok(Some(Arc::clone(&latest.list)));
                }
                Some(latest) if latest.size == longest => return Ok(None),
                Some(latest) => {
                    (latest.size * GROWTH, latest.count.reach_for(latest.size * GROWTH))
                }
                None => (first_size, whole / 8),
            };
            let size = if 2 * size > longest { longest } else { size };
            if !has_room {
                return Ok(None);
            }
            // A search that starts with too high a limit wastes most of its time before the limit
            // has fallen, so the limit is approached from below.
            // A list with a shorter reach would miss the target.
            let needed = self::reach(&self.lagrangian, target);
            let (mut reach, mut shorter) = (first_reach.max(needed).clamp(1, whole.max(1)), None);
            let (columns, count) = loop {
                let Some((columns, reached)) =
                    self.enumerate((problem, plugins), reach, size, threads, budget)?
                else {
                    match shorter {
                        Some(shorter) => break shorter,
                        None => return Ok(None),
                    }
                };
                let count = ColumnCount::of(&columns, reached);
                if reached < reach || reach >= whole || 3 * columns.len() > size {
                    break (columns, count);
                }
                reach = count.reach_for(size).min(whole);
                shorter = Some((columns, count));
            };
            budget.spend(100 * columns.len())?;
            let list = Arc::new(self.list(columns, count.reach));
            log::debug!("listed {} columns, complete below {:?}", list.len(), list.complete_below);
            *self.latest() = Some(Latest { list, size, count });
        }
    }

    /// The columns with an excess below `reach`, or below the lower reach that is returned.
    fn enumerate(
        &self,
        (problem, plugins): (&mut M, &mut Plugins<M>),
        mut reach: i64,
        size: usize,
        threads: usize,
        budget: &Budget,
    ) -> PluginResult<Option<(Excesses<M>, i64)>> {
        let proof = &self.set.proof;
        let duals = proof.multipliers.duals_for(problem);
        let mut columns = Vec::new();
        for (block, &least) in proof.least.iter().enumerate() {
            let exact = PricingRequest::exact(&duals, &self.domain.rules, threads, budget);
            let request = PricingRequest { block, limit: least + reach, ..exact };
            let Some(mut listed) = plugins.required_pricer()?.enumerate(
                problem,
                &request,
                size.div_ceil(proof.least.len()),
            )?
            else {
                return Ok(None);
            };
            reach = reach.min(listed.limit - least);
            listed.columns.iter_mut().for_each(|(reduced_cost, _)| *reduced_cost -= least);
            listed.columns.append(&mut columns);
            columns = listed.columns;
        }
        Ok(Some((columns, reach)))
    }

    fn list(&self, mut columns: Excesses<M>, reach: i64) -> ColumnList<M> {
        let complete_below = self.lagrangian.bound_with(reach);
        columns.sort_unstable_by_key(|(excess, _)| *excess);
        columns.truncate(
            columns.partition_point(|(excess, _)| {
                self.lagrangian.bound_with(*excess) < complete_below
            }),
        );
        let bounds = columns.iter().map(|(excess, _)| self.lagrangian.bound_with(*excess));
        let entries = Arc::new((0..).zip(bounds).collect());
        let mut columns = Vec::from_iter(columns.into_iter().map(|(_, column)| column));
        columns.shrink_to_fit();
        let columns = Arc::new(columns);
        ColumnList { columns, entries, complete_below, set: Arc::clone(&self.set) }
    }
}

/// Columns, each with its reduced cost above its block's least.
type Excesses<M> = Vec<(i64, <M as MasterProblem>::Column)>;

struct Latest<M: MasterProblem> {
    list: Arc<ColumnList<M>>,
    /// The most columns that were allowed.
    size: usize,
    count: ColumnCount,
}

/// How the number of columns grows with the reach.
struct ColumnCount {
    reach: i64,
    columns: usize,
    /// The columns within three quarters of the reach.
    nearer: usize,
}

impl ColumnCount {
    fn of<C>(columns: &[(i64, C)], reach: i64) -> Self {
        let nearer = columns.iter().filter(|(excess, _)| *excess < reach - reach / 4).count();
        Self { reach, columns: columns.len(), nearer }
    }

    /// A larger reach that should give somewhat less than `size` columns, by a power law.
    fn reach_for(&self, size: usize) -> i64 {
        let columns = self.columns as f64 + 1.0;
        let exponent = (columns / (self.nearer as f64 + 1.0)).log(4.0 / 3.0).max(1.0);
        let factor = (0.6 * size as f64 / columns).powf(1.0 / exponent).clamp(1.05, 3.0);
        (self.reach as f64 * factor) as i64 + 1
    }
}
