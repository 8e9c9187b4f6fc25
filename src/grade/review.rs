//! What all problems need for grading: values, and the list of violations.

use std::fmt::Display;

use pickproof_instances::Scale;

use super::candidate::{Candidate, CandidateError};
use super::line::Line;
use super::names::Names;
use crate::{Decimal, Id};

/// Amounts have fewer units than this, so that sums and costs cannot overflow.
pub const AMOUNT_LIMIT: i64 = 1 << 41;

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
        let number =
            word.parse::<Decimal>().map_err(|cause| self.malformed(line, cause.to_string()))?;
        let (unit, limit) = (scale.to_decimal(1), scale.to_decimal(AMOUNT_LIMIT));
        let cause = match scale.to_units(number) {
            _ if number < 0.into() => "is negative".to_owned(),
            _ if number >= limit => format!("is not below the limit of {limit}"),
            Some(units) => return Ok(units),
            None if unit == 1.into() => "is not a whole number".to_owned(),
            None => format!("has more decimals than the instance, which counts in steps of {unit}"),
        };
        Err(self.malformed(line, format!("`{word}` {cause}")))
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
