//! Labelling for the elementary shortest path problem with resources, over a distance matrix.

use pickproof_budget::Stopped;
use pickproof_instances::{Distances, Length};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Found, Place, Query, Stops};

const IMPOSSIBLE: i64 = 1 << 62;
/// The labels of a list that a new one is compared with. Fewer comparisons only keep more labels.
const COMPARISONS: usize = 64;

type Bits = SmallVec<[u64; 2]>;

/// The tours through some fixed locations. Its *sites* are the places, and then the fixed
/// locations; a location can be both.
#[derive(Clone)]
pub struct ElementaryPaths<'a> {
    distances: &'a Distances,
    /// The node of the matrix for each site.
    nodes: Vec<usize>,
    places: usize,
}

#[derive(Clone)]
struct Label {
    cost: i64,
    node: usize,
    stops: Stops,
    /// A bit for each fixed location that is still to come.
    pending: u32,
    /// The sites that are visited, or were passed without a stop.
    closed: Bits,
    visited_sets: Bits,
}

fn has(bits: &[u64], index: usize) -> bool {
    bits[index / 64] >> (index % 64) & 1 == 1
}

/// The labels that have made the same number of stops and reached as many fixed locations, by site
/// and pending ones.
type Layer = FxHashMap<(usize, u32), Vec<Label>>;

impl<'a> ElementaryPaths<'a> {
    /// Takes the location of each place, and fewer than 32 distinct fixed locations.
    pub fn new(distances: &'a Distances, places: &[usize], fixed: &[usize]) -> Self {
        let nodes = places.iter().chain(fixed).map(|location| location + 1).collect();
        Self { distances, nodes, places: places.len() }
    }

    /// Finds the tours of least reduced cost.
    pub fn search(&self, query: &Query) -> Result<Found, Stopped> {
        let (stop_prizes, fixed) = (query.stop_prizes, self.nodes.len() - self.places);
        let bounds = Completions::new(self, query)?;
        let all_sets = vec![u64::MAX; stop_prizes.words];
        let mut layers = vec![Layer::default(); query.stops + fixed + 1];
        let start = Label {
            cost: 0,
            node: 0,
            stops: Stops::new(),
            pending: (1 << fixed) - 1,
            closed: smallvec![0; self.nodes.len().div_ceil(64)],
            visited_sets: smallvec![0; stop_prizes.words],
        };
        layers[0].insert((usize::MAX, 0), vec![start]);

        let (mut ends, mut exact) = (Vec::new(), true);
        for depth in 0..layers.len() {
            let mut lists: Vec<_> = std::mem::take(&mut layers[depth]).into_iter().collect();
            lists.sort_unstable_by_key(|list| list.0);
            for (_, mut list) in lists {
                list.sort_by_key(|label| label.cost);
                let mut kept: Vec<Label> = Vec::new();
                for label in list {
                    query.budget.spend(10 * kept.len().min(COMPARISONS) + 30 * self.nodes.len())?;
                    let dominated = kept.iter().take(COMPARISONS).any(|other| {
                        other.closed.iter().zip(&label.closed).all(|(other, own)| other & !own == 0)
                            && stop_prizes.dominates(
                                (other.cost, &other.visited_sets),
                                (label.cost, &label.visited_sets),
                                &all_sets,
                            )
                    });
                    if dominated {
                        continue;
                    }
                    if kept.len() == query.width {
                        exact = false;
                        break;
                    }
                    if depth + 1 == layers.len() {
                        let cost = label.cost + query.scale * self.distances.from(label.node)[0];
                        if cost < query.limit && stop_prizes.is_complete(&label.visited_sets) {
                            ends.push((cost, label.stops.clone()));
                        }
                    }
                    self.extend(query, &bounds, &label, |site, next| {
                        let depth = next.stops.len() + fixed - next.pending.count_ones() as usize;
                        layers[depth].entry((site, next.pending)).or_default().push(next);
                    });
                    kept.push(label);
                }
            }
        }
        Ok(Found::of(ends, exact, |stops| stops))
    }

    /// Hands on each promising label that follows this one, with its site.
    fn extend(
        &self,
        query: &Query,
        bounds: &Completions,
        label: &Label,
        mut keep: impl FnMut(usize, Label),
    ) {
        let (stop_prizes, row) = (query.stop_prizes, self.distances.from(label.node));
        for site in (0..self.nodes.len()).filter(|&site| !has(&label.closed, site)) {
            let node = self.nodes[site];
            let mut next =
                Label { cost: label.cost + query.scale * row[node], node, ..label.clone() };
            next.closed[site / 64] |= 1 << (site % 64);
            let mut offer = |next: &Label| {
                if bounds.may_pay(self, query, site, next) {
                    self.passing(row, next).into_iter().for_each(|next| keep(site, next));
                }
            };
            if let Some(fixed) = site.checked_sub(self.places) {
                next.pending &= !(1 << fixed);
                offer(&next);
                continue;
            }
            next.cost -= stop_prizes.visit(site, &mut next.visited_sets);
            for _ in 0..stop_prizes.room[site].min(query.stops - label.stops.len()) {
                next.cost -= stop_prizes.per_stop[site];
                next.stops.push(site as Place);
                offer(&next);
            }
        }
    }

