//! The storage plan, shaded by the number of orders that want each article.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use pickproof_instances::solution::StoragePlan;
use pickproof_instances::{Distances, Id, Layout, Point, StorageAssignment, Warehouse};

use crate::output::plot::palette::{INK, RULE, SHADES, WHITE, text_on};
use crate::output::plot::text::{PLAIN, SMALL, counted, name};
use crate::output::plot::tours::{Tour, panels};
use crate::output::plot::{Area, Canvas, Draw, Floor, Symbol};

const MAX_TOURS: usize = 8;
const MAX_ROWS: usize = 100;
const TILE_HEIGHT: f64 = 26.0;
/// Articles whose tiles would be narrower share one.
const MIN_TILE_WIDTH: f64 = 6.0;

#[derive(Clone, Copy)]
struct Stored<'a> {
    id: &'a Id,
    orders: usize,
    is_fixed: bool,
}

/// Splits demands into classes of equal width, one for each shade.
#[derive(Clone, Copy)]
struct Shading {
    most: usize,
}

impl Shading {
    fn class_width(self) -> usize {
        (self.most + 1).div_ceil(SHADES.len())
    }

    fn shade(self, orders: usize) -> &'static str {
        let last_class = (self.most / self.class_width()).max(1);
        SHADES[orders / self.class_width() * (SHADES.len() - 1) / last_class]
    }

    fn legend(self) -> Vec<(Symbol, String)> {
        let entry = |low: usize| {
            let high = (low + self.class_width() - 1).min(self.most);
            let orders = if low < high {
                format!("{low} to {high} orders")
            } else {
                counted(low, "order", "orders")
            };
            (Symbol::Square(self.shade(low)), format!("in {orders}"))
        };
        (0..=self.most).step_by(self.class_width()).map(entry).collect()
    }
}

impl Draw for StorageAssignment {
    fn draw(&self, canvas: &mut Canvas, plan: &StoragePlan) {
        let mut demand = vec![0; self.articles().len()];
        self.orders().iter().flat_map(|order| &order.articles).for_each(|&at| demand[at] += 1);
        let shading = Shading { most: demand.iter().copied().max().unwrap_or(0) };
        let locations: HashMap<&Id, usize> =
            self.locations().iter().map(|location| &location.id).zip(0..).collect();
        let location_of: HashMap<&Id, usize> = (plan.placements.iter())
            .filter_map(|placed| Some((&placed.article, *locations.get(&placed.location)?)))
            .collect();
        let mut contents = vec![Vec::new(); locations.len()];
        for (article, orders) in self.articles().iter().zip(demand) {
            if let Some(&at) = location_of.get(&article.id) {
                let is_fixed = article.fixed_at.is_some();
                contents[at].push(Stored { id: &article.id, orders, is_fixed });
            }
        }

        let mut legend = shading.legend();
        legend.push((Symbol::Square(WHITE), "empty".into()));
        if self.articles().iter().any(|article| article.fixed_at.is_some()) {
            legend.push((Symbol::Dot(INK), "fixed".into()));
        }
        canvas.legend(&legend);
        match self.layout() {
            Layout::Matrix(distances) => canvas.group("storage", |canvas| {
                by_distance(canvas, self, distances, &contents, shading);
            }),
            Layout::Aisles { warehouse, points, .. } => {
                let mut shelves: BTreeMap<Point, (Vec<Stored>, usize)> = BTreeMap::new();
                for ((&point, location), own) in points.iter().zip(self.locations()).zip(contents) {
                    let (articles, capacity) = shelves.entry(point).or_default();
                    articles.extend(own);
                    *capacity += location.capacity;
                }
                canvas.group("storage", |canvas| on_floor(canvas, warehouse, &shelves, shading));
                let tours = plan.tours.iter().take(MAX_TOURS).map(|tour| {
                    let placed = |id| Some((points[*location_of.get(id)?], id));
                    Tour {
                        title: format!("Order {}", tour.order),
                        detail: counted(tour.route.picks.len(), "pick", "picks"),
                        route: &tour.route,
                        picks: tour.route.picks.iter().filter_map(placed).collect(),
                        spare: Vec::new(),
                    }
                });
                let drawn = panels(canvas, warehouse, tours);
                canvas.left_out(plan.tours.len() - drawn, "tour", "tours");
            }
        }
    }
}

/// Draws the articles at each point on the racks to its left and right.
fn on_floor(
    canvas: &mut Canvas,
    warehouse: &Warehouse,
    shelves: &BTreeMap<Point, (Vec<Stored>, usize)>,
    shading: Shading,
) {
    let levels: BTreeSet<_> = shelves.keys().map(|point| point.y).collect();
    let rows = (levels.len() + 2 * warehouse.blocks()) as f64;
    let floor = Floor::new(warehouse, canvas.row((rows * TILE_HEIGHT + 60.0).clamp(220.0, 900.0)));
    floor.draw_racks(canvas);
    let neighbours = shelves.keys().zip(shelves.keys().skip(1)).filter(|(a, b)| a.aisle == b.aisle);
    let gaps = neighbours.map(|(&front, &back)| floor.spot(front)[1] - floor.spot(back)[1]);
    let height = gaps.fold(TILE_HEIGHT, f64::min).max(1.0);
    let width = 0.96 * (floor.pitch - floor.aisle_width()) / 2.0;
    let mut hidden = 0;
    for (&point, (articles, capacity)) in shelves {
        if canvas.is_full() {
            hidden += articles.len();
            continue;
        }
        let [x, y] = floor.spot(point);
        let left_slots = capacity.div_ceil(2);
        let (left, right) = articles.split_at(articles.len().div_ceil(2));
        for (side, own, slots) in [(-1.0, left, left_slots), (1.0, right, capacity - left_slots)] {
            let centre = [x + side * (floor.aisle_width() + width) / 2.0, y];
            shelf(canvas, Area::around(centre, width, height), own, slots, shading);
        }
    }
    floor.draw_depot(canvas);
    canvas.left_out(hidden, "article in the last aisles", "articles in the last aisles");
}

