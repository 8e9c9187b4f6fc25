//! The problems that are set in a warehouse.

use serde_json::{Value, json};

use super::{Dice, Numbers};
use crate::Policy;

/// A warehouse in whole units of length.
struct Floor {
    lengths: Numbers,
    aisles: Vec<i64>,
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
    fn random(dice: &mut Dice, policy: Policy, most_blocks: usize, digits: u32) -> Self {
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

    fn with_any_policy(dice: &mut Dice, most_blocks: usize, digits: u32) -> Self {
        let policy = if dice.chance(0.3) { Policy::Optimal } else { dice.one_of(Policy::ALL) };
        Self::random(dice, policy, if policy.is_general() { most_blocks } else { 1 }, digits)
    }

    fn depth(&self) -> i64 {
        self.cross_aisles[self.cross_aisles.len() - 1]
    }

    fn place(&self, dice: &mut Dice) -> Value {
        let y = match dice.is_odd() {
            true => dice.one_of(&self.cross_aisles),
            false => dice.within(0..=self.depth()),
        };
        let own = json!({"aisle": dice.within(0..self.aisles.len()), "y": self.lengths.written(y)});
        self.single.clone().unwrap_or(own)
    }

    fn picks(&self, dice: &mut Dice, count: usize) -> Value {
        Value::from_iter((0..count).map(|article| with(self.place(dice), "article", article)))
    }

    /// Orders of a few picks, now and then none or those of the order before.
    fn orders(&self, dice: &mut Dice, most: usize) -> Vec<Value> {
        let mut orders: Vec<Value> = Vec::new();
        for _ in 0..dice.size(most) {
            let count = if dice.is_odd() { 0 } else { dice.within(1..=4) };
            let repeated = orders.last().filter(|_| dice.is_odd()).cloned();
            orders.push(repeated.unwrap_or_else(|| json!({"picks": self.picks(dice, count)})));
        }
        orders
    }

    fn warehouse(&self) -> Value {
        let written =
            |all: &[i64]| Value::from_iter(all.iter().map(|&at| self.lengths.written(at)));
        let (aisles, cross_aisles) = (written(&self.aisles), written(&self.cross_aisles));
        json!({"aisles": aisles, "cross_aisles": cross_aisles, "depot": self.depot})
    }

    fn holding(&self, key: &str, content: impl Into<Value>) -> Value {
        with(json!({"warehouse": self.warehouse(), "policy": self.policy}), key, content)
    }
}

fn with(mut object: Value, key: &str, value: impl Into<Value>) -> Value {
    object[key] = value.into();
    object
}

pub fn routing(dice: &mut Dice) -> Value {
    let (floor, count) = (Floor::with_any_policy(dice, 4, 9), dice.size(9));
    floor.holding("picks", floor.picks(dice, count))
}

fn weighed(dice: &mut Dice, floor: &Floor, most: usize) -> Value {
    let weights = dice.numbers(10);
    let usual = dice.one_of(&[0..=9, 3..=6]);
    let orders = floor.orders(dice, most).into_iter();
    let orders = orders.map(|order| with(order, "weight", weights.draw(dice, usual.clone())));
    with(floor.holding("orders", Value::from_iter(orders)), "capacity", weights.large(dice, 8..=20))
}

pub fn batching(dice: &mut Dice) -> Value {
    let floor = Floor::with_any_policy(dice, 3, 9);
    weighed(dice, &floor, 11)
}

/// Adds pickers and times. Returns the unit of time, in which a long tour takes about 100.
fn add_times(dice: &mut Dice, floor: &Floor, instance: &mut Value) -> Numbers {
    let travel = if dice.is_odd() { dice.one_of(&[0, 1000]) } else { 1 };
    let tour = 2 * (floor.aisles[floor.aisles.len() - 1] + 2 * floor.depth()) * travel;
    let times =
        Numbers { factor: (tour + 60) / 80 + 1, places: floor.lengths.places, ..dice.numbers(0) };
    instance["pickers"] = json!(dice.within(1..=4));
    (instance["travel_time"], instance["setup_time"]) = (json!(travel), times.draw(dice, 0..=20));
    for order in instance["orders"].as_array_mut().unwrap() {
        order["picking_time"] = times.draw(dice, 0..=10);
    }
    times
}

pub fn deadlines(dice: &mut Dice) -> Value {
    let floor = Floor::with_any_policy(dice, 2, 6);
    let mut instance = weighed(dice, &floor, 8);
    let times = add_times(dice, &floor, &mut instance);
    let pickers = instance["pickers"].as_i64().unwrap();
    let orders = instance["orders"].as_array_mut().unwrap();
    let third = dice.within(7..16) * orders.len() as i64 / pickers;
    for order in orders {
        let due =
            if dice.is_odd() && dice.is_odd() { 0 } else { (third * dice.within(2..=3)).max(70) };
        order["due"] = times.large(dice, due..=due);
    }
    instance
}

pub fn wave(dice: &mut Dice) -> Value {
    let floor = Floor::with_any_policy(dice, 2, 6);
    let mut instance = floor.holding("orders", floor.orders(dice, 9));
    add_times(dice, &floor, &mut instance);
    instance
}

pub fn scattered(dice: &mut Dice) -> Value {
    let most_blocks = if dice.chance(0.1) { 3 } else { 2 };
    let floor = Floor::random(dice, Policy::Optimal, most_blocks, 9);
    let (units, places) = (dice.numbers(8), Vec::from_iter((0..10).map(|_| floor.place(dice))));
    let articles = Value::from_iter((0..dice.size(7)).map(|id| {
        let stock = Value::from_iter(
            (0..dice.size(5))
                .map(|_| with(dice.one_of(&places), "quantity", units.units(dice, 1..=3).max(1))),
        );
        json!({"id": id, "demand": units.units(dice, 1..=4).max(1), "stock": stock})
    }));
    json!({"warehouse": floor.warehouse(), "articles": articles})
}

pub fn storage(dice: &mut Dice) -> Value {
    let capacities = Vec::from_iter((0..dice.size(6).max(1)).map(|_| {
        if dice.is_odd() { dice.one_of(&[0, 60_000]) } else { dice.one_of(&[1, 1, 1, 2, 2, 3]) }
    }));
    let location = |place, id: usize| with(with(place, "id", id), "capacity", capacities[id]);
    let ids = 0..capacities.len();
    let mut instance = if dice.chance(0.2) {
        let (lengths, nodes) = (dice.numbers(9), 0..=capacities.len());
        let mut entry = |from, to| if from == to { json!(0) } else { lengths.draw(dice, 0..=20) };
        let rows =
            nodes.clone().map(|from| Value::from_iter(nodes.clone().map(|to| entry(from, to))));
        let locations = Value::from_iter(ids.map(|id| location(json!({}), id)));
        json!({"distances": Value::from_iter(rows), "locations": locations})
    } else {
        let floor = match dice.chance(0.2) {
            true => Floor::random(dice, Policy::Return, 3, 9),
            false => Floor::with_any_policy(dice, 3, 9),
        };
        floor.holding("locations", Value::from_iter(ids.map(|id| location(floor.place(dice), id))))
    };
    let count = dice.size(7).min(capacities.iter().sum::<usize>() + usize::from(dice.is_odd()));
    instance["articles"] = Value::from_iter((0..count).map(|id| {
        json!({"id": id, "location": dice.chance(0.12).then(|| dice.within(0..capacities.len()))})
    }));
    instance["orders"] = Value::from_iter((0..dice.size(8)).map(|id| {
        json!({"id": id, "articles": Vec::from_iter((0..count).filter(|_| dice.chance(0.35)))})
    }));
    instance
}
