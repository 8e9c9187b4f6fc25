//! Labelling over a [`RouteGraph`], with the stops to go and the visited sets as resources.

use pickproof_budget::Stopped;

use super::{Found, Place, Query, RouteGraph, Stops, Way};

const NONE: u32 = u32::MAX;
/// Above any reduced cost, with room for sums.
const IMPOSSIBLE: i64 = 1 << 62;

#[derive(Clone, Copy)]
struct Label {
    cost: i64,
    /// Its last entry of `trail`.
    trail: u32,
    /// The next label of the same node and number of stops to go.
    next: u32,
}

/// The memory of a search, kept from one to the next.
#[derive(Clone, Default)]
pub struct Labels {
    /// For each node and number of stops to go, two lower bounds on what is to come: one without
    /// the sets, and one in which every stop earns all prizes of the sets that hold its place.
    completions: Vec<[i64; 2]>,
    /// For each node, the sets that can still be visited.
    open: Vec<u64>,
    heads: Vec<u32>,
    labels: Vec<Label>,
    /// Each label's visited sets.
    visited: Vec<u64>,
    /// The entry before, a place, and the number of stops there.
    trail: Vec<(u32, Place, u16)>,
    ends: Vec<(i64, u32)>,
    exact: bool,
    work: usize,
}

impl Labels {
    /// Finds the tours of least reduced cost.
    pub fn search(&mut self, graph: &RouteGraph, query: &Query) -> Result<Found, Stopped> {
        let (stop_prizes, counts) = (query.stop_prizes, query.stops + 1);
        self.bound_completions(graph, query)?;
        self.heads.clear();
        self.heads.resize(graph.nodes() * counts, NONE);
        self.labels.clear();
        self.visited.clear();
        self.trail.clear();
        self.exact = true;

        let mut visited = vec![0; stop_prizes.words];
        if let Some(start) = graph.start() {
            self.extend(query, &[start], query.stops, (0, NONE), &visited);
        }
        for node in (1..graph.nodes()).rev() {
            for to_go in 0..counts {
                let mut index = self.heads[node * counts + to_go];
                while index != NONE {
                    let Label { cost, trail, next } = self.labels[index as usize];
                    visited.copy_from_slice(self.visited_by(index, stop_prizes.words));
                    self.extend(query, graph.ways(node), to_go, (cost, trail), &visited);
                    if let Some(place) = graph.place(node).filter(|_| to_go > 0) {
                        let at = usize::from(place);
                        let mut cost = cost - stop_prizes.visit(at, &mut visited);
                        for stops in 1..=to_go.min(stop_prizes.room[at]) {
                            cost -= stop_prizes.per_stop[at];
                            self.trail.push((trail, place, stops as u16));
                            let label = (cost, self.trail.len() as u32 - 1);
                            self.extend(query, graph.ways(node), to_go - stops, label, &visited);
                        }
                    }
                    index = next;
                }
            }
            query.budget.spend(std::mem::take(&mut self.work))?;
        }
        Ok(Found::of(std::mem::take(&mut self.ends), self.exact, |trail| self.stops(trail)))
    }

    fn bound_completions(&mut self, graph: &RouteGraph, query: &Query) -> Result<(), Stopped> {
        let (stop_prizes, counts, words) =
            (query.stop_prizes, query.stops + 1, query.stop_prizes.words);
        let nothing = vec![0; words];
        let prizes = |place| stop_prizes.prizes_left(stop_prizes.holders(place), &nothing);
        let prizes: Vec<i64> = (0..stop_prizes.room.len()).map(prizes).collect();
        self.completions.clear();
        self.completions.resize(graph.nodes() * counts, [IMPOSSIBLE; 2]);
        self.completions[0] = [0; 2];
        self.open.clear();
        self.open.resize(graph.nodes() * words, 0);
        for node in 1..graph.nodes() {
            let (later, own) = self.completions[..(node + 1) * counts].split_at_mut(node * counts);
            for way in graph.ways(node) {
                let cost = query.scale * way.length;
                for (own, later) in own.iter_mut().zip(&later[way.to * counts..]) {
                    *own = [0, 1].map(|kind| own[kind].min(later[kind] + cost));
                }
                for word in 0..words {
                    self.open[node * words + word] |= self.open[way.to * words + word];
                }
            }
            let place = graph.place(node).map(usize::from);
            if let Some(place) = place.filter(|&place| stop_prizes.room[place] > 0) {
                for to_go in (1..counts).rev() {
                    let mut gain = stop_prizes.first_stop[place];
                    for stops in 1..=to_go.min(stop_prizes.room[place]) {
                        gain += stop_prizes.per_stop[place];
                        let [plain, generous] = own[to_go - stops];
                        if plain < IMPOSSIBLE {
                            own[to_go][0] = own[to_go][0].min(plain - gain);
                            own[to_go][1] = own[to_go][1].min(generous - gain - prizes[place]);
                        }
                    }
                }
                let open = self.open[node * words..][..words].iter_mut();
                open.zip(stop_prizes.holders(place)).for_each(|(open, held)| *open |= held);
            }
            query.budget.spend(5 * counts)?;
        }
        Ok(())
    }

