//! Order lines, to be batched.

use super::Input;
use super::by_id::ById;
use super::catalogue::Catalogue;
use super::cell::{Cell, Fact, named, quantity};
use super::columns::Column;
use crate::read::draft::{self, DraftOrder, Goal};
use crate::read::fault::Fault;
use crate::read::orders::wave_pickers;
use crate::{Decimal, Instance, MAX_ORDERS, Problem};

pub(super) fn read(input: &Input) -> Result<Instance, Fault> {
    let goal = goal(input)?;
    let policy = input.options.policy.unwrap_or_default();
    draft::batching(&input.layout.floor, policy, orders(input, goal)?, goal, input.layout.pace)
}

fn goal(Input { lines, options, .. }: &Input) -> Result<Goal, Fault> {
    let needs = |cause: &str| Fault::in_file(cause);
    let has_deadlines = match options.problem {
        Some(problem) => problem == Problem::DeadlineBatching,
        None => lines.optional(Column::Due)?.is_some(),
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
        return Ok(Goal::Deadlines { capacity: capacity()?, pickers });
    }
    match (options.problem, wave_pickers(options)?.or(options.pickers)) {
        (None, Some(_)) if options.capacity.is_some() => Err(needs(
            "--capacity with --pickers is deadline batching, which needs a column `due`. Without \
             it, give --capacity for order batching, or --pickers for min-max batching",
        )),
        (None | Some(Problem::MinMaxBatching), Some(pickers)) => Ok(Goal::Wave { pickers }),
        _ => Ok(Goal::Length { capacity: capacity()? }),
    }
}

/// Only the columns that count for the goal are read.
fn orders(input: &Input, goal: Goal) -> Result<Vec<DraftOrder>, Fault> {
    let lines = input.lines;
    let order_column = lines.required(Column::Order)?.limit("orders", MAX_ORDERS)?;
    let quantities = lines.optional(Column::Quantity)?;
    let catalogue = Catalogue::new(input)?;
    let spots = catalogue.spots(", and batching needs one")?;
    let (line_weights, unit_weights) = match goal {
        Goal::Wave { .. } => (None, None),
        _ if lines.has(Column::LineWeight) => (lines.optional(Column::LineWeight)?, None),
        _ => match catalogue.weights()? {
            None => (lines.optional(Column::LineWeight)?, None),
            weights => (None, weights),
        },
    };
    let (picking_times, dues) = match goal {
        Goal::Length { .. } => (None, None),
        Goal::Wave { .. } => (lines.optional(Column::PickingTime)?, None),
        Goal::Deadlines { .. } => {
            (lines.optional(Column::PickingTime)?, Some(lines.required(Column::Due)?))
        }
    };

    let mut orders = ById::new();
    for (sku, row) in catalogue.lines() {
        let mention = order_column.of(row);
        let (id, units) = (mention.id()?, quantity(quantities, row)?);
        let (order, due, _) = orders.entry(&id, || {
            let (id, weight, picks) = (id.clone(), Decimal::default(), Vec::new());
            let order = DraftOrder { id, weight, items: 0, picking_time: None, due: None, picks };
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
            let conflict = format_args!("order {} has two due times", named(&id));
            due.state(cell.non_negative()?, cell, conflict)?;
        }
        order.picks.push((sku.id.clone(), spots[sku.position]));
    }
    let finish = |(id, (order, due, mention)): (_, (_, Fact<Decimal>, Cell))| match due.value() {
        None if dues.is_some() => {
            Err(mention.fault(format!("order {} has no due time", named(&id))))
        }
        due => Ok(DraftOrder { due, ..order }),
    };
    orders.entries.into_iter().map(finish).collect()
}
