//! The warehouse file of the `foodmart` format.

use crate::problems::batching::formats::graph::{
    EmbeddedGraph, ListedArc, VertexRoles, recognise, total_of_arcs,
};
use crate::text::{Fault, Fields, Number, TextLines, Words, require_end};
use crate::{MAX_AISLES, MAX_BLOCKS, Point, Warehouse};

const MAX_LOCATIONS: usize = 1_000_000;
const PARAMETERS: [&str; 9] = [
    "numAisles",
    "numExtraCrossAisles",
    "numShelves",
    "minimumProductsRequired",
    "aisleWidth",
    "rackDepth",
    "locationWidth",
    "crossAisleWidth",
    "sourceToFirstCrossAisle",
];
const DATA: [&str; 6] = [
    "numLocationsPerAisleSide",
    "totalLocations",
    "totalVertices",
    "numProductVertices",
    "numArtificialVertices",
    "crossAislesPositions",
];
const LOCATIONS_TITLE: &str = "all_locations_X_aislePos_Y_aisleSide_Z_shelf";

/// Where a list puts a location or a product vertex.
#[derive(Clone, Copy)]
struct Slot {
    line: usize,
    aisle: usize,
    /// The place along the aisle, from 0 at the front.
    rank: usize,
}

/// Vertex 0 is the depot. The product vertices follow it, and then the intersections.
struct Counts {
    aisles: usize,
    cross_aisles: usize,
    locations: usize,
    product_vertices: usize,
    vertices: usize,
}

/// The warehouse, and the point of each location from 1.
pub fn parse(text: &str) -> Result<(Warehouse, Vec<Point>), Fault> {
    let lines = &mut TextLines::new(text);
    let counts = counts(lines)?;
    Words::read(lines, "location 0", |words| words.number("the location", 0))?;
    let locations = slots(lines, "location", counts.locations, |words| {
        let side = words.field("the side").whole(0..=2 * counts.aisles - 1)?;
        words.field("the shelf").whole(0..=u32::MAX)?;
        Ok(side / 2)
    })?;
    lines.require_keyword("position_product_vertices_X_aislePos_Y_aisle")?;
    let vertices = slots(lines, "vertex", counts.product_vertices, |words| {
        words.field("the aisle").whole(0..=counts.aisles - 1)
    })?;
    let grid = intersections(lines, &counts)?;
    let served_by = servers(lines, &counts, &locations, &vertices)?;
    let (line, arcs) = arcs(lines, counts.vertices)?;
    require_end(lines)?;

    let roles = VertexRoles {
        vertices: counts.vertices,
        grid: &grid,
        depots: &[0],
        allows_spur: false,
        line,
    };
    let EmbeddedGraph { warehouse, points } = recognise(&roles, &arcs)?;
    let points: Vec<Point> = points.into_iter().flatten().collect();
    check_slots(&vertices, &points)?;
    Ok((warehouse, served_by.into_iter().map(|vertex| points[vertex - 1]).collect()))
}

fn counts(lines: &mut TextLines) -> Result<Counts, Fault> {
    lines.require_keyword("INPUT_PARAMETERS")?;
    let parameters = fields_until(lines, &PARAMETERS, "DATA")?;
    let data = fields_until(lines, &DATA, LOCATIONS_TITLE)?;
    let aisles = parameters.required("numAisles")?.whole(1..=MAX_AISLES)?;
    let cross_aisles = 2 + parameters.required("numExtraCrossAisles")?.whole(0..=MAX_BLOCKS - 1)?;
    let locations = data.required("totalLocations")?.whole(1..=MAX_LOCATIONS)?;
    let product_vertices = data.required("numProductVertices")?.whole(1..=locations)?;
    let vertices = 1 + product_vertices + aisles * cross_aisles;
    for (key, count) in
        [("numArtificialVertices", aisles * cross_aisles), ("totalVertices", vertices)]
    {
        let field = data.required(key)?;
        field
            .whole(count..=count)
            .map_err(|_| field.must_be(format_args!("{count} by the other counts")))?;
    }
    Ok(Counts { aisles, cross_aisles, locations, product_vertices, vertices })
}

/// Reads lines of a key and its value, and the title after them.
fn fields_until<'a, const N: usize>(
    lines: &mut TextLines<'a>,
    keys: &'a [&'a str; N],
    title: &str,
) -> Result<Fields<'a, N>, Fault> {
    let mut fields = Fields::new(keys, lines.peek().map(|line| line.number));
    loop {
        let line = lines.require(title, Some)?;
        if line.text.eq_ignore_ascii_case(title) {
            return Ok(fields);
        }
        let (key, value) = line.text.split_once([' ', '\t']).unwrap_or((line.text, ""));
        fields.insert(line.field(key, value.trim_ascii()))?;
    }
}

