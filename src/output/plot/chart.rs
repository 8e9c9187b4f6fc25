//! Linear axes with round ticks.

use super::area::{Area, Spot};
use super::canvas::Canvas;
use super::font::SMALL;
use super::palette::{MUTED, RACK};
use super::wording::rounded;

/// A range of values.
#[derive(Clone, Copy)]
pub struct Axis {
    low: f64,
    high: f64,
    whole: bool,
}

impl Axis {
    /// From 0 to `high`.
    pub fn up_to(high: f64) -> Self {
        Self { low: 0.0, high: if high > 0.0 { high } else { 1.0 }, whole: false }
    }

    /// A little more than the range of some values, of which there is at least one.
    pub fn around(values: impl Iterator<Item = f64> + Clone) -> Self {
        let low = values.clone().fold(f64::INFINITY, f64::min);
        let high = values.fold(low, f64::max);
        let distinct = high - low > 1e-9 * high.abs();
        let margin = if distinct { 0.12 * (high - low) } else { (0.01 * high.abs()).max(1.0) };
        Self { low: low - margin, high: high + margin, whole: false }
    }

    /// The same range, with ticks at whole numbers only.
    pub fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    fn share(self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    fn ticks(self, most: usize) -> impl Iterator<Item = f64> {
        let least = ((self.high - self.low) / most as f64).max(if self.whole { 1.0 } else { 0.0 });
        let power = 10f64.powf(least.log10().floor());
        let factor = [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= least);
        let step = power * factor.unwrap_or(10.0);
        let first = (self.low / step).ceil();
        let ticks = (0..=most).map(move |index| (first + index as f64) * step);
        ticks.filter(move |&tick| tick <= self.high + 1e-9 * step)
    }

    /// The x of a value when the axis spans the area.
    pub fn across(self, area: Area, value: f64) -> f64 {
        area.left + self.share(value) * area.width
    }

    /// Draws the axis below the area, with grid lines through it.
    pub fn draw_below(self, canvas: &mut Canvas, area: Area, name: &str) {
        for tick in self.ticks(9) {
            let x = self.across(area, tick);
            canvas.lines(&[[[x, area.top], [x, area.bottom()]]], RACK, 1.0);
            canvas.text([x, area.bottom() + 12.0], SMALL.centred(), &rounded(tick));
        }
        canvas.lines(&[[[area.left, area.bottom()], [area.right(), area.bottom()]]], MUTED, 1.0);
        canvas.text([area.centre()[0], area.bottom() + 28.0], SMALL.centred(), name);
    }
}

/// Two axes on the page.
pub struct Chart {
    area: Area,
    x: Axis,
    y: Axis,
}

impl Chart {
    /// Draws the axes in a new row.
    pub fn draw(canvas: &mut Canvas, x: Axis, x_name: &str, y: Axis) -> Self {
        let widest = y.ticks(6).map(|tick| SMALL.width(&rounded(tick))).fold(24.0, f64::max);
        let chart = Self { area: canvas.row(230.0).inset(widest + 10.0, 10.0, 20.0, 40.0), x, y };
        for tick in y.ticks(6) {
            let [left, level] = chart.spot(x.low, tick);
            canvas.lines(&[[[left, level], [chart.area.right(), level]]], RACK, 1.0);
            canvas.text([left - 8.0, level], SMALL.flush_right(), &rounded(tick));
        }
        x.draw_below(canvas, chart.area, x_name);
        chart
    }

    pub fn spot(&self, x: f64, y: f64) -> Spot {
        [self.x.across(self.area, x), self.area.bottom() - self.y.share(y) * self.area.height]
    }
}

/// The line that holds each spot's level until the next, with at most one step to a pixel.
pub fn steps(spots: impl IntoIterator<Item = Spot>) -> Vec<Spot> {
    let mut line: Vec<Spot> = Vec::new();
    for [x, y] in spots {
        match line[..] {
            [] => line.push([x, y]),
            [.., _, ref mut last] if x - last[0] < 1.0 => last[1] = y,
            [.., [_, level]] => line.extend([[x, level], [x, y]]),
        }
    }
    line
}
