//! Order batching, with deadlines and in one wave, in the native format.

use serde_json::json;

use super::data::{MAX_ORDERS, Order, OrderBatching};
use super::timing::MAX_PICKERS;
use super::unscaled::{self, BatchingKind, UnscaledOrder, WAVE_NEEDS_PICKERS};
use crate::json::{Names, Object, Value, nested, one_a_line};
use crate::picking::{pick_object, read_floor_and_policy, read_pace, read_picks, warehouse_entry};
use crate::text::{Fault, Number, TotalLimit};
use crate::{Problem, ReadOptions};

const FILE_KEYS: &[&str] =
    &["format_version", "problem", "policy", "warehouse", "capacity", "orders"];
const TIME_KEYS: &[&str] = &["pickers", "setup_time", "travel_time"];
const TO_A_WAVE: &str = "to a wave, which is shared out evenly";
const ORDER_KEYS: &[&str] = &["id", "weight", "picks", "picking_time", "due"];

/// The problem that is `written` decides the keys. The options may ask for one that needs less.
pub fn read(file: Object, written: Problem, options: &ReadOptions) -> Result<OrderBatching, Fault> {
    let (time_keys, order_key_count) = match written {
        Problem::OrderBatching => (&[][..], 3),
        Problem::MinMaxBatching => (TIME_KEYS, 4),
        _ => (TIME_KEYS, 5),
    };
    let (order_keys, stray_order_keys) = ORDER_KEYS.split_at(order_key_count);
    let to_problem = format!("to {written}");
    file.refuse(&TIME_KEYS[time_keys.len()..], &to_problem)?;
    let file = file.with_keys(&[FILE_KEYS, time_keys].concat())?;
    let (floor, policy) = read_floor_and_policy(&file, options)?;
    let has_even_shares = written == Problem::MinMaxBatching;
    if has_even_shares {
        file.refuse(&["capacity"], TO_A_WAVE)?;
    }

    let mut names = Names::new("order", "orders");
    let mut total = TotalLimit::of_order_lines();
    let order = |value: Value| {
        let object = value.open_object()?;
        object.refuse(stray_order_keys, &to_problem)?;
        let object = object.with_keys(order_keys)?;
        if has_even_shares {
            object.refuse(&["weight"], TO_A_WAVE)?;
        }
        let picks = read_picks(object.required("picks")?, &floor)?;
        total.add(picks.len()).map_err(|cause| object.fault(cause))?;
        let items = picks.len() as i64;
        let due = || object.required("due")?.non_negative();
        Ok(UnscaledOrder {
            id: names.add_or_number(&object)?,
            weight: object.read_optional("weight", Value::non_negative)?.unwrap_or(items.into()),
            items,
            picking_time: object.read_optional("picking_time", Value::non_negative)?,
            due: (written == Problem::DeadlineBatching).then(due).transpose()?,
            picks,
        })
    };
    let orders = file.required("orders")?.list("an order", MAX_ORDERS)?;
    let orders = orders.into_iter().map(order).collect::<Result<_, Fault>>()?;
    unscaled::scale(&floor, policy, orders, kind(&file, written, options)?, read_pace(&file)?)
}

fn kind(file: &Object, written: Problem, options: &ReadOptions) -> Result<BatchingKind, Fault> {
    let capacity = || file.replaceable("capacity", options.capacity, Value::positive);
    let pickers = || file.replaceable("pickers", options.pickers, |n| n.whole(1..=MAX_PICKERS));
    Ok(match (written, options.problem) {
        (Problem::OrderBatching, Some(Problem::MinMaxBatching)) if options.pickers.is_none() => {
            return Err(Fault::in_file(WAVE_NEEDS_PICKERS));
        }
        (Problem::MinMaxBatching, _) | (_, Some(Problem::MinMaxBatching)) => {
            BatchingKind::Wave { pickers: pickers()? }
        }
        (Problem::OrderBatching, _) | (_, Some(Problem::OrderBatching)) => {
            BatchingKind::Length { capacity: capacity()? }
        }
        _ => BatchingKind::Deadlines { capacity: capacity()?, pickers: pickers()? },
    })
}

pub fn entries(batching: &OrderBatching) -> Vec<String> {
    let (warehouse, orders, timing) = (batching.warehouse(), batching.orders(), batching.timing());
    let weight = |units| batching.weight_scale().to_decimal(units);
    let has_even_shares = timing.is_some_and(|timing| timing.due.is_none());
    let points = orders.iter().flat_map(|order| &order.picks).map(|pick| pick.point);
    let mut entries =
        vec![format!(r#""policy": "{}""#, batching.policy()), warehouse_entry(warehouse, points)];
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
        keys.push(nested("picks", order.picks.iter().map(|own| pick_object(warehouse, own))));
        format!("{{{}}}", keys.join(", "))
    };
    entries.push(one_a_line("orders", orders.iter().enumerate().map(order)));
    entries
}
