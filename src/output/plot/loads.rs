//! Loads as bars, each against its capacity.

use super::area::Area;
use super::canvas::{Canvas, Symbol};
use super::font::PLAIN;
use super::palette::{BLUE, INK, RACK};
use super::wording::rounded;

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
    let figures = |load: &Load| format!("{} of {}", rounded(load.used), rounded(load.capacity));
    let most = |of: &dyn Fn(&Load) -> f64| loads.iter().map(of).fold(f64::MIN_POSITIVE, f64::max);
    let left = most(&|load| PLAIN.width(&load.name)) + 10.0;
    let right = most(&|load| PLAIN.width(&figures(load))) + 10.0;
    let largest = most(&|load| load.capacity.max(load.used));
    canvas.row(4.0);
    for load in &loads {
        let row = canvas.row(22.0);
        let full = row.inset(left, 3.0, right, 3.0);
        canvas.group("load", |canvas| {
            canvas.text([row.left, row.centre()[1]], PLAIN.coloured(INK), &load.name);
            canvas.text([row.right(), row.centre()[1]], PLAIN.flush_right(), &figures(load));
            for (value, fill) in [(load.capacity, RACK), (load.used, BLUE)] {
                let width = full.width * value / largest;
                canvas.rectangle(Area { width, ..full }, fill, "none");
            }
        });
    }
    loads.len()
}
