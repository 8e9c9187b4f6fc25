//! A step chart of the bounds over time.

use super::Moment;
use super::canvas::{Canvas, Symbol};
use super::chart::{Axis, Chart, steps};
use super::palette::{BLUE, VERMILION};
use super::wording::rounded;

/// Draws nothing for a history without any bound.
pub fn draw(canvas: &mut Canvas, history: &[Moment]) {
    let series = |bound: fn(&Moment) -> Option<f64>| -> Vec<[f64; 2]> {
        let points = history.iter().filter_map(|moment| Some([moment.seconds, bound(moment)?]));
        points.filter(|point| point.iter().all(|number| number.is_finite())).collect()
    };
    let (upper, lower) = (series(|moment| moment.upper), series(|moment| moment.lower));
    if upper.is_empty() && lower.is_empty() {
        return;
    }
    let end = history.iter().map(|moment| moment.seconds).fold(0.0, f64::max);
    let last = |points: &[[f64; 2]]| points.last().map_or("none".into(), |point| rounded(point[1]));
    canvas.group("bounds", |canvas| {
        canvas.heading("Bounds over time");
        canvas.legend(&[
            (Symbol::Line(VERMILION), format!("best solution: {}", last(&upper))),
            (Symbol::Dashes(BLUE), format!("lower bound: {}", last(&lower))),
        ]);
        let values = Axis::around(upper.iter().chain(&lower).map(|point| point[1]));
        let chart = Chart::draw(canvas, Axis::up_to(end), "seconds", values);
        let line = |points: &[[f64; 2]]| {
            let held = points.last().map(|&[_, value]| [end, value]);
            steps(points.iter().copied().chain(held).map(|[time, value]| chart.spot(time, value)))
        };
        canvas.lines(&[line(&upper)], VERMILION, 2.0);
        canvas.dashes(&line(&lower), BLUE);
        // Two sizes, so that both show where the bounds meet.
        for (points, radius, colour) in [(&upper, 6.5, VERMILION), (&lower, 3.5, BLUE)] {
            if let Some(&[_, value]) = points.last() {
                canvas.symbol(chart.spot(end, value), radius, Symbol::Dot(colour));
            }
        }
    });
}
