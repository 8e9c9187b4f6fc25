//! The definitions, followed plainly.

use pickproof_instances::{Distances, Layout, Length, StorageAssignment};

use crate::tour::tour_length;

/// The total tour length of the orders, with their free articles at these locations.
pub fn cost(instance: &StorageAssignment, orders: &[usize], free_at: &[usize]) -> Length {
    let tour = |&order: &usize| {
        let articles = instance.orders()[order].articles.iter();
        let fixed = articles.filter_map(|&article| instance.articles()[article].fixed_at);
        tour(instance.layout(), fixed.chain(free_at.iter().copied()).collect())
    };
    orders.iter().map(tour).sum()
}

pub fn tour(layout: &Layout, mut locations: Vec<usize>) -> Length {
    locations.sort_unstable();
    locations.dedup();
    match layout {
        Layout::Aisles { warehouse, policy, points } => {
            let picks: Vec<_> = locations.iter().map(|&location| points[location]).collect();
            tour_length(warehouse, *policy, &picks)
        }
        Layout::Matrix(distances) => way_home(distances, 0, &mut locations),
    }
}

fn way_home(distances: &Distances, from: usize, rest: &mut [usize]) -> Length {
    let via = (0..rest.len()).map(|next| {
        rest.swap(0, next);
        let node = rest[0] + 1;
        let length = distances.from(from)[node] + way_home(distances, node, &mut rest[1..]);
        rest.swap(0, next);
        length
    });
    via.min().unwrap_or(distances.from(from)[0])
}

/// All lists of `count` positions in which each occurs at most as often as its room, and whose
/// entries `may_follow` those before them.
pub fn lists(
    rooms: &[usize],
    count: usize,
    may_follow: impl Fn(&[usize], usize) -> bool,
) -> Vec<Vec<usize>> {
    let grow = |list: &Vec<usize>| -> Vec<_> {
        let fits = |&at: &usize| list.iter().filter(|&&other| other == at).count() < rooms[at];
        let next = (0..rooms.len()).filter(fits).filter(|&at| may_follow(list, at));
        next.map(|at| [list, &[at][..]].concat()).collect()
    };
    (0..count).fold(vec![Vec::new()], |lists, _| lists.iter().flat_map(grow).collect())
}

/// The location of each article, in every solution.
pub fn solutions(instance: &StorageAssignment) -> Vec<Vec<usize>> {
    let articles = instance.articles();
    let capacities: Vec<_> = instance.locations().iter().map(|at| at.capacity).collect();
    lists(&capacities, articles.len(), |before, at| {
        articles[before.len()].fixed_at.is_none_or(|fixed| fixed == at)
    })
}

/// The cost of a solution.
pub fn total(instance: &StorageAssignment, location_of: &[usize]) -> Length {
    let tours = instance.orders().iter().map(|order| {
        tour(
            instance.layout(),
            order.articles.iter().map(|&article| location_of[article]).collect(),
        )
    });
    tours.sum()
}
