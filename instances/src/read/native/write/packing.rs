//! The keys of the bin packing problems.

use serde_json::json;

use super::{inline, one_a_line};
use crate::{BinPacking, Item, Setup, Variant};

pub(super) fn entries(packing: &BinPacking) -> Vec<String> {
    let weight = |units| packing.weight_scale().to_decimal(units);
    let cost = |units: &i64| packing.cost_scale().to_decimal(*units);
    let mut entries = vec![format!(r#""capacity": {}"#, weight(packing.capacity()))];
    match packing.variant() {
        Variant::Classic | Variant::Conflicts { .. } => {}
        Variant::Concave { costs } => {
            entries.push(format!(r#""bin_costs": {}"#, inline(costs.iter().map(cost))));
        }
        Variant::Setups { bin_cost, classes, .. } => {
            let class = |Setup { id, weight: own, cost: price }: &Setup| {
                let (id, own, price) = (json!(id), weight(*own), cost(price));
                format!(r#"{{"id": {id}, "weight": {own}, "cost": {price}}}"#)
            };
            entries.push(format!(r#""bin_cost": {}"#, cost(bin_cost)));
            entries.push(one_a_line("classes", classes.iter().map(class)));
        }
        Variant::DueDates { bin_cost, lateness_cost, .. } => {
            entries.push(format!(r#""bin_cost": {}"#, cost(bin_cost)));
            entries.push(format!(r#""lateness_cost": {}"#, cost(lateness_cost)));
        }
    }

    let item = |(Item { id, weight: own, count }, added): (&Item, String)| {
        let count = if *count > 1 { format!(r#", "count": {count}"#) } else { String::new() };
        format!(r#"{{"id": {}, "weight": {}{count}{added}}}"#, json!(id), weight(*own))
    };
    entries.push(one_a_line("items", packing.items().iter().zip(added_keys(packing)).map(item)));
    match packing.variant() {
        Variant::Conflicts { pairs, .. } if !pairs.is_empty() => {
            let id = |&item: &usize| json!(packing.items()[item].id);
            let pairs = pairs.iter().map(|pair| inline(pair.iter().map(id)));
            entries.push(one_a_line("conflicts", pairs));
        }
        _ => {}
    }
    entries
}

/// What the variant adds to each item. Groups are named by their positions.
fn added_keys(packing: &BinPacking) -> Vec<String> {
    let mut added = vec![String::new(); packing.items().len()];
    match packing.variant() {
        Variant::Classic | Variant::Concave { .. } => added,
        Variant::Conflicts { groups, .. } => {
            for (name, group) in groups.iter().enumerate() {
                group.iter().for_each(|&item| added[item] = format!(r#", "group": {name}"#));
            }
            added
        }
        Variant::Setups { classes, class_of, .. } => {
            let key = |&class: &usize| format!(r#", "class": {}"#, json!(classes[class].id));
            class_of.iter().map(key).collect()
        }
        Variant::DueDates { due, .. } => {
            due.iter().map(|due| format!(r#", "due": {due}"#)).collect()
        }
    }
}
