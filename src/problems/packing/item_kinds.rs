//! An instance's items, merged into kinds and put in the order of the pricer.

use std::cmp::Reverse;

use num_integer::gcd;
use pickproof_instances::{BinPacking, Variant};
use pickproof_pricing::packing::{CostSegment, Kind, KindIndex, PackingData, Pattern, Section};
use rustc_hash::FxHashMap;

use super::cliques;

/// Each pattern with the number of its bins.
pub type Bins = Vec<(Pattern, i64)>;

#[derive(Clone)]
pub struct ItemKinds<'a> {
    pub instance: &'a BinPacking,
    pub data: PackingData,
    /// For each kind, the positions of its items and the number of its row. Certificates name a
    /// kind by its row.
    pub items: Vec<Vec<usize>>,
    pub rows: Vec<usize>,
    /// For each row, its kind.
    pub kinds: Vec<usize>,
    /// A bin's cost by its size, and for each section. With setups, the sections are the classes.
    pub lines: Vec<CostSegment>,
    pub section_costs: Vec<i64>,
    /// If due dates count: the distinct ones, rising, each with the end of the kinds due by then.
    pub due_dates: Vec<(i64, usize)>,
}

/// What the items of one kind share.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    weight: i64,
    /// The group, the class or the due date.
    label: Option<i64>,
    /// The item's own position, if it is in a pair of conflict.
    alone: Option<usize>,
}

fn keys(instance: &BinPacking, with_due_dates: bool) -> Vec<Key> {
    let plain =
        |item: &pickproof_instances::Item| Key { weight: item.weight, label: None, alone: None };
    let mut keys: Vec<Key> = instance.items().iter().map(plain).collect();
    match instance.variant() {
        Variant::Conflicts { groups, pairs } => {
            for (group, label) in groups.iter().zip(0..) {
                group.iter().for_each(|&item| keys[item].label = Some(label));
            }
            pairs.iter().flatten().for_each(|&item| keys[item].alone = Some(item));
        }
        Variant::Setups { class_of, .. } => {
            keys.iter_mut().zip(class_of).for_each(|(key, &class)| key.label = Some(class as i64));
        }
        Variant::DueDates { due, .. } if with_due_dates => {
            keys.iter_mut().zip(due).for_each(|(key, &due)| key.label = Some(due));
        }
        _ => {}
    }
    keys
}

impl<'a> ItemKinds<'a> {
    pub fn new(instance: &'a BinPacking, with_due_dates: bool) -> Self {
        let (mut known, mut merged) = (FxHashMap::default(), Vec::<(Key, Vec<usize>)>::new());
        let mut row_of_item = Vec::new();
        for (item, key) in keys(instance, with_due_dates).into_iter().enumerate() {
            let row = *known.entry(key).or_insert(merged.len());
            merged.resize_with(merged.len().max(row + 1), || (key, Vec::new()));
            merged[row].1.push(item);
            row_of_item.push(row);
        }
        let demand =
            |row: usize| merged[row].1.iter().map(|&item| instance.items()[item].count).sum();
        let mut labels: Vec<Option<i64>> = merged.iter().map(|(key, _)| key.label).collect();
        let mut conflicts = vec![Vec::new(); merged.len()];
        if let Variant::Conflicts { groups, pairs } = instance.variant() {
            for [a, b] in pairs.iter().map(|pair| pair.map(|item| row_of_item[item])) {
                conflicts[a].push(b as KindIndex);
                conflicts[b].push(a as KindIndex);
            }
            conflicts.iter_mut().for_each(|others| others.sort_unstable());
            // A clique of single copies acts as one more group, which the pricer's table can use.
            let free = |row: usize| labels[row].is_none() && demand(row) == 1;
            let cliques = cliques::partition(&conflicts, free);
            for (clique, label) in cliques.into_iter().zip(groups.len() as i64..) {
                clique.into_iter().for_each(|row| labels[row] = Some(label));
            }
        }

        let mut rows = Vec::from_iter(0..merged.len());
        rows.sort_by_key(|&row| (labels[row].unwrap_or(i64::MAX), Reverse(merged[row].0.weight)));
        let mut kinds = vec![0; rows.len()];
        rows.iter().enumerate().for_each(|(kind, &row)| kinds[row] = kind);
        let labels: Vec<Option<i64>> = rows.iter().map(|&row| labels[row]).collect();
        let (sections, section_costs) = sections(instance.variant(), &labels);
        let placed = sections.iter().enumerate();
        let placed = placed.flat_map(|(at, own)| own.kinds.clone().map(move |kind| (kind, at)));
        let kind = |(kind, section): (usize, usize)| Kind {
            weight: merged[rows[kind]].0.weight,
            demand: demand(rows[kind]),
            section,
        };
        let renumbered = |&row: &usize| {
            let others = conflicts[row].iter().map(|&other| kinds[other as usize] as KindIndex);
            let mut others: Vec<KindIndex> = others.collect();
            others.sort_unstable();
            others
        };
        let data = PackingData {
            capacity: instance.capacity(),
            kinds: placed.map(kind).collect(),
            conflicts: rows.iter().map(renumbered).collect(),
            sections,
        };
        let due_dates = runs(&labels).filter(|_| with_due_dates);
        Self {
            instance,
            lines: lines(instance.variant(), &data),
            data,
            items: rows.iter().map(|&row| std::mem::take(&mut merged[row].1)).collect(),
            due_dates: due_dates.filter_map(|(due, kinds)| Some((due?, kinds.end))).collect(),
            rows,
            kinds,
            section_costs,
        }
    }

