//! What branching has decided about pairs of orders.

use smallvec::{SmallVec, smallvec};

use crate::lanes::OrderIndex;

/// Orders that must be together form a *group*, which its first member leads.
pub struct Rules {
    leaders: Vec<OrderIndex>,
    /// For each leader, its group. Empty for other orders, and for groups that are ruled out.
    groups: Vec<SmallVec<[OrderIndex; 4]>>,
    /// For each leader, the leaders of the groups that may not join it.
    apart: Vec<Vec<OrderIndex>>,
}

impl Rules {
    /// Each pair comes with whether it is together or apart. `excluded` orders are in no batch.
    pub fn new(
        orders: usize,
        pairs: &[([OrderIndex; 2], bool)],
        excluded: impl IntoIterator<Item = OrderIndex>,
    ) -> Self {
        let mut leaders: Vec<OrderIndex> = (0..orders as OrderIndex).collect();
        let mut groups: Vec<SmallVec<_>> = leaders.iter().map(|&order| smallvec![order]).collect();
        for (pair, _) in pairs.iter().filter(|(_, together)| *together) {
            let [kept, merged] = pair.map(|order| leaders[usize::from(order)]);
            if kept != merged {
                let members = std::mem::take(&mut groups[usize::from(merged)]);
                members.iter().for_each(|&member| leaders[usize::from(member)] = kept);
                groups[usize::from(kept)].extend(members);
            }
        }
        let mut apart = vec![Vec::new(); orders];
        for (pair, _) in pairs.iter().filter(|(_, together)| !*together) {
            let [a, b] = pair.map(|order| leaders[usize::from(order)]);
            if a == b {
                groups[usize::from(a)].clear();
            }
            apart[usize::from(a)].push(b);
            apart[usize::from(b)].push(a);
        }
        for order in excluded {
            groups[usize::from(leaders[usize::from(order)])].clear();
        }
        Self { leaders, groups, apart }
    }

    pub(super) fn leaders(&self) -> impl Iterator<Item = OrderIndex> {
        self.groups.iter().filter_map(|group| group.first().copied())
    }

    pub(super) fn leader_of(&self, order: OrderIndex) -> OrderIndex {
        self.leaders[usize::from(order)]
    }

    #[inline]
    pub(super) fn group(&self, leader: OrderIndex) -> &[OrderIndex] {
        &self.groups[usize::from(leader)]
    }

    #[inline]
    pub(super) fn apart(&self, leader: OrderIndex) -> &[OrderIndex] {
        &self.apart[usize::from(leader)]
    }
}
