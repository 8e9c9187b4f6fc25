//! The preconditions of the model, and what it takes from the instance.

use std::iter::repeat_n;

use pickproof_instances::{Layout, Length, StorageAssignment};
use pickproof_proof::{Total, abs};

use super::{AislesModel, outlines};
use crate::problems::storage::Merge;
use crate::problems::storage::lengths::{self, Lengths};
use crate::problems::storage::merge::{Merged, total_over};
use crate::problems::storage::places::require_places;

const MAX_AISLES: usize = 10;
const MAX_GROUPS: usize = 16;
/// The most states of the recursion over one aisle's fillings. Each takes 16 bytes.
const MAX_STATES: u64 = 1 << 25;

pub(super) struct Class {
    pub size: usize,
    /// A bit for each group that needs the class.
    pub groups: usize,
}

pub(super) struct Group {
    /// The number of orders.
    pub weight: i64,
    /// For each aisle, the greatest depth of the group's fixed locations there.
    pub fixed: Vec<Option<Length>>,
}

impl AislesModel {
    pub fn new(instance: &StorageAssignment, merge: &Merge) -> Result<Self, String> {
        let merged = Merged::new(instance, merge)?;
        let Layout::Aisles { warehouse, policy, points } = instance.layout() else {
            return Err("the model needs a warehouse with aisles".to_owned());
        };
        let (blocks, aisles) = (warehouse.blocks(), warehouse.aisles().len());
        require!(blocks == 1, "the model needs one block, not {blocks}");
        require!(aisles <= MAX_AISLES, "there are over {MAX_AISLES} aisles");
        require!(merged.groups.len() <= MAX_GROUPS, "there are over {MAX_GROUPS} groups");
        let mut places = require_places(instance)?;
        let front = warehouse.cross_aisles()[warehouse.depot().cross_aisle];
        let depth = |location: usize| abs(checked!(points[location].y - front));

        let mut classes = Vec::new();
        for (number, class) in merged.classes.iter().enumerate() {
            require!(class.loose.is_empty(), "a loose order has the article of class {number}");
            classes.push(Class { size: class.size, groups: 0 });
        }
        let mut groups = Vec::new();
        for (number, group) in merged.groups.iter().enumerate() {
            let alike = group.orders.len() == 1;
            require!(alike, "the orders of group {number} do not have the same fixed locations");
            // A group has each class that it needs in full.
            let in_classes = group.needs.iter().map(|&class| classes[class].size).total();
            let complete = in_classes == group.articles.len();
            require!(complete, "a free article of group {number} is in no class");
            group.needs.iter().for_each(|&class| classes[class].groups |= 1 << number);
            let mut fixed = vec![None; aisles];
            for &location in group.orders.keys().flatten() {
                let deepest = &mut fixed[points[location].aisle];
                *deepest = Some(depth(location)).max(*deepest);
            }
            groups.push(Group { weight: group.orders.values().copied().total(), fixed });
        }

        // No filling uses more slots than the classes have articles.
        let articles = classes.iter().map(|class| class.size).total();
        let mut slots = vec![Vec::new(); aisles];
        places.sort_by_key(|place| depth(place.location));
        for place in places {
            let slots = &mut slots[points[place.location].aisle];
            let room = place.room.min(checked!(articles - slots.len()));
            slots.extend(repeat_n(depth(place.location), room));
            let states = checked!((slots.len() as u64 + 1) << groups.len());
            require!(
                states <= MAX_STATES,
                "an aisle has over {MAX_STATES} states, the checker's limit"
            );
        }

        let mut lengths = Lengths::new(instance.layout());
        let constant = total_over(&merged.constant, |fixed| lengths.of(fixed.iter().copied()));
        let margin = checked!(warehouse.depth() - (0..points.len()).map(depth).max().unwrap_or(0));
        let outlines = outlines::list(warehouse, *policy, margin);
        let grid = lengths::grid(instance.layout());
        Ok(Self { policy: *policy, classes, groups, slots, outlines, constant, grid })
    }
}
