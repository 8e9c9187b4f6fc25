//! Checking a route of a solution.

use std::collections::{BTreeMap, BTreeSet};

use pickproof_instances::solution::Route;
use pickproof_instances::{Decimal, Id, Length, Pick, Warehouse};
use pickproof_proof::{arithmetic::abs, no_overflow};

/// Checks a route for the picks, whose tour length is `length`.
pub(crate) fn check_route(
    warehouse: &Warehouse,
    picks: &[&Pick],
    length: Length,
    route: &Route,
) -> Result<(), String> {
    let tour = warehouse.scale().to_decimal(length);
    check_length_and_picks(picks.iter().map(|pick| &pick.article), tour, route)?;
    if picks.is_empty() {
        require!(route.walk.is_empty(), "there is a walk but no pick");
        return Ok(());
    }
    let walked = walk_length(warehouse, picks, &route.walk)?;
    let walked = warehouse.scale().to_decimal(walked);
    require!(walked == tour, "the walk has the length {walked}, not {tour}");
    Ok(())
}

/// Checks that a route states the tour length, and lists the article of each pick.
pub(crate) fn check_length_and_picks<'a>(
    articles: impl Iterator<Item = &'a Id>,
    tour: Decimal,
    route: &'a Route,
) -> Result<(), String> {
    require!(route.length == tour, "the length is {}, but the tour length is {tour}", route.length);
    let mut counts = BTreeMap::<_, (usize, usize)>::new();
    articles.for_each(|article| checked!(counts.entry(article).or_default().0 += 1));
    route.picks.iter().for_each(|article| checked!(counts.entry(article).or_default().1 += 1));
    for (article, (due, listed)) in counts {
        require!(due == listed, "article {article} is listed {listed} times for {due} picks");
    }
    Ok(())
}

/// The point at which a walk starts, and the length of its ways from the depot and back to it.
fn ends(
    warehouse: &Warehouse,
    walk: &[[Decimal; 2]],
) -> Result<((Length, Length), Length), String> {
    let (scale, depot) = (warehouse.scale(), warehouse.depot());
    if let Some(links) = warehouse.depot_links() {
        let aisle = |corner: Option<&[Decimal; 2]>| {
            let x = corner.filter(|[_, y]| *y == 0.into()).and_then(|&[x, _]| scale.to_units(x));
            x.and_then(|x| warehouse.aisles().binary_search(&x).ok())
                .ok_or("the walk does not start and end at front ends of aisles")
        };
        let (first, last) = (aisle(walk.first())?, aisle(walk.last())?);
        return Ok(((warehouse.aisles()[first], 0), checked!(links[first] + links[last])));
    }
    let start = (depot.x, warehouse.cross_aisles()[depot.cross_aisle]);
    let corner = [start.0, start.1].map(|units| scale.to_decimal(units));
    require!(
        walk.first() == Some(&corner) && walk.last() == Some(&corner),
        "the walk does not start and end at the depot's point [{}, {}]",
        corner[0],
        corner[1]
    );
    Ok((start, checked!(2 * depot.spur)))
}

/// The length, with the spur or the links, of a walk that must pass all picks.
fn walk_length(
    warehouse: &Warehouse,
    picks: &[&Pick],
    walk: &[[Decimal; 2]],
) -> Result<Length, String> {
    let scale = warehouse.scale();
    let (mut from, mut length) = ends(warehouse, walk)?;

    // The picks that no leg along an aisle has passed, and likewise along a cross aisle.
    let place = |pick: &Pick| (warehouse.aisles()[pick.point.aisle], pick.point.y);
    let mut by_x: BTreeSet<_> = picks.iter().map(|pick| place(pick)).collect();
    let mut by_y: BTreeSet<_> = by_x.iter().map(|&(x, y)| (y, x)).collect();
    // The first leg stays at the start, and so passes a pick that lies there.
    for &[x, y] in walk {
        let units = |value, end| scale.to_units(value).filter(|units| (0..=end).contains(units));
        let to = units(x, warehouse.width()).zip(units(y, warehouse.depth())).ok_or_else(|| {
            format!("the corner [{x}, {y}] is outside the warehouse or between two cost units")
        })?;
        if from.0 == to.0 && warehouse.aisles().binary_search(&to.0).is_ok() {
            remove_between(&mut by_x, from, to);
        } else if from.1 == to.1 && warehouse.cross_aisles().binary_search(&to.1).is_ok() {
            remove_between(&mut by_y, (from.1, from.0), (to.1, to.0));
        } else {
            return Err(format!("the leg to [{x}, {y}] is not along an aisle or a cross aisle"));
        }
        let (across, along) = (checked!(to.0 - from.0), checked!(to.1 - from.1));
        length = no_overflow(length.checked_add(checked!(abs(across) + abs(along))))?;
        from = to;
    }
    for pick in picks {
        let (x, y) = place(pick);
        let missed = by_x.contains(&(x, y)) && by_y.contains(&(y, x));
        require!(!missed, "the walk does not pass article {}", pick.article);
    }
    Ok(length)
}

fn remove_between<T: Ord + Copy>(set: &mut BTreeSet<T>, a: T, b: T) {
    while let Some(&inside) = set.range(a.min(b)..=a.max(b)).next() {
        set.remove(&inside);
    }
}
