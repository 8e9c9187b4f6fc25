//! Fonts, and fitting a text into its place.

use super::palette::{INK, MUTED};

/// Which part of a text lies at its position.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// How a text is set.
#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub colour: &'static str,
    pub bold: bool,
    pub anchor: Anchor,
}

pub const SMALL: Font = Font { size: 11.0, colour: MUTED, bold: false, anchor: Anchor::Start };
pub const PLAIN: Font = Font { size: 12.0, ..SMALL };
pub const HEADING: Font = Font { size: 13.0, colour: INK, bold: true, ..SMALL };
pub const CAPTION: Font = Font { size: 16.0, ..HEADING };

impl Font {
    pub fn centred(self) -> Self {
        Self { anchor: Anchor::Middle, ..self }
    }

    pub fn flush_right(self) -> Self {
        Self { anchor: Anchor::End, ..self }
    }

    pub fn coloured(self, colour: &'static str) -> Self {
        Self { colour, ..self }
    }

    /// An estimate, since the viewer chooses the typeface.
    pub fn width(self, text: &str) -> f64 {
        text.chars().map(|letter| self.advance(letter)).sum()
    }

    fn advance(self, letter: char) -> f64 {
        let ems = match letter {
            ' ' | ',' | '.' | ':' | ';' | '\'' | 'i' | 'j' | 'l' | 'I' => 0.3,
            'f' | 'r' | 't' | '(' | ')' | '-' | '/' => 0.38,
            'm' | 'w' | 'M' | 'W' | '@' | '%' | '\u{1100}'.. => 1.0,
            '&' => 0.75,
            _ if letter.is_uppercase() => 0.75,
            _ => 0.59,
        };
        ems * self.size * if self.bold { 1.08 } else { 1.0 }
    }

    /// The text, or as much of it as fits with an ellipsis.
    pub fn shorten(self, text: &str, room: f64) -> String {
        if self.width(text) <= room {
            return text.to_owned();
        }
        let mut used = self.advance('…');
        let fits = |&letter: &char| {
            used += self.advance(letter);
            used <= room
        };
        text.chars().take_while(fits).chain(['…']).collect()
    }

    /// Breaks a text at its line ends, and between words where it is too wide.
    pub fn wrap(self, text: &str, room: f64) -> Vec<String> {
        let mut lines = Vec::new();
        for paragraph in text.lines() {
            let mut line = String::new();
            for word in paragraph.split_inclusive(' ') {
                if !line.is_empty() && self.width(&line) + self.width(word) > room {
                    lines.push(std::mem::take(&mut line));
                }
                line += word;
            }
            lines.push(line);
        }
        lines.iter().map(|line| self.shorten(line.trim_end(), room)).collect()
    }
}