    fn visited_by(&self, label: u32, words: usize) -> &[u64] {
        &self.visited[label as usize * words..][..words]
    }

    /// Takes a label, given by its cost and trail, along some ways.
    fn extend(
        &mut self,
        query: &Query,
        ways: &[Way],
        to_go: usize,
        (cost, trail): (i64, u32),
        visited: &[u64],
    ) {
        let (stop_prizes, words) = (query.stop_prizes, query.stop_prizes.words);
        self.work += 5 * ways.len();
        for way in ways {
            let (cost, slot) =
                (cost + query.scale * way.length, way.to * (query.stops + 1) + to_go);
            let [plain, generous] = self.completions[slot];
            if plain == IMPOSSIBLE || cost + generous >= query.limit {
                continue;
            }
            // Without further stops the cheapest way home is all that is left.
            if to_go == 0 {
                if stop_prizes.is_complete(visited) {
                    self.ends.push((cost + plain, trail));
                }
                continue;
            }
            let open = &self.open[way.to * words..][..words];
            let missed = (0..words)
                .any(|word| stop_prizes.required[word] & !(visited[word] | open[word]) != 0);
            if missed
                || (cost + plain >= query.limit
                    && cost + plain - stop_prizes.prizes_left(open, visited) >= query.limit)
            {
                continue;
            }
            self.insert(query, way.to, slot, Label { cost, trail, next: NONE }, visited);
        }
    }

    /// Puts a label into its list, which is sorted by cost, unless one there dominates it.
    fn insert(&mut self, query: &Query, node: usize, slot: usize, label: Label, visited: &[u64]) {
        let (stop_prizes, words) = (query.stop_prizes, query.stop_prizes.words);
        let (own, open) = ((label.cost, visited), &self.open[node * words..][..words]);
        let (mut before, mut index, mut rank) = (NONE, self.heads[slot], 0);
        while index != NONE && self.labels[index as usize].cost <= label.cost {
            let other = self.labels[index as usize];
            self.work += 6;
            if stop_prizes.dominates((other.cost, self.visited_by(index, words)), own, open) {
                return;
            }
            (before, index, rank) = (index, other.next, rank + 1);
        }
        if rank >= query.width {
            self.exact = false;
            return;
        }
        let mut last = self.labels.len() as u32;
        match before {
            NONE => self.heads[slot] = last,
            _ => self.labels[before as usize].next = last,
        }
        self.labels.push(label);
        self.visited.extend_from_slice(visited);
        while index != NONE {
            let other = self.labels[index as usize];
            self.work += 6;
            if !stop_prizes.dominates(own, (other.cost, self.visited_by(index, words)), open) {
                rank += 1;
                if rank >= query.width {
                    self.exact = false;
                    break;
                }
                (self.labels[last as usize].next, last) = (index, index);
            }
            index = other.next;
        }
        self.labels[last as usize].next = NONE;
        self.work += 20;
    }

    fn stops(&self, mut trail: u32) -> Stops {
        let mut stops = Stops::new();
        while let Some(&(before, place, count)) = self.trail.get(trail as usize) {
            stops.extend((0..count).map(|_| place));
            trail = before;
        }
        stops
    }
}
