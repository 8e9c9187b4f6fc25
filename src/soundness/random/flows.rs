//! Facility location and network flow.

use serde_json::{Value, json};

use super::Dice;

pub fn facilities(dice: &mut Dice) -> Value {
    let (quantities, fixed) = (dice.numbers(9), dice.numbers(15));
    let shipping = super::Numbers { places: fixed.places, ..dice.numbers(15) };
    let sites = Vec::from_iter((0..dice.size(6).max(1)).map(|_| {
        json!({"capacity": quantities.draw(dice, 0..=30), "fixed_cost": fixed.draw(dice, 0..=60)})
    }));
    let customers = Vec::from_iter((0..dice.size(6)).map(|_| {
        let costs = Vec::from_iter(sites.iter().map(|_| shipping.draw(dice, 0..=40)));
        json!({"demand": quantities.written(quantities.units(dice, 1..=12).max(1)), "costs": costs})
    }));
    json!({"sites": sites, "customers": customers})
}

pub fn network(dice: &mut Dice) -> Value {
    let (mut quantities, mut rates, fixed) = (dice.numbers(6), dice.numbers(6), dice.numbers(12));
    // The cost of a unit of flow is the product of two, and should have the digits of a fixed cost.
    quantities.places = quantities.places.min(fixed.places);
    rates.places = fixed.places - quantities.places;
    let mut demands = vec![0; dice.size(5).max(1)];
    let arcs = Vec::from_iter((0..dice.size(9)).map(|_| {
        let [from, to] = [(); 2].map(|()| dice.within(0..demands.len()));
        let capacity = quantities.units(dice, 0..=12);
        // The demands are those of a flow, which now and then exceeds a capacity.
        let flow = dice.within(0..=capacity / 2) * dice.one_of(&[0, 0, 0, 1, 1, 1, 1, 4]);
        demands[from] -= flow;
        demands[to] += flow;
        json!({
            "from": from, "to": to, "capacity": quantities.written(capacity),
            "fixed_cost": fixed.draw(dice, 0..=40), "unit_cost": rates.draw(dice, 0..=5),
        })
    }));
    let nodes = demands.iter().map(|&demand| json!({"demand": quantities.written(demand)}));
    json!({"nodes": Vec::from_iter(nodes), "arcs": arcs})
}
