//! The `fcnf` format for fixed-charge network flow, as `docs/formats.md` describes it.

use super::Evidence;
use super::fault::Fault;
use super::tokens::{Tokens, counts_and_rest, line_widths};
use crate::{Arc, Instance, MAX_ARCS, NetworkFlow};

/// The layout is that the nodes have a line each, and so has the first arc.
pub(super) fn evidence(text: &str) -> Option<Evidence> {
    let ([nodes, arcs], rest) = counts_and_rest(text).filter(|([nodes, _], _)| *nodes > 0)?;
    let mut widths = line_widths(text);
    let laid_out = widths.by_ref().take(nodes).all(|width| width == 1) && widths.next() == Some(5);
    Evidence::of(
        laid_out,
        arcs.checked_mul(5).and_then(|words| words.checked_add(nodes)) == Some(rest),
    )
}

pub(super) fn read(text: &str) -> Result<Instance, Fault> {
    let mut tokens = Tokens::new(text);
    let nodes = tokens.field("the number of nodes")?.whole(1..=MAX_ARCS)?;
    let arc_count = tokens.field("the number of arcs")?.whole(0..=MAX_ARCS)?;
    let demands =
        (0..nodes).map(|_| tokens.field("a node's demand")?.decimal("a number", |_| true));
    let demands: Vec<_> = demands.collect::<Result<_, _>>()?;
    let arc = |_| {
        Ok(Arc {
            tail: tokens.field("an arc's tail")?.whole(1..=nodes)? - 1,
            head: tokens.field("an arc's head")?.whole(1..=nodes)? - 1,
            fixed_cost: tokens.field("an arc's fixed cost")?.non_negative()?,
            unit_cost: tokens.field("an arc's cost per unit")?.non_negative()?,
            capacity: tokens.field("an arc's capacity")?.non_negative()?,
        })
    };
    let arcs: Vec<_> = (0..arc_count).map(arc).collect::<Result<_, Fault>>()?;
    tokens.finish()?;
    Ok(Instance::NetworkFlow(NetworkFlow::new(&demands, &arcs)?))
}
