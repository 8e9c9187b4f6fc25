//! A sequence of picks.

use pickproof_instances::{Length, PickerRouting, Point, Policy, Warehouse};

use super::Assessed;
use super::line::Line;
use super::names::Names;
use super::review::Review;
use crate::problems::{self, distance};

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
pub fn assess(instance: &PickerRouting, lines: &[Line], review: &mut Review) -> Assessed {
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
