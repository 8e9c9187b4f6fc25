//! The open nodes.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::bounds::{Bound, Branch, Domain, DualProof};
use crate::colgen::{ColumnList, Enumerator};
use crate::master::Snapshot;
use crate::model::MasterProblem;

/// The enumerated columns that a node prices from.
#[derive(Clone)]
pub struct Enumeration<M: MasterProblem> {
    pub list: Arc<ColumnList<M>>,
    pub enumerator: Arc<Enumerator<M>>,
}

/// An open node. At all times `proof` proves `bound`, so it can become a leaf at once.
pub struct Node<M: MasterProblem> {
    pub id: u64,
    pub depth: usize,
    pub domain: Domain<M>,
    pub bound: Bound,
    pub proof: Arc<DualProof<M>>,
    /// A guess at its LP value.
    pub estimate: f64,
    pub enumeration: Option<Enumeration<M>>,
    /// The LP to start from. `None` while the master is still that of its parent.
    pub start: Option<Arc<Snapshot<M>>>,
}

impl<M: MasterProblem> Node<M> {
    /// Whether its bound has reached the cost below which its list of columns is complete.
    pub fn has_outgrown_its_list(&self) -> bool {
        self.enumeration.as_ref().is_some_and(|own| self.bound >= own.list.complete_below)
    }

    pub fn child(&self, id: u64, branch: &Branch<M>, side: usize, estimate: f64) -> Self {
        Self {
            id,
            depth: self.depth + 1,
            domain: self.domain.child(branch, side),
            bound: self.bound,
            proof: Arc::clone(&self.proof),
            estimate,
            enumeration: self.enumeration.clone(),
            start: None,
        }
    }
}

/// Open nodes by rising bound, and then by rising estimate.
pub struct Queue<M: MasterProblem> {
    nodes: BTreeMap<(Bound, i128, u64), Node<M>>,
}

impl<M: MasterProblem> Queue<M> {
    pub fn new() -> Self {
        Self { nodes: BTreeMap::new() }
    }

    pub fn push(&mut self, node: Node<M>) {
        self.nodes.insert((node.bound, (node.estimate * 1e6) as i128, node.id), node);
    }

    pub fn pop(&mut self) -> Option<Node<M>> {
        self.nodes.pop_first().map(|(_, node)| node)
    }

    /// Removes a node that cannot beat the cutoff, if there is one.
    pub fn pop_beaten(&mut self, cutoff: Option<i64>) -> Option<Node<M>> {
        let last = self.nodes.last_entry()?;
        last.key().0.reaches(cutoff).then(|| last.remove())
    }

    pub fn least_bound(&self) -> Option<Bound> {
        self.nodes.first_key_value().map(|(key, _)| key.0)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Node<M>> + Clone {
        self.nodes.values()
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }
}
