//! The `fcnf` format for fixed-charge network flow, as `docs/formats.md` describes it.

use super::fault::Fault;
use super::tokens::Tokens;
use super::{Evidence, Outline};
use crate::{Arc, Instance, MAX_ARCS, NetworkFlow};

/// The layout is that the nodes have a line each, and so has the first arc.
pub(super) fn evidence(outline: &Outline) -> Option<Evidence> {
    let ([nodes, arcs], rest) = outline.counts_and_rest().filter(|([nodes, _], _)| *nodes > 0)?;
    let widths = outline.later_widths().split_at_checked(nodes as usize);
    let is_laid_out = widths.is_some_and(|(nodes, arcs)| {
        nodes.iter().all(|&width| width == 1) && arcs.first() == Some(&5)
    });
    Evidence::of(is_laid_out, nodes + 5 * arcs == rest)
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
