//! The `fcnf` format for fixed-charge network flow, as `docs/formats.md` describes it.

use super::data::{MAX_ARCS, NetworkArc, NetworkFlow};
use crate::text::{Evidence, Fault, Number, Outline, Tokens};
use crate::{Problem, Source};

pub const PROBLEMS: &[Problem] = &[Problem::NetworkFlow];

/// The layout is that the nodes have a line each, and so has the first arc.
pub fn evidence(outline: &Outline) -> Option<Evidence> {
    let ([nodes, arcs], rest) = outline.counts_and_rest().filter(|([nodes, _], _)| *nodes > 0)?;
    let widths = outline.later_widths().split_at_checked(nodes as usize);
    let is_laid_out = widths.is_some_and(|(nodes, arcs)| {
        nodes.iter().all(|&width| width == 1) && arcs.first() == Some(&5)
    });
    Evidence::of(is_laid_out, nodes + 5 * arcs == rest)
}

pub fn read(Source { text, .. }: Source) -> Result<NetworkFlow, Fault> {
    let mut tokens = Tokens::new(text);
    let nodes = tokens.field("the number of nodes")?.whole(1..=MAX_ARCS)?;
    let arc_count = tokens.field("the number of arcs")?.whole(0..=MAX_ARCS)?;
    let demands = (0..nodes).map(|_| tokens.field("a node's demand")?.signed());
    let demands: Vec<_> = demands.collect::<Result<_, _>>()?;
    let arc = |_| {
        Ok(NetworkArc {
            tail: tokens.field("an arc's tail")?.whole(1..=nodes)? - 1,
            head: tokens.field("an arc's head")?.whole(1..=nodes)? - 1,
            fixed_cost: tokens.field("an arc's fixed cost")?.non_negative()?,
            unit_cost: tokens.field("an arc's cost per unit")?.non_negative()?,
            capacity: tokens.field("an arc's capacity")?.non_negative()?,
        })
    };
    let arcs: Vec<_> = (0..arc_count).map(arc).collect::<Result<_, Fault>>()?;
    tokens.finish()?;
    Ok(NetworkFlow::new(&demands, &arcs)?)
}
