//! Step charts: the bounds over time, and the trade-off between bins and lateness.

use pickproof_instances::solution::Sequence;

use super::Moment;
use super::canvas::{Canvas, Symbol};
use super::chart::{Axis, Chart, steps};
use super::palette::{BLUE, VERMILION};
use super::text::rounded;

const MAX_TRADE_OFF_DOTS: usize = 200;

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

/// Draws nothing for a sequence without a trade-off.
pub fn trade_off(canvas: &mut Canvas, sequence: &Sequence) {
    let Some(trade_off) = &sequence.trade_off else { return };
    let point = |sequence: &Sequence| {
        [sequence.lateness as f64, sequence.bins.iter().map(|bin| bin.count as f64).sum()]
    };
    let points: Vec<[f64; 2]> = trade_off.points.iter().map(point).collect();
    let own = point(sequence);
    canvas.group("trade-off", |canvas| {
        canvas.heading("Bins against lateness");
        let claim = if trade_off.complete { "fewest bins, proven" } else { "fewest bins found" };
        canvas.legend(&[(Symbol::Dot(BLUE), claim), (Symbol::Dot(VERMILION), "the plan above")]);
        let axis = |at: usize| Axis::around(points.iter().chain([&own]).map(|xy| xy[at])).whole();
        let chart = Chart::draw(canvas, axis(0), "greatest lateness, in periods", axis(1));
        let spots = points.iter().map(|&[lateness, bins]| chart.spot(lateness, bins));
        canvas.lines(&[steps(spots.clone())], BLUE, 2.0);
        canvas.symbol(chart.spot(own[0], own[1]), 8.0, Symbol::Dot(VERMILION));
        if points.len() <= MAX_TRADE_OFF_DOTS {
            spots.for_each(|spot| canvas.symbol(spot, 4.5, Symbol::Dot(BLUE)));
        }
    });
}
