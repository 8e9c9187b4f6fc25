//! The orders' picks laid out in lanes, and their union with the current batch.

use std::ops::Range;
use std::sync::Arc;

use fearless_simd::{Level, dispatch, prelude::*};
use pickproof_instances::{Length, Order, Policy, Warehouse};

use super::OrderIndex;
use super::kernels::{self, Layout, Source, Union};
use super::lane::{Lane, Vector};
use super::memo::Memo;
use super::picks::Picks;

/// The widest vector, and a cache line.
const VECTOR_BYTES: usize = 64;

/// Rows with one entry for each lane, aligned to cache lines.
struct Rows<T> {
    cells: Vec<T>,
    origin: usize,
    lanes: usize,
}

/// A copy lies elsewhere, and so has another origin.
impl<T: Lane> Clone for Rows<T> {
    fn clone(&self) -> Self {
        let length = self.cells.len() - VECTOR_BYTES / size_of::<T>();
        let mut copy = Self { lanes: self.lanes, ..Self::new(1, length) };
        copy.cells[copy.origin..][..length].copy_from_slice(&self.cells[self.origin..][..length]);
        copy
    }
}

impl<T: Lane> Rows<T> {
    fn new(rows: usize, lanes: usize) -> Self {
        let slack = VECTOR_BYTES / size_of::<T>();
        let cells = vec![T::default(); rows * lanes + slack];
        Self { origin: cells.as_ptr().align_offset(VECTOR_BYTES).min(slack), cells, lanes }
    }

    #[inline(always)]
    fn index(&self, row: usize, lane: usize) -> usize {
        self.origin.wrapping_add(row.wrapping_mul(self.lanes)).wrapping_add(lane)
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, row: usize, lane: usize) -> Vector<T, S> {
        let cells = &self.cells[self.index(row, lane)..];
        Vector::<T, S>::from_slice(simd, &cells[..Vector::<T, S>::LEN])
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, row: usize, lane: usize, vector: Vector<T, S>) {
        let start = self.index(row, lane);
        vector.store_slice(&mut self.cells[start..][..Vector::<T, S>::LEN]);
    }

    fn set(&mut self, row: usize, lane: usize, value: Length) {
        let index = self.index(row, lane);
        self.cells[index] = T::narrow(value);
    }
}

/// Where a sub-aisle's rows are, and what the current batch has in it.
#[derive(Clone)]
struct SubAisle<T> {
    length: T,
    /// In [`Tables::orders`]: the orders' last ordinates (-1 without a pick), and then their first,
    /// second and further ones (the sub-aisle's length once they run out). Under the midpoint
    /// policy, the rows after the first ordinates hold the two ends of the gap at the middle.
    rows: Range<usize>,
    /// Its first row in [`Tables::widest`].
    first_gap_row: usize,
    batch_first: T,
    batch_last: T,
    /// Its entries of [`Tables::batch_gaps`].
    batch_gaps: Range<usize>,
}

/// Which gap of a sub-aisle the policy leaves out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum GapRule {
    None,
    Largest,
    Middle,
}

#[derive(Clone)]
pub(super) struct Tables<T: Lane> {
    layout: Layout<T>,
    gap_rule: GapRule,
    /// Light orders come first: few others fit into a batch that is nearly full.
    lane_of: Vec<u16>,
    sub_aisles: Vec<SubAisle<T>>,
    orders: Rows<T>,
    /// For each pair of ranks, the widest gap that each order leaves between them.
    widest: Option<Arc<Rows<T>>>,
    /// The pairs of ranks that enclose the current batch's gaps.
    batch_gaps: Vec<(u32, u32)>,
    results: Memo<T>,
    /// The lanes of the candidates whose tours are not known.
    missing: Vec<u16>,
    /// For each group of [`VECTOR_BYTES`], whether one of its lanes is missing.
    wanted: Vec<bool>,
    /// Like `orders`, for candidates that are too scattered to be priced in their own lanes.
    gathered: Rows<T>,
}

#[inline(always)]
fn pair_index(front: usize, back: usize) -> usize {
    (back.wrapping_mul(back.wrapping_sub(1)) >> 1).wrapping_add(front)
}

impl<T: Lane> Tables<T> {
    const GROUP: usize = VECTOR_BYTES / size_of::<T>();

