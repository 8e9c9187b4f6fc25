//! The model in the words of the specification.

use pickproof_instances::{Layout, Length, Point, Policy, StorageAssignment, Warehouse};

use crate::problems::storage::aisles::Coefficients;
use crate::problems::storage::tests::brute_force::lists;
use crate::problems::storage::{AisleCut, AisleExpression, AisleRule, Merge};
use crate::testing::all_lists;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Skips,
    Returns,
    Crosses,
}
use Mode::{Crosses, Returns, Skips};

pub enum Column {
    /// `modes` and `reaches` are by group.
    Filling { aisle: usize, counts: Vec<usize>, modes: Vec<Mode>, reaches: Vec<Length> },
    /// `modes` is by aisle, and `length` is the cost for one order.
    Outline { group: usize, modes: Vec<Mode>, length: Length },
}

pub struct Plain<'a> {
    pub instance: &'a StorageAssignment,
    pub merge: &'a Merge,
    pub points: &'a [Point],
    warehouse: &'a Warehouse,
    policy: Policy,
}

impl<'a> Plain<'a> {
    pub fn new(instance: &'a StorageAssignment, merge: &'a Merge) -> Self {
        let Layout::Aisles { warehouse, policy, points } = instance.layout() else { panic!() };
        Self { instance, merge, points, warehouse, policy: *policy }
    }

    pub fn articles(&self, group: usize) -> &[usize] {
        &self.instance.orders()[self.merge.groups[group][0]].articles
    }

    pub fn needs(&self, group: usize, class: usize) -> bool {
        self.articles(group).contains(&self.merge.classes[class][0])
    }

    fn depth(&self, location: usize) -> Length {
        let y = self.points[location].y;
        if self.warehouse.depot().cross_aisle == 0 { y } else { self.warehouse.depth() - y }
    }

    pub fn deepest(&self, aisle: usize, locations: impl Iterator<Item = usize>) -> Option<Length> {
        locations.filter(|&at| self.points[at].aisle == aisle).map(|at| self.depth(at)).max()
    }

    fn slots(&self, aisle: usize) -> Vec<Length> {
        let mut slots = Vec::new();
        for at in (0..self.points.len()).filter(|&at| self.points[at].aisle == aisle) {
            let fixed = self.instance.articles().iter().filter(|a| a.fixed_at == Some(at)).count();
            slots.extend(vec![self.depth(at); self.instance.locations()[at].capacity - fixed]);
        }
        slots.sort_unstable();
        slots
    }

    /// The filling in which the groups outside the sequence cross, if there is one.
    pub fn filling(&self, aisle: usize, counts: &[usize], sequence: &[usize]) -> Option<Column> {
        let (slots, groups) = (self.slots(aisle), self.merge.groups.len());
        if counts.iter().sum::<usize>() > slots.len()
            || self.policy == Policy::Return && sequence.len() < groups
        {
            return None;
        }
        let (mut modes, mut reaches) = (vec![Crosses; groups], vec![0; groups]);
        for (turn, &group) in sequence.iter().enumerate() {
            let needed = |&class: &usize| sequence[..=turn].iter().any(|&g| self.needs(g, class));
            let j: usize = (0..counts.len()).filter(needed).map(|class| counts[class]).sum();
            let fixed =
                self.articles(group).iter().filter_map(|&a| self.instance.articles()[a].fixed_at);
            let fixed = self.deepest(aisle, fixed);
            modes[group] = if j == 0 && fixed.is_none() { Skips } else { Returns };
            reaches[group] = fixed.unwrap_or(0).max(if j == 0 { 0 } else { slots[j - 1] });
        }
        Some(Column::Filling { aisle, counts: counts.to_vec(), modes, reaches })
    }

    fn outline(&self, group: usize, modes: Vec<Mode>) -> Option<Column> {
        let (xs, depot, l) =
            (self.warehouse.aisles(), self.warehouse.depot(), self.warehouse.depth());
        let entered: Vec<_> = (0..xs.len()).filter(|&a| modes[a] != Skips).collect();
        let (&first, &last, n) = (entered.first()?, entered.last()?, entered.len());
        let u = modes.iter().filter(|&&mode| mode == Crosses).count() as Length;
        let e = l - (0..self.points.len()).map(|at| self.depth(at)).max()?;
        let w = 2 * l + (u - 2) * l.min(2 * e);
        let snakes = entered.iter().all(|&a| (modes[a] == Returns) == (a == last && n % 2 == 1));
        let (allowed, v) = match self.policy {
            _ if n == 1 || self.policy == Policy::Return => (u == 0, 0),
            Policy::SShape => (snakes, u * l),
            Policy::Midpoint | Policy::LargestGap => {
                ([modes[first], modes[last]] == [Crosses; 2], w)
            }
            _ => (u != 1, if u == 0 { 0 } else { w }),
        };
        let length = 2 * depot.spur + 2 * (xs[last].max(depot.x) - xs[first].min(depot.x)) + v;
        allowed.then_some(Column::Outline { group, modes, length })
    }

