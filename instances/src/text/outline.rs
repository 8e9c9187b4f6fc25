//! What the formats are told apart by, gathered in one pass over a text.

use super::field::{Field, Number};
use super::lines::{Line, TextLines};
use crate::Decimal;

/// Twice the header of a Mainz file, whose telling keys may come last.
const OPENING_LINES: usize = 28;
/// More than any file of plain numbers has within the limits. The outline ends there.
const MAX_WORDS: usize = 25_000_000;

/// How strongly a text looks like a format.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    /// Its first lines are laid out as the format's are, but the rest is not what they announce.
    Opening,
    /// It has as many numbers as its counts announce.
    Counts,
    /// Its lines are laid out as the format's are. That holds for a file that is cut off, too.
    Layout,
    /// It opens as no other format does.
    Signature,
}

impl Evidence {
    pub fn of(layout: bool, counts: bool) -> Option<Self> {
        layout.then_some(Self::Layout).or(counts.then_some(Self::Counts))
    }
}

pub struct Outline<'a> {
    pub text: &'a str,
    /// The first lines.
    pub opening: Vec<Line<'a>>,
    /// The number of words on each line, up to 255. Empty unless the text starts with a number.
    widths: Vec<u8>,
    /// The number of words on those lines.
    pub words: usize,
    first_words: Vec<&'a str>,
    /// How many lines at the start hold nothing but a few numbers.
    numeric_lines: usize,
    /// Whether the lines after the first are numbered from 0, and whether from 1.
    numbered_from: [bool; 2],
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str) -> Self {
        let mut outline = Self {
            text,
            opening: Vec::new(),
            widths: Vec::new(),
            words: 0,
            first_words: Vec::new(),
            numeric_lines: 0,
            numbered_from: [true; 2],
        };
        let lines = TextLines::new(text);
        let is_numeric = lines.peek().and_then(|line| line.words().next()).is_some_and(is_number);
        for line in lines.take(if is_numeric { MAX_WORDS } else { OPENING_LINES }) {
            if outline.opening.len() < OPENING_LINES {
                outline.opening.push(line);
            }
            if is_numeric {
                outline.count_words(line);
            }
            if outline.words >= MAX_WORDS {
                break;
            }
        }
        outline
    }

    /// Whether the first lines hold so many numbers each.
    pub fn opens_with(&self, widths: &[u8]) -> bool {
        self.widths[..self.numeric_lines].starts_with(widths)
    }

    /// The number of words on each line after the first.
    pub fn later_widths(&self) -> &[u8] {
        self.widths.get(1..).unwrap_or_default()
    }

    /// The first or the second word, if it is a whole number from 0.
    pub fn count(&self, position: usize) -> Option<u64> {
        whole(self.first_words.get(position)?)
    }

    /// The two counts that start the text, if it has them, and the number of words after them.
    pub fn counts_and_rest(&self) -> Option<([u64; 2], u64)> {
        let count = |position| self.count(position).filter(|&count| count <= u32::MAX.into());
        Some(([count(0)?, count(1)?], self.words as u64 - 2))
    }

    /// Whether the lines after the first start with consecutive numbers, from 0 or 1.
    pub fn is_numbered(&self) -> bool {
        self.numbered_from.contains(&true)
    }

    fn count_words(&mut self, line: Line<'a>) {
        let position = self.widths.len();
        let (mut width, mut is_numeric) = (0, self.numeric_lines == position && position < 4);
        for word in line.words().take(MAX_WORDS) {
            if self.first_words.len() < 2 {
                self.first_words.push(word);
            }
            if width == 0 && position > 0 && self.is_numbered() {
                let number = whole(word);
                self.numbered_from[0] &= number == Some(position as u64 - 1);
                self.numbered_from[1] &= number == Some(position as u64);
            }
            is_numeric = is_numeric && width < 4 && is_number(word);
            width += 1;
        }
        self.numeric_lines += usize::from(is_numeric);
        self.words += width;
        self.widths.push(width.try_into().unwrap_or(u8::MAX));
    }
}

fn is_number(word: &str) -> bool {
    word.parse::<Decimal>().is_ok()
}

fn whole(word: &str) -> Option<u64> {
    Field { line: 0, key: "", text: word }.whole(0..=u64::MAX).ok()
}