    pub fn new(
        warehouse: &Warehouse,
        policy: Policy,
        picks: &Picks,
        orders: &[Order],
        level: Level,
        table_bytes: usize,
    ) -> Self {
        let gap_rule = match policy {
            Policy::Optimal | Policy::LargestGap => GapRule::Largest,
            Policy::Midpoint => GapRule::Middle,
            _ => GapRule::None,
        };
        let mut by_weight: Vec<usize> = (0..orders.len()).collect();
        by_weight.sort_by_key(|&order| orders[order].weight);
        let mut lane_of = vec![0; orders.len()];
        by_weight.iter().zip(0..).for_each(|(&order, lane)| lane_of[order] = lane);
        let lanes = orders.len().next_multiple_of(Self::GROUP);

        let mut most_picks = vec![1; picks.sub_aisles.len()];
        for same in picks.ranks.iter().flat_map(|ranks| ranks.chunk_by(|a, b| a.0 == b.0)) {
            most_picks[same[0].0] = same.len().max(most_picks[same[0].0]);
        }
        let (mut rows, mut gap_rows, mut points) = (0, 0, 0);
        let mut sub_aisles = Vec::new();
        for (sub_aisle, most_picks) in picks.sub_aisles.iter().zip(most_picks) {
            let count = match gap_rule {
                GapRule::None => 2,
                GapRule::Middle => 4,
                GapRule::Largest => 1 + most_picks,
            };
            sub_aisles.push(SubAisle {
                length: T::narrow(sub_aisle.length()),
                rows: rows..rows + count,
                first_gap_row: gap_rows,
                batch_first: T::default(),
                batch_last: T::default(),
                batch_gaps: 0..0,
            });
            rows += count;
            gap_rows += pair_index(0, sub_aisle.ordinates.len());
            points += sub_aisle.ordinates.len();
        }

        let layout = Layout::new(warehouse, policy, &picks.aisles);
        let gathered = Rows::new(if layout.registers() > 0 { rows } else { 0 }, lanes);
        let mut tables = Self {
            layout,
            gap_rule,
            lane_of,
            sub_aisles,
            orders: Rows::new(rows, lanes),
            widest: None,
            batch_gaps: vec![(0, 0); points],
            results: Memo::new(lanes),
            missing: Vec::new(),
            wanted: vec![false; lanes / Self::GROUP],
            gathered,
        };
        tables.fill_orders(picks);
        if gap_rule == GapRule::Largest && gap_rows * lanes * size_of::<T>() <= table_bytes {
            let mut widest = Rows::new(gap_rows, lanes);
            dispatch!(level, simd => tables.fill_widest(simd, picks, &mut widest));
            tables.widest = Some(Arc::new(widest));
        }
        tables
    }

    fn fill_orders(&mut self, picks: &Picks) {
        for (ranks, &lane) in picks.ranks.iter().zip(&self.lane_of) {
            let mut rest = &ranks[..];
            for (index, sub_aisle) in picks.sub_aisles.iter().enumerate() {
                let own;
                (own, rest) = rest.split_at(rest.partition_point(|rank| rank.0 == index));
                let length = sub_aisle.length();
                let ordinates = own.iter().map(|&(_, rank)| sub_aisle.ordinates[rank]);
                let mut rows = self.sub_aisles[index].rows.clone();
                let mut put =
                    |value| rows.next().map(|row| self.orders.set(row, lane.into(), value));
                put(ordinates.clone().next_back().unwrap_or(-1));
                if self.gap_rule == GapRule::Middle {
                    put(ordinates.clone().next().unwrap_or(length));
                    put(ordinates.clone().rfind(|y| 2 * y <= length).unwrap_or(0));
                    put(ordinates.clone().find(|y| 2 * y > length).unwrap_or(length));
                }
                ordinates.chain(std::iter::repeat(length)).map_while(put).count();
            }
        }
    }

    #[inline(always)]
    fn fill_widest<S: Simd>(&self, simd: S, picks: &Picks, widest: &mut Rows<T>) {
        for (sub_aisle, points) in self.sub_aisles.iter().zip(&picks.sub_aisles) {
            for (back, &to) in points.ordinates.iter().enumerate() {
                for (front, &from) in points.ordinates[..back].iter().enumerate() {
                    let row = sub_aisle.first_gap_row + pair_index(front, back);
                    for lane in (0..widest.lanes).step_by(Vector::<T, S>::LEN) {
                        let gap = self.widest_between(simd, sub_aisle, from, to, lane);
                        widest.store::<S>(row, lane, gap);
                    }
                }
            }
        }
    }

