//! A step chart of the fewest bins for each lateness.

use pickproof_instances::solution::Sequence;

use super::canvas::{Canvas, Symbol};
use super::chart::{Axis, Chart, steps};
use super::palette::{BLUE, VERMILION};

const MAX_DOTS: usize = 200;

/// Draws nothing for a sequence without a trade-off.
pub fn draw(canvas: &mut Canvas, sequence: &Sequence) {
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
        if points.len() <= MAX_DOTS {
            spots.for_each(|spot| canvas.symbol(spot, 4.5, Symbol::Dot(BLUE)));
        }
    });
}
