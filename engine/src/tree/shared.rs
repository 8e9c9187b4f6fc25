//! What the workers of a search share. They change it only in their turns at the lock.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::node::{Enumeration, Node, Queue};
use crate::bounds::{AddedRow, Bound, DualProof, Recorder};
use crate::branching::Trial;
use crate::model::{Failure, MasterProblem};
use crate::outcome::Termination;

/// The bytes of all lists together before no more are made.
const LIST_BYTES: usize = 320 << 20;

/// A solution with its cost.
pub type Incumbent<M> = (i64, <M as MasterProblem>::Solution);

/// What one worker has learnt, and others can use.
pub struct SharedUpdates<M: MasterProblem> {
    pub columns: Vec<Arc<M::Column>>,
    pub cuts: Vec<Arc<AddedRow<M>>>,
    pub trials: Vec<Trial<M>>,
}

impl<M: MasterProblem> Default for SharedUpdates<M> {
    fn default() -> Self {
        Self { columns: Vec::new(), cuts: Vec::new(), trials: Vec::new() }
    }
}

/// A node in a worker's hands, as it was at that worker's last turn.
struct Held<M: MasterProblem> {
    id: u64,
    bound: Bound,
    proof: Arc<DualProof<M>>,
    enumeration: Option<Enumeration<M>>,
}

struct WorkerSlot<M: MasterProblem> {
    held: Option<Held<M>>,
    nodes: u64,
    /// `None` without a worker.
    inbox: Option<Vec<Arc<SharedUpdates<M>>>>,
}

/// All but one worker's own node. Bounds only rise, so an old view stays valid.
#[derive(Clone, Copy, Default)]
pub struct RestOfTree {
    /// The least bound of the nodes that are open or were given up.
    pub least: Option<Bound>,
    pub open: usize,
    /// The nodes that other workers have begun.
    pub nodes: u64,
    list_bytes: usize,
}

impl RestOfTree {
    /// Whether a list may be made by a worker who has made so many bytes of lists since.
    pub fn has_room(self, own_bytes: usize) -> bool {
        self.list_bytes + own_bytes < LIST_BYTES
    }
}

pub struct Shared<'p, M: MasterProblem> {
    pub queue: Queue<M>,
    pub recorder: Recorder<'p>,
    pub next_node: u64,
    pub incumbent: Option<Incumbent<M>>,
    /// Why all work must end.
    pub stop: Option<Termination>,
    pub failure: Option<Failure>,
    /// The least bound of the nodes that were given up.
    pub abandoned: Option<Bound>,
    slots: Vec<WorkerSlot<M>>,
    /// At least the bytes of all lists, and the turns since they were counted.
    list_bytes: usize,
    uncounted_turns: usize,
}

impl<'p, M: MasterProblem> Shared<'p, M> {
    pub fn new(recorder: Recorder<'p>, workers: usize) -> Self {
        Self {
            queue: Queue::new(),
            recorder,
            next_node: 1,
            incumbent: None,
            stop: None,
            failure: None,
            abandoned: None,
            slots: (0..workers).map(|_| WorkerSlot { held: None, nodes: 0, inbox: None }).collect(),
            list_bytes: 0,
            uncounted_turns: 0,
        }
    }

    /// Ends all work. The first cause is kept.
    pub fn fail(&mut self, cause: Failure) {
        self.stop = Some(Termination::Failed);
        self.failure.get_or_insert(cause);
    }

    pub fn abandon(&mut self, node: &Node<M>) {
        self.recorder.leaf(node.id, &node.proof, true);
        self.abandoned = self.abandoned.into_iter().chain([node.bound]).min();
    }

    /// Notes the node in a worker's hands.
    pub fn hold(&mut self, worker: usize, node: Option<&Node<M>>) {
        self.slots[worker].held = node.map(|Node { id, bound, proof, enumeration, .. }| Held {
            id: *id,
            bound: *bound,
            proof: Arc::clone(proof),
            enumeration: enumeration.clone(),
        });
    }

    pub fn count_nodes(&mut self, worker: usize, nodes: u64) {
        self.slots[worker].nodes = nodes;
    }

    /// Lets a worker receive updates from now on.
    pub fn open_inbox(&mut self, worker: usize) {
        self.slots[worker].inbox = Some(Vec::new());
    }

    /// Sends a worker's updates to the others, and returns theirs.
    pub fn trade(
        &mut self,
        worker: usize,
        updates: SharedUpdates<M>,
    ) -> Vec<Arc<SharedUpdates<M>>> {
        let (updates, received) = (Arc::new(updates), self.slots[worker].inbox.take());
        for inbox in self.slots.iter_mut().flat_map(|slot| &mut slot.inbox) {
            inbox.push(Arc::clone(&updates));
        }
        self.open_inbox(worker);
        received.unwrap_or_default()
    }

    /// Adds the bytes of new lists. The moment at which an old one is freed depends on the clock, so
    /// those still in use are counted afresh whenever memory seems short.
    pub fn note_lists(&mut self, bytes: usize) {
        self.list_bytes += bytes;
        self.uncounted_turns += 1;
        if self.list_bytes >= LIST_BYTES && self.uncounted_turns >= self.queue.len() / 50 {
            self.count_lists();
            self.list_bytes += bytes;
        }
    }

    pub fn count_lists(&mut self) {
        let held = self.slots.iter().filter_map(|slot| slot.held.as_ref()?.enumeration.as_ref());
        let listings = self.queue.iter().filter_map(|node| node.enumeration.as_ref()).chain(held);
        let lists = listings
            .flat_map(|own| own.enumerator.longest().into_iter().chain([Arc::clone(&own.list)]));
        let parts: FxHashMap<usize, usize> = lists.flat_map(|list| list.storage()).collect();
        (self.list_bytes, self.uncounted_turns) = (parts.values().sum(), 0);
    }

    fn others(&self, worker: usize) -> impl Iterator<Item = &WorkerSlot<M>> + Clone {
        self.slots[..worker].iter().chain(&self.slots[worker + 1..])
    }

    pub fn seen_from(&self, worker: usize) -> RestOfTree {
        let held = self.others(worker).filter_map(|slot| Some(slot.held.as_ref()?.bound));
        RestOfTree {
            least: held.clone().chain(self.queue.least_bound()).chain(self.abandoned).min(),
            open: self.queue.len() + held.count(),
            nodes: self.others(worker).map(|slot| slot.nodes).sum(),
            list_bytes: self.list_bytes,
        }
    }

    /// The steps that would end the proof now, given the node in a worker's hands.
    pub fn open_leaves(&self, worker: usize, own: Option<&Node<M>>) -> Vec<u8> {
        let held = self.others(worker).filter_map(|slot| slot.held.as_ref());
        let nodes = self.queue.iter().chain(own).map(|node| (node.id, &*node.proof));
        self.recorder.open_leaves(nodes.chain(held.map(|node| (node.id, &*node.proof))))
    }
}
