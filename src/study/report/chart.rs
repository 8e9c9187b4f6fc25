//! Rising step curves over a logarithmic axis, as SVG.

use crate::output::plot::markup::escaped;

const WIDTH: f64 = 540.0;
const LEFT: f64 = 60.0;
const RIGHT: f64 = 520.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 280.0;
const LEGEND_TOP: f64 = BOTTOM + 62.0;
const LEGEND_LINE: f64 = 19.0;
/// Colours that stay apart with colour blindness, and dashes for print.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const DASHES: [&str; 4] = ["none", "7 3", "2 3", "9 3 2 3"];

pub struct Curve {
    pub name: String,
    /// Where it rises by one instance, in ascending order.
    pub steps: Vec<f64>,
}

pub struct Chart {
    pub file: &'static str,
    pub title: &'static str,
    pub note: &'static str,
    pub x_label: &'static str,
    pub y_label: &'static str,
    /// The left end of the axis, a power of ten.
    pub start: f64,
    pub instances: usize,
    pub in_percent: bool,
    pub curves: Vec<Curve>,
}

/// 1, 2, 5, 10, 20 and so on.
fn round_numbers() -> impl Iterator<Item = f64> {
    (0..18).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| digit * 10f64.powi(power)))
}

fn text(x: f64, y: f64, anchor: &str, content: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\">{}</text>\n",
        escaped(content)
    )
}

fn grid_line(path: &str) -> String {
    format!("<path d=\"{path}\" stroke=\"#e1e4e8\"/>\n")
}

impl Chart {
    /// The right end of the axis, as a multiple of the left.
    fn span(&self) -> f64 {
        let last = self.curves.iter().flat_map(|curve| curve.steps.last()).copied();
        let needed = last.fold(self.start, f64::max) / self.start;
        round_numbers().find(|&span| span > needed).unwrap_or(needed)
    }

    fn x(multiple: f64, span: f64) -> f64 {
        LEFT + (RIGHT - LEFT) * multiple.ln() / span.ln()
    }

    fn y(share: f64) -> f64 {
        BOTTOM - (BOTTOM - TOP) * share
    }

    fn axes(&self, span: f64) -> String {
        let mut svg = String::new();
        let only_decades = span > 2000.0;
        let ticks = round_numbers().step_by(if only_decades { 3 } else { 1 });
        for multiple in ticks.take_while(|&multiple| multiple <= span) {
            let (x, value) = (Self::x(multiple, span), (multiple * self.start * 1e3).round() / 1e3);
            svg += &grid_line(&format!("M{x:.1} {TOP}V{BOTTOM}"));
            svg += &text(x, BOTTOM + 18.0, "middle", &value.to_string());
        }
        let most = if self.in_percent { 100.0 } else { self.instances.max(1) as f64 };
        let interval = round_numbers().find(|interval| most / interval <= 8.0).unwrap_or(most);
        for value in (0..).map(|tick| f64::from(tick) * interval).take_while(|&value| value <= most)
        {
            let y = Self::y(value / most);
            svg += &grid_line(&format!("M{LEFT} {y:.1}H{RIGHT}"));
            svg += &text(LEFT - 8.0, y + 4.0, "end", &value.to_string());
        }
        svg += &format!(
            "<path d=\"M{LEFT} {TOP}V{BOTTOM}H{RIGHT}\" fill=\"none\" stroke=\"#57606a\"/>\n"
        );
        svg += &text((LEFT + RIGHT) / 2.0, BOTTOM + 38.0, "middle", self.x_label);
        let label = text(-(TOP + BOTTOM) / 2.0, 14.0, "middle", self.y_label);
        svg + &format!("<g transform=\"rotate(-90)\">{label}</g>\n")
    }

    fn path(&self, curve: &Curve, span: f64) -> String {
        let tenths = |step: &f64| (10.0 * Self::x(step / self.start, span)).round();
        let (mut path, mut solved) = (format!("M{LEFT} {BOTTOM}"), 0);
        for steps in curve.steps.chunk_by(|one, other| tenths(one) == tenths(other)) {
            solved += steps.len();
            let y = Self::y(solved as f64 / self.instances as f64);
            path += &format!("H{:.1}V{y:.1}", tenths(&steps[0]) / 10.0);
        }
        path + &format!("H{RIGHT}")
    }

    pub fn svg(&self) -> String {
        let (span, height) = (self.span(), LEGEND_TOP + LEGEND_LINE * self.curves.len() as f64);
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" role=\"img\" font-family=\"sans-serif\" font-size=\"13\">\n\
             <title>{}</title>\n<rect width=\"{WIDTH}\" height=\"{height}\" fill=\"#fff\"/>\n{}",
            self.title,
            self.axes(span)
        );
        for (index, curve) in self.curves.iter().enumerate() {
            let y = LEGEND_TOP + LEGEND_LINE * index as f64;
            svg += &format!(
                "<path d=\"{}M{LEFT} {y}h32\" fill=\"none\" stroke=\"{}\" stroke-width=\"2\" stroke-dasharray=\"{}\"/>\n",
                self.path(curve, span),
                COLOURS[index % COLOURS.len()],
                DASHES[index % DASHES.len()],
            );
            svg += &text(LEFT + 40.0, y + 4.0, "start", &curve.name);
        }
        svg + "</svg>\n"
    }
}
