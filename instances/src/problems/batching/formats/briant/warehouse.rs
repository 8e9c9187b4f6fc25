//! The graph of a `briant` file: its arcs, its table of shortest paths and its drawing.

use std::collections::{BTreeMap, BTreeSet};

use super::labels::{has_data, require_label, value};
use crate::problems::batching::formats::graph::{
    EmbeddedGraph, ListedArc, VertexRoles, recognise, total_of_arcs,
};
use crate::text::{Fault, Field, Number, TextLines, Words};
use crate::{Point, Warehouse};

/// The warehouse, and the point of each location from 1.
///
/// Vertices 0 and `last` are the depot. The locations lie between them, and then the intersections.
pub fn parse(lines: &mut TextLines, last: usize) -> Result<(Warehouse, Vec<Point>), Fault> {
    let count = value(lines, "NbVerticesIntersections")?;
    let first = last - count.whole(2..=last - 1)?;
    for (name, vertex) in [("DepartingDepot", 0), ("ArrivalDepot", last)] {
        let depot = value(lines, name)?;
        depot.whole(vertex..=vertex).map_err(|_| depot.must_be(format_args!("vertex {vertex}")))?;
    }
    let line = require_label(lines, "Arcs")?;
    let (mut arcs, mut total) = (Vec::new(), total_of_arcs(last + 1));
    while has_data(lines) {
        arcs.push(Words::read(lines, "an arc", |words| {
            total.add(1).map_err(|cause| words.line.fault(cause))?;
            Ok(ListedArc {
                line: words.line.number,
                from: words.field("an arc's start").whole(0..=last)?,
                to: words.field("an arc's end").whole(0..=last)?,
                length: words.field("an arc's length").non_negative()?,
            })
        })?);
    }
    require_label(lines, "LocStart")?;

    add_depot_reverses(&mut arcs, last);
    let grid = grid(first, last, &arcs, count)?;
    let roles = VertexRoles {
        vertices: last + 1,
        grid: &grid,
        depots: &[0, last],
        allows_spur: true,
        line,
    };
    let graph = recognise(&roles, &arcs)?;
    check_table(lines, &graph)?;
    check_drawing(lines, last)?;
    Ok((graph.warehouse, graph.points[1..first].iter().flatten().copied().collect()))
}

/// No tour enters its start or leaves its end, so a file may leave those arcs out.
fn add_depot_reverses(arcs: &mut Vec<ListedArc>, last: usize) {
    let listed: BTreeSet<_> = arcs.iter().map(|arc| (arc.from, arc.to)).collect();
    let reverses: Vec<_> = arcs
        .iter()
        .filter(|arc| (arc.from == 0 || arc.to == last) && !listed.contains(&(arc.to, arc.from)))
        .map(|&arc| ListedArc { from: arc.to, to: arc.from, ..arc })
        .collect();
    arcs.extend(reverses);
}

/// The intersections are numbered aisle by aisle, so the arcs of a cross aisle skip as many numbers
/// as an aisle has intersections. The most frequent skip counts, so that a stray arc gets the blame.
fn grid(
    first: usize,
    last: usize,
    arcs: &[ListedArc],
    count: Field,
) -> Result<Vec<Vec<usize>>, Fault> {
    let intersections = Vec::from_iter(first..last);
    let mut skips = BTreeMap::new();
    for arc in arcs.iter().filter(|arc| arc.from >= first && (arc.from + 2..last).contains(&arc.to))
    {
        *skips.entry(arc.to - arc.from).or_insert(0) += 1;
    }
    let most_frequent = skips.into_iter().rev().max_by_key(|&(_, times)| times);
    let per_aisle = most_frequent.map_or(intersections.len(), |(skip, _)| skip);
    if intersections.len() % per_aisle != 0 {
        return Err(
            count.must_be(format_args!("a multiple of the {per_aisle} cross aisles in the arcs"))
        );
    }
    Ok(intersections.chunks(per_aisle).map(<[usize]>::to_vec).collect())
}

/// The public files have no rounding, so each entry must be exact.
fn check_table(
    lines: &mut TextLines,
    EmbeddedGraph { warehouse, points }: &EmbeddedGraph,
) -> Result<(), Fault> {
    let scale = warehouse.scale();
    for (from, &start) in points.iter().enumerate() {
        for (to, &end) in points.iter().enumerate() {
            Words::read(lines, format_args!("the shortest path from {from} to {to}"), |words| {
                words.number("the start of the next shortest path", from)?;
                words.number("the end of the next shortest path", to)?;
                let field = words.field("the shortest path");
                let length = warehouse.shortest_path(start, end);
                if scale.to_units(field.non_negative()?) != Some(length) {
                    let length = scale.to_decimal(length);
                    return Err(field.must_be(format_args!("{length} by the arcs")));
                }
                Ok(())
            })?;
        }
    }
    Ok(())
}

/// The coordinates are not those of the arcs, so they only show that the file is complete.
fn check_drawing(lines: &mut TextLines, last: usize) -> Result<(), Fault> {
    require_label(lines, "")?;
    for vertex in 0..=last {
        Words::read(lines, format_args!("the coordinates of vertex {vertex}"), |words| {
            words.number("the vertex", vertex)?;
            for key in ["x", "y"] {
                words.field(key).signed()?;
            }
            words.skip_rest();
            match words.line.text.matches('"').count() {
                2 => Ok(()),
                _ => Err(words.line.fault("expected the vertex's name in double quotes")),
            }
        })?;
    }
    Ok(())
}
