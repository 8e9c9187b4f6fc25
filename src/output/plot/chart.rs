//! Axes with round ticks, and step curves.

use super::palette::{MUTED, RACK, dashes, strong};
use super::text::{SMALL, rounded};
use super::{Area, Canvas, Spot};

/// A range of values.
#[derive(Clone, Copy)]
pub struct Axis {
    low: f64,
    high: f64,
    spacing: Spacing,
}

#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    Linear,
    /// Linear, with ticks at whole numbers only.
    Whole,
    Logarithmic,
}

/// 1, 2, 5, 10, 20 and so on, times a power of ten.
fn round_numbers(first: f64) -> impl Iterator<Item = f64> {
    (0..18).flat_map(move |power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power) * first))
}

impl Axis {
    /// From 0 to `high`.
    pub fn up_to(high: f64) -> Self {
        Self { low: 0.0, high: if high > 0.0 { high } else { 1.0 }, spacing: Spacing::Linear }
    }

    /// A little more than the range of some values, of which there is at least one.
    pub fn around(values: impl Iterator<Item = f64> + Clone) -> Self {
        let low = values.clone().fold(f64::INFINITY, f64::min);
        let high = values.fold(low, f64::max);
        let distinct = high - low > 1e-9 * high.abs();
        let margin = if distinct { 0.12 * (high - low) } else { (0.01 * high.abs()).max(1.0) };
        Self { low: low - margin, high: high + margin, spacing: Spacing::Linear }
    }

    /// From a power of ten to the first round number above `most`.
    pub fn logarithmic(low: f64, most: f64) -> Self {
        let high = round_numbers(low).find(|&high| high > most.max(low)).unwrap_or(most);
        Self { low, high, spacing: Spacing::Logarithmic }
    }

    /// The same range, with ticks at whole numbers only.
    pub fn whole(self) -> Self {
        Self { spacing: Spacing::Whole, ..self }
    }

    fn share(self, value: f64) -> f64 {
        match self.spacing {
            Spacing::Logarithmic => (value / self.low).ln() / (self.high / self.low).ln(),
            Spacing::Linear | Spacing::Whole => (value - self.low) / (self.high - self.low),
        }
    }

    /// Round values that cut a linear axis into at most so many parts.
    fn ticks(self, most: usize) -> Vec<f64> {
        if self.spacing == Spacing::Logarithmic {
            let stride = if self.high > 2000.0 * self.low { 3 } else { 1 };
            let ticks = round_numbers(self.low).step_by(stride);
            return ticks.take_while(|&tick| tick <= self.high).collect();
        }
        let finest = if self.spacing == Spacing::Whole { 1.0 } else { 0.0 };
        let least = ((self.high - self.low) / most as f64).max(finest);
        let mut steps = round_numbers(10f64.powf(least.log10().floor()));
        let step = steps.find(|&step| step >= least).unwrap_or(least);
        let first = (self.low / step).ceil();
        let ticks = (0..=most).map(|index| (first + index as f64) * step);
        ticks.filter(|&tick| tick <= self.high + 1e-9 * step).collect()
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
    pub fn in_row(canvas: &mut Canvas, x: Axis, x_name: &str, y: Axis) -> Self {
        let row = canvas.row(230.0);
        Self::in_area(canvas, row, x, x_name, y)
    }

    pub fn in_area(canvas: &mut Canvas, area: Area, x: Axis, x_name: &str, y: Axis) -> Self {
        let ticks = y.ticks(6);
        let widest = ticks.iter().map(|&tick| SMALL.width(&rounded(tick))).fold(24.0, f64::max);
        let chart = Self { area: area.inset(widest + 10.0, 10.0, 20.0, 40.0), x, y };
        for tick in ticks {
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

    /// Draws a curve that starts at 0, and rises by `rise` at each of some ascending x.
    pub fn staircase(&self, canvas: &mut Canvas, xs: &[f64], rise: f64, kind: usize) {
        let corners = [&[self.x.low], xs].concat().into_iter().zip(0..);
        let spots = corners.chain([(self.x.high, xs.len())]);
        let line = steps(spots.map(|(x, count)| self.spot(x, count as f64 * rise)));
        canvas.dashes(&line, strong(kind), dashes(kind));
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
