//! Routing, batching and storage assignment.

use pickproof_check::{Tours, tour_length};
use pickproof_instances::{
    Layout, OrderBatching, PickerRouting, Point, Policy, ScatteredRouting, StorageAssignment,
    Timing, Warehouse,
};

use super::{cheapest_partition, members, parts};

/// The shortest cycle through the depot, which is `None`, and each subset of some stops.
fn cycles(count: usize, distance: impl Fn(Option<usize>, Option<usize>) -> i64) -> Vec<i64> {
    // For each set, and each last stop in it, the shortest path from the depot.
    let mut paths = vec![vec![(None, 0)]];
    let onward = |paths: &[(Option<usize>, i64)], to| {
        paths.iter().map(|&(last, length)| length + distance(last, to)).min().unwrap()
    };
    for set in 1..1 << count {
        let ending = |last: usize| (Some(last), onward(&paths[set ^ 1 << last], Some(last)));
        paths.push(members(set).map(ending).collect());
    }
    paths.iter().map(|paths| onward(paths, None)).collect()
}

/// The tour length of each subset of some points. Optimal tours need no route recursion here.
fn tours(warehouse: &Warehouse, policy: Policy, points: &[Point]) -> Vec<i64> {
    if policy != Policy::Optimal {
        let subset = |set| Vec::from_iter(members(set).map(|at| points[at]));
        return (0..1 << points.len())
            .map(|set| tour_length(warehouse, policy, &subset(set)))
            .collect();
    }
    let (aisles, ways, depot) = (warehouse.aisles(), warehouse.cross_aisles(), warehouse.depot());
    let between = |(x, y): (i64, i64), to: Point| {
        let by_way = ways
            .iter()
            .map(|way| (y - way).abs() + (x - aisles[to.aisle]).abs() + (to.y - way).abs());
        by_way.chain((x == aisles[to.aisle]).then(|| (y - to.y).abs())).min().unwrap()
    };
    cycles(points.len(), |from, to| match [from, to].map(|stop| stop.map(|at| points[at])) {
        [None, None] => 0,
        [Some(from), Some(to)] => between((aisles[from.aisle], from.y), to),
        [Some(point), None] | [None, Some(point)] => match warehouse.depot_links() {
            Some(links) => aisles
                .iter()
                .zip(links)
                .map(|(&x, link)| link + between((x, 0), point))
                .min()
                .unwrap(),
            None => depot.spur + between((depot.x, ways[depot.cross_aisle]), point),
        },
    })
}

pub fn routing(data: &PickerRouting) -> i64 {
    let points = Vec::from_iter(data.picks().iter().map(|pick| pick.point));
    tours(data.warehouse(), data.policy(), &points).pop().unwrap()
}

pub fn batching(data: &OrderBatching) -> Option<i64> {
    let orders = data.orders();
    let lists =
        orders.iter().map(|order| Vec::from_iter(order.picks.iter().map(|pick| pick.point)));
    let mut tours = Tours::new(data.warehouse(), data.policy(), &Vec::from_iter(lists));
    let lengths = Vec::from_iter((0..1 << orders.len()).map(|set| {
        let fits = members(set).map(|order| orders[order].weight).sum::<i64>() <= data.capacity();
        fits.then(|| tours.length_with(&Vec::from_iter(members(set))))
    }));
    match data.timing() {
        Some(timing) => timed(timing, &lengths, lengths.len() - 1, &mut Vec::new()),
        None => cheapest_partition(&lengths),
    }
}

/// The best way to batch the orders that are left, beside some jobs `(due time, time)`.
fn timed(
    timing: &Timing,
    lengths: &[Option<i64>],
    left: usize,
    jobs: &mut Vec<(i64, i64)>,
) -> Option<i64> {
    let Some(first) = members(left).next() else {
        let times = jobs.iter().map(|job| job.1);
        if timing.due.is_none() {
            return (jobs.len() <= timing.pickers).then(|| times.max().unwrap_or(0));
        }
        let mut by_due_time = jobs.clone();
        by_due_time.sort_unstable();
        return can_schedule(&by_due_time, &mut vec![0; timing.pickers]).then(|| times.sum());
    };
    let with_batch = |batch: usize| {
        let picking: i64 = members(batch).map(|order| timing.picking[order]).sum();
        let due = timing.due.iter().flat_map(|due| members(batch).map(|order| due[order])).min();
        jobs.push((
            due.unwrap_or(i64::MAX),
            timing.setup + picking + timing.travel * lengths[batch]?,
        ));
        let cost = timed(timing, lengths, left ^ batch, jobs);
        jobs.pop();
        cost
    };
    parts(left).filter(|batch| batch >> first & 1 == 1).filter_map(with_batch).min()
}

/// Whether jobs, by rising due time, can follow the pickers' loads.
fn can_schedule(jobs: &[(i64, i64)], loads: &mut [i64]) -> bool {
    let Some((&(due, time), rest)) = jobs.split_first() else { return true };
    (0..loads.len()).any(|picker| {
        let is_new = !loads[..picker].contains(&loads[picker]);
        loads[picker] += time;
        let fits = is_new && loads[picker] <= due && can_schedule(rest, loads);
        loads[picker] -= time;
        fits
    })
}

pub fn scattered(data: &ScatteredRouting) -> Option<i64> {
    let stock = data.demands().iter().flat_map(|demand| &demand.stock);
    let mut points = Vec::from_iter(stock.map(|stock| stock.point));
    points.sort_unstable();
    points.dedup();
    let supplies = |set: usize| {
        data.demands().iter().all(|demand| {
            let reached =
                demand.stock.iter().filter(|own| members(set).any(|at| points[at] == own.point));
            reached.map(|stock| stock.quantity).sum::<i64>() >= demand.quantity
        })
    };
    let lengths = tours(data.warehouse(), Policy::Optimal, &points);
    (0..lengths.len()).filter(|&set| supplies(set)).map(|set| lengths[set]).min()
}

pub fn storage(data: &StorageAssignment) -> Option<i64> {
    let lengths = match data.layout() {
        Layout::Aisles { warehouse, policy, points } => tours(warehouse, *policy, points),
        Layout::Matrix(distances) => {
            let node = |stop: Option<usize>| stop.map_or(0, |location| location + 1);
            cycles(distances.locations(), |from, to| distances.from(node(from))[node(to)])
        }
    };
    placed(data, &lengths, &mut Vec::new())
}

/// The best way to place the other articles, given the locations of the first ones.
fn placed(data: &StorageAssignment, lengths: &[i64], homes: &mut Vec<usize>) -> Option<i64> {
    let Some(article) = data.articles().get(homes.len()) else {
        let visited =
            |articles: &[usize]| articles.iter().fold(0, |set, &own| set | 1 << homes[own]);
        return Some(data.orders().iter().map(|order| lengths[visited(&order.articles)]).sum());
    };
    let at = |location: usize| {
        let has_room = homes.iter().filter(|&&at| at == location).count()
            < data.locations()[location].capacity;
        homes.push(location);
        let cost = has_room.then(|| placed(data, lengths, homes)).flatten();
        homes.pop();
        cost
    };
    let allowed =
        (0..data.locations().len()).filter(|&at| article.fixed_at.is_none_or(|own| own == at));
    allowed.filter_map(at).min()
}
