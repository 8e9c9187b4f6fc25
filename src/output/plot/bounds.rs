//! A step chart of the bounds over time.

use pickproof_instances::Sense;

use super::chart::{Axis, Chart, steps};
use super::palette::{BLUE, DASHED, VERMILION};
use super::text::rounded;
use super::{Canvas, Symbol};

/// The bounds at one time of a solve.
#[derive(Clone, Copy)]
pub struct BoundsAt {
    pub seconds: f64,
    pub lower: Option<f64>,
    pub upper: Option<f64>,
}

/// Draws nothing for a history without any bound.
pub fn draw(canvas: &mut Canvas, history: &[BoundsAt], sense: Sense) {
    let series = |bound: fn(&BoundsAt) -> Option<f64>| -> Vec<[f64; 2]> {
        let points = history.iter().filter_map(|at| Some([at.seconds, bound(at)?]));
        points.filter(|point| point.iter().all(|number| number.is_finite())).collect()
    };
    let (dual, primal) = sense.arrange((series(|at| at.lower), series(|at| at.upper)));
    let (side, _) = sense.arrange(("lower", "upper"));
    if primal.is_empty() && dual.is_empty() {
        return;
    }
    let end = history.iter().map(|at| at.seconds).fold(0.0, f64::max);
    let last = |points: &[[f64; 2]]| points.last().map_or("none".into(), |point| rounded(point[1]));
    canvas.group("bounds", |canvas| {
        canvas.heading("Bounds over time");
        canvas.legend(&[
            (Symbol::Line(VERMILION), format!("best solution: {}", last(&primal))),
            (Symbol::Dashes(BLUE, DASHED), format!("{side} bound: {}", last(&dual))),
        ]);
        let values = Axis::around(primal.iter().chain(&dual).map(|point| point[1]));
        let chart = Chart::in_row(canvas, Axis::up_to(end), "seconds", values);
        let line = |points: &[[f64; 2]]| {
            let held = points.last().map(|&[_, value]| [end, value]);
            steps(points.iter().copied().chain(held).map(|[time, value]| chart.spot(time, value)))
        };
        canvas.lines(&[line(&primal)], VERMILION, 2.0);
        canvas.dashes(&line(&dual), BLUE, DASHED);
        // Two sizes, so that both show where the bounds meet.
        for (points, radius, colour) in [(&primal, 6.5, VERMILION), (&dual, 3.5, BLUE)] {
            if let Some(&[_, value]) = points.last() {
                canvas.symbol(chart.spot(end, value), radius, Symbol::Dot(colour));
            }
        }
    });
}
