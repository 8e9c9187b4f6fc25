//! Order lines, to be batched.

use super::data::{MAX_ORDERS, OrderBatching};
use super::unscaled::{self, BatchingKind, UnscaledOrder, wave_pickers};
use crate::csv::{ById, Cell, Fact, Role, quantity_of, quoted_id};
use crate::picking::{OrderLines, SkuIndex, Tables};
use crate::text::Number;
use crate::{Decimal, Fault, Problem};

pub fn read(tables: &Tables) -> Result<OrderBatching, Fault> {
    let input = &tables.order_lines()?;
    let kind = kind(input)?;
    let policy = input.options.policy.unwrap_or_default();
    unscaled::scale(&input.layout.floor, policy, orders(input, kind)?, kind, input.layout.pace)
}

fn kind(OrderLines { lines, options, .. }: &OrderLines) -> Result<BatchingKind, Fault> {
    let needs = |cause: &str| Fault::in_file(cause);
    let has_deadlines = match options.problem {
        Some(problem) => problem == Problem::DeadlineBatching,
        None => lines.optional(Role::Due)?.is_some(),
    };
    let capacity = || {
        options
            .capacity
            .ok_or_else(|| needs("batching needs the most a batch holds: give --capacity"))
    };
    if has_deadlines {
        let pickers = options.pickers.ok_or_else(|| {
            needs("due times need --pickers; --problem order-batching leaves them aside")
        })?;
        return Ok(BatchingKind::Deadlines { capacity: capacity()?, pickers });
    }
    match (options.problem, wave_pickers(options)?.or(options.pickers)) {
        (None, Some(_)) if options.capacity.is_some() => Err(needs(
            "--capacity with --pickers is deadline batching, which needs a column `due`. Without \
             it, give --capacity for order batching, or --pickers for min-max batching",
        )),
        (None | Some(Problem::MinMaxBatching), Some(pickers)) => Ok(BatchingKind::Wave { pickers }),
        _ => Ok(BatchingKind::Length { capacity: capacity()? }),
    }
}

/// Only the columns that count for the goal are read.
fn orders(input: &OrderLines, kind: BatchingKind) -> Result<Vec<UnscaledOrder>, Fault> {
    let lines = input.lines;
    let order_column = lines.required(Role::Order)?.limit("orders", MAX_ORDERS)?;
    let quantities = lines.optional(Role::Quantity)?;
    let skus = SkuIndex::new(input)?;
    let spots = skus.spots(", and batching needs one")?;
    let (line_weights, unit_weights) = match kind {
        BatchingKind::Wave { .. } => (None, None),
        _ if lines.has(Role::LineWeight) => (lines.optional(Role::LineWeight)?, None),
        _ => match skus.weights()? {
            None => (lines.optional(Role::LineWeight)?, None),
            weights => (None, weights),
        },
    };
    let (picking_times, dues) = match kind {
        BatchingKind::Length { .. } => (None, None),
        BatchingKind::Wave { .. } => (lines.optional(Role::PickingTime)?, None),
        BatchingKind::Deadlines { .. } => {
            (lines.optional(Role::PickingTime)?, Some(lines.required(Role::Due)?))
        }
    };

    let mut orders = ById::new();
    for (sku, row) in skus.lines() {
        let mention = order_column.of(row);
        let (id, units) = (mention.id()?, quantity_of(quantities, row)?);
        let (order, due, _) = orders.entry(&id, || {
            let (id, weight, picks) = (id.clone(), Decimal::default(), Vec::new());
            let order =
                UnscaledOrder { id, weight, items: 0, picking_time: None, due: None, picks };
            (order, Fact::default(), mention)
        });
        let add = |sum: Decimal, term: Option<Decimal>, what| {
            let too_large = || mention.fault(format!("the {what} of this order is too large"));
            term.and_then(|term| sum.checked_add(term)).ok_or_else(too_large)
        };
        let weight = match (line_weights, &unit_weights) {
            (Some(column), _) => Some(column.of(row).non_negative()?),
            (None, Some(weights)) => weights[sku.position].checked_mul(units.into()),
            (None, None) => Some(units.into()),
        };
        order.weight = add(order.weight, weight, "weight")?;
        order.items += units;
        if let Some(column) = picking_times {
            let (sum, time) =
                (order.picking_time.unwrap_or_default(), column.of(row).non_negative()?);
            order.picking_time = Some(add(sum, Some(time), "picking time")?);
        }
        if let Some(cell) = Cell::filled(dues, row) {
            let conflict = format_args!("order {} has two due times", quoted_id(&id));
            due.state(cell.non_negative()?, cell, conflict)?;
        }
        order.picks.push((sku.id.clone(), spots[sku.position]));
    }
    let finish = |(id, (order, due, mention)): (_, (_, Fact<Decimal>, Cell))| match due.value() {
        None if dues.is_some() => {
            Err(mention.fault(format!("order {} has no due time", quoted_id(&id))))
        }
        due => Ok(UnscaledOrder { due, ..order }),
    };
    orders.entries.into_iter().map(finish).collect()
}
