//! The model `subsets`: the optimum under the policy `return`, by a recursion over its tree.
//!
//! An order walks a piece of the tree twice if it has an article beyond it. What it walks for its
//! fixed articles is a constant, so the recursion counts only the rest, and cuts the tree only at
//! places and junctions.

mod subtree;

use std::collections::{BTreeMap, BTreeSet};
use std::iter::repeat_n;

use pickproof_instances::{Layout, Length, Point, Policy, StorageAssignment, Warehouse};
use pickproof_proof::kits::one_column::OneColumn;
use pickproof_proof::{Total, abs};
use subtree::Subtree;

use super::lengths;
use super::places::require_places;
use crate::tour::tour_length;

const MAX_ARTICLES: usize = 20;

struct Order {
    /// A bit for each free article.
    free: usize,
    fixed: Vec<Point>,
}

/// The part of an aisle on one side of the depot's cross aisle: the aisle, and the direction ±1.
type Arm = (usize, Length);

struct Tree<'a> {
    warehouse: &'a Warehouse,
    /// The number of free articles that some order uses.
    articles: usize,
    orders: Vec<Order>,
    /// For each arm with room, the rising distances of its units of room from that cross aisle.
    arms: BTreeMap<Arm, Vec<Length>>,
}

pub(crate) fn model(instance: &StorageAssignment) -> Result<OneColumn, String> {
    let Layout::Aisles { warehouse, policy, points } = instance.layout() else {
        return Err("the model needs a warehouse with aisles".to_owned());
    };
    require!(*policy == Policy::Return, "the model needs the policy return, not {policy}");
    let fixed_at = |article: &usize| instance.articles()[*article].fixed_at;
    let lines = instance.orders().iter().flat_map(|order| &order.articles);
    let used: BTreeSet<_> = lines.filter(|article| fixed_at(article).is_none()).collect();
    let articles = used.len();
    require!(articles <= MAX_ARTICLES, "the orders use over {MAX_ARTICLES} free articles");

    let bits: BTreeMap<_, _> = used.into_iter().zip((0..articles).map(|bit| 1 << bit)).collect();
    let orders = instance.orders().iter().map(|order| Order {
        free: order.articles.iter().filter_map(|article| bits.get(article)).copied().total(),
        fixed: order.articles.iter().filter_map(fixed_at).map(|at| points[at]).collect(),
    });
    let orders: Vec<_> = orders.collect();
    let constant = orders.iter().map(|order| tour_length(warehouse, *policy, &order.fixed)).total();

    let mut arms = BTreeMap::<_, Vec<_>>::new();
    for place in require_places(instance)? {
        let Point { aisle, y } = points[place.location];
        let offset = checked!(y - depot_y(warehouse));
        let units = arms.entry((aisle, direction(offset))).or_default();
        // An arm needs only its nearest units, one for each article: moving an article to a free
        // unit nearer in its arm lengthens no tour.
        units.extend(repeat_n(abs(offset), place.room.min(articles)));
        units.sort_unstable();
        units.truncate(articles);
    }
    let cost = checked!(constant + Tree { warehouse, articles, orders, arms }.least());
    Ok(OneColumn { name: "the best placement", cost, grid: lengths::grid(instance.layout()) })
}

impl Tree<'_> {
    fn least(&self) -> Length {
        let mut tree = self.side(-1);
        tree.join(&self.side(1));
        let spur = self.warehouse.depot().spur;
        tree.add_piece(self.tolls(0, spur, &self.walked(|_| spur)));
        tree.with_all()
    }

    /// The depot's cross aisle in one direction, with its arms.
    fn side(&self, sign: Length) -> Subtree {
        let offset =
            |aisle: usize| checked!(self.warehouse.aisles()[aisle] - self.warehouse.depot().x);
        let arms = self.arms.keys().filter(|arm| direction(offset(arm.0)) == sign);
        let mut arms: Vec<_> = arms.map(|&arm| (abs(offset(arm.0)), arm)).collect();
        arms.sort_unstable();
        let distances: Vec<_> = arms.iter().map(|arm| arm.0).collect();
        let walked = self.walked(|point| checked!(sign * offset(point.aisle)));
        self.line(&distances, &walked, |tree, stop| tree.join(&self.arm(arms[stop].1)))
    }

    fn arm(&self, (aisle, sign): Arm) -> Subtree {
        let offset = |point: Point| checked!(point.y - depot_y(self.warehouse));
        let walked = self
            .walked(|point| if point.aisle == aisle { checked!(sign * offset(point)) } else { 0 });
        self.line(&self.arms[&(aisle, sign)], &walked, |tree, _| tree.add_unit())
    }

    /// A line with stops at rising distances, built from its far end. `attach` adds what is at a stop.
    fn line(
        &self,
        stops: &[Length],
        walked: &[Length],
        attach: impl Fn(&mut Subtree, usize),
    ) -> Subtree {
        let mut tree = Subtree::empty(self.articles, self.arms.values().map(Vec::len).total());
        for (stop, &far) in stops.iter().enumerate().rev() {
            attach(&mut tree, stop);
            let near = if stop == 0 { 0 } else { stops[checked!(stop - 1)] };
            if near < far {
                tree.add_piece(self.tolls(near, far, walked));
            }
        }
        tree
    }

    /// How far each order walks along a line for its fixed articles, given how far one point takes it.
    fn walked(&self, along: impl Fn(Point) -> Length) -> Vec<Length> {
        let farthest =
            |order: &Order| order.fixed.iter().map(|&point| along(point)).fold(0, Length::max);
        self.orders.iter().map(farthest).collect()
    }

    /// Each order's free articles, and what the piece `near..far` adds if one of them is beyond it.
    fn tolls(
        &self,
        near: Length,
        far: Length,
        walked: &[Length],
    ) -> impl Iterator<Item = (usize, Length)> {
        let rests = walked.iter().map(move |&walked| checked!(2 * (far - walked.clamp(near, far))));
        self.orders.iter().map(|order| order.free).zip(rests)
    }
}

fn depot_y(warehouse: &Warehouse) -> Length {
    warehouse.cross_aisles()[warehouse.depot().cross_aisle]
}

/// What lies at a junction itself may go with either direction.
fn direction(offset: Length) -> Length {
    if offset < 0 { -1 } else { 1 }
}

#[cfg(test)]
mod tests;