/// Draws a row for each location, the nearest to the depot first.
fn by_distance(
    canvas: &mut Canvas,
    storage: &StorageAssignment,
    distances: &Distances,
    contents: &[Vec<Stored>],
    shading: Shading,
) {
    let round_trip = |at: usize| distances.from(0)[at + 1] + distances.from(at + 1)[0];
    let mut nearest: Vec<usize> = (0..contents.len()).collect();
    nearest.sort_by_key(|&at| round_trip(at));
    let most_slots = storage.locations().iter().map(|location| location.capacity).max();
    canvas.heading("Locations, by the round trip from the depot");
    let mut drawn = 0;
    for &at in nearest.iter().take(MAX_ROWS) {
        if canvas.is_full() {
            break;
        }
        let (location, row) = (&storage.locations()[at], canvas.row(TILE_HEIGHT + 4.0));
        let (middle, room) = (row.centre()[1], row.inset(230.0, 2.0, 0.0, 2.0));
        canvas.text([row.left, middle], PLAIN.coloured(INK), &name(&location.id));
        let distance = distances.scale().to_decimal(round_trip(at)).to_string();
        canvas.text([room.left - 10.0, middle], PLAIN.flush_right(), &distance);
        let slot = (room.width / most_slots.unwrap_or(1) as f64).clamp(60.0, 150.0);
        let width = (slot * location.capacity as f64).min(room.width);
        shelf(canvas, Area { width, ..room }, &contents[at], location.capacity, shading);
        drawn += 1;
    }
    canvas.left_out(nearest.len() - drawn, "location", "locations");
}

/// Divides an area into slots, and fills the first with articles.
fn shelf(canvas: &mut Canvas, area: Area, articles: &[Stored], slots: usize, shading: Shading) {
    let slots = slots.max(articles.len());
    if articles.len() < slots {
        canvas.rectangle(area, WHITE, RULE);
    }
    let tiles = slots.min((area.width / MIN_TILE_WIDTH) as usize).max(1);
    let width = area.width / tiles as f64;
    for (index, shared) in articles.chunks(slots.div_ceil(tiles).max(1)).enumerate() {
        let tile = Area { left: area.left + index as f64 * width, width, ..area };
        let Some(top) = shared.iter().max_by_key(|article| article.orders) else { continue };
        let (fill, mut text) = (shading.shade(top.orders), name(top.id));
        if shared.len() > 1 {
            text += &format!(" and {} more", shared.len() - 1);
        }
        let is_fixed = shared.iter().any(|article| article.is_fixed);
        let radius = (tile.height.min(width) / 3.0).min(3.5);
        let tip = format!("{text}: in {}", counted(top.orders, "order", "orders"));
        canvas.with_tip(&tip, |canvas| {
            canvas.rectangle(tile, fill, if radius > 1.5 { RULE } else { "none" });
            if is_fixed {
                canvas.symbol(
                    [tile.left + 1.6 * radius, tile.centre()[1]],
                    radius,
                    Symbol::Dot(INK),
                );
            }
            let free = tile.inset(if is_fixed { 2.6 * radius } else { 0.0 }, 0.0, 0.0, 0.0);
            canvas.label(free, SMALL.coloured(text_on(fill)), &[&text]);
        });
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::output::plot::tests::{HOSTILE, Picture};

    #[test]
    fn a_plan_is_drawn_with_aisles_and_without() {
        let aisles = json!({"aisles": [0, 2], "cross_aisles": [0, 6]});
        let layouts = [
            ("warehouse", aisles, json!({"id": "A", "capacity": 60_000, "aisle": 0, "y": 1}), 1),
            ("distances", json!([[0, 1], [1, 0]]), json!({"id": "A", "capacity": 3}), 0),
        ];
        for (key, layout, location, panels) in layouts {
            let data = json!({
                key: layout, "locations": [location], "articles": [{"id": HOSTILE, "location": "A"}],
                "orders": [{"id": 0, "articles": [HOSTILE]}],
            });
            let plan = json!({"storage": {
                "placements": [{"article": HOSTILE, "location": "A"}],
                "tours": [{"order": 0, "route": {"length": 2, "picks": [HOSTILE], "walk": []}}],
            }});
            let picture = Picture::of("storage-assignment", data, plan);
            assert_eq!((picture.groups("storage"), picture.groups("panel")), (1, panels));
            assert!(picture.says("fixed") && picture.says(": in 1 order"));
        }
    }
}
