//! Order batching, with deadlines and in one wave, in the native format.

use super::names::Names;
use super::object::Object;
use super::routing::{floor_and_policy, picks};
use super::value::Value;
use crate::read::ReadOptions;
use crate::read::draft::{self, DraftOrder, Goal, Pace};
use crate::read::fault::Fault;
use crate::read::limits::Total;
use crate::read::orders::WAVE_NEEDS_PICKERS;
use crate::{Instance, MAX_ORDERS, MAX_PICKERS, Problem};

const FILE_KEYS: &[&str] =
    &["format_version", "problem", "policy", "warehouse", "capacity", "orders"];
const TIME_KEYS: &[&str] = &["pickers", "setup_time", "travel_time"];
const TO_A_WAVE: &str = "to a wave, which is shared out evenly";
const ORDER_KEYS: &[&str] = &["id", "weight", "picks", "picking_time", "due"];

/// The problem that is `written` decides the keys. The options may ask for one that needs less.
pub(super) fn read(
    file: Object,
    written: Problem,
    options: &ReadOptions,
) -> Result<Instance, Fault> {
    let (time_keys, order_key_count) = match written {
        Problem::OrderBatching => (&[][..], 3),
        Problem::MinMaxBatching => (TIME_KEYS, 4),
        _ => (TIME_KEYS, 5),
    };
    let (order_keys, stray_order_keys) = ORDER_KEYS.split_at(order_key_count);
    let to_problem = format!("to {written}");
    file.refuse(&TIME_KEYS[time_keys.len()..], &to_problem)?;
    let file = file.with_keys(&[FILE_KEYS, time_keys].concat())?;
    let (floor, policy) = floor_and_policy(&file, options)?;
    let has_even_shares = written == Problem::MinMaxBatching;
    if has_even_shares {
        file.refuse(&["capacity"], TO_A_WAVE)?;
    }

    let mut names = Names::new("order", "orders");
    let mut total = Total::of_order_lines();
    let order = |value: Value| {
        let object = value.open_object()?;
        object.refuse(stray_order_keys, &to_problem)?;
        let object = object.with_keys(order_keys)?;
        if has_even_shares {
            object.refuse(&["weight"], TO_A_WAVE)?;
        }
        let picks = picks(object.required("picks")?, &floor)?;
        total.add(picks.len()).map_err(|cause| object.fault(cause))?;
        let items = picks.len() as i64;
        let due = || object.required("due")?.non_negative();
        Ok(DraftOrder {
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
    draft::batching(&floor, policy, orders, goal(&file, written, options)?, pace(&file)?)
}

fn goal(file: &Object, written: Problem, options: &ReadOptions) -> Result<Goal, Fault> {
    let capacity = || file.replaceable("capacity", options.capacity, Value::positive);
    let pickers = || file.replaceable("pickers", options.pickers, |n| n.whole(1..=MAX_PICKERS));
    Ok(match (written, options.problem) {
        (Problem::OrderBatching, Some(Problem::MinMaxBatching)) if options.pickers.is_none() => {
            return Err(Fault::in_file(WAVE_NEEDS_PICKERS));
        }
        (Problem::MinMaxBatching, _) | (_, Some(Problem::MinMaxBatching)) => {
            Goal::Wave { pickers: pickers()? }
        }
        (Problem::OrderBatching, _) | (_, Some(Problem::OrderBatching)) => {
            Goal::Length { capacity: capacity()? }
        }
        _ => Goal::Deadlines { capacity: capacity()?, pickers: pickers()? },
    })
}

pub(super) fn pace(file: &Object) -> Result<Pace, Fault> {
    Ok(Pace {
        setup: file.read_optional("setup_time", Value::non_negative)?.unwrap_or(0.into()),
        travel: file.read_optional("travel_time", Value::positive)?.unwrap_or(1.into()),
    })
}
