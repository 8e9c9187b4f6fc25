//! Tours on the warehouse plan: one large panel, or a grid of small ones.

use std::collections::BTreeMap;

use pickproof_instances::solution::Route;
use pickproof_instances::{Id, Point, Warehouse};

use super::palette::{BLUE, INK, MUTED, strong};
use super::text::{HEADING, SMALL, name};
use super::walk;
use super::{Area, Canvas, Floor, Spot, Symbol};

const MAX_PANELS: usize = 48;
/// The most marks of one kind in a panel.
const MAX_MARKS: usize = 3000;
const MAX_LABELS: usize = 150;
const GUTTER: f64 = 24.0;
const HEADER: f64 = 42.0;

/// What one panel shows.
pub struct Tour<'a> {
    pub title: String,
    pub detail: String,
    pub route: &'a Route,
    pub picks: Vec<(Point, &'a Id)>,
    /// Stock that is not taken.
    pub spare: Vec<(Point, &'a Id)>,
}

/// Draws the first tours, and returns how many.
pub fn panels<'a>(
    canvas: &mut Canvas,
    warehouse: &Warehouse,
    tours: impl ExactSizeIterator<Item = Tour<'a>>,
) -> usize {
    let count = tours.len();
    let most_columns = match warehouse.aisles().len() {
        ..=12 => 4,
        13..=18 => 3,
        19..=30 => 2,
        _ => 1,
    };
    let rows = count.clamp(1, MAX_PANELS).div_ceil(most_columns);
    let columns = count.clamp(1, MAX_PANELS).div_ceil(rows);
    let mut row = canvas.row(0.0);
    let width = (row.width + GUTTER) / columns as f64 - GUTTER;
    let height = if count == 1 { 440.0 } else { 210.0 } + 30.0 * warehouse.blocks() as f64;
    let (mut drawn, mut hidden, mut has_spare) = (0, 0, false);
    for tour in tours.take(MAX_PANELS) {
        if canvas.is_full() {
            break;
        }
        if drawn % columns == 0 {
            row = canvas.row(HEADER + height);
        }
        let area =
            Area { left: row.left + (drawn % columns) as f64 * (width + GUTTER), width, ..row };
        canvas.group("panel", |canvas| {
            hidden += panel(canvas, warehouse, area, &tour, strong(drawn), count == 1);
        });
        has_spare |= !tour.spare.is_empty();
        drawn += 1;
    }
    let mut legend = vec![
        (Symbol::Square(INK), "depot"),
        (Symbol::Dot(INK), "pick"),
        (Symbol::Line(if count == 1 { BLUE } else { MUTED }), "walk, with a line for each pass"),
    ];
    legend.extend(has_spare.then_some((Symbol::Ring, "stock that is not taken")));
    if drawn > 0 {
        canvas.legend(&legend);
    }
    canvas.left_out(hidden, "mark", "marks");
    drawn
}

/// Returns the number of marks that are left out.
fn panel(
    canvas: &mut Canvas,
    warehouse: &Warehouse,
    area: Area,
    tour: &Tour,
    colour: &'static str,
    is_large: bool,
) -> usize {
    let length = format!("length {}", tour.route.length);
    let title = HEADING.shorten(&tour.title, area.width - SMALL.width(&length) - 6.0);
    canvas.text([area.left, area.top + 16.0], HEADING.coloured(colour), &title);
    canvas.text([area.right(), area.top + 17.0], SMALL.coloured(INK).flush_right(), &length);
    canvas.text([area.left, area.top + 33.0], SMALL, &SMALL.shorten(&tour.detail, area.width));

    let floor = Floor::new(warehouse, area.inset(0.0, HEADER, 0.0, 0.0));
    floor.draw_racks(canvas);
    let (picks, spare) = (marks(&floor, &tour.picks), marks(&floor, &tour.spare));
    let spots: Vec<Spot> = picks.iter().chain(&spare).take(MAX_MARKS).map(|mark| mark.0).collect();
    let lane = (floor.aisle_width() / 4.5).min(3.5);
    walk::draw(canvas, &floor.corners(tour.route), &spots, colour, lane);
    floor.draw_depot(canvas);
    let radius = (1.3 * lane).clamp(2.0, 4.5).min(1.0 + 2.0 * lane);
    for (marks, symbol, size) in [(&spare, Symbol::Ring, 0.75), (&picks, Symbol::Dot(INK), 1.0)] {
        for (spot, articles) in marks.iter().take(MAX_MARKS) {
            canvas.with_tip(articles, |canvas| canvas.symbol(*spot, size * radius, symbol));
        }
    }
    if is_large && picks.len() <= MAX_LABELS {
        label(canvas, &floor, &picks);
    }
    picks.len().saturating_sub(MAX_MARKS) + spare.len().saturating_sub(MAX_MARKS)
}

/// One mark for each point, with the names of its articles.
fn marks(floor: &Floor, articles: &[(Point, &Id)]) -> Vec<(Spot, String)> {
    let mut by_point: BTreeMap<Point, Vec<&Id>> = BTreeMap::new();
    for &(point, article) in articles {
        by_point.entry(point).or_default().push(article);
    }
    let mark = |(point, mut ids): (Point, Vec<&Id>)| {
        ids.sort_unstable();
        ids.dedup();
        (floor.spot(point), ids.into_iter().map(name).collect::<Vec<_>>().join(", "))
    };
    by_point.into_iter().map(mark).collect()
}

/// Names the marks on the rack to their right or left, where there is room.
fn label(canvas: &mut Canvas, floor: &Floor, marks: &[(Spot, String)]) {
    let gap = floor.aisle_width() / 2.0 + 2.0;
    let room = floor.pitch / 2.0 - gap;
    let mut used: Vec<Area> = Vec::new();
    for ([x, y], articles) in marks {
        let text = SMALL.shorten(articles, room);
        let width = SMALL.width(&text);
        let beside = |side: f64| Area::around([x + side * (gap + width / 2.0), *y], width, 11.0);
        let is_free = |area: &Area| !used.iter().any(|other| other.overlaps(*area));
        let place = [1.0, -1.0].map(beside).into_iter().find(is_free);
        if let Some(area) = place.filter(|_| text != "…") {
            canvas.text(area.centre(), SMALL.coloured(INK).centred(), &text);
            used.push(area);
        }
    }
}
