//! Rebuilding the tree of an earlier search from its proof.
//!
//! The proof was checked only for its own claim, while this search aims higher. So none of its
//! bounds is believed: its multipliers are priced again, and a leaf that then falls short is open.

use std::io::BufRead;
use std::sync::Arc;

use pickproof_budget::Budget;
use pickproof_proof::format::{self, DualBound, Step};
use rustc_hash::FxHashMap;
use serde::Deserialize;
use serde_json::Value;

use super::io::ResumedProof;
use super::node::{Enumeration, Node};
use super::worker::Worker;
use crate::bounds::{AddedRow, Branch, ColumnSet, Domain, DualProof, Multipliers, ProofNumber};
use crate::colgen::{EnumerationLimits, Enumerator, Relaxation};
use crate::model::{
    BranchingRule, Column, Constraint, MasterProblem, PluginError, PluginResult, PricingRequest,
    Split,
};

/// The length of a list that is tried first.
const FIRST_LIST: usize = 100_000;

/// A proof, and the list that it refers to, if any.
type Confirmed<M> = (Arc<DualProof<M>>, Option<Enumeration<M>>);

/// A set of columns, which is listed only once a bound needs it.
struct Set<M: MasterProblem> {
    node: u64,
    bound: DualBound,
    domain: Domain<M>,
    enumeration: Option<Enumeration<M>>,
}

/// A node that has an open one at or below it.
struct Ancestor<M: MasterProblem> {
    parent: Option<u64>,
    /// As it was when the node was split.
    domain: Option<Domain<M>>,
    children: u32,
    sets: Vec<u64>,
}

impl<M: MasterProblem> Ancestor<M> {
    fn below(parent: Option<u64>) -> Self {
        Self { parent, domain: None, children: 0, sets: Vec::new() }
    }
}

struct Replay<'s, 'a, 'p, M: MasterProblem> {
    worker: &'s mut Worker<'a, 'p, M>,
    budget: &'s Budget<'s>,
    lower: i64,
    open: FxHashMap<u64, Node<M>>,
    lineage: FxHashMap<u64, Ancestor<M>>,
    rows: FxHashMap<u64, Arc<AddedRow<M>>>,
    sets: FxHashMap<u64, Set<M>>,
}

