//! An SVG page of fixed width that grows downwards.

use super::palette::{HATCH, INK, MUTED, WHITE};
use super::text::{CAPTION, Font, HEADING, PLAIN, counted, escaped};
use super::{Area, Spot};

const PICTURE_WIDTH: f64 = 1000.0;
const MARGIN: f64 = 24.0;
/// No further panel or row starts once the file has this many bytes.
const FULL: usize = 1_500_000;
const MAX_TIP_WIDTH: f64 = 400.0;
const MAX_CAPTION_LINES: usize = 6;

/// A sign in a legend or on a plan.
#[derive(Clone, Copy)]
pub enum Symbol {
    Square(&'static str),
    Hatched,
    Dot(&'static str),
    Ring,
    Triangle(&'static str),
    Line(&'static str),
    /// A colour and a pattern.
    Dashes(&'static str, &'static str),
}

/// The page.
pub struct Canvas {
    /// The title and the definitions.
    head: String,
    body: String,
    width: f64,
    bottom: f64,
}

impl Canvas {
    /// An empty page, whose title shows only under the pointer and to screen readers.
    pub fn new(title: &str, width: f64) -> Self {
        let head = format!("<title>{}</title>", escaped(title));
        Self { head, body: String::new(), width, bottom: 0.0 }
    }

    /// A wide page that starts with its title, and defines the hatching.
    pub fn with_caption(caption: &str) -> Self {
        let mut lines = CAPTION.wrap(caption, PICTURE_WIDTH - 2.0 * MARGIN);
        lines.truncate(MAX_CAPTION_LINES);
        let mut canvas = Self::new(&lines.join(" "), PICTURE_WIDTH);
        canvas.head += &format!(
            r#"
<defs><pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse"><path d="M-1 1L1 -1M0 6L6 0M5 7L7 5" stroke="{INK}" stroke-opacity="0.6"/></pattern></defs>"#
        );
        canvas.row(18.0);
        for line in &lines {
            let row = canvas.row(22.0);
            canvas.text([row.left, row.centre()[1]], CAPTION, line);
        }
        canvas.row(6.0);
        canvas
    }

    /// Claims the next strip between the margins.
    pub fn row(&mut self, height: f64) -> Area {
        let top = self.bottom;
        self.bottom += height;
        Area { left: MARGIN, top, width: self.width - 2.0 * MARGIN, height }
    }

    pub fn is_full(&self) -> bool {
        self.body.len() > FULL
    }

    /// Wraps what `draw` adds in a group of a class.
    pub fn group(&mut self, class: &str, draw: impl FnOnce(&mut Self)) {
        self.add(format!(r#"<g class="{class}">"#));
        draw(self);
        self.add("</g>".to_owned());
    }

    /// Gives what `draw` adds a text that a browser shows under the pointer.
    pub fn with_tip(&mut self, tip: &str, draw: impl FnOnce(&mut Self)) {
        self.add(format!("<g><title>{}</title>", escaped(&PLAIN.shorten(tip, MAX_TIP_WIDTH))));
        draw(self);
        self.add("</g>".to_owned());
    }

    pub fn heading(&mut self, text: &str) {
        let row = self.row(36.0);
        self.text([row.left, row.top + 23.0], HEADING, text);
    }

    pub fn note(&mut self, text: &str) {
        let row = self.row(22.0);
        self.text([row.left, row.centre()[1]], PLAIN, &PLAIN.shorten(text, row.width));
    }

    /// Says how many things are not drawn, if any.
    pub fn left_out(&mut self, count: usize, one: &str, many: &str) {
        if count > 0 {
            self.note(&format!("Left out: {}.", counted(count, one, many)));
        }
    }

    pub fn legend(&mut self, entries: &[(Symbol, impl AsRef<str>)]) {
        let mut x = f64::INFINITY;
        for (symbol, label) in entries {
            let width = 22.0 + PLAIN.width(label.as_ref());
            if x + width > self.width - MARGIN {
                x = self.row(22.0).left;
            }
            let y = self.bottom - 11.0;
            self.symbol([x + 8.0, y], 5.0, *symbol);
            self.text([x + 22.0, y], PLAIN, label.as_ref());
            x += width + 16.0;
        }
    }

    /// Sets a text whose middle lies at the spot's height.
    pub fn text(&mut self, [x, y]: Spot, font: Font, text: &str) {
        let Font { size, colour, bold, anchor } = font;
        let anchor = anchor.map(|part| format!(r#" text-anchor="{part}""#)).unwrap_or_default();
        let weight = if bold { r#" font-weight="bold""# } else { "" };
        let (baseline, text) = (y + 0.35 * size, escaped(text));
        self.add(format!(
            r#"<text x="{x:.1}" y="{baseline:.1}" font-size="{size}" fill="{colour}"{anchor}{weight}>{text}</text>"#
        ));
    }

    /// Centres a text that reads upwards.
    pub fn vertical_text(&mut self, [x, y]: Spot, font: Font, text: &str) {
        self.add(r#"<g transform="rotate(-90)">"#.to_owned());
        self.text([-y, x], font.centred(), text);
        self.add("</g>".to_owned());
    }

    /// Centres in the area the first of the texts that fits, or else the start of the last.
    pub fn label(&mut self, area: Area, font: Font, texts: &[&str]) {
        let room = area.width - 3.0;
        let whole = texts.iter().find(|text| font.width(text) <= room).map(|&text| text.to_owned());
        let cut = || texts.last().filter(|_| room > 36.0).map(|text| font.shorten(text, room));
        if let Some(text) = whole.or_else(cut).filter(|_| area.height >= font.size) {
            self.text(area.centre(), font.centred(), &text);
        }
    }

    pub fn rectangle(&mut self, area: Area, fill: &str, edge: &str) {
        let Area { left, top, width, height } = area;
        let (width, height) = (width.max(0.1), height.max(0.1));
        self.add(format!(
            r#"<rect x="{left:.1}" y="{top:.1}" width="{width:.1}" height="{height:.1}" fill="{fill}" stroke="{edge}"/>"#
        ));
    }

    /// Strokes each list of spots as a line.
    pub fn lines(&mut self, lines: &[impl AsRef<[Spot]>], colour: &str, width: f64) {
        self.path(lines, &format!(r#"fill="none" stroke="{colour}" stroke-width="{width:.1}""#));
    }

    pub fn dashes(&mut self, line: &[Spot], colour: &str, pattern: &str) {
        let paint = format!(r#"fill="none" stroke-width="2" stroke-dasharray="{pattern}""#);
        self.path(&[line], &format!(r#"{paint} stroke="{colour}""#));
    }

    pub fn triangles(&mut self, triangles: &[[Spot; 3]], fill: &str) {
        self.path(triangles, &format!(r#"fill="{fill}""#));
    }

    pub fn symbol(&mut self, [x, y]: Spot, radius: f64, symbol: Symbol) {
        let square = Area::around([x, y], 2.4 * radius, 2.4 * radius);
        let line = [[x - 8.0, y], [x + 8.0, y]];
        let circle = |fill: &str, edge: &str| {
            format!(
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{fill}" stroke="{edge}"/>"#
            )
        };
        match symbol {
            Symbol::Square(fill) => self.rectangle(square, fill, MUTED),
            Symbol::Hatched => self.rectangle(square, HATCH, MUTED),
            Symbol::Dot(fill) => self.add(circle(fill, WHITE)),
            Symbol::Ring => self.add(circle(WHITE, MUTED)),
            Symbol::Triangle(fill) => {
                let top = y - radius;
                self.triangles(&[[[x - radius, top], [x + radius, top], [x, y + radius]]], fill);
            }
            Symbol::Line(colour) => self.lines(&[line], colour, 2.0),
            Symbol::Dashes(colour, pattern) => self.dashes(&line, colour, pattern),
        }
    }

    fn path(&mut self, lines: &[impl AsRef<[Spot]>], paint: &str) {
        let mut steps = String::new();
        for line in lines {
            for (index, [x, y]) in line.as_ref().iter().enumerate() {
                steps += &format!("{}{x:.1} {y:.1}", if index == 0 { 'M' } else { 'L' });
            }
        }
        if !steps.is_empty() {
            self.add(format!(r#"<path d="{steps}" {paint}/>"#));
        }
    }

    fn add(&mut self, element: String) {
        self.body += &element;
        self.body.push('\n');
    }

    pub fn finish(self) -> String {
        let Self { head, body, width, bottom } = self;
        let height = (bottom + 16.0).ceil();
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" stroke-linejoin="round">
{head}
<rect width="{width}" height="{height}" fill="{WHITE}"/>
{body}</svg>
"#
        )
    }
}
