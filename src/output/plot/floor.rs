//! The plan of a warehouse, stretched to fill an area, with the front at the bottom.

use pickproof_instances::solution::Route;
use pickproof_instances::{Length, Point, Warehouse};

use super::palette::{INK, RACK, RULE, WHITE};
use super::text::SMALL;
use super::{Area, Canvas, Spot, Symbol};

/// The room for the depot on one side of the racks, and for the aisles' numbers on the other.
const APRON: f64 = 28.0;
const NUMBERS: f64 = 24.0;
const MAX_PITCH: f64 = 240.0;

/// A warehouse in its place on the page.
pub struct Floor<'a> {
    warehouse: &'a Warehouse,
    /// From the first aisle to the last, and from the back cross aisle to the front one.
    lines: Area,
    /// The least distance between two aisles, in pixels.
    pub pitch: f64,
}

impl<'a> Floor<'a> {
    pub fn new(warehouse: &'a Warehouse, area: Area) -> Self {
        let gaps = warehouse.aisles().windows(2).map(|pair| pair[1] - pair[0]);
        let pitches = gaps.min().map_or(0.0, |gap| warehouse.width() as f64 / gap as f64);
        let pitch = (area.width / (pitches + 1.0)).min(MAX_PITCH);
        let is_depot_at_back = outwards(warehouse) < 0.0;
        let (top, bottom) = if is_depot_at_back { (APRON, NUMBERS) } else { (NUMBERS, APRON) };
        let lines = Area { width: pitch * pitches, ..area.inset(pitch / 2.0, top, 0.0, bottom) };
        Self { warehouse, lines, pitch }
    }

    /// The width of an aisle, in pixels.
    pub fn aisle_width(&self) -> f64 {
        (0.5 * self.pitch).min(18.0)
    }

    fn at(&self, x: Length, y: Length) -> Spot {
        let share = |part: Length, all: Length| part as f64 / all.max(1) as f64;
        [
            self.lines.left + share(x, self.warehouse.width()) * self.lines.width,
            self.lines.bottom() - share(y, self.warehouse.depth()) * self.lines.height,
        ]
    }

    pub fn spot(&self, point: Point) -> Spot {
        self.at(self.warehouse.aisles()[point.aisle], point.y)
    }

    /// Where the depot's spur meets its cross aisle.
    fn gate(&self) -> Spot {
        let depot = self.warehouse.depot();
        self.at(depot.x, self.warehouse.cross_aisles()[depot.cross_aisle])
    }

    fn depot(&self) -> Spot {
        let reach = APRON - 8.0;
        if let Some(links) = self.warehouse.depot_links() {
            let shortest = links.iter().min();
            let aisles = links.iter().zip(self.warehouse.aisles());
            let nearest: Vec<_> = aisles.filter(|(link, _)| Some(*link) == shortest).collect();
            let [x, y] = self.at((nearest[0].1 + nearest[nearest.len() - 1].1) / 2, 0);
            return [x, y + reach];
        }
        let [x, y] = self.gate();
        [x, y + outwards(self.warehouse) * reach]
    }

    /// The corners of a route, from the depot to the depot.
    pub fn corners(&self, route: &Route) -> Vec<Spot> {
        let units = |length| self.warehouse.scale().to_units(length);
        let walk = route.walk.iter().filter_map(|&[x, y]| Some(self.at(units(x)?, units(y)?)));
        let depot = Some(self.depot()).filter(|_| !route.walk.is_empty());
        let mut corners: Vec<Spot> = depot.into_iter().chain(walk).chain(depot).collect();
        corners.dedup();
        corners
    }

    /// Draws the racks, the aisles with their numbers, and the ways to the depot.
    pub fn draw_racks(&self, canvas: &mut Canvas) {
        let racks = self.lines.inset(-self.pitch / 2.0, 0.0, -self.pitch / 2.0, 0.0);
        canvas.rectangle(racks, RACK, "none");
        let (aisles, depth) = (self.warehouse.aisles(), self.warehouse.depth());
        let along: Vec<_> = aisles.iter().map(|&x| [self.at(x, 0), self.at(x, depth)]).collect();
        canvas.lines(&along, WHITE, self.aisle_width());
        let levels = self.warehouse.cross_aisles().iter().map(|&y| self.at(0, y)[1]);
        let across: Vec<_> =
            levels.map(|y| [[racks.left - 1.0, y], [racks.right() + 1.0, y]]).collect();
        canvas.lines(&across, WHITE, self.aisle_width().clamp(8.0, 12.0));

        let is_depot_at_back = outwards(self.warehouse) < 0.0;
        let level = if is_depot_at_back { racks.bottom() + 14.0 } else { racks.top - 14.0 };
        let name = |aisle| {
            self.warehouse.aisle_name(aisle).to_string().chars().take(12).collect::<String>()
        };
        let room =
            (0..aisles.len()).map(|aisle| SMALL.width(&name(aisle))).fold(0.0, f64::max) + 8.0;
        let mut strides = [1, 2, 5, 10, 20, 50, 100, 200].into_iter();
        let stride = strides.find(|&stride| stride as f64 * self.pitch >= room);
        for (number, line) in along.iter().enumerate().step_by(stride.unwrap_or(500)) {
            canvas.text([line[0][0], level], SMALL.centred(), &name(number));
        }

        let depot = self.depot();
        let ways: Vec<_> = match self.warehouse.depot_links() {
            Some(_) => along.iter().map(|line| [depot, line[0]]).collect(),
            None => vec![[depot, self.gate()]],
        };
        canvas.lines(&ways, RULE, 1.0);
    }

    pub fn draw_depot(&self, canvas: &mut Canvas) {
        canvas.with_tip("depot", |canvas| canvas.symbol(self.depot(), 4.5, Symbol::Square(INK)));
    }
}

/// Where the depot is drawn: below its cross aisle (1), above it (-1), or on one between blocks (0).
fn outwards(warehouse: &Warehouse) -> f64 {
    match warehouse.depot().cross_aisle {
        0 => 1.0,
        last if last == warehouse.blocks() => -1.0,
        _ => 0.0,
    }
}
