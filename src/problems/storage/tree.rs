//! The tree on which return tours run: the depot's cross aisle, and the aisles from there.

use std::collections::BTreeMap;

use pickproof_instances::{Length, Point, Warehouse};

/// A path towards the depot, with all that hangs on it.
pub struct Branch {
    /// From the far end.
    pub parts: Vec<Part>,
}

pub enum Part {
    Location(usize),
    Branch(Branch),
    /// A positive length, which a tour walks twice if it has a pick in any part before.
    Piece(Length),
}

impl Part {
    /// Visits the locations in it.
    pub fn locations(&self, visit: &mut dyn FnMut(usize)) {
        match self {
            Self::Location(location) => visit(*location),
            Self::Branch(branch) => branch.parts.iter().for_each(|part| part.locations(visit)),
            Self::Piece(_) => {}
        }
    }
}

impl Branch {
    /// The whole tree, for the points of the locations.
    pub fn of(warehouse: &Warehouse, points: &[Point]) -> Self {
        let depot = warehouse.depot();
        let home = warehouse.cross_aisles()[depot.cross_aisle];
        let mut sides: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (location, Point { aisle, y }) in points.iter().enumerate() {
            let side = sides.entry((*aisle, *y < home)).or_default();
            side.push(((y - home).abs(), Part::Location(location)));
        }
        let mut arms = [Vec::new(), Vec::new()];
        for ((aisle, _), locations) in sides {
            let offset = warehouse.aisles()[aisle] - depot.x;
            arms[usize::from(offset < 0)]
                .push((offset.abs(), Part::Branch(Self::along(locations))));
        }
        let arms = arms.into_iter().filter(|arm| !arm.is_empty());
        Self::along(arms.map(|arm| (depot.spur, Part::Branch(Self::along(arm)))).collect())
    }

    /// The branch with these parts, each at its distance from the near end.
    fn along(mut placed: Vec<(Length, Part)>) -> Self {
        placed.sort_by_key(|(distance, _)| *distance);
        let mut parts = Vec::new();
        while let Some((distance, part)) = placed.pop() {
            let onward = distance - placed.last().map_or(0, |next| next.0);
            parts.push(part);
            parts.extend((onward > 0).then_some(Part::Piece(onward)));
        }
        Self { parts }
    }

    /// Each piece's length, with the locations beyond it.
    pub fn pieces(&self) -> Vec<(Length, Vec<usize>)> {
        let (mut pieces, mut beyond) = (Vec::new(), Vec::new());
        for part in &self.parts {
            part.locations(&mut |location| beyond.push(location));
            match part {
                Part::Location(_) => {}
                Part::Branch(side) => pieces.extend(side.pieces()),
                Part::Piece(length) => pieces.push((*length, beyond.clone())),
            }
        }
        pieces
    }
}
