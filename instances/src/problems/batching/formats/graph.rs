//! From the arcs of a graph to the warehouse that has exactly those arcs.

use std::collections::BTreeMap;

use crate::text::{Fault, TotalLimit};
use crate::{Decimal, Depot, Length, MAX_TOUR, Point, Scale, Warehouse};

/// An arc as a file lists it.
#[derive(Clone, Copy)]
pub struct ListedArc {
    pub line: usize,
    pub from: usize,
    pub to: usize,
    pub length: Decimal,
}

/// The limit on the arcs of a graph. A warehouse has two for each location, and a few more.
pub fn total_of_arcs(vertices: usize) -> TotalLimit {
    TotalLimit::new("arcs for these vertices", 2 * vertices + 100_000)
}

/// The vertices' roles. One that is neither a depot nor an intersection is a location.
pub struct VertexRoles<'a> {
    pub vertices: usize,
    /// For each aisle, its intersections from the front. All aisles have the same number.
    pub grid: &'a [Vec<usize>],
    /// The vertices that stand for the depot; at least one.
    pub depots: &'a [usize],
    /// Whether a depot with a single arc has a spur, instead of lacking links.
    pub allows_spur: bool,
    /// The line to blame for a missing arc, if no other is closer.
    pub line: usize,
}

/// A warehouse, and where each vertex lies in it. A depot has no point.
pub struct EmbeddedGraph {
    pub warehouse: Warehouse,
    pub points: Vec<Option<Point>>,
}

/// Recognises the warehouse. Any arc that it lacks, and any that the list lacks, is a fault.
pub fn recognise(roles: &VertexRoles, arcs: &[ListedArc]) -> Result<EmbeddedGraph, Fault> {
    let mut graph = Graph::new(roles, arcs)?;
    let aisles = graph.aisles()?;
    let cross_aisles = graph.cross_aisles()?;
    let access = graph.access(roles.depots[0])?;
    for &other in &roles.depots[1..] {
        if graph.access(other)? != access {
            let cause = format!(
                "depots {} and {other} have different arcs: tours must end where they start",
                roles.depots[0]
            );
            return Err(Fault::at(graph.line_of(other), cause));
        }
    }
    graph.refuse_unused()?;
    let warehouse = match access {
        Access::Spur { aisle, cross_aisle, spur } => {
            let depot = Depot { x: aisles[aisle], cross_aisle, spur };
            Warehouse::new(graph.scale, aisles, cross_aisles, depot)
        }
        Access::Links(links) => {
            Warehouse::with_depot_links(graph.scale, aisles, cross_aisles, links)
        }
    };
    let line = graph.line_of(roles.depots[0]);
    let warehouse = warehouse.map_err(|invalid| Fault::from(invalid).moved_to(line))?;
    Ok(EmbeddedGraph { warehouse, points: graph.points })
}

#[derive(PartialEq)]
enum Access {
    Spur { aisle: usize, cross_aisle: usize, spur: Length },
    Links(Vec<Length>),
}

#[derive(Clone, Copy)]
struct Step {
    line: usize,
    length: Length,
    is_used: bool,
}

struct Graph<'a> {
    roles: &'a VertexRoles<'a>,
    scale: Scale,
    /// For each vertex, its arcs by their heads. Each has a reverse of the same length.
    steps: Vec<BTreeMap<usize, Step>>,
    is_location: Vec<bool>,
    points: Vec<Option<Point>>,
}

impl<'a> Graph<'a> {
    fn new(roles: &'a VertexRoles, arcs: &[ListedArc]) -> Result<Self, Fault> {
        let scale = Scale::fitting(arcs.iter().map(|arc| arc.length));
        let mut steps = vec![BTreeMap::new(); roles.vertices];
        for &ListedArc { line, from, to, length } in arcs {
            let fault = |cause| Fault::at(line, format!("the arc from {from} to {to} {cause}"));
            let length = scale.to_units(length).filter(|&units| units <= MAX_TOUR);
            let length = length.ok_or_else(|| fault("is above 2^40 of the finest decimal unit"))?;
            if from == to {
                return Err(fault("is a loop"));
            }
            if steps[from].insert(to, Step { line, length, is_used: false }).is_some() {
                return Err(fault("is given twice"));
            }
        }
        for &ListedArc { line, from, to, length } in arcs {
            let reverse =
                steps[to].get(&from).map(|back| (back.line, scale.to_decimal(back.length)));
            let cause = match reverse {
                None => format!("the arc from {from} to {to} has no reverse"),
                Some((_, back)) if back == length => continue,
                Some((other, back)) => format!(
                    "the arc from {from} to {to} is {length} long, but its reverse in line {other} is {back}"
                ),
            };
            return Err(Fault::at(line, cause));
        }

        let mut is_location = vec![true; roles.vertices];
        for &vertex in roles.grid.iter().flatten().chain(roles.depots) {
            is_location[vertex] = false;
        }
        let graph = Self { roles, scale, steps, is_location, points: vec![None; roles.vertices] };
        for (vertex, steps) in graph.steps.iter().enumerate() {
            if graph.is_location[vertex] && steps.len() != 2 {
                let cause = format!(
                    "location {vertex} must have 2 neighbours in its aisle, but has {}",
                    steps.len()
                );
                return Err(Fault::at(graph.line_of(vertex), cause));
            }
        }
        Ok(graph)
    }

