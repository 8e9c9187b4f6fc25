//! What all problems need for grading: names, numbers and the list of violations.

use std::fmt::Display;

use pickproof_instances::Scale;
use rustc_hash::FxHashMap;

use super::candidate::{Candidate, CandidateError, Line};
use crate::{Decimal, Id};

/// The positions of an instance's things of one sort, by the text of their identifiers.
pub struct Names {
    sort: &'static str,
    positions: FxHashMap<String, Vec<usize>>,
}

impl Names {
    pub fn new<'a>(sort: &'static str, ids: impl Iterator<Item = &'a Id>) -> Self {
        let mut positions = FxHashMap::<String, Vec<usize>>::default();
        ids.enumerate()
            .for_each(|(position, id)| positions.entry(id.to_string()).or_default().push(position));
        Self { sort, positions }
    }

    pub fn all(&self, word: &str) -> &[usize] {
        self.positions.get(word).map_or(&[], |positions| positions)
    }
}

pub struct Review<'a> {
    candidate: &'a Candidate,
    pub violations: Vec<String>,
}

impl<'a> Review<'a> {
    pub fn new(candidate: &'a Candidate) -> Self {
        Self { candidate, violations: Vec::new() }
    }

    /// Notes a violation by the solution as a whole.
    pub fn overall(&mut self, what: String) {
        self.violations.push(what);
    }

    /// Notes a violation by a line, which is called by its number or else by its first words.
    pub fn at(&mut self, line: &Line, what: impl Display) {
        const SHOWN: usize = 5;
        let place = line.number.map_or_else(
            || {
                format!(
                    "[{}{}]",
                    line.words[..SHOWN.min(line.words.len())].join(" "),
                    if line.words.len() > SHOWN { " ..." } else { "" }
                )
            },
            |number| format!("line {number}"),
        );
        self.violations.push(format!("{place}: {what}"));
    }

    pub fn malformed(&self, line: &Line, cause: String) -> CandidateError {
        self.candidate.error(line.number, cause)
    }

    /// The words of a line that must have exactly these fields.
    pub fn fields<'l, const N: usize>(
        &self,
        line: &'l Line,
        names: [&str; N],
    ) -> Result<[&'l str; N], CandidateError> {
        let words = Vec::from_iter(line.label.iter().chain(&line.words).map(String::as_str));
        let count = words.len();
        words.try_into().map_err(|_| {
            self.malformed(
                line,
                format!("expected `{}`, but there are {count} values", names.join(" ")),
            )
        })
    }

    /// The position of a name. One that the instance lacks is a violation.
    pub fn find(
        &mut self,
        names: &Names,
        line: &Line,
        word: &str,
    ) -> Result<Option<usize>, CandidateError> {
        match *names.all(word) {
            [position] => return Ok(Some(position)),
            [] => self.at(line, format!("there is no {} {word}", names.sort)),
            _ => {
                return Err(self.malformed(
                    line,
                    format!("both a number and a text name the {} {word}", names.sort),
                ));
            }
        }
        Ok(None)
    }

    /// A number that is not negative, in the units of a scale.
    pub fn amount(&self, line: &Line, word: &str, scale: Scale) -> Result<i64, CandidateError> {
        let units = word.parse::<Decimal>().ok().and_then(|number| scale.to_units(number));
        units.filter(|&units| (0..1 << 41).contains(&units)).ok_or_else(|| {
            self.malformed(
                line,
                format!(
                    "`{word}` is not a multiple of {}, from 0 to 2^41 times",
                    scale.to_decimal(1)
                ),
            )
        })
    }

    /// A position from 0. One beyond the things that there are is a violation.
    pub fn position(
        &mut self,
        line: &Line,
        word: &str,
        sort: &str,
        count: usize,
    ) -> Result<Option<usize>, CandidateError> {
        let position = self.amount(line, word, Scale::default())? as usize;
        if position >= count {
            self.at(line, format!("there is no {sort} {word}; the {count} of them count from 0"));
        }
        Ok(Some(position).filter(|_| position < count))
    }

    /// Notes if something does not occur as often as it must.
    pub fn count(&mut self, sort: &str, id: &Id, (found, wanted): (i128, i64)) {
        match found {
            _ if found == wanted.into() => {}
            0 => self.overall(format!("{sort} {id} is missing")),
            _ => self.overall(format!("{sort} {id} occurs {found} times instead of {wanted}")),
        }
    }
}
