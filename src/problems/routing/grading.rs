//! A submitted sequence of picks.

use pickproof_instances::solution::Route;
use pickproof_instances::{Length, PickerRouting, Point, Policy, Warehouse};

use crate::grade::{Entry, Gradable, Graded, Names, ViolationList};

/// The shortest way to a pick, from another or from the depot.
fn leg(warehouse: &Warehouse, from: Option<Point>, to: Point) -> Length {
    let (depot, distance) = (warehouse.depot(), |from| super::distance(warehouse, from, to));
    match (from, warehouse.depot_links()) {
        (Some(from), _) => distance((warehouse.aisles()[from.aisle], from.y)),
        (None, Some(links)) => links[to.aisle] + to.y,
        (None, None) => {
            depot.spur + distance((depot.x, warehouse.cross_aisles()[depot.cross_aisle]))
        }
    }
}

impl Gradable for PickerRouting {
    fn entries(&self, route: &Route) -> Vec<Entry> {
        vec![Entry::of(&route.picks)]
    }

    /// Under `optimal` the picker walks from pick to pick. Any other policy fixes the tour.
    fn grade(&self, entries: &[Entry], violations: &mut ViolationList) -> Graded {
        let (warehouse, picks) = (self.warehouse(), self.picks());
        let names = Names::new("article", picks.iter().map(|pick| &pick.article));
        let (mut done, mut last, mut walked) = (vec![false; picks.len()], None, 0);
        let words = entries.iter().flat_map(|own| own.words.iter().map(move |word| (own, word)));
        for (entry, word) in words {
            // Of an article that is listed at several places, the nearest is meant.
            let open = names.all(word).iter().filter(|&&pick| !done[pick]);
            match open.map(|&pick| (leg(warehouse, last, picks[pick].point), pick)).min() {
                Some((length, pick)) => {
                    (done[pick], last) = (true, Some(picks[pick].point));
                    walked += i128::from(length);
                }
                None if names.all(word).is_empty() => _ = violations.find(&names, entry, word)?,
                None => violations.note(entry, format!("article {word} has been picked already")),
            }
        }
        walked += i128::from(last.map_or(0, |last| leg(warehouse, None, last)));
        let (tour, ()) = violations.evaluate(self, &done)?;
        Ok((if self.policy() == Policy::Optimal { walked } else { tour }, None))
    }
}
