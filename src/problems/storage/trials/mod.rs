//! Random instances, and their optima over all placements.

mod built;

use std::collections::BTreeSet;

use pickproof_instances::{Layout, StorageAssignment};
use serde_json::{Value, json};

use crate::soundness::subsets::cycles;
use crate::soundness::warehouse::{Floor, tours};
use crate::soundness::{Dice, Expected, Optimum, Trials, trials, with};
use crate::{Method, Policy, Problem, Report, Settings, StopReason};

trials!(StorageAssignment: storage_assignment);

impl Trials for StorageAssignment {
    fn random(_: Problem, dice: &mut Dice) -> Value {
        let capacities = Vec::from_iter((0..dice.size(6).max(1)).map(|_| {
            if dice.is_odd() { dice.one_of(&[0, 60_000]) } else { dice.one_of(&[1, 1, 1, 2, 2, 3]) }
        }));
        let location = |place, id: usize| with(with(place, "id", id), "capacity", capacities[id]);
        let ids = 0..capacities.len();
        let mut instance = if dice.chance(0.2) {
            let (lengths, nodes) = (dice.numbers(9), 0..=capacities.len());
            let mut entry =
                |from, to| if from == to { json!(0) } else { lengths.draw(dice, 0..=20) };
            let rows =
                nodes.clone().map(|from| Value::from_iter(nodes.clone().map(|to| entry(from, to))));
            let locations = Value::from_iter(ids.map(|id| location(json!({}), id)));
            json!({"distances": Value::from_iter(rows), "locations": locations})
        } else {
            let floor = match dice.chance(0.2) {
                true => Floor::random(dice, Policy::Return, 3, 9),
                false => Floor::with_any_policy(dice, 3, 9),
            };
            let locations = Value::from_iter(ids.map(|id| location(floor.place(dice), id)));
            floor.holding("locations", locations)
        };
        let count = dice.size(7).min(capacities.iter().sum::<usize>() + usize::from(dice.is_odd()));
        instance["articles"] = Value::from_iter((0..count).map(|id| {
            let fixed_at = dice.chance(0.12).then(|| dice.within(0..capacities.len()));
            json!({"id": id, "location": fixed_at})
        }));
        instance["orders"] = Value::from_iter((0..dice.size(8)).map(|id| {
            let articles = Vec::from_iter((0..count).filter(|_| dice.chance(0.35)));
            json!({"id": id, "articles": articles})
        }));
        instance
    }

    fn expected(_: Problem) -> Expected {
        Expected { search: true, pricing: true, cuts: true, infeasibility: true, baseline: true }
    }

    fn optimum(&self) -> Option<Optimum> {
        let lengths = match self.layout() {
            Layout::Aisles { warehouse, policy, points } => tours(warehouse, *policy, points),
            Layout::Matrix(distances) => {
                let node = |stop: Option<usize>| stop.map_or(0, |location| location + 1);
                cycles(distances.locations(), |from, to| distances.from(node(from))[node(to)])
            }
        };
        let case = Assignment {
            capacities: self.locations().iter().map(|location| location.capacity).collect(),
            fixed: self.articles().iter().map(|article| article.fixed_at).collect(),
            orders: self.orders().iter().map(|order| order.articles.clone()).collect(),
        };
        case.optimum(&lengths, &mut Vec::new()).map(Optimum::from)
    }

    fn has_compact_model(&self) -> bool {
        self.layout().warehouse().is_some()
    }

    /// The model `aisles` is a relaxation only for tours that could cross three aisles or more.
    fn may_leave_gap(&self, settings: &Settings, report: &Report) -> bool {
        let Layout::Aisles { policy, points, .. } = self.layout() else { return false };
        (settings.method, report.stop) == (Method::Aisles, StopReason::Stalled)
            && !matches!(policy, Policy::Return | Policy::SShape)
            && BTreeSet::from_iter(points.iter().map(|point| point.aisle)).len() > 2
    }
}

/// An instance without its layout.
struct Assignment {
    capacities: Vec<usize>,
    /// For each article, the location that it must have.
    fixed: Vec<Option<usize>>,
    orders: Vec<Vec<usize>>,
}

impl Assignment {
    /// The best way to place the other articles, given the tour length of each set of locations and
    /// the locations of the first articles.
    fn optimum(&self, lengths: &[i64], homes: &mut Vec<usize>) -> Option<i64> {
        let Some(fixed) = self.fixed.get(homes.len()) else {
            let visited = |order: &[usize]| order.iter().fold(0, |set, &own| set | 1 << homes[own]);
            return Some(self.orders.iter().map(|order| lengths[visited(order)]).sum());
        };
        let at = |location: usize| {
            let held = homes.iter().filter(|&&at| at == location).count();
            homes.push(location);
            let cost = (held < self.capacities[location]).then(|| self.optimum(lengths, homes));
            homes.pop();
            cost.flatten()
        };
        let allowed = fixed.map_or(0..self.capacities.len(), |own| own..own + 1);
        allowed.filter_map(at).min()
    }
}
