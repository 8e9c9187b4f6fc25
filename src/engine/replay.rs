//! Rebuilding the tree of an earlier search from its proof.
//!
//! The proof was checked only for its own claim, while this search aims higher. So none of its
//! bounds is believed: its multipliers are priced again, and a leaf that then falls short is open.

use std::io::BufRead;
use std::sync::Arc;

use pickproof_check::format::{self, DualBound, Step};
use pickproof_pricing::Budget;
use rustc_hash::FxHashMap;
use serde_json::Value;

use super::bound::{ColumnSet, Multipliers, Proof};
use super::domain::{Branch, Derived, Domain};
use super::enumeration::{Allowance, List, Source};
use super::model::{Effort, Model, Request, Split};
use super::recorder::Number;
use super::search::Search;
use super::tree::{Listing, Node};

/// The length of a list that is tried first.
const FIRST_LIST: usize = 100_000;

pub type Work<'a> = dyn FnMut(&Budget) + 'a;

/// A proof, and the list that it refers to, if any.
type Confirmed<M> = (Arc<Proof<M>>, Option<Listing<M>>);

/// A proof that the checker has accepted, with at least one branch.
pub struct Earlier<'a> {
    pub steps: &'a mut dyn BufRead,
    /// The bound that it proves.
    pub lower: i64,
    /// Runs the replay, with a budget of its own.
    pub off_the_clock: &'a dyn Fn(&mut Work),
}

/// A set of columns, which is listed only once a bound needs it.
struct Set<M: Model> {
    node: u64,
    bound: DualBound,
    domain: Domain<M>,
    listing: Option<Listing<M>>,
}

/// A node that has an open one at or below it.
struct Ancestor<M: Model> {
    parent: Option<u64>,
    /// As it was when the node was split.
    domain: Option<Domain<M>>,
    children: u32,
    sets: Vec<u64>,
}

struct Replay<'s, 'a, 'p, M: Model> {
    search: &'s mut Search<'a, 'p, M>,
    budget: &'s Budget<'s>,
    lower: i64,
    open: FxHashMap<u64, Node<M>>,
    lineage: FxHashMap<u64, Ancestor<M>>,
    rows: FxHashMap<u64, Arc<Derived<M>>>,
    sets: FxHashMap<u64, Set<M>>,
}

impl<M: Model> Search<'_, '_, M> {
    /// Queues the nodes that are left of the root. At a step that this model cannot follow, the
    /// nodes then open stay so.
    pub fn replay(&mut self, root: Node<M>, Earlier { steps, lower, off_the_clock }: Earlier) {
        let mut root = Some(root);
        off_the_clock(&mut |budget| {
            let preamble = self.model.preamble();
            let mut lines = steps.lines().map_while(Result::ok);
            let is_same =
                preamble.is_none() || lines.next().and_then(|line| line.parse().ok()) == preamble;
            let (lineage, rows, sets) = Default::default();
            let open = root.take().into_iter().map(|root| (0, root)).collect();
            let mut replay = Replay { search: self, budget, lower, open, lineage, rows, sets };
            replay
                .lineage
                .insert(0, Ancestor { parent: None, domain: None, children: 0, sets: Vec::new() });
            let followed = is_same && lines.all(|line| replay.follow(&line).is_some());
            log::debug!(
                "the earlier proof was followed {}",
                if followed { "to its end" } else { "in part" }
            );
            replay.open.into_values().for_each(|node| self.enqueue(node));
        });
        let mut turn = self.turn();
        turn.count_lists();
        self.first_new_node = turn.next_node;
    }

    /// Brings back the cuts that gave a node of the earlier search its bound.
    pub fn restore_cuts(&mut self, node: &Node<M>) {
        let is_cut = |row: &&Arc<Derived<M>>| {
            !node.domain.expressions.iter().any(|own| Arc::ptr_eq(&own.0, row))
        };
        let rows = node.proof.multipliers.derived.iter().map(|(row, ..)| row).filter(is_cut);
        self.add_cuts(rows.map(|row| row.cut.clone()).collect());
    }
}

