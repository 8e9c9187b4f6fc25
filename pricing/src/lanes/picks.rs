//! The picks of the current batch, as a bit set over each sub-aisle's distinct points.

use std::ops::Range;

use pickproof_instances::{Length, Order, Point, Warehouse};

use super::OrderIndex;
use crate::route::block_of;

/// One aisle within one block.
#[derive(Clone)]
pub(super) struct SubAisle {
    /// The front end, the distinct ordinates of all orders' picks, and the back end. They count
    /// from the front end, and a point's index is its *rank*.
    pub ordinates: Vec<Length>,
    /// Its words of the bit set, which has a bit for each rank.
    words: Range<usize>,
}

impl SubAisle {
    pub fn length(&self) -> Length {
        self.ordinates[self.ordinates.len() - 1]
    }
}

#[derive(Clone)]
pub(super) struct Picks {
    /// The x of each aisle in which some order has a pick.
    pub aisles: Vec<Length>,
    /// Those aisles' sub-aisles: aisle by aisle, and within each from the front.
    pub sub_aisles: Vec<SubAisle>,
    /// For each order, the `(sub-aisle, rank)` of its points, rising.
    pub ranks: Vec<Vec<(usize, usize)>>,
    /// For each order, its `(word, bits)`.
    bits: Vec<Vec<(usize, u64)>>,
    /// The batch's orders as they were added.
    pub orders: Vec<OrderIndex>,
    /// A bit set for the empty batch, and another after each of the first few orders.
    stack: Vec<u64>,
    words: usize,
}

impl Picks {
    /// With one block, ordinates are mirrored if need be, so that the depot is at the front.
    pub fn new(warehouse: &Warehouse, orders: &[Order]) -> Self {
        let (blocks, cross_aisles) = (warehouse.blocks(), warehouse.cross_aisles());
        let mirrored = blocks == 1 && warehouse.depot().cross_aisle == 1;
        let all_points = || orders.iter().flat_map(|order| &order.picks).map(|pick| pick.point);
        let mut used: Vec<usize> = all_points().map(|point| point.aisle).collect();
        used.sort_unstable();
        used.dedup();
        let locate = |Point { aisle, y }| {
            let y = if mirrored { warehouse.depth() - y } else { y };
            let block = block_of(warehouse, y);
            (used.partition_point(|&other| other < aisle) * blocks + block, y - cross_aisles[block])
        };

        let mut points = vec![Vec::new(); used.len() * blocks];
        all_points().map(locate).for_each(|(sub_aisle, y)| points[sub_aisle].push(y));
        let mut words = 0;
        let mut sub_aisles = Vec::new();
        for (index, mut ordinates) in points.into_iter().enumerate() {
            ordinates.sort_unstable();
            ordinates.dedup();
            ordinates.insert(0, 0);
            ordinates.push(cross_aisles[index % blocks + 1] - cross_aisles[index % blocks]);
            let start = words;
            words += ordinates.len().div_ceil(64);
            sub_aisles.push(SubAisle { ordinates, words: start..words });
        }

        let ranks_of = |order: &Order| {
            let rank = |(sub_aisle, y): (usize, Length)| {
                let points: &[Length] = &sub_aisles[sub_aisle].ordinates[1..];
                (sub_aisle, 1 + points.partition_point(|&other| other < y))
            };
            let mut ranks: Vec<_> =
                order.picks.iter().map(|pick| rank(locate(pick.point))).collect();
            ranks.sort_unstable();
            ranks.dedup();
            ranks
        };
        let ranks: Vec<Vec<(usize, usize)>> = orders.iter().map(ranks_of).collect();
        let bits_of = |ranks: &Vec<(usize, usize)>| {
            let word =
                |&(sub_aisle, rank): &(usize, usize)| sub_aisles[sub_aisle].words.start + rank / 64;
            let merge = |same: &[(usize, usize)]| {
                (word(&same[0]), same.iter().map(|(_, rank)| 1u64 << (rank % 64)).sum())
            };
            ranks.chunk_by(|a, b| word(a) == word(b)).map(merge).collect()
        };
        let bits = ranks.iter().map(bits_of).collect();
        let aisles = used.iter().map(|&aisle| warehouse.aisles()[aisle]).collect();
        Self { aisles, sub_aisles, ranks, bits, orders: Vec::new(), stack: vec![0; words], words }
    }

    #[inline]
    pub fn pop(&mut self) {
        self.orders.pop();
        self.stack.truncate((self.orders.len() + 1) * self.words);
    }

    pub fn clear(&mut self) {
        self.orders.clear();
        self.stack.truncate(self.words);
    }

    /// Brings the bit set up to date with the orders.
    #[inline(always)]
    pub fn unite(&mut self) {
        while let top = self.stack.len()
            && top < (self.orders.len() + 1) * self.words
        {
            self.stack.extend_from_within(top - self.words..);
            for &(word, bits) in &self.bits[usize::from(self.orders[top / self.words - 1])] {
                self.stack[top + word] |= bits;
            }
        }
    }

    /// Visits the ranks of the batch's points in a sub-aisle, from the front. It must be united.
    #[inline(always)]
    pub fn for_each_rank(&self, sub_aisle: &SubAisle, mut visit: impl FnMut(usize)) {
        let batch = &self.stack[self.stack.len() - self.words..];
        for (index, &word) in batch[sub_aisle.words.clone()].iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                visit((index << 6) | rest.trailing_zeros() as usize);
                rest &= rest.wrapping_sub(1);
            }
        }
    }
}