    /// The widest gap that each order's picks leave between two ordinates.
    #[inline(always)]
    fn widest_between<S: Simd>(
        &self,
        simd: S,
        sub_aisle: &SubAisle<T>,
        from: Length,
        to: Length,
        lane: usize,
    ) -> Vector<T, S> {
        let from = Vector::<T, S>::splat(simd, T::narrow(from));
        let to = Vector::<T, S>::splat(simd, T::narrow(to));
        let (mut previous, mut widest) = (from, Vector::<T, S>::splat(simd, T::default()));
        for row in sub_aisle.rows.start + 1..sub_aisle.rows.end {
            let next = self.orders.load(simd, row, lane).max(from).min(to);
            widest = widest.max(next - previous);
            previous = next;
        }
        widest.max(to - previous)
    }

    /// Reads the current batch's extremes and gaps off its bit set. Returns the number of gaps.
    #[inline(always)]
    fn summarise_batch(&mut self, picks: &Picks) -> usize {
        let mut count = 0;
        for (sub_aisle, points) in self.sub_aisles.iter_mut().zip(&picks.sub_aisles) {
            let (start, back) = (count, points.ordinates.len() - 1);
            let mut previous = 0;
            picks.for_each_rank(points, |rank| {
                self.batch_gaps[count] = (previous as u32, rank as u32);
                count = count.wrapping_add(1);
                previous = rank;
            });
            self.batch_gaps[count] = (previous as u32, back as u32);
            count += 1;
            sub_aisle.batch_first = T::narrow(points.ordinates[self.batch_gaps[start].1 as usize]);
            sub_aisle.batch_last =
                T::narrow(if previous == 0 { -1 } else { points.ordinates[previous] });
            sub_aisle.batch_gaps = start..count;
            if self.gap_rule == GapRule::Middle {
                let ends_in_front =
                    |gap: &(u32, u32)| 2 * points.ordinates[gap.1 as usize] <= points.length();
                let middle = start + self.batch_gaps[start..count].partition_point(ends_in_front);
                sub_aisle.batch_gaps = middle..middle + 1;
            }
        }
        count
    }

    /// The batch united with each order of a vector, in one sub-aisle.
    #[inline(always)]
    pub fn union<S: Simd>(&self, simd: S, picks: &Picks, index: usize, lane: usize) -> Union<T, S> {
        let sub_aisle = &self.sub_aisles[index];
        let row = sub_aisle.rows.start;
        let gaps = &self.batch_gaps[sub_aisle.batch_gaps.clone()];
        let ordinate = |rank: u32| picks.sub_aisles[index].ordinates[rank as usize];
        let mut gap = Vector::<T, S>::splat(simd, T::default());
        match (self.gap_rule, &self.widest) {
            (GapRule::None, _) => {}
            (GapRule::Middle, _) => {
                let from =
                    self.orders.load(simd, row + 2, lane).max(T::narrow(ordinate(gaps[0].0)));
                let to = self.orders.load(simd, row + 3, lane).min(T::narrow(ordinate(gaps[0].1)));
                gap = to - from;
            }
            // Each gap of the union lies within one of the batch's.
            (GapRule::Largest, Some(widest)) => {
                for &(front, back) in gaps {
                    let pair = pair_index(front as usize, back as usize);
                    gap = gap.max(widest.load(
                        simd,
                        sub_aisle.first_gap_row.wrapping_add(pair),
                        lane,
                    ));
                }
            }
            (GapRule::Largest, None) => {
                for &(front, back) in gaps {
                    let (from, to) = (ordinate(front), ordinate(back));
                    gap = gap.max(self.widest_between(simd, sub_aisle, from, to, lane));
                }
            }
        }
        let last = self.orders.load(simd, row, lane).max(sub_aisle.batch_last);
        let first = self.orders.load(simd, row + 1, lane).min(sub_aisle.batch_first);
        Union::new(simd, sub_aisle.length, first, last, gap)
    }