    pub fn has_setups(&self) -> bool {
        matches!(self.instance.variant(), Variant::Setups { .. })
    }

    /// Whether all bins cost the same.
    pub fn is_uniform(&self) -> bool {
        self.lines.iter().all(|line| line.slope == 0)
            && self.section_costs.iter().all(|&cost| cost == 0)
    }

    pub fn grid(&self) -> i64 {
        let costs = match self.instance.variant() {
            Variant::Concave { costs } => costs,
            _ => &self.section_costs,
        };
        costs.iter().copied().fold(self.size_cost(1), gcd)
    }

    /// The line of the costs for bins of a size.
    pub fn line(&self, size: i64) -> &CostSegment {
        &self.lines[self.lines.partition_point(|line| *line.sizes.end() < size)]
    }

    /// What a bin of a size costs before any setup.
    pub fn size_cost(&self, size: i64) -> i64 {
        let line = self.line(size);
        line.fixed + line.slope * size
    }

    pub fn cost(&self, pattern: &Pattern) -> i64 {
        let setups = self.data.active(pattern).map(|section| self.section_costs[section]);
        self.size_cost(pattern.size()) + setups.sum::<i64>()
    }

    pub fn total_cost(&self, bins: &Bins) -> i64 {
        bins.iter().map(|(pattern, count)| self.cost(pattern) * count).sum()
    }

    pub fn demands(&self) -> Vec<i64> {
        self.data.kinds.iter().map(|kind| kind.demand).collect()
    }

    /// The position of a kind's due date among [`Self::due_dates`].
    pub fn due_position(&self, kind: usize) -> usize {
        self.due_dates.partition_point(|&(_, end)| end <= kind)
    }

    /// The lateness of bins in their best order, which is by their first kinds.
    pub fn lateness(&self, bins: &Bins) -> i64 {
        let mut counts = vec![0; self.due_dates.len()];
        for (pattern, count) in bins {
            pattern.first().into_iter().for_each(|kind| counts[self.due_position(kind)] += count);
        }
        let late = counts.iter().zip(&self.due_dates).scan(0, |period, (count, (due, _))| {
            *period += count;
            Some(*period - due)
        });
        late.max().unwrap_or(0)
    }

    /// A kind that fits no bin.
    pub fn stranded(&self) -> Option<usize> {
        self.kinds.iter().copied().find(|&kind| self.data.most_copies(kind) == 0)
    }
}

/// Each label with the neighbouring kinds that have it.
fn runs(labels: &[Option<i64>]) -> impl Iterator<Item = (Option<i64>, std::ops::Range<usize>)> {
    labels.chunk_by(|a, b| a == b).scan(0, |end, run| {
        *end += run.len();
        Some((run[0], *end - run.len()..*end))
    })
}

/// The sections for rising labels, and their costs.
fn sections(variant: &Variant, labels: &[Option<i64>]) -> (Vec<Section>, Vec<i64>) {
    match variant {
        Variant::Setups { classes, .. } => {
            let start = |class: i64| labels.partition_point(|&label| label < Some(class));
            let section = |(setup, class): (&pickproof_instances::SetupClass, i64)| {
                let kinds = start(class)..start(class + 1);
                (Section { kinds, setup: setup.weight, exclusive: false }, setup.cost)
            };
            classes.iter().zip(0..).map(section).unzip()
        }
        Variant::Conflicts { .. } => runs(labels)
            .map(|(label, kinds)| (Section { kinds, setup: 0, exclusive: label.is_some() }, 0))
            .unzip(),
        _ => (vec![Section { kinds: 0..labels.len(), setup: 0, exclusive: false }], vec![0]),
    }
}

/// The linear pieces of a bin's cost, for the sizes that a bin can have.
fn lines(variant: &Variant, data: &PackingData) -> Vec<CostSegment> {
    let flat = |fixed| vec![CostSegment { fixed, slope: 0, sizes: 0..=i64::MAX }];
    let costs = match variant {
        Variant::Concave { costs } => costs,
        Variant::Setups { bin_cost, .. } => return flat(*bin_cost),
        _ => return flat(1),
    };
    let (mut room, mut largest) = (data.capacity, 0);
    for kind in (0..data.kinds.len()).rev() {
        let copies = data.copies_within(kind, room);
        (room, largest) = (room - copies * data.kinds[kind].weight, largest + copies);
    }
    let cost = |size: i64| if size == 0 { 0 } else { costs[(size as usize).min(costs.len()) - 1] };
    let mut lines: Vec<CostSegment> = Vec::new();
    // The cost of one item lies on the line to the cost of two as well.
    for size in 2..=largest.clamp(2, costs.len() as i64 + 1) {
        let slope = cost(size) - cost(size - 1);
        match lines.last_mut() {
            Some(last) if last.slope == slope => continue,
            Some(last) => last.sizes = *last.sizes.start()..=size - 1,
            None => {}
        }
        let sizes = if lines.is_empty() { 0 } else { size }..=i64::MAX;
        lines.push(CostSegment { fixed: cost(size) - slope * size, slope, sizes });
    }
    lines
}
