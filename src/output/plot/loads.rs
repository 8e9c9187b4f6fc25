//! Loads as bars, each against its capacity.

use super::palette::{BLUE, INK, RACK};
use super::text::{PLAIN, rounded};
use super::{Area, Canvas, Symbol};

const MAX_ROWS: usize = 100;

/// What one bar shows.
pub struct Load {
    pub name: String,
    pub used: f64,
    pub capacity: f64,
}

/// Draws the first loads, and returns how many.
pub fn bars(canvas: &mut Canvas, quantity: &str, loads: impl Iterator<Item = Load>) -> usize {
    let loads: Vec<Load> = loads.take(MAX_ROWS).collect();
    canvas.legend(&[(Symbol::Square(BLUE), quantity), (Symbol::Square(RACK), "spare capacity")]);
    let largest =
        loads.iter().map(|load| load.capacity.max(load.used)).fold(f64::MIN_POSITIVE, f64::max);
    let rows = loads.into_iter().map(|Load { name, used, capacity }| {
        (name, format!("{} of {}", rounded(used), rounded(capacity)), (used, capacity))
    });
    bar_rows(canvas, "load", 22.0, rows.collect(), |canvas, full, (used, capacity)| {
        for (value, fill) in [(capacity, RACK), (used, BLUE)] {
            canvas.rectangle(Area { width: full.width * value / largest, ..full }, fill, "none");
        }
    })
}

/// Draws rows of a name, a figure, and between them the bar of a value. Returns how many fitted.
pub fn bar_rows<T>(
    canvas: &mut Canvas,
    class: &str,
    height: f64,
    rows: Vec<(String, String, T)>,
    bar: impl Fn(&mut Canvas, Area, T),
) -> usize {
    let left = rows.iter().map(|(name, ..)| PLAIN.width(name)).fold(0.0, f64::max) + 10.0;
    let right = rows.iter().map(|(_, figure, _)| PLAIN.width(figure)).fold(0.0, f64::max) + 10.0;
    canvas.row(4.0);
    let mut drawn = 0;
    for (name, figure, value) in rows {
        if canvas.is_full() {
            break;
        }
        let row = canvas.row(height);
        canvas.group(class, |canvas| {
            canvas.text([row.left, row.centre()[1]], PLAIN.coloured(INK), &name);
            canvas.text([row.right(), row.centre()[1]], PLAIN.flush_right(), &figure);
            bar(canvas, row.inset(left, 3.0, right, 3.0), value);
        });
        drawn += 1;
    }
    drawn
}