    #[inline(always)]
    pub fn evaluate<S: Simd>(
        &mut self,
        simd: S,
        picks: &mut Picks,
        exactly: bool,
        candidates: &[OrderIndex],
        lengths: &mut Vec<Length>,
    ) -> usize {
        let row = exactly.then(|| self.results.row(&picks.orders)).flatten();
        let (start, mut work) = (row.unwrap_or(0), 30 + 2 * candidates.len());
        let lanes = candidates.iter().map(|&order| self.lane_of[usize::from(order)]);
        let known = &self.results.cells[start..];
        self.missing.clear();
        self.missing
            .extend(lanes.filter(|&lane| row.is_none() || known[usize::from(lane)].into() < 0));
        if !self.missing.is_empty() {
            picks.unite();
            work += self.compute(simd, picks, exactly, start);
        }
        let known = &self.results.cells[start..];
        lengths.clear();
        lengths.extend(
            candidates
                .iter()
                .map(|&order| known[usize::from(self.lane_of[usize::from(order)])].into()),
        );
        work
    }

    /// Fills at least the missing lanes of a row of results. Returns the work, which does not depend
    /// on the width of the vectors.
    #[inline(always)]
    fn compute<S: Simd>(&mut self, simd: S, picks: &Picks, exactly: bool, start: usize) -> usize {
        let gaps = self.summarise_batch(picks);
        for &lane in &self.missing {
            self.wanted[usize::from(lane) / Self::GROUP] = true;
        }
        let mut groups = self.wanted.iter().filter(|&&wanted| wanted).count();
        let mut registers = vec![
            Vector::<T, S>::splat(simd, T::default());
            if exactly { self.layout.registers() } else { 0 }
        ];
        let work = if exactly { self.layout.work } else { 4 * self.sub_aisles.len() };
        let rows = self.sub_aisles.last().map_or(0, |last| last.rows.end);
        let (packed, gathering) =
            (self.missing.len().div_ceil(Self::GROUP), rows * self.missing.len() / 2);
        let gathers = self.layout.registers() > 0
            && groups.saturating_sub(packed) * (gaps + work) > gathering;
        let (mut widest, mut scattered) = (None, Vec::new());
        if gathers {
            self.gather(rows);
            (widest, groups) = (self.widest.take(), packed);
            self.wanted.fill(false);
            self.wanted[..packed].fill(true);
            scattered.resize(packed * Self::GROUP, T::default());
        }
        for group in 0..self.wanted.len() {
            if !std::mem::take(&mut self.wanted[group]) {
                continue;
            }
            for lane in
                (group * Self::GROUP..(group + 1) * Self::GROUP).step_by(Vector::<T, S>::LEN)
            {
                let source = BatchVector { simd, tables: self, picks, lane };
                let tours = match exactly {
                    true => kernels::tour_lengths(&self.layout, &source, &mut registers),
                    false => kernels::lower_bounds(&self.layout, &source),
                };
                let cells =
                    if gathers { &mut scattered[..] } else { &mut self.results.cells[start..] };
                tours.store_slice(&mut cells[lane..][..Vector::<T, S>::LEN]);
            }
        }
        if gathers {
            for (&lane, &length) in self.missing.iter().zip(&scattered) {
                self.results.cells[start + usize::from(lane)] = length;
            }
            std::mem::swap(&mut self.orders, &mut self.gathered);
            self.widest = widest;
        }
        let recursions = groups * (gaps + work) / 2;
        3 * (gaps + recursions) + registers.len() + 2 * gathering * usize::from(gathers)
    }

    /// Copies the missing lanes into the first lanes of other rows, which take the place of `orders`.
    fn gather(&mut self, rows: usize) {
        for row in 0..rows {
            let (from, to) = (self.orders.index(row, 0), self.gathered.index(row, 0));
            let (from, to) = (&self.orders.cells[from..], &mut self.gathered.cells[to..]);
            for (cell, &lane) in to.iter_mut().zip(&self.missing) {
                *cell = from[usize::from(lane)];
            }
        }
        std::mem::swap(&mut self.orders, &mut self.gathered);
    }
}

/// The batch plus each order of the vector that starts at a lane.
struct BatchVector<'a, T: Lane, S> {
    simd: S,
    tables: &'a Tables<T>,
    picks: &'a Picks,
    lane: usize,
}

impl<T: Lane, S: Simd> Source<T, S> for BatchVector<'_, T, S> {
    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    #[inline(always)]
    fn sub_aisle(&self, index: usize) -> Union<T, S> {
        self.tables.union(self.simd, self.picks, index, self.lane)
    }
}
