//! Texts in a picture: their fonts, fitting them into a place, their wording and their escaping.

use super::palette::{INK, MUTED};

/// How a text is set.
#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub colour: &'static str,
    pub bold: bool,
    /// SVG's name for the part of a text that lies at its position, unless that is its start.
    pub anchor: Option<&'static str>,
}

pub const SMALL: Font = Font { size: 11.0, colour: MUTED, bold: false, anchor: None };
pub const PLAIN: Font = Font { size: 12.0, ..SMALL };
pub const HEADING: Font = Font { size: 13.0, colour: INK, bold: true, ..SMALL };
pub const CAPTION: Font = Font { size: 16.0, ..HEADING };

impl Font {
    pub fn centred(self) -> Self {
        Self { anchor: Some("middle"), ..self }
    }

    pub fn flush_right(self) -> Self {
        Self { anchor: Some("end"), ..self }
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

/// An identifier, cut to a length that leaves room for what follows it.
pub fn name(id: impl ToString) -> String {
    SMALL.shorten(&id.to_string(), 130.0)
}

/// A count and its noun, such as `1 bin` or `2 bins`.
pub fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

/// A float for reading, without the noise in its last digits.
pub fn rounded(value: f64) -> String {
    let value: f64 = format!("{value:.11e}").parse().unwrap_or(value);
    let plain = (value + 0.0).to_string();
    if plain.len() > 14 { format!("{value:e}") } else { plain }
}

/// Escapes markup, and drops the characters that XML forbids or that reorder their neighbours.
pub fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\'' => escaped += &format!("&#{};", u32::from(letter)),
            '\t' | '\n' | '\r' => escaped.push(' '),
            '\u{fffe}' | '\u{ffff}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {}
            _ if letter.is_control() => {}
            _ => escaped.push(letter),
        }
    }
    escaped
}