impl<M: MasterProblem> Worker<'_, '_, M> {
    /// Queues the nodes that are left of the root. At a step that this problem cannot follow, the
    /// nodes then open stay so.
    pub fn replay(
        &mut self,
        root: Node<M>,
        ResumedProof { steps, lower, off_the_clock }: ResumedProof,
    ) {
        let mut root = Some(root);
        off_the_clock(&mut |budget| {
            let (lineage, rows, sets) = Default::default();
            let open = root.take().into_iter().map(|root| (0, root)).collect();
            let mut replay = Replay { worker: self, budget, lower, open, lineage, rows, sets };
            replay.lineage.insert(0, Ancestor::below(None));
            let followed =
                steps.lines().map_while(Result::ok).all(|line| replay.follow(&line).is_some());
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
        let is_cut = |row: &&Arc<AddedRow<M>>| {
            !node.domain.expressions.iter().any(|own| Arc::ptr_eq(&own.0, row))
        };
        let rows = node.proof.multipliers.added.iter().map(|(row, ..)| row).filter(is_cut);
        self.add_cuts(rows.map(|row| row.constraint.clone()).collect());
    }
}

impl<M: MasterProblem> Replay<'_, '_, '_, M> {
    fn follow(&mut self, line: &str) -> Option<()> {
        self.budget.spend(line.len()).ok()?;
        match serde_json::from_str::<Step<Value, M::Rule, Value>>(line).ok()? {
            Step::Cut { row, inequality } => {
                let cut = self.restore(inequality)?;
                self.rows.insert(row, self.worker.cuts.insert(self.worker.relaxation.problem, cut));
            }
            Step::Branch { node, on, at, children } => self.branch(node, on, at, children)?,
            Step::Enumerate { node, set, bound } => {
                let own = self.lineage.get_mut(&node)?;
                own.sets.push(set);
                let domain =
                    own.domain.as_ref().or(self.open.get(&node).map(|node| &node.domain))?.clone();
                self.sets.insert(set, Set { node, bound, domain, enumeration: None });
            }
            Step::Fix { node, ranges, bound } => {
                let mut node = self.open.remove(&node)?;
                self.fix(&mut node, &ranges, &bound);
                self.open.insert(node.id, node);
            }
            Step::Leaf { node, unfinished, bound } => {
                let mut node = self.open.remove(&node)?;
                let target = self.worker.cutoff().filter(|_| !unfinished).unwrap_or(self.lower);
                self.raise(&mut node, &bound, target);
                self.forget(node.id);
                self.worker.enqueue(node);
            }
        }
        Some(())
    }

    fn restore(&mut self, record: Value) -> Option<M::Constraint> {
        let (problem, parsed) =
            (&mut *self.worker.relaxation.problem, Deserialize::deserialize(&record));
        let cut = M::Constraint::from_record(problem, parsed.ok()?, self.budget)?;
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
            format::Split::Rule(rule) => Split::Rule(
                Some(rule).filter(|rule| rule.is_priceable(self.worker.relaxation.problem))?,
            ),
            format::Split::Expression { row, of } => {
                let expression = self.restore(of)?;
                let added = AddedRow::new(self.worker.relaxation.problem, expression);
                self.rows.insert(row, Arc::clone(&added));
                Split::Expression(added)
            }
        };
        self.worker.turn().next_node = children[1].checked_add(1).filter(|&next| next < 1 << 62)?;
        let (node, branch) = (self.open.remove(&id)?, Branch { split, at });
        self.worker.turn().recorder.branch(id, &branch, children);
        for (side, child) in children.into_iter().enumerate() {
            self.open.insert(child, node.child(child, &branch, side, node.estimate));
            self.lineage.insert(child, Ancestor::below(Some(id)));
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
        let cutoff = self.worker.cutoff()?;
        let (proof, enumeration) = self.confirm(bound, &node.domain, cutoff)?;
        enumeration.is_none_or(|own| own.list.complete_below.reaches(Some(cutoff))).then_some(())?;
        let lagrangian = proof.lagrangian(self.worker.program, &node.domain)?;
        let slack = lagrangian.slack(cutoff).max(0);
        let change = |&(variable, lower, upper): &(usize, i64, i64)| {
            let range = node.domain.ranges[variable];
            let narrowed = lagrangian.narrowed(variable, range, slack);
            (variable, (lower.min(narrowed.0).max(range.0), upper.max(narrowed.1).min(range.1)))
        };
        let changes = Vec::from_iter(ranges.iter().map(change));
        self.worker.turn().recorder.fix(node.id, &proof, &changes);
        changes.into_iter().for_each(|(variable, range)| node.domain.ranges[variable] = range);
        Some(())
    }

    fn raise(&mut self, node: &mut Node<M>, bound: &DualBound, target: i64) -> Option<()> {
        let (proof, enumeration) = self.confirm(bound, &node.domain, target)?;
        let lagrangian = proof.lagrangian(self.worker.program, &node.domain)?;
        let complete_below = enumeration.iter().map(|own| own.list.complete_below);
        let bound = complete_below.fold(lagrangian.bound(), Ord::min);
        if bound > node.bound {
            (node.bound, node.proof, node.enumeration) = (bound, proof, enumeration);
            node.estimate = lagrangian.estimate().min(bound.to_f64());
        }
        Some(())
    }

    /// A proof with the multipliers of a bound. If that refers to a set, the proof holds as far as
    /// the list returned is complete, which is up to the target where it can be.
    fn confirm(
        &mut self,
        bound: &DualBound,
        domain: &Domain<M>,
        target: i64,
    ) -> Option<Confirmed<M>> {
        let enumeration =
            bound.within.map_or(Some(None), |set| self.enumeration(set, target).map(Some))?;
        let multipliers =
            Multipliers::stated(self.worker.program, domain, bound, |row| self.rows.get(&row))?;
        let (problem, mut least) = (&*self.worker.relaxation.problem, bound.least.clone());
        let duals = &multipliers.duals_for(problem);
        let Some(Enumeration { list, enumerator }) = enumeration else {
            let (rules, threads, budget) =
                (&domain.rules[..], self.worker.limits.threads, self.budget);
            for (block, least) in least.iter_mut().enumerate() {
                let exact = PricingRequest::exact(duals, rules, threads, budget);
                let request = PricingRequest { block, limit: *least, ..exact };
                let Relaxation { problem, plugins, .. } = &mut self.worker.relaxation;
                let priced =
                    plugins.required_pricer().and_then(|pricer| pricer.price(problem, &request));
                *least = self.answer(priced)?.least?.min(*least);
            }
            return Some((Arc::new(DualProof { multipliers, least, within: None }), None));
        };
        self.budget.spend(15 * list.len()).ok()?;
        let list = Arc::new(list.short_of(|column| {
            let least = least[column.block()];
            column.reduced_cost(problem, duals, least) < least && domain.admits(problem, column)
        }));
        let proof = DualProof { multipliers, least, within: Some(Arc::clone(&list.set)) };
        Some((Arc::new(proof), Some(Enumeration { list, enumerator })))
    }

    fn enumeration(&mut self, number: u64, target: i64) -> Option<Enumeration<M>> {
        let mut set = self.sets.remove(&number)?;
        if !set.enumeration.iter().any(|own| own.list.complete_below.reaches(Some(target))) {
            set.enumeration = self.list(&set, target).or(set.enumeration);
        }
        self.sets.entry(number).or_insert(set).enumeration.clone()
    }

    fn list(&mut self, own: &Set<M>, target: i64) -> Option<Enumeration<M>> {
        let cutoff = self.worker.cutoff()?;
        let enumerator = match &own.enumeration {
            Some(enumeration) if own.bound.within.is_none() => Arc::clone(&enumeration.enumerator),
            _ => {
                let (proof, wider) = self.confirm(&own.bound, &own.domain, target)?;
                let lagrangian = proof.lagrangian(self.worker.program, &own.domain)?;
                let set = ColumnSet { node: own.node, proof, number: ProofNumber::default() };
                if let Some(Enumeration { list, enumerator }) = wider {
                    let problem = &*self.worker.relaxation.problem;
                    let narrowed =
                        list.narrowed(problem, &own.domain, set, &lagrangian, cutoff, usize::MAX)?;
                    return Some(Enumeration { list: Arc::new(narrowed), enumerator });
                }
                Arc::new(Enumerator::new(self.worker.program, &own.domain, set)?)
            }
        };
        // The earlier search had room for these lists.
        let threads = self.worker.limits.threads;
        let limits = EnumerationLimits { first_size: FIRST_LIST, has_room: true, threads };
        let Relaxation { problem, plugins, .. } = &mut self.worker.relaxation;
        let list =
            enumerator.list_reaching((problem, plugins), target, cutoff, limits, self.budget);
        Some(Enumeration { list: self.answer(list)??, enumerator })
    }

    /// A plug-in's answer. Its failure ends the search as soon as the tree is queued.
    fn answer<T>(&mut self, result: PluginResult<T>) -> Option<T> {
        if let Err(PluginError::Failed(cause)) = result {
            self.worker.turn().fail(cause);
            return None;
        }
        result.ok()
    }
}
