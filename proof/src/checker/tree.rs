//! The open nodes and their ancestors.
//!
//! Nodes refer to their parents by number, so that no depth of the tree leads to recursion.

use std::collections::BTreeMap;

use super::tasks::PendingColumnSet;
use crate::{Interval, Model};

/// What a node demands beyond its parent.
pub(super) enum Restriction<Rule> {
    Variable(usize, Interval),
    Count(usize, Interval),
    /// A rule, and whether its quantity is 1.
    Rule(Rule, bool),
    /// An expression row with its one side.
    Sides(u64, Sides),
}

/// The lower and the upper side of a row.
pub(super) type Sides = (Option<i64>, Option<i64>);

pub(super) struct Node<M: Model> {
    parent: Option<u64>,
    /// The children with an open node at or below them. A node is dropped with its last such
    /// child, so those that have none are the open ones.
    children: u8,
    pub restrictions: Vec<Restriction<M::Rule>>,
    pub sets: BTreeMap<u64, PendingColumnSet<M::Column>>,
}

impl<M: Model> Node<M> {
    fn new(parent: Option<u64>, restrictions: Vec<Restriction<M::Rule>>) -> Self {
        Self { parent, children: 0, restrictions, sets: BTreeMap::new() }
    }
}

pub(super) struct Tree<M: Model> {
    nodes: BTreeMap<u64, Node<M>>,
    highest: u64,
}

impl<M: Model> Tree<M> {
    /// The tree in which only node 0 is open.
    pub fn new() -> Self {
        Self { nodes: BTreeMap::from([(0, Node::new(None, Vec::new()))]), highest: 0 }
    }

    /// Whether no node is open.
    pub fn is_closed(&self) -> bool {
        self.nodes.is_empty()
    }

    pub fn first_open(&self) -> Option<u64> {
        self.nodes.iter().find(|(_, node)| node.children == 0).map(|(&number, _)| number)
    }

    pub fn open(&mut self, number: u64) -> Result<&mut Node<M>, String> {
        let node = self.nodes.get_mut(&number).filter(|node| node.children == 0);
        node.ok_or_else(|| format!("node {number} is not open"))
    }

    pub fn open_or_ancestor(&mut self, number: u64) -> Result<&mut Node<M>, String> {
        let node = self.nodes.get_mut(&number);
        node.ok_or_else(|| format!("node {number} is neither open nor above an open node"))
    }

    /// The node and its ancestors.
    pub fn path(&self, number: u64) -> impl Iterator<Item = &Node<M>> {
        std::iter::successors(self.nodes.get(&number), |node| self.nodes.get(&node.parent?))
    }

    /// Replaces an open node by two children.
    pub fn split(
        &mut self,
        number: u64,
        children: [u64; 2],
        restrictions: [Restriction<M::Rule>; 2],
    ) -> Result<(), String> {
        self.open(number)?.children = 2;
        for (child, restriction) in children.into_iter().zip(restrictions) {
            require!(child > self.highest, "child {child} is not above node {}", self.highest);
            self.highest = child;
            self.nodes.insert(child, Node::new(Some(number), vec![restriction]));
        }
        Ok(())
    }

    /// Drops an open node, and the ancestors that have no other one below them, with their sets.
    pub fn close(&mut self, mut number: u64) {
        while let Some(parent) = self.nodes.remove(&number).and_then(|node| node.parent) {
            let Some(node) = self.nodes.get_mut(&parent) else { break };
            checked!(node.children -= 1);
            if node.children > 0 {
                break;
            }
            number = parent;
        }
    }
}
