//! A sequence of picks, the takes of scattered storage, and the locations of articles.

use std::collections::BTreeMap;

use pickproof_instances::{
    Length, Pick, PickerRouting, Point, Policy, Scale, ScatteredRouting, Stock, StorageAssignment,
    Warehouse,
};

use super::Assessed;
use super::candidate::Line;
use super::review::{Names, Review};
use crate::problems::{self, distance, storage_plan};
use crate::{Picking, Solution, Take};

/// The shortest way to a pick, from another or from the depot.
fn leg(warehouse: &Warehouse, from: Option<Point>, to: Point) -> Length {
    let depot = warehouse.depot();
    match (from, warehouse.depot_links()) {
        (Some(from), _) => distance(warehouse, (warehouse.aisles()[from.aisle], from.y), to),
        (None, Some(links)) => links[to.aisle] + to.y,
        (None, None) => {
            let home = (depot.x, warehouse.cross_aisles()[depot.cross_aisle]);
            depot.spur + distance(warehouse, home, to)
        }
    }
}

/// Under the policy `optimal` the picker walks from each pick to the next. Any other fixes the tour.
pub fn route(instance: &PickerRouting, lines: &[Line], review: &mut Review) -> Assessed {
    let (warehouse, picks) = (instance.warehouse(), instance.picks());
    let (names, mut done) =
        (Names::new("article", picks.iter().map(|pick| &pick.article)), vec![false; picks.len()]);
    let (mut last, mut walked) = (None, 0);
    for (line, word) in
        lines.iter().flat_map(|line| line.words.iter().map(move |word| (line, word)))
    {
        // Of an article that is listed at several places, the nearest is meant.
        let open = names.all(word).iter().filter(|&&pick| !done[pick]);
        match open.map(|&pick| (leg(warehouse, last, picks[pick].point), pick)).min() {
            Some((length, pick)) => {
                (done[pick], last, walked) =
                    (true, Some(picks[pick].point), walked + i128::from(length))
            }
            None if names.all(word).is_empty() => {
                review.at(line, format!("there is no article {word}"))
            }
            None => review.at(line, format!("article {word} has been picked already")),
        }
    }
    picks
        .iter()
        .zip(&done)
        .for_each(|(pick, &done)| review.count("article", &pick.article, (done.into(), 1)));
    if instance.policy() == Policy::Optimal {
        return Ok((walked + i128::from(last.map_or(0, |last| leg(warehouse, None, last))), None));
    }
    let mut visited = Vec::from_iter(picks.iter().zip(done).filter(|(_, done)| *done));
    Ok((
        problems::route(warehouse, instance.policy(), &mut visited, |(pick, _)| pick).0.into(),
        None,
    ))
}

/// The tour is the shortest through the cells named.
pub fn takes(instance: &ScatteredRouting, lines: &[Line], review: &mut Review) -> Assessed {
    let demands = instance.demands();
    let (names, mut taken) =
        (Names::new("article", demands.iter().map(|demand| &demand.article)), BTreeMap::new());
    for line in lines {
        let [article, aisle, cell, quantity] =
            review.fields(line, ["article", "aisle", "cell", "quantity"])?;
        let [cell, quantity] =
            [cell, quantity].map(|word| review.amount(line, word, Scale::default()));
        let (cell, quantity) = (cell? as usize, quantity?);
        let is_meant = |stock: &Stock| {
            stock.cell == cell
                && instance.warehouse().aisle_name(stock.point.aisle).to_string() == aisle
        };
        let Some(demand) = review.find(&names, line, article)?.filter(|_| quantity > 0) else {
            continue;
        };
        let Some(at) = demands[demand].stock.iter().position(is_meant) else {
            review
                .at(line, format!("article {article} does not lie in aisle {aisle}, cell {cell}"));
            continue;
        };
        let (total, stock): (&mut i64, _) =
            (taken.entry((demand, at)).or_default(), demands[demand].stock[at].quantity);
        *total = total.saturating_add(quantity);
        if *total > stock {
            review.at(
                line,
                format!("it takes {total} of article {article} from a cell that holds {stock}"),
            );
        }
    }
    for (index, demand) in demands.iter().enumerate() {
        let total: i128 = taken
            .range((index, 0)..(index + 1, 0))
            .map(|(_, &quantity)| i128::from(quantity))
            .sum();
        if total != demand.quantity.into() {
            review.overall(format!(
                "it takes {total} of article {} instead of {}",
                demand.article, demand.quantity
            ));
        }
    }
    let take = |((demand, at), quantity): ((usize, usize), i64)| {
        let (article, stock) = (&demands[demand].article, demands[demand].stock[at]);
        (
            Pick { article: article.clone(), point: stock.point },
            Take::new(article.clone(), stock.point.aisle, stock.cell, quantity),
        )
    };
    let mut takes = Vec::from_iter(taken.into_iter().map(take));
    let (length, route) =
        problems::route(instance.warehouse(), Policy::Optimal, &mut takes, |(pick, _)| pick);
    Ok((
        length.into(),
        Some(Solution::Picking(Picking::new(
            takes.into_iter().map(|(_, take)| take).collect(),
            route,
        ))),
    ))
}

/// Fixed articles may be left out.
pub fn storage(instance: &StorageAssignment, lines: &[Line], review: &mut Review) -> Assessed {
    let (articles, locations) = (instance.articles(), instance.locations());
    let names = [
        Names::new("article", articles.iter().map(|own| &own.id)),
        Names::new("location", locations.iter().map(|own| &own.id)),
    ];
    let mut located = vec![None; articles.len()];
    for line in lines {
        let [name, place] = review.fields(line, ["article", "location"])?;
        let (Some(article), Some(location)) =
            (review.find(&names[0], line, name)?, review.find(&names[1], line, place)?)
        else {
            continue;
        };
        if located[article].replace(location).is_some() {
            review.at(line, format!("article {name} has a location already"));
        }
        if let Some(fixed) = articles[article].fixed_at.filter(|&fixed| fixed != location) {
            review.at(line, format!("article {name} is fixed at location {}", locations[fixed].id));
        }
    }
    let mut held = vec![0; locations.len()];
    for (article, location) in articles.iter().zip(&mut located) {
        *location = location.or(article.fixed_at);
        location.iter().for_each(|&at| held[at] += 1);
        review.count("article", &article.id, (location.is_some().into(), 1));
    }
    for (location, held) in
        locations.iter().zip(held).filter(|(location, held)| *held > location.capacity)
    {
        review.overall(format!(
            "location {} has {held} articles, but holds {}",
            location.id, location.capacity
        ));
    }
    let plan = storage_plan(instance, &located);
    let lengths =
        plan.tours.iter().filter_map(|tour| instance.layout().scale().to_units(tour.route.length));
    Ok((lengths.map(i128::from).sum(), Some(Solution::Storage(plan))))
}
