//! What is taken from which cell of scattered storage.

use std::collections::BTreeMap;

use pickproof_instances::{Pick, Policy, Scale, ScatteredRouting, Stock};

use super::Assessed;
use super::line::Line;
use super::names::{Names, plain};
use super::review::Review;
use crate::{Picking, Solution, Take, problems};

/// The tour is the shortest through the cells named.
pub fn assess(instance: &ScatteredRouting, lines: &[Line], review: &mut Review) -> Assessed {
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
                && [aisle, plain(aisle)].contains(
                    &instance.warehouse().aisle_name(stock.point.aisle).to_string().as_str(),
                )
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
