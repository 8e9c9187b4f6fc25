//! The keys of routing and batching.

use serde_json::json;

use super::warehouse::{self, place};
use super::{nested, one_a_line};
use crate::{
    Demand, Order, OrderBatching, Pick, PickerRouting, ScatteredRouting, Stock, Warehouse,
};

pub(super) fn routing(routing: &PickerRouting) -> [String; 3] {
    let (warehouse, picks) = (routing.warehouse(), routing.picks());
    [
        format!(r#""policy": "{}""#, routing.policy()),
        warehouse::entry(warehouse, picks.iter().map(|pick| pick.point)),
        one_a_line("picks", picks.iter().map(|own| pick(warehouse, own))),
    ]
}

pub(super) fn scattered(scattered: &ScatteredRouting) -> [String; 2] {
    let (warehouse, demands) = (scattered.warehouse(), scattered.demands());
    let stock = |&Stock { point, cell, quantity }: &Stock| {
        format!(r#"{{{}, "cell": {cell}, "quantity": {quantity}}}"#, place(warehouse, point))
    };
    let article = |Demand { article, quantity, stock: places }: &Demand| {
        let places = nested("stock", places.iter().map(stock));
        format!(r#"{{"id": {}, "demand": {quantity}, {places}}}"#, json!(article))
    };
    let points = demands.iter().flat_map(|demand| &demand.stock).map(|stock| stock.point);
    [warehouse::entry(warehouse, points), one_a_line("articles", demands.iter().map(article))]
}

pub(super) fn batching(batching: &OrderBatching) -> Vec<String> {
    let (warehouse, orders, timing) = (batching.warehouse(), batching.orders(), batching.timing());
    let weight = |units| batching.weight_scale().to_decimal(units);
    let has_even_shares = timing.is_some_and(|timing| timing.due.is_none());
    let points = orders.iter().flat_map(|order| &order.picks).map(|pick| pick.point);
    let mut entries =
        vec![format!(r#""policy": "{}""#, batching.policy()), warehouse::entry(warehouse, points)];
    if !has_even_shares {
        entries.push(format!(r#""capacity": {}"#, weight(batching.capacity())));
    }
    if let Some(timing) = timing {
        entries.extend([
            format!(r#""pickers": {}"#, timing.pickers),
            format!(r#""setup_time": {}"#, timing.scale.to_decimal(timing.setup)),
            format!(r#""travel_time": {}"#, timing.scale.to_rate(timing.travel, warehouse.scale())),
        ]);
    }
    let order = |(position, order): (usize, &Order)| {
        let mut keys = vec![format!(r#""id": {}"#, json!(order.id))];
        if !has_even_shares {
            keys.push(format!(r#""weight": {}"#, weight(order.weight)));
        }
        if let Some(timing) = timing {
            let time = |times: &[i64]| timing.scale.to_decimal(times[position]);
            keys.push(format!(r#""picking_time": {}"#, time(&timing.picking)));
            keys.extend(timing.due.as_ref().map(|due| format!(r#""due": {}"#, time(due))));
        }
        keys.push(nested("picks", order.picks.iter().map(|own| pick(warehouse, own))));
        format!("{{{}}}", keys.join(", "))
    };
    entries.push(one_a_line("orders", orders.iter().enumerate().map(order)));
    entries
}

fn pick(warehouse: &Warehouse, Pick { article, point }: &Pick) -> String {
    format!(r#"{{"article": {}, {}}}"#, json!(article), place(warehouse, *point))
}