/// Reads lines that are numbered from 1, each with a rank and then what `aisle` reads.
fn slots(
    lines: &mut TextLines,
    kind: &str,
    count: usize,
    aisle: impl Fn(&mut Words) -> Result<usize, Fault>,
) -> Result<Vec<Slot>, Fault> {
    let slot = |number| {
        Words::read(lines, format_args!("{kind} {number}"), |words| {
            words.number("the first number", number)?;
            let rank = words.field("the place in the aisle").whole(0..=MAX_LOCATIONS)?;
            Ok(Slot { line: words.line.number, rank, aisle: aisle(words)? })
        })
    };
    (1..=count).map(slot).collect()
}

/// For each aisle, its intersections from the front.
fn intersections(lines: &mut TextLines, counts: &Counts) -> Result<Vec<Vec<usize>>, Fault> {
    lines.require_keyword("position_artificial_vertices_aisle_block")?;
    let mut grid = vec![vec![0; counts.cross_aisles]; counts.aisles];
    for vertex in counts.product_vertices + 1..counts.vertices {
        Words::read(lines, format_args!("vertex {vertex}"), |words| {
            words.number("the vertex", vertex)?;
            let cross_aisle = words.field("the cross aisle").whole(0..=counts.cross_aisles - 1)?;
            let aisle = words.field("the aisle").whole(0..=counts.aisles - 1)?;
            match std::mem::replace(&mut grid[aisle][cross_aisle], vertex) {
                0 => Ok(()),
                other => {
                    Err(words.line.fault(format!("vertex {other} is at this intersection too")))
                }
            }
        })?;
    }
    Ok(grid)
}

/// For each location, the vertex from which it is picked.
fn servers(
    lines: &mut TextLines,
    counts: &Counts,
    locations: &[Slot],
    vertices: &[Slot],
) -> Result<Vec<usize>, Fault> {
    lines.require_keyword("vertices_pick_which_locations")?;
    let mut served_by = vec![None; locations.len()];
    for vertex in 0..counts.vertices {
        Words::read(lines, format_args!("vertex {vertex}"), |words| {
            words.number("the vertex", vertex)?;
            let Some(here) = vertex.checked_sub(1).and_then(|index| vertices.get(index)) else {
                return words.keywords(if vertex == 0 { "source" } else { "artificial" });
            };
            for _ in 0..words.field("the number of locations").whole(0..=locations.len())? {
                let location = words.field("a location").whole(1..=locations.len())?;
                let Slot { line, aisle, rank } = locations[location - 1];
                if (aisle, rank) != (here.aisle, here.rank) {
                    let cause =
                        format!("line {line} puts location {location} away from vertex {vertex}");
                    return Err(words.line.fault(cause));
                }
                if served_by[location - 1].replace(vertex).is_some() {
                    return Err(words.line.fault(format!("location {location} is listed twice")));
                }
            }
            Ok(())
        })?;
    }
    let server = |(vertex, slot): (Option<usize>, &Slot)| {
        vertex.ok_or_else(|| Fault::at(slot.line, "no vertex picks this location"))
    };
    served_by.into_iter().zip(locations).map(server).collect()
}

/// The line of the title, and the arcs.
fn arcs(lines: &mut TextLines, vertices: usize) -> Result<(usize, Vec<ListedArc>), Fault> {
    let title = lines.peek().map_or(0, |line| line.number);
    lines.require_keyword("arcs_distances")?;
    let (mut arcs, mut total) = (Vec::new(), total_of_arcs(vertices));
    for from in 0..vertices {
        Words::read(lines, format_args!("the arcs of vertex {from}"), |words| {
            words.number("the vertex", from)?;
            let count = words.field("the number of arcs").whole(1..=vertices)?;
            total.add(count).map_err(|cause| words.line.fault(cause))?;
            for _ in 0..count {
                let to = words.field("an arc's end").whole(0..=vertices - 1)?;
                let length = words.field("an arc's length").non_negative()?;
                arcs.push(ListedArc { line: words.line.number, from, to, length });
            }
            Ok(())
        })?;
    }
    Ok((title, arcs))
}

/// Requires the arcs to put the product vertices in the listed aisles, and in the listed order.
fn check_slots(vertices: &[Slot], points: &[Point]) -> Result<(), Fault> {
    let mut placed: Vec<_> = vertices.iter().zip(points).collect();
    placed.sort_by_key(|&(slot, point)| (point, slot.rank));
    let mut previous: Option<&Slot> = None;
    for (slot, point) in placed {
        if slot.aisle != point.aisle {
            let cause = format!("the arcs put this vertex in aisle {}", point.aisle);
            return Err(Fault::at(slot.line, cause));
        }
        if let Some(before) = previous.filter(|p| p.aisle == slot.aisle && p.rank >= slot.rank) {
            let cause = format!("the arcs put this vertex behind that of line {}", before.line);
            return Err(Fault::at(slot.line, cause));
        }
        previous = Some(slot);
    }
    Ok(())
}
