//! Random warehouses, and the tours in them by brute force.

use pickproof_check::{Tours, tour_length};
use pickproof_instances::{Point, Scale, Warehouse};
use serde_json::{Value, json};

use super::subsets::{cycles, members};
use super::{Dice, Numbers, with};
use crate::{AisleLayout, Decimal, Pick, Policy};

/// A warehouse in whole units of length.
pub struct Floor {
    pub lengths: Numbers,
    pub aisles: Vec<i64>,
    cross_aisles: Vec<i64>,
    depot: Value,
    policy: Policy,
    /// The only place in use, if everything lies at one.
    single: Option<Value>,
}

fn rising(dice: &mut Dice, lengths: Numbers, steps: usize, most: i64) -> Vec<i64> {
    let mut all = vec![0];
    (0..steps).for_each(|step| all.push(all[step] + lengths.units(dice, 1..=most).max(1)));
    all
}

impl Floor {
    pub fn random(dice: &mut Dice, policy: Policy, most_blocks: usize, digits: u32) -> Self {
        let (lengths, steps) = (dice.numbers(digits), dice.size(5));
        let blocks = if dice.chance(0.5) { 1 } else { dice.within(1..=most_blocks) };
        let aisles = rising(dice, lengths, steps, 5);
        let cross_aisles = rising(dice, lengths, blocks, 14);
        let x =
            if dice.chance(0.7) { dice.one_of(&aisles) } else { dice.within(0..=aisles[steps]) };
        let spur = lengths.units(dice, 0..=3);
        let depot = if policy.is_general() && dice.chance(0.2) {
            let link = |&aisle: &i64| lengths.written((aisle - x).abs().max(spur));
            json!({"links": Value::from_iter(aisles.iter().map(link))})
        } else {
            let (x, distance) = (lengths.written(x), lengths.written(spur));
            json!({"x": x, "cross_aisle": dice.within(0..=blocks), "distance": distance})
        };
        let mut floor = Self { lengths, aisles, cross_aisles, depot, policy, single: None };
        floor.single = (dice.is_odd() && dice.chance(0.5)).then(|| floor.place(dice));
        floor
    }

    pub fn with_any_policy(dice: &mut Dice, most_blocks: usize, digits: u32) -> Self {
        let policy = if dice.chance(0.3) { Policy::Optimal } else { dice.one_of(Policy::ALL) };
        Self::random(dice, policy, if policy.is_general() { most_blocks } else { 1 }, digits)
    }

    pub fn depth(&self) -> i64 {
        self.cross_aisles[self.cross_aisles.len() - 1]
    }

    pub fn place(&self, dice: &mut Dice) -> Value {
        let y = match dice.is_odd() {
            true => dice.one_of(&self.cross_aisles),
            false => dice.within(0..=self.depth()),
        };
        let own = json!({"aisle": dice.within(0..self.aisles.len()), "y": self.lengths.written(y)});
        self.single.clone().unwrap_or(own)
    }

    pub fn picks(&self, dice: &mut Dice, count: usize) -> Value {
        Value::from_iter((0..count).map(|article| with(self.place(dice), "article", article)))
    }

    pub fn warehouse(&self) -> Value {
        let written =
            |all: &[i64]| Value::from_iter(all.iter().map(|&at| self.lengths.written(at)));
        let (aisles, cross_aisles) = (written(&self.aisles), written(&self.cross_aisles));
        json!({"aisles": aisles, "cross_aisles": cross_aisles, "depot": self.depot})
    }

    pub fn holding(&self, key: &str, content: impl Into<Value>) -> Value {
        with(json!({"warehouse": self.warehouse(), "policy": self.policy}), key, content)
    }
}

/// The tour length of each subset of some points. Optimal tours need no route recursion here.
pub fn tours(warehouse: &Warehouse, policy: Policy, points: &[Point]) -> Vec<i64> {
    if policy != Policy::Optimal {
        let subset = |set| Vec::from_iter(members(set).map(|at| points[at]));
        let length = |set| tour_length(warehouse, policy, &subset(set));
        return (0..1 << points.len()).map(length).collect();
    }
    let (aisles, ways, depot) = (warehouse.aisles(), warehouse.cross_aisles(), warehouse.depot());
    let between = |(x, y): (i64, i64), to: Point| {
        let across = (x - aisles[to.aisle]).abs();
        let by_way = ways.iter().map(|way| (y - way).abs() + across + (to.y - way).abs());
        by_way.chain((across == 0).then(|| (y - to.y).abs())).min().unwrap()
    };
    let from_depot = |to: Point| match warehouse.depot_links() {
        Some(links) => {
            aisles.iter().zip(links).map(|(&x, link)| link + between((x, 0), to)).min().unwrap()
        }
        None => depot.spur + between((depot.x, ways[depot.cross_aisle]), to),
    };
    cycles(points.len(), |from, to| match [from, to].map(|stop| stop.map(|at| points[at])) {
        [None, None] => 0,
        [Some(from), Some(to)] => between((aisles[from.aisle], from.y), to),
        [Some(point), None] | [None, Some(point)] => from_depot(point),
    })
}

pub fn random_racks(dice: &mut Dice, blocks: usize) -> AisleLayout {
    let mut racks = AisleLayout::new(dice.within(1..=7), dice.within(blocks..=14));
    let mut one_of = |texts: &[&str]| dice.one_of(texts).parse::<Decimal>().unwrap();
    racks.aisle_distance = one_of(&["1", "2.4", "5", "0.001", "70000"]);
    racks.front_distance = one_of(&["0", "1", "1.5"]);
    racks.back_distance = one_of(&["0.5", "1"]);
    racks.depot_distance = one_of(&["0", "0", "3.5"]);
    racks.depot_aisle = format!("{}e-1", 5 * dice.within(0..2 * racks.aisles - 1)).parse().unwrap();
    racks.depot_cross_aisle = dice.within(0..=blocks);
    racks.blocks = blocks;
    racks
}

/// An aisle, and a cell in it.
pub type Cell = (usize, usize);

pub fn random_cells(dice: &mut Dice, racks: &AisleLayout, count: usize) -> Vec<Cell> {
    (0..count).map(|_| (dice.within(0..racks.aisles), dice.within(0..racks.cells))).collect()
}

pub fn picks(cells: &[Cell]) -> impl Iterator<Item = Pick> {
    cells.iter().map(|&(aisle, cell)| Pick::new((100 * aisle + cell) as u64, aisle, cell))
}

/// The tour length of each subset of some lists of cells, and the unit of those lengths.
pub fn tours_through<'a>(
    racks: &AisleLayout,
    policy: Policy,
    lists: impl Iterator<Item = &'a [Cell]>,
) -> (Vec<i64>, Scale) {
    let (warehouse, ordinates) = racks.lay_out().unwrap();
    let point = |&(aisle, cell): &Cell| Point { aisle, y: ordinates[cell] };
    let lists = Vec::from_iter(lists.map(|list| Vec::from_iter(list.iter().map(point))));
    let mut tours = Tours::new(&warehouse, policy, &lists);
    let length = |set| tours.length_with(&Vec::from_iter(members(set)));
    ((0..1 << lists.len()).map(length).collect(), warehouse.scale())
}
