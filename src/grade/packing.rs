//! Bins, one on each line. `item*3` stands for three copies, and the label `5x:` for five such bins.

use std::collections::BTreeMap;

use pickproof_instances::{BinPacking, Scale, Variant};

use super::Assessed;
use super::candidate::CandidateError;
use super::line::Line;
use super::names::Names;
use super::review::{AMOUNT_LIMIT, Review};
use crate::{Bin, Decimal, Sequence, Solution};

/// The copies of each item.
type Contents = BTreeMap<usize, i64>;

pub fn assess(instance: &BinPacking, lines: &[Line], review: &mut Review) -> Assessed {
    let items = instance.items();
    let (names, mut packed) =
        (Names::new("item", items.iter().map(|item| &item.id)), vec![0; items.len()]);
    let mut group_of = vec![None; items.len()];
    if let Variant::Conflicts { groups, .. } = instance.variant() {
        groups
            .iter()
            .enumerate()
            .for_each(|(group, own)| own.iter().for_each(|&item| group_of[item] = Some(group)));
    }
    let (mut bins, mut cost, mut period, mut lateness) = (Vec::new(), 0, 0i128, None);
    for line in lines {
        let repeats = line
            .label
            .as_ref()
            .and_then(|label| label.strip_suffix('x'))
            .filter(|count| count.parse::<Decimal>().is_ok());
        let count = repeats.map_or(Ok(1), |count| review.amount(line, count, Scale::default()))?;
        let contents = contents(&names, line, review)?;
        if contents.is_empty() || count == 0 {
            continue;
        }
        contents
            .iter()
            .for_each(|(&item, &copies)| packed[item] += i128::from(copies) * i128::from(count));
        let (load, own_cost) = load_and_cost(instance, &contents);
        let [load, capacity] = [i64::try_from(load).unwrap_or(i64::MAX), instance.capacity()]
            .map(|units| instance.weight_scale().to_decimal(units));
        if load > capacity {
            review.at(line, format!("the load {load} is above the capacity {capacity}"));
        }
        conflicts(instance, &group_of, &contents)
            .into_iter()
            .for_each(|what| review.at(line, what));
        (cost, period) =
            (cost + i128::from(own_cost) * i128::from(count), period + i128::from(count));
        if let Variant::DueDates { due, .. } = instance.variant() {
            lateness =
                contents.keys().map(|&item| period - i128::from(due[item])).chain(lateness).max();
        }
        bins.push(Bin::new(
            contents.into_iter().map(|(item, copies)| (items[item].id.clone(), copies)),
            load,
            count,
        ));
    }
    items
        .iter()
        .zip(packed)
        .for_each(|(item, packed)| review.count("item", &item.id, (packed, item.count)));
    let Variant::DueDates { lateness_cost, .. } = *instance.variant() else {
        return Ok((cost, Some(Solution::Bins(bins))));
    };
    let lateness = lateness.unwrap_or(0);
    let sequence = i64::try_from(lateness)
        .ok()
        .map(|lateness| Solution::Sequence(Sequence::new(bins, lateness)));
    Ok((cost + i128::from(lateness_cost) * lateness, sequence))
}

fn contents(names: &Names, line: &Line, review: &mut Review) -> Result<Contents, CandidateError> {
    let mut contents = Contents::new();
    for word in &line.words {
        let (name, copies) =
            word.rsplit_once('*').filter(|_| names.all(word).is_empty()).unwrap_or((word, "1"));
        let copies = review.amount(line, copies, Scale::default())?;
        if let Some(item) = review.find(names, line, name)?.filter(|_| copies > 0) {
            let total = contents.entry(item).or_default();
            *total = (*total + copies).min(AMOUNT_LIMIT);
        }
    }
    Ok(contents)
}

fn load_and_cost(instance: &BinPacking, contents: &Contents) -> (i128, i64) {
    let weight = |(&item, &copies): (&usize, &i64)| {
        i128::from(instance.items()[item].weight) * i128::from(copies)
    };
    let weight = contents.iter().map(weight).sum();
    match instance.variant() {
        Variant::Classic | Variant::Conflicts { .. } => (weight, 1),
        Variant::DueDates { bin_cost, .. } => (weight, *bin_cost),
        Variant::Concave { costs } => {
            (weight, costs[(contents.values().sum::<i64>() as usize).min(costs.len()) - 1])
        }
        Variant::Setups { bin_cost, classes, class_of } => {
            let active =
                std::collections::BTreeSet::from_iter(contents.keys().map(|&item| class_of[item]));
            let setups = active.into_iter().map(|class| &classes[class]);
            setups.fold((weight, *bin_cost), |(load, cost), setup| {
                (load + i128::from(setup.weight), cost + setup.cost)
            })
        }
    }
}

fn conflicts(
    instance: &BinPacking,
    group_of: &[Option<usize>],
    contents: &Contents,
) -> Vec<String> {
    let Variant::Conflicts { pairs, .. } = instance.variant() else { return Vec::new() };
    let (id, mut found, mut holders) =
        (|item: usize| &instance.items()[item].id, Vec::new(), BTreeMap::new());
    for (&item, &copies) in contents {
        if let Some(group) = group_of[item] {
            let other = holders.insert(group, item).or((copies > 1).then_some(item));
            found.extend(
                other.map(|other| format!("items {} and {} are of one group", id(other), id(item))),
            );
        }
        let own = pairs[pairs.partition_point(|pair| pair[0] < item)..]
            .iter()
            .take_while(|pair| pair[0] == item);
        let present = own.filter(|pair| contents.contains_key(&pair[1]));
        found.extend(
            present.map(|pair| format!("items {} and {} are in conflict", id(item), id(pair[1]))),
        );
    }
    found
}