    /// Closes the sites on a shortest way to the label's node from that of `row`: a tour is no
    /// longer if it stops at each when it first passes. `None` if that skips a fixed location.
    fn passing(&self, row: &[Length], label: &Label) -> Option<Label> {
        let mut label = label.clone();
        for (site, &via) in self.nodes.iter().enumerate() {
            if row[via] < row[label.node]
                && !has(&label.closed, site)
                && row[via] + self.distances.from(via)[label.node] == row[label.node]
            {
                if site >= self.places {
                    return None;
                }
                label.closed[site / 64] |= 1 << (site % 64);
            }
        }
        Some(label)
    }
}

/// Lower bounds on what the rest of a tour adds to its reduced cost.
struct Completions {
    /// For each number of stops to go and each site, the best path that may come back to places
    /// and earn their sets again, and that leaves out the fixed locations.
    paths: Vec<Vec<i64>>,
    /// The most that a stop can earn, with its place, by falling amount.
    best_stops: Vec<(i64, usize)>,
}

impl Completions {
    fn new(tours: &ElementaryPaths, query: &Query) -> Result<Self, Stopped> {
        let (stop_prizes, nothing) = (query.stop_prizes, vec![0; query.stop_prizes.words]);
        let coming = |place| {
            stop_prizes.first_stop[place]
                + stop_prizes.prizes_left(stop_prizes.holders(place), &nothing)
        };
        let coming: Vec<i64> = (0..tours.places).map(coming).collect();
        let rows = || tours.nodes.iter().map(|&node| tours.distances.from(node));
        let mut paths: Vec<Vec<i64>> = vec![rows().map(|row| query.scale * row[0]).collect()];
        for to_go in 1..query.stops + 1 {
            query.budget.spend(2 * tours.nodes.len().pow(2))?;
            let arriving = |place: usize| {
                let options = (1..=to_go.min(stop_prizes.room[place]))
                    .map(|stops| (stops, paths[to_go - stops][place]));
                let earned =
                    |stops: usize| coming[place] + stops as i64 * stop_prizes.per_stop[place];
                let options = options.filter(|option| option.1 < IMPOSSIBLE);
                options.map(|(stops, rest)| rest - earned(stops)).min()
            };
            let arriving: Vec<_> =
                (0..tours.places).filter_map(|place| Some((place, arriving(place)?))).collect();
            let best = |(site, row): (usize, &[Length])| {
                let others = arriving.iter().filter(|next| next.0 != site);
                let costs = others.map(|&(next, rest)| query.scale * row[tours.nodes[next]] + rest);
                costs.min().unwrap_or(IMPOSSIBLE)
            };
            paths.push(rows().enumerate().map(best).collect());
        }
        let mut best_stops = Vec::new();
        for (place, &coming) in coming.iter().enumerate() {
            let earned = |stop: usize| {
                stop_prizes.per_stop[place] + if stop == 0 { coming.max(0) } else { 0 }
            };
            best_stops.extend(
                (0..stop_prizes.room[place].min(query.stops)).map(|stop| (earned(stop), place)),
            );
        }
        best_stops.sort_unstable_by(|a, b| b.cmp(a));
        Ok(Self { paths, best_stops })
    }

    /// Whether a label at a site might end below the limit.
    fn may_pay(&self, tours: &ElementaryPaths, query: &Query, site: usize, label: &Label) -> bool {
        let to_go = query.stops - label.stops.len();
        let path = self.paths[to_go][site];
        if path == IMPOSSIBLE || label.cost + path >= query.limit {
            return false;
        }
        let (row, fixed) = (tours.distances.from(label.node), &tours.nodes[tours.places..]);
        let pending = fixed.iter().enumerate().filter(|(index, _)| label.pending >> index & 1 == 1);
        let home = pending
            .map(|(_, &node)| row[node] + tours.distances.from(node)[0])
            .fold(row[0], Length::max);
        let open = self.best_stops.iter().filter(|stop| !has(&label.closed, stop.1));
        label.cost + query.scale * home - open.take(to_go).map(|stop| stop.0).sum::<i64>()
            < query.limit
    }
}