    pub fn columns(&self, block: usize) -> Vec<Column> {
        let (aisles, groups) = (self.warehouse.aisles().len(), self.merge.groups.len());
        if let Some(group) = block.checked_sub(aisles) {
            let modes =
                |list: Vec<usize>| list.iter().map(|&i| [Skips, Returns, Crosses][i]).collect();
            let all = all_lists(vec![3; aisles]).into_iter();
            return all.filter_map(|list| self.outline(group, modes(list))).collect();
        }
        let counts = all_lists(self.merge.classes.iter().map(|class| class.len() + 1));
        let mut columns = Vec::new();
        for sequence in (0..=groups).flat_map(|count| lists(&vec![1; groups], count, |_, _| true)) {
            columns
                .extend(counts.iter().filter_map(|counts| self.filling(block, counts, &sequence)));
        }
        columns
    }

    pub fn cost(&self, column: &Column) -> Length {
        let weight = |group: usize| self.merge.groups[group].len() as Length;
        match column {
            Column::Filling { reaches, .. } => {
                (0..reaches.len()).map(|g| 2 * weight(g) * reaches[g]).sum()
            }
            Column::Outline { group, length, .. } => weight(*group) * length,
        }
    }

    pub fn coefficient(&self, row: Coefficients, column: &Column) -> i64 {
        let has = |set: u16, aisle: usize| set >> aisle & 1 == 1;
        let needing = |class| (0..self.merge.groups.len()).filter(move |&g| self.needs(g, class));
        let sign = if matches!(column, Column::Outline { .. }) { 1 } else { -1 };
        match (row, column) {
            (Coefficients::Class(class), Column::Filling { counts, .. }) => counts[class] as i64,
            (Coefficients::Enters { group, aisle }, _) => {
                sign * i64::from(column.mode(group, aisle).is_some_and(|mode| mode != Skips))
            }
            (Coefficients::Crosses { group, aisle }, _) => {
                sign * i64::from(column.mode(group, aisle) == Some(Crosses))
            }
            (Coefficients::Cut(cut), Column::Filling { aisle, counts, modes, .. }) => {
                let all_cross = needing(cut.class).all(|group| modes[group] == Crosses);
                let counted = has(if all_cross { cut.crossed } else { cut.front }, *aisle);
                -i64::from(counted) * counts[cut.class] as i64
            }
            (Coefficients::Cut(cut), Column::Outline { group, modes, .. })
                if cut.group == *group =>
            {
                let AisleCut { class, front, crossed, .. } = cut;
                let counts = |a: usize| match modes[a] {
                    Skips => false,
                    Returns => has(front, a),
                    Crosses => has(crossed, a) || has(front, a) && needing(class).count() > 1,
                };
                i64::from((0..modes.len()).any(counts)) * self.merge.classes[class].len() as i64
            }
            (
                Coefficients::Expression(AisleExpression::Visitors { entered, crossed }),
                Column::Outline { modes, .. },
            ) => {
                let counts = |a| {
                    has(entered, a) && modes[a] != Skips || has(crossed, a) && modes[a] == Crosses
                };
                i64::from((0..modes.len()).any(counts))
            }
            (
                Coefficients::Expression(AisleExpression::Reaching { aisle, depth }),
                Column::Filling { aisle: own, modes, reaches, .. },
            ) if aisle == *own => (0..modes.len())
                .filter(|&g| modes[g] == Returns && reaches[g] >= depth)
                .count() as i64,
            _ => 0,
        }
    }
}

impl Column {
    /// The group's mode in the aisle, if the column has a say in it.
    pub fn mode(&self, g: usize, a: usize) -> Option<Mode> {
        match self {
            Self::Filling { aisle, modes, .. } => (*aisle == a).then(|| modes[g]),
            Self::Outline { group, modes, .. } => (*group == g).then(|| modes[a]),
        }
    }

    pub fn obeys(&self, rule: AisleRule, value: bool) -> bool {
        let own = match (rule, self) {
            (AisleRule::Enters { group, aisle }, _) => {
                self.mode(group, aisle).map(|mode| mode != Skips)
            }
            (AisleRule::Crosses { group, aisle }, _) => {
                self.mode(group, aisle).map(|mode| mode == Crosses)
            }
            (AisleRule::Circles { group }, Self::Outline { group: own, modes, .. }) => {
                (group == *own).then(|| modes.contains(&Crosses))
            }
            (AisleRule::Circles { group }, Self::Filling { modes, .. }) => {
                (modes[group] == Crosses).then_some(true)
            }
            (
                AisleRule::Holds { class, aisle, count },
                Self::Filling { aisle: own, counts, .. },
            ) => (aisle == *own).then(|| counts[class] >= count),
            (AisleRule::Holds { .. }, Self::Outline { .. }) => None,
        };
        own.is_none_or(|own| own == value)
    }
}