    /// The last line with an arc from the vertex.
    fn line_of(&self, vertex: usize) -> usize {
        self.steps[vertex].values().map(|step| step.line).max().unwrap_or(self.roles.line)
    }

    /// The arc, which the warehouse has. It and its reverse count as used.
    fn take(&mut self, from: usize, to: usize) -> Result<Step, Fault> {
        let Some(&step) = self.steps[from].get(&to) else {
            let cause = format!("the way from vertex {from} to vertex {to} is missing");
            return Err(Fault::at(self.line_of(from), cause));
        };
        for (tail, head) in [(from, to), (to, from)] {
            self.steps[tail].entry(head).and_modify(|step| step.is_used = true);
        }
        Ok(step)
    }

    /// The x of each aisle, on which all cross aisles agree.
    fn aisles(&mut self) -> Result<Vec<Length>, Fault> {
        let mut aisles = vec![0];
        for (aisle, pair) in self.roles.grid.windows(2).enumerate() {
            let mut pitch = None;
            for (&left, &right) in pair[0].iter().zip(&pair[1]) {
                let step = self.take(left, right)?;
                self.agree(&mut pitch, step, [left, right], "on the front cross aisle")?;
            }
            aisles.extend(pitch.map(|pitch| aisles[aisle] + pitch));
        }
        Ok(aisles)
    }

    /// The y of each cross aisle, on which all aisles agree. Places all vertices on the way.
    fn cross_aisles(&mut self) -> Result<Vec<Length>, Fault> {
        let grid = self.roles.grid;
        let mut cross_aisles = vec![0];
        for block in 0..grid[0].len() - 1 {
            let (front, mut depth) = (cross_aisles[block], None);
            for (aisle, intersections) in grid.iter().enumerate() {
                let ends = [intersections[block], intersections[block + 1]];
                let mut way = Step { line: self.roles.line, length: 0, is_used: true };
                self.points[ends[0]] = Some(Point { aisle, y: front });
                for pair in self.sub_aisle(ends).windows(2) {
                    let step = self.take(pair[0], pair[1])?;
                    way = Step { length: way.length + step.length, ..step };
                    self.points[pair[1]] = Some(Point { aisle, y: front + way.length });
                }
                self.agree(&mut depth, way, ends, "in the first aisle")?;
            }
            cross_aisles.extend(depth.map(|depth| front + depth));
        }
        Ok(cross_aisles)
    }

    /// The vertices from one end to the other, with the locations between them if there are any.
    fn sub_aisle(&self, [front, back]: [usize; 2]) -> Vec<usize> {
        let follow = |&first: &usize| {
            let mut chain = vec![front, first];
            while let [.., previous, last] = chain[..] {
                if !self.is_location[last] {
                    break;
                }
                chain.push(*self.steps[last].keys().find(|&&next| next != previous)?);
            }
            (chain.len() > 2 && chain.last() == Some(&back)).then_some(chain)
        };
        self.steps[front].keys().find_map(follow).unwrap_or_else(|| vec![front, back])
    }

    /// Requires a way to be as long as the `first` of those parallel to it, which lies `there`.
    fn agree(
        &self,
        first: &mut Option<Length>,
        way: Step,
        [from, to]: [usize; 2],
        there: &str,
    ) -> Result<(), Fault> {
        let first = *first.get_or_insert(way.length);
        let [found, wanted] = [way.length, first].map(|units| self.scale.to_decimal(units));
        let rest = match way.length {
            0 => "but intersections must lie apart".to_owned(),
            length if length != first => format!("but {wanted} {there}"),
            _ => return Ok(()),
        };
        let cause = format!("the way from vertex {from} to vertex {to} is {found} long, {rest}");
        Err(Fault::at(way.line, cause))
    }

    fn access(&mut self, depot: usize) -> Result<Access, Fault> {
        let grid = self.roles.grid;
        if self.roles.allows_spur && self.steps[depot].len() == 1 {
            for (aisle, intersections) in grid.iter().enumerate() {
                let is_joined = |vertex| self.steps[depot].contains_key(vertex);
                if let Some(cross_aisle) = intersections.iter().position(is_joined) {
                    let spur = self.take(depot, intersections[cross_aisle])?.length;
                    return Ok(Access::Spur { aisle, cross_aisle, spur });
                }
            }
        }
        let links = grid.iter().map(|aisle| Ok(self.take(depot, aisle[0])?.length));
        links.collect::<Result<_, _>>().map(Access::Links)
    }

    fn refuse_unused(&self) -> Result<(), Fault> {
        let unused = self.steps.iter().enumerate().flat_map(|(from, steps)| {
            let unused = steps.iter().filter(|(_, step)| !step.is_used);
            unused.map(move |(to, step)| (step.line, from, to))
        });
        let Some((line, from, to)) = unused.min() else { return Ok(()) };
        let cause = format!("the arc from {from} to {to} is no part of an aisle or a cross aisle");
        Err(Fault::at(line, cause))
    }
}
