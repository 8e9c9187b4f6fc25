//! All plans of a tiny instance, listed from their definition.

use std::collections::BTreeMap;

use crate::problems::scattered::layout::Layout;

/// What the models see of a plan. Sets are bit masks.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub cost: i64,
    pub reached: u32,
    pub passed: u32,
}

pub fn has(set: u32, member: usize) -> bool {
    (set >> member) & 1 == 1
}

/// Some pieces. A corner is where a stop meets a cross aisle, and a link joins two corners.
#[derive(Clone, Copy, Default)]
struct Pieces {
    length: i64,
    reached: u32,
    passed: u32,
    corners: u32,
    odd_corners: u32,
    links: u32,
}

/// Extends each choice so far by each of the options.
fn combine(choices: &mut Vec<Pieces>, options: &[Pieces]) {
    let both = |a: Pieces, b: &Pieces| Pieces {
        length: a.length + b.length,
        reached: a.reached | b.reached,
        passed: a.passed | b.passed,
        corners: a.corners | b.corners,
        odd_corners: a.odd_corners ^ b.odd_corners,
        links: a.links | b.links,
    };
    *choices = choices.iter().flat_map(|&a| options.iter().map(move |b| both(a, b))).collect();
}

/// A new link, taken once or twice.
fn link(links: &mut Vec<u32>, once: Pieces) -> Vec<Pieces> {
    let once = Pieces { links: 1 << links.len(), ..once };
    links.push(once.corners);
    vec![Pieces { odd_corners: once.corners, ..once }, Pieces { length: 2 * once.length, ..once }]
}

/// The cheapest plan for each set of positions reached and stretches passed.
pub fn all_plans(layout: &Layout) -> Vec<Plan> {
    let warehouse = layout.instance.warehouse();
    let (ends, depot) = (warehouse.cross_aisles(), warehouse.depot());
    let corner = |stop: usize, cross_aisle: usize| 1u32 << (stop * ends.len() + cross_aisle);
    let span = |from: usize, to: usize| (1u32 << to) - (1u32 << from);
    let y = |position: usize| layout.positions[position].point.y;
    let none = Pieces::default();
    let (mut choices, mut links) = (vec![none], Vec::new());
    for (t, stop) in layout.stops.iter().enumerate() {
        for (k, sub_aisle) in stop.sub_aisles.clone().enumerate() {
            let positions = &layout.sub_aisles[sub_aisle].positions;
            let (first, end) = (positions.start, positions.end);
            let (length, corners) = (ends[k + 1] - ends[k], corner(t, k) | corner(t, k + 1));
            let whole = Pieces { length, corners, reached: span(first, end), ..none };
            let mut options = link(&mut links, whole);
            for (a, b) in (first..=end).flat_map(|a| (a..=end).map(move |b| (a, b))) {
                let mut parts = Pieces { reached: span(first, a) | span(b, end), ..none };
                if a > first {
                    parts.length += 2 * (y(a - 1) - ends[k]);
                    parts.corners |= corner(t, k);
                }
                if b < end {
                    parts.length += 2 * (ends[k + 1] - y(b));
                    parts.corners |= corner(t, k + 1);
                }
                options.push(parts);
            }
            combine(&mut choices, &options);
        }
        for k in 0..ends.len() {
            if let Some(next) = layout.stops.get(t + 1) {
                let (length, corners) = (next.x - stop.x, corner(t, k) | corner(t + 1, k));
                let mut options =
                    link(&mut links, Pieces { length, corners, passed: 1 << t, ..none });
                options.push(none);
                combine(&mut choices, &options);
            }
            choices.retain(|choice| choice.odd_corners & corner(t, k) == 0);
        }
    }

    let mut cheapest = BTreeMap::new();
    for Pieces { length, reached, passed, corners, links: taken, .. } in choices {
        let (mut before, mut connected) = (0, corner(layout.depot_stop, depot.cross_aisle));
        while before != connected {
            before = connected;
            for (number, &pair) in links.iter().enumerate() {
                if has(taken, number) && pair & connected != 0 {
                    connected |= pair;
                }
            }
        }
        let mut positions = layout.positions.iter().enumerate();
        if corners & !connected == 0 && positions.all(|(p, at)| !at.required || has(reached, p)) {
            let cost = cheapest.entry((reached, passed)).or_insert(i64::MAX);
            *cost = (length + 2 * depot.spur).min(*cost);
        }
    }
    cheapest.into_iter().map(|((reached, passed), cost)| Plan { cost, reached, passed }).collect()
}
