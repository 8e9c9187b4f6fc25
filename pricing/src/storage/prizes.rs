//! What the stops of one tour earn under the master's duals and the branching rules.

use super::places::PlaceSet;
use crate::bits::members;

/// Prizes for stops, and amounts for visiting sets of places. A label keeps a bit for each set.
pub struct StopPrizes {
    /// The most stops at each place.
    pub(super) room: Vec<usize>,
    pub(super) per_stop: Vec<i64>,
    /// What the first stop at each place earns besides.
    pub(super) first_stop: Vec<i64>,
    /// For each set, of either sign.
    amounts: Vec<i64>,
    /// The words of one label's bits.
    pub(super) words: usize,
    /// For each place, the sets that hold it.
    holders: Vec<u64>,
    prized: Vec<u64>,
    /// The sets that a tour must visit.
    pub(super) required: Vec<u64>,
}

impl StopPrizes {
    /// Each of `amounts` is earned once by a tour that visits its set. Each of `rules` says whether
    /// the tour visits a set.
    pub fn new<'a>(
        room: &[usize],
        per_stop: &[i64],
        amounts: impl IntoIterator<Item = (&'a PlaceSet, i64)>,
        rules: impl IntoIterator<Item = (&'a PlaceSet, bool)> + Clone,
    ) -> Self {
        let mut room = room.to_vec();
        for (set, _) in rules.clone().into_iter().filter(|rule| !rule.1) {
            set.iter().for_each(|place| room[usize::from(place)] = 0);
        }
        let mut first_stop = vec![0; room.len()];
        let mut sets: Vec<(PlaceSet, i64, bool)> = Vec::new();
        let demanded = rules.into_iter().filter(|rule| rule.1).map(|(set, _)| (set, 0, true));
        let paid = amounts.into_iter().map(|(set, amount)| (set, amount, false));
        for (set, amount, required) in paid.chain(demanded) {
            let open: PlaceSet = set.iter().filter(|&place| room[usize::from(place)] > 0).collect();
            if !required && open.iter().nth(1).is_none() {
                open.iter().for_each(|place| first_stop[usize::from(place)] += amount);
            } else if let Some(known) = sets.iter_mut().find(|known| known.0 == open) {
                (known.1, known.2) = (known.1 + amount, known.2 || required);
            } else {
                sets.push((open, amount, required));
            }
        }

        let words = sets.len().div_ceil(64).max(1);
        let mut holders = vec![0; words * room.len()];
        let (mut prized, mut required) = (vec![0; words], vec![0; words]);
        for (index, (set, amount, demanded)) in sets.iter().enumerate() {
            let (word, bit) = (index / 64, index % 64);
            set.iter().for_each(|place| holders[usize::from(place) * words + word] |= 1 << bit);
            prized[word] |= u64::from(*amount > 0) << bit;
            required[word] |= u64::from(*demanded) << bit;
        }
        let amounts = sets.iter().map(|set| set.1).collect();
        let per_stop = per_stop.to_vec();
        Self { room, per_stop, first_stop, amounts, words, holders, prized, required }
    }

    /// What a tour earns, or `None` if it breaks a rule.
    #[cfg(test)]
    pub fn earned(&self, stops: &[super::Place]) -> Option<i64> {
        let (mut visited, mut total) = (vec![0; self.words], 0);
        for run in stops.chunk_by(|a, b| a == b) {
            let place = usize::from(run[0]);
            if run.len() > self.room[place] {
                return None;
            }
            total += self.visit(place, &mut visited) + run.len() as i64 * self.per_stop[place];
        }
        self.is_complete(&visited).then_some(total)
    }

    pub(super) fn holders(&self, place: usize) -> &[u64] {
        &self.holders[place * self.words..][..self.words]
    }

    #[inline]
    fn sum(&self, sets: impl Iterator<Item = u64>) -> i64 {
        members(sets).map(|set| self.amounts[set]).sum()
    }

    /// Marks the sets of a place as visited, and returns what coming there earns.
    #[inline]
    pub(super) fn visit(&self, place: usize, visited: &mut [u64]) -> i64 {
        let holders = self.holders(place);
        let earned = self.sum(holders.iter().zip(&*visited).map(|(held, seen)| held & !seen));
        visited.iter_mut().zip(holders).for_each(|(seen, held)| *seen |= held);
        earned + self.first_stop[place]
    }

    /// The positive amounts of those of some sets that are not visited.
    #[inline]
    pub(super) fn prizes_left(&self, sets: &[u64], visited: &[u64]) -> i64 {
        self.sum((0..self.words).map(|word| sets[word] & self.prized[word] & !visited[word]))
    }

    pub(super) fn is_complete(&self, visited: &[u64]) -> bool {
        self.required.iter().zip(visited).all(|(required, seen)| required & !seen == 0)
    }

    /// Whether a label is at least as good as another under any completion that they share, if
    /// only the `open` sets can still be visited. It is behind by the prizes that only the other
    /// can still earn, and by the charges that only it can still incur.
    #[inline]
    pub(super) fn dominates(&self, own: (i64, &[u64]), other: (i64, &[u64]), open: &[u64]) -> bool {
        let mut lead = other.0 - own.0;
        for (word, open) in open.iter().enumerate() {
            let (mine, theirs) = (own.1[word] & open, other.1[word] & open);
            if lead < 0 || theirs & !mine & self.required[word] != 0 {
                return false;
            }
            let mut behind = (mine ^ theirs) & !(mine ^ self.prized[word]);
            while behind != 0 && lead >= 0 {
                lead -= self.amounts[64 * word + behind.trailing_zeros() as usize].abs();
                behind &= behind - 1;
            }
        }
        lead >= 0
    }
}
