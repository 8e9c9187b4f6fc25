//! What the workers of a search share. They change it only in [turns](super::turns).

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::bound::{Bound, Proof};
use super::branching::Trial;
use super::domain::Derived;
use super::links::End;
use super::model::Model;
use super::recorder::Recorder;
use super::tree::{Listing, Node, Queue};

/// The bytes of all lists together before no more are made.
const LIST_BYTES: usize = 320 << 20;

/// A solution with its cost.
pub type Incumbent<M> = (i64, <M as Model>::Solution);

/// What one worker has learnt, and others can use.
pub struct News<M: Model> {
    pub columns: Vec<Arc<M::Column>>,
    pub cuts: Vec<Arc<Derived<M>>>,
    pub trials: Vec<Trial<M>>,
}

impl<M: Model> Default for News<M> {
    fn default() -> Self {
        Self { columns: Vec::new(), cuts: Vec::new(), trials: Vec::new() }
    }
}

/// A node in a worker's hands, as it was at that worker's last turn.
struct Held<M: Model> {
    id: u64,
    bound: Bound,
    proof: Arc<Proof<M>>,
    listing: Option<Listing<M>>,
}

struct Desk<M: Model> {
    held: Option<Held<M>>,
    nodes: u64,
    /// `None` without a worker.
    inbox: Option<Vec<Arc<News<M>>>>,
}

/// All but one worker's own node. Bounds only rise, so an old view stays valid.
#[derive(Clone, Copy, Default)]
pub struct Elsewhere {
    /// The least bound of the nodes that are open or were given up.
    pub least: Option<Bound>,
    pub open: usize,
    /// The nodes that other workers have begun.
    pub nodes: u64,
    list_bytes: usize,
}

impl Elsewhere {
    /// Whether a list may be made by a worker who has made so many bytes of lists since.
    pub fn has_room(self, own_bytes: usize) -> bool {
        self.list_bytes + own_bytes < LIST_BYTES
    }
}

pub struct Shared<'p, M: Model> {
    pub queue: Queue<M>,
    pub recorder: Recorder<'p>,
    pub next_node: u64,
    pub incumbent: Option<Incumbent<M>>,
    /// Why all work must end.
    pub stop: Option<End>,
    /// The least bound of the nodes that were given up.
    pub abandoned: Option<Bound>,
    desks: Vec<Desk<M>>,
    /// At least the bytes of all lists, and the turns since they were counted.
    list_bytes: usize,
    uncounted_turns: usize,
}

impl<'p, M: Model> Shared<'p, M> {
    pub fn new(recorder: Recorder<'p>, workers: usize) -> Self {
        Self {
            queue: Queue::new(),
            recorder,
            next_node: 1,
            incumbent: None,
            stop: None,
            abandoned: None,
            desks: (0..workers).map(|_| Desk { held: None, nodes: 0, inbox: None }).collect(),
            list_bytes: 0,
            uncounted_turns: 0,
        }
    }

    pub fn abandon(&mut self, node: &Node<M>) {
        self.recorder.leaf(node.id, &node.proof, true);
        self.abandoned = self.abandoned.into_iter().chain([node.bound]).min();
    }

    /// Notes the node in a worker's hands.
    pub fn hold(&mut self, seat: usize, node: Option<&Node<M>>) {
        self.desks[seat].held = node.map(|Node { id, bound, proof, listing, .. }| Held {
            id: *id,
            bound: *bound,
            proof: Arc::clone(proof),
            listing: listing.clone(),
        });
    }

    pub fn count_nodes(&mut self, seat: usize, nodes: u64) {
        self.desks[seat].nodes = nodes;
    }

    /// Lets a worker receive news from now on.
    pub fn open_inbox(&mut self, seat: usize) {
        self.desks[seat].inbox = Some(Vec::new());
    }

    /// Sends a worker's news to the others, and returns theirs.
    pub fn trade(&mut self, seat: usize, news: News<M>) -> Vec<Arc<News<M>>> {
        let (news, received) = (Arc::new(news), self.desks[seat].inbox.take());
        self.desks
            .iter_mut()
            .flat_map(|desk| &mut desk.inbox)
            .for_each(|inbox| inbox.push(Arc::clone(&news)));
        self.open_inbox(seat);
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
        let held = self.desks.iter().filter_map(|desk| desk.held.as_ref()?.listing.as_ref());
        let listings = self.queue.iter().filter_map(|node| node.listing.as_ref()).chain(held);
        let lists = listings
            .flat_map(|own| own.source.longest().into_iter().chain([Arc::clone(&own.list)]));
        let parts: FxHashMap<usize, usize> = lists.flat_map(|list| list.storage()).collect();
        (self.list_bytes, self.uncounted_turns) = (parts.values().sum(), 0);
    }

    fn others(&self, seat: usize) -> impl Iterator<Item = &Desk<M>> + Clone {
        self.desks.iter().enumerate().filter(move |(other, _)| *other != seat).map(|(_, desk)| desk)
    }

    pub fn seen_from(&self, seat: usize) -> Elsewhere {
        let held = self.others(seat).filter_map(|desk| Some(desk.held.as_ref()?.bound));
        Elsewhere {
            least: held.clone().chain(self.queue.least_bound()).chain(self.abandoned).min(),
            open: self.queue.len() + held.count(),
            nodes: self.others(seat).map(|desk| desk.nodes).sum(),
            list_bytes: self.list_bytes,
        }
    }

    /// The steps that would end the proof now, given the node in a worker's hands.
    pub fn open_leaves(&self, seat: usize, own: Option<&Node<M>>) -> Vec<u8> {
        let held = self.others(seat).filter_map(|desk| desk.held.as_ref());
        let nodes = self.queue.iter().chain(own).map(|node| (node.id, &*node.proof));
        self.recorder.open_leaves(nodes.chain(held.map(|node| (node.id, &*node.proof))))
    }
}