impl<M: Model> Replay<'_, '_, '_, M> {
    fn follow(&mut self, line: &str) -> Option<()> {
        self.budget.spend(line.len()).ok()?;
        match serde_json::from_str::<Step<Value, M::Rule, Value>>(line).ok()? {
            Step::Cut { row, inequality } => {
                let cut = self.restore(inequality)?;
                self.rows.insert(row, self.search.cuts.insert(self.search.model, cut));
            }
            Step::Branch { node, on, at, children } => self.branch(node, on, at, children)?,
            Step::Enumerate { node, set, bound } => {
                let own = self.lineage.get_mut(&node)?;
                own.sets.push(set);
                let domain =
                    own.domain.as_ref().or(self.open.get(&node).map(|node| &node.domain))?.clone();
                self.sets.insert(set, Set { node, bound, domain, listing: None });
            }
            Step::Fix { node, ranges, bound } => {
                let mut node = self.open.remove(&node)?;
                self.fix(&mut node, &ranges, &bound);
                self.open.insert(node.id, node);
            }
            Step::Leaf { node, unfinished, bound } => {
                let mut node = self.open.remove(&node)?;
                let target = self.search.cutoff().filter(|_| !unfinished).unwrap_or(self.lower);
                self.raise(&mut node, &bound, target);
                self.forget(node.id);
                self.search.enqueue(node);
            }
        }
        Some(())
    }

    fn restore(&mut self, record: Value) -> Option<M::Cut> {
        let cut = self.search.model.restore_cut(&record, self.budget)?;
        (serde_json::to_value(&cut).ok()? == record).then_some(cut)
    }

    fn branch(
        &mut self,
        id: u64,
        on: format::Split<M::Rule, Value>,
        at: i64,
        children: [u64; 2],
    ) -> Option<()> {
        let split = match on {
            format::Split::Variable(variable) => Split::Variable(variable),
            format::Split::Count(block) => Split::Count(block),
            format::Split::Rule(rule) => {
                Split::Rule(Some(rule).filter(|rule| self.search.model.can_price(rule))?)
            }
            format::Split::Expression { row, of } => {
                let expression = self.restore(of)?;
                let derived = Derived::new(self.search.model, expression);
                self.rows.insert(row, Arc::clone(&derived));
                Split::Expression(derived)
            }
        };
        self.search.turn().next_node = children[1].checked_add(1).filter(|&next| next < 1 << 62)?;
        let (node, branch) = (self.open.remove(&id)?, Branch { split, at });
        self.search.turn().recorder.branch(id, &branch, children);
        for (side, child) in children.into_iter().enumerate() {
            self.open.insert(child, node.child(child, &branch, side, node.estimate));
            self.lineage.insert(
                child,
                Ancestor { parent: Some(id), domain: None, children: 0, sets: Vec::new() },
            );
        }
        let own = self.lineage.get_mut(&id)?;
        (own.domain, own.children) = (Some(node.domain), 2);
        Some(())
    }

    /// Drops what only the steps at or below a finished node could use.
    fn forget(&mut self, id: u64) {
        let mut finished = Some(id);
        while let Some(Ancestor { parent, sets, .. }) =
            finished.and_then(|id| self.lineage.remove(&id))
        {
            sets.iter().for_each(|set| drop(self.sets.remove(set)));
            finished = parent.filter(|parent| {
                self.lineage.get_mut(parent).is_some_and(|own| {
                    own.children -= 1;
                    own.children == 0
                })
            });
        }
    }

    fn fix(
        &mut self,
        node: &mut Node<M>,
        ranges: &[(usize, i64, i64)],
        bound: &DualBound,
    ) -> Option<()> {
        let cutoff = self.search.cutoff()?;
        let (proof, listing) = self.confirm(bound, &node.domain, cutoff)?;
        listing.is_none_or(|listing| listing.list.ceiling.reaches(Some(cutoff))).then_some(())?;
        let lagrangian = proof.lagrangian(self.search.shape, &node.domain)?;
        let slack = lagrangian.slack(cutoff).max(0);
        let change = |&(variable, lower, upper): &(usize, i64, i64)| {
            let (range, narrowed) = (
                node.domain.ranges[variable],
                lagrangian.narrowed(variable, node.domain.ranges[variable], slack),
            );
            (variable, (lower.min(narrowed.0).max(range.0), upper.max(narrowed.1).min(range.1)))
        };
        let changes = Vec::from_iter(ranges.iter().map(change));
        self.search.turn().recorder.fix(node.id, &proof, &changes);
        changes.into_iter().for_each(|(variable, range)| node.domain.ranges[variable] = range);
        Some(())
    }

    fn raise(&mut self, node: &mut Node<M>, bound: &DualBound, target: i64) -> Option<()> {
        let (proof, listing) = self.confirm(bound, &node.domain, target)?;
        let lagrangian = proof.lagrangian(self.search.shape, &node.domain)?;
        let bound =
            listing.iter().map(|listing| listing.list.ceiling).fold(lagrangian.bound(), Ord::min);
        if bound > node.bound {
            (node.bound, node.proof, node.listing) = (bound, proof, listing);
            node.estimate = lagrangian.estimate().min(bound.to_f64());
        }
        Some(())
    }

    /// A proof with the multipliers of a bound. If that refers to a set, the proof holds up to the
    /// ceiling of the list returned, which reaches the target where it can.
    fn confirm(
        &mut self,
        bound: &DualBound,
        domain: &Domain<M>,
        target: i64,
    ) -> Option<Confirmed<M>> {
        let listing = bound.within.map_or(Some(None), |set| self.listing(set, target).map(Some))?;
        let multipliers =
            Multipliers::stated(self.search.shape, domain, bound, |row| self.rows.get(&row))?;
        let (model, mut least) = (&mut *self.search.model, bound.least.clone());
        let prices = multipliers.prices(model);
        let Some(Listing { list, source }) = listing else {
            for (block, least) in least.iter_mut().enumerate() {
                let (rules, budget) = (&domain.rules[..], self.budget);
                let request = Request {
                    block,
                    prices: &prices,
                    rules,
                    limit: *least,
                    seeds: &[],
                    used: &[],
                    threads: self.search.limits.threads,
                    budget,
                };
                *least = model.price(&request, Effort::Exact).ok()?.least?.min(*least);
            }
            return Some((Arc::new(Proof { multipliers, least, within: None }), None));
        };
        self.budget.spend(15 * list.len()).ok()?;
        let list = Arc::new(list.short_of(|column| {
            let least = least[model.column_block(column)];
            model.reduced_cost(&prices, column, least) < least && domain.admits(model, column)
        }));
        let proof = Proof { multipliers, least, within: Some(Arc::clone(&list.set)) };
        Some((Arc::new(proof), Some(Listing { list, source })))
    }

    fn listing(&mut self, number: u64, target: i64) -> Option<Listing<M>> {
        let mut set = self.sets.remove(&number)?;
        if !set.listing.as_ref().is_some_and(|listing| listing.list.ceiling.reaches(Some(target))) {
            set.listing = self.list(&set, target).or(set.listing);
        }
        self.sets.entry(number).or_insert(set).listing.clone()
    }

    fn list(&mut self, own: &Set<M>, target: i64) -> Option<Listing<M>> {
        let cutoff = self.search.cutoff()?;
        let source = match &own.listing {
            Some(listing) if own.bound.within.is_none() => Arc::clone(&listing.source),
            _ => {
                let (proof, wider) = self.confirm(&own.bound, &own.domain, target)?;
                let lagrangian = proof.lagrangian(self.search.shape, &own.domain)?;
                let set = ColumnSet { node: own.node, proof, number: Number::default() };
                if let Some(Listing { list, source }) = wider {
                    let narrowed: List<M> = list.narrowed(
                        self.search.model,
                        &own.domain,
                        set,
                        &lagrangian,
                        cutoff,
                        usize::MAX,
                    )?;
                    return Some(Listing { list: Arc::new(narrowed), source });
                }
                Arc::new(Source::new(self.search.shape, &own.domain, set)?)
            }
        };
        // The earlier search had room for these lists.
        let allowance = Allowance {
            first_size: FIRST_LIST,
            has_room: true,
            threads: self.search.limits.threads,
        };
        let list = source
            .list_reaching(self.search.model, target, cutoff, allowance, self.budget)
            .ok()??;
        Some(Listing { list, source })
    }
}
