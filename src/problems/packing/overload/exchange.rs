//! The moves: one or two items, or all of a class, go to another bin, and such may come back.

use rand::Rng;

use super::{Bin, Block, Bundle, Overload};

#[derive(Clone, Copy)]
pub(super) struct Move {
    change: f64,
    other: usize,
    /// What the overloaded bin gives, and what it gets.
    bundles: (Bundle, Option<Bundle>),
}

impl Overload<'_> {
    /// The exchange with any other bin that lowers the weighted excess most, if one does.
    pub(super) fn best_exchange(&mut self, index: usize, random: &mut impl Rng) -> Option<Move> {
        let (own, count) = (&self.bins[index], self.bins.len());
        let (mut best, mut work): (Option<Move>, _) = (None, 50);
        let first = random.random_range(0..count);
        for other in (first..count).chain(0..first).filter(|&other| other != index) {
            let partner = &self.bins[other];
            for given in &own.blocks {
                for taken in partner.blocks.iter().map(Some).chain([None]) {
                    work += 8 + self.weigh(index, other, given, taken, &mut best);
                }
            }
        }
        self.work += work;
        best
    }

    /// Weighs the exchanges between two blocks, or without `taken` the gifts of one. Returns the work.
    #[inline]
    fn weigh(
        &self,
        index: usize,
        other: usize,
        given: &Block,
        taken: Option<&Block>,
        best: &mut Option<Move>,
    ) -> usize {
        let (own, partner) = (&self.bins[index], &self.bins[other]);
        let same = taken.is_some_and(|taken| taken.class == given.class);
        // What a class takes where it arrives, and what it frees if all of it leaves.
        let effect = |block: &Block, to: &Bin| {
            let setup = if same { [0; 2] } else { self.setup(block.class) };
            (if to.has(block.class) { [0; 2] } else { setup }, setup)
        };
        let (there, freed_here) = effect(given, partner);
        let (here, freed_there) = taken.map_or(([0; 2], [0; 2]), |taken| effect(taken, own));
        let opening = [-self.item_kinds.data.capacity, self.item_kinds.size_cost(1)]
            .map(|own| own * i64::from(partner.items.is_empty()));
        let spare = [0, 1].map(|at| self.spare[at].max(0) - opening[at] - there[at] - here[at]);
        let affords =
            |a: [i64; 2], b: [i64; 2]| spare[0] + a[0] + b[0] >= 0 && spare[1] + a[1] + b[1] >= 0;
        if !affords(freed_here, freed_there) {
            return 0;
        }
        let now = own.penalty * self.excess(own.load) + partner.penalty * self.excess(partner.load);
        let (mut bar, mut work) = (best.map_or(-1e-9 * now, |best| best.change), 0);
        let backs = taken.map_or(&[][..], |taken| &partner.bundles[taken.bundles.clone()]);
        let outs = &own.bundles[given.bundles.clone()];
        for &out in outs.iter().filter(|out| partner.period <= out.deadline) {
            let freed = if out.between { freed_here } else { [0; 2] };
            let loads =
                [own.load - out.weight - freed[0] + here[0], partner.load + out.weight + there[0]];
            let mut consider = |back: Option<Bundle>| {
                let (weight, also) = back.map_or((0, [0; 2]), |back| {
                    (back.weight, if back.between { freed_there } else { [0; 2] })
                });
                let change = own.penalty * self.excess(loads[0] + weight)
                    + partner.penalty * self.excess(loads[1] - weight - also[0])
                    - now;
                if change < bar && affords(freed, also) && self.allows(own, partner, out, back) {
                    (bar, *best) = (change, Some(Move { change, other, bundles: (out, back) }));
                }
            };
            match backs {
                [] => consider(None),
                [.., whole] if !affords(freed, [0; 2]) => consider(Some(*whole)),
                _ => {
                    backs.iter().for_each(|&back| consider(Some(back)));
                    work += 2 * backs.len();
                }
            }
            work += 4;
        }
        work
    }

    /// Whether an exchange keeps the due dates and the conflicts, and does more than swap two bins.
    fn allows(&self, own: &Bin, partner: &Bin, out: Bundle, back: Option<Bundle>) -> bool {
        let clashes = |from: &Bin, moved, to: &Bin, replaced| {
            let stays =
                (0..to.items.len()).filter(|&at| to.members(replaced).all(|gone| gone != at));
            stays.into_iter().any(|at| {
                from.members(moved).any(|new| self.clashes(from.items[new], to.items[at]))
            })
        };
        let is_all = |bin: &Bin, bundle: Option<Bundle>| {
            bin.blocks.len() <= 1 && bundle.map_or(bin.items.is_empty(), |bundle| bundle.between)
        };
        back.is_none_or(|back| own.period <= back.deadline)
            && !(is_all(own, Some(out)) && is_all(partner, back))
            && !(self.has_conflicts
                && (clashes(own, Some(out), partner, back)
                    || clashes(partner, back, own, Some(out))))
    }

    pub(super) fn apply(&mut self, index: usize, Move { other, bundles: (out, back), .. }: Move) {
        let mut take = |index: usize, bundle| {
            let bin = &mut self.bins[index];
            let positions = Vec::from_iter(bin.members(bundle));
            Vec::from_iter(positions.into_iter().rev().map(|at| bin.items.remove(at)))
        };
        let (given, taken) = (take(index, Some(out)), take(other, back));
        for (index, items) in [(index, taken), (other, given)] {
            self.bins[index].items.extend(items);
            self.refresh(index);
        }
    }
}
