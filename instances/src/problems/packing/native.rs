//! The five bin packing problems in the native format.

use std::collections::BTreeMap;

use serde_json::json;

use super::data::{
    BinPacking, Item, MAX_CONFLICTS, MAX_COPIES, MAX_ITEMS, SetupClass, Variant, concave_table,
    lateness_costs,
};
use crate::json::{Names, Object, Value, inline, one_a_line};
use crate::text::Number;
use crate::{Decimal, Fault, Id, Problem, ReadOptions};

/// The keys that one level of the file has in all problems, and those that some problems add.
struct Keys {
    common: &'static [&'static str],
    added: &'static [(&'static str, Problem)],
}

const FILE_KEYS: Keys = Keys {
    common: &["format_version", "problem", "capacity", "items"],
    added: &[
        ("conflicts", Problem::ConflictPacking),
        ("bin_costs", Problem::ConcavePacking),
        ("bin_cost", Problem::SetupPacking),
        ("classes", Problem::SetupPacking),
        ("bin_cost", Problem::LatenessPacking),
        ("lateness_cost", Problem::LatenessPacking),
    ],
};

const ITEM_KEYS: Keys = Keys {
    common: &["id", "weight", "count"],
    added: &[
        ("group", Problem::ConflictPacking),
        ("class", Problem::SetupPacking),
        ("due", Problem::LatenessPacking),
    ],
};

impl Keys {
    fn of(&self, problem: Problem) -> Vec<&'static str> {
        let added = self.added.iter().filter(|entry| entry.1 == problem).map(|entry| entry.0);
        self.common.iter().copied().chain(added).collect()
    }

    /// Refuses any other key than those of the problem, and says so if it is another problem's.
    fn check<'a>(&self, object: Object<'a>, problem: Problem) -> Result<Object<'a>, Fault> {
        let known = self.of(problem);
        for (key, owner) in self.added.iter().filter(|entry| !known.contains(&entry.0)) {
            if let Some(value) = object.optional(key) {
                let known = known.join(", ");
                return Err(value.fault(format!(
                    "`{key}` is a key of {owner}, not of {problem}. Known here: {known}"
                )));
            }
        }
        object.with_keys(&known)
    }
}

pub fn read(file: Object, problem: Problem, options: &ReadOptions) -> Result<BinPacking, Fault> {
    let file = FILE_KEYS.check(file, problem)?;
    let capacity = file.replaceable("capacity", options.capacity, Value::positive)?;
    let objects = file.required("items")?.entries("an item", MAX_ITEMS)?;
    let objects = objects
        .map(|value| ITEM_KEYS.check(value.open_object()?, problem))
        .collect::<Result<Vec<_>, Fault>>()?;

    let mut names = Names::new("item", "items");
    let item = |object: &Object| {
        let id = names.add_or_number(object)?;
        let weight = object.required("weight")?.non_negative()?;
        let count = object.optional("count").map_or(Ok(1), |count| count.whole(1..=MAX_COPIES))?;
        Ok(Item { id, weight, count })
    };
    let items = objects.iter().map(item).collect::<Result<_, Fault>>()?;
    let variant = match problem {
        Problem::ConflictPacking => {
            Variant::Conflicts { groups: groups(&objects)?, pairs: pairs(&file, &names)? }
        }
        Problem::ConcavePacking => concave(file.required("bin_costs")?)?,
        Problem::SetupPacking => setups(&file, &objects)?,
        Problem::LatenessPacking => due_dates(&file, &objects, options)?,
        _ => Variant::Classic,
    };
    Ok(BinPacking::new(capacity, items, variant)?)
}

fn groups(items: &[Object]) -> Result<Vec<Vec<usize>>, Fault> {
    let mut groups = BTreeMap::<Id, Vec<usize>>::new();
    for (position, item) in items.iter().enumerate() {
        if let Some(group) = item.optional("group").filter(|group| !group.is_null()) {
            groups.entry(group.id()?).or_default().push(position);
        }
    }
    Ok(groups.into_values().collect())
}

fn pairs(file: &Object, items: &Names) -> Result<Vec<[usize; 2]>, Fault> {
    let pair = |value: Value| {
        let Ok(&[first, second]) = value.list("an item in conflict", 2).as_deref() else {
            return Err(value.must_be("a list of two item ids"));
        };
        let pair = [items.position(first)?, items.position(second)?];
        if pair[0] == pair[1] {
            return Err(value.fault(format!(
                "item {} is in conflict with itself; a `group` keeps its copies apart",
                first.quoted()
            )));
        }
        Ok(pair)
    };
    let Some(list) = file.optional("conflicts") else { return Ok(Vec::new()) };
    list.entries("a conflict", MAX_CONFLICTS)?.map(pair).collect()
}

fn concave(list: Value) -> Result<Variant<Decimal>, Fault> {
    let entries = list.list("a bin's cost", MAX_ITEMS)?;
    let costs = entries.iter().map(|entry| entry.non_negative()).collect::<Result<Vec<_>, _>>()?;
    match concave_table(&costs) {
        Ok(_) => Ok(Variant::Concave { costs }),
        Err((position, invalid)) => Err(entries.get(position).unwrap_or(&list).fault(invalid.0)),
    }
}

fn setups(file: &Object, items: &[Object]) -> Result<Variant<Decimal>, Fault> {
    let bin_cost = file.optional("bin_cost").map_or(Ok(1.into()), Value::positive)?;
    let mut names = Names::new("class", "classes");
    let class = |value: Value| {
        let object = value.object(&["id", "weight", "cost"])?;
        let number = |key| object.optional(key).map_or(Ok(0.into()), Value::non_negative);
        let id = names.add_or_number(&object)?;
        Ok(SetupClass { id, weight: number("weight")?, cost: number("cost")? })
    };
    let classes = file.required("classes")?.list("a class", MAX_ITEMS)?;
    let classes = classes.into_iter().map(class).collect::<Result<_, Fault>>()?;
    let class_of = items.iter().map(|item| names.position(item.required("class")?));
    Ok(Variant::Setups { bin_cost, classes, class_of: class_of.collect::<Result<_, _>>()? })
}

fn due_dates(
    file: &Object,
    items: &[Object],
    options: &ReadOptions,
) -> Result<Variant<Decimal>, Fault> {
    let half = Decimal::literal("0.5");
    let cost = |key| file.optional(key).map_or(Ok(half), Value::non_negative);
    let written = [cost("bin_cost")?, cost("lateness_cost")?];
    let [bin_cost, lateness_cost] = options.lateness_weight.map_or(Ok(written), lateness_costs)?;
    let due = items.iter().map(|item| item.required("due")?.whole(0..=MAX_COPIES));
    Ok(Variant::DueDates { bin_cost, lateness_cost, due: due.collect::<Result<_, _>>()? })
}

pub fn entries(packing: &BinPacking) -> Vec<String> {
    let weight = |units| packing.weight_scale().to_decimal(units);
    let cost = |units: &i64| packing.cost_scale().to_decimal(*units);
    let mut entries = vec![format!(r#""capacity": {}"#, weight(packing.capacity()))];
    match packing.variant() {
        Variant::Classic | Variant::Conflicts { .. } => {}
        Variant::Concave { costs } => {
            entries.push(format!(r#""bin_costs": {}"#, inline(costs.iter().map(cost))));
        }
        Variant::Setups { bin_cost, classes, .. } => {
            let class = |SetupClass { id, weight: own, cost: price }: &SetupClass| {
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
