//! All that a submitted solution violates, in the order of its entries.

use std::fmt::Display;

use pickproof_check::violations::{Evaluate, Violations};
use pickproof_instances::Scale;

use super::entry::{Entry, Malformed};
use super::names::Names;

/// It takes the names that the instance lacks while the entries are read, and then what the
/// checker finds.
#[derive(Default)]
pub struct ViolationList {
    /// The name of the entry behind each part of the decisions.
    parts: Vec<String>,
    /// Each violation with the part that it sorts with.
    found: Vec<(usize, String)>,
    /// The furthest part that the checker has reported on, so that its order is kept.
    reached: usize,
}

impl ViolationList {
    /// Notes a violation by the entry that is being read.
    pub fn note(&mut self, entry: &Entry, what: impl Display) {
        self.found.push((self.parts.len(), format!("{}: {what}", entry.name())));
    }

    /// Notes a violation by the solution as a whole.
    pub fn note_overall(&mut self, what: String) {
        self.found.push((usize::MAX, what));
    }

    /// Notes that an entry makes the next part of the decisions.
    pub fn next_part(&mut self, entry: &Entry) {
        self.parts.push(entry.name());
    }

    /// The position of a name. One that the instance lacks is a violation.
    pub fn find(&mut self, names: &Names, entry: &Entry, word: &str) -> Found {
        let sort = names.sort;
        match *names.all(word) {
            [position] => return Ok(Some(position)),
            [] => self.note(entry, format!("there is no {sort} {word}")),
            _ => Err((entry.line, format!("both a number and a text name the {sort} {word}")))?,
        }
        Ok(None)
    }

    /// A position from 0. One beyond the things that there are is a violation.
    pub fn position(&mut self, entry: &Entry, word: &str, sort: &str, count: usize) -> Found {
        let position = entry.amount(word, Scale::default())? as usize;
        if position >= count {
            let what = format!("there is no {sort} {word}; the {count} of them count from 0");
            self.note(entry, what);
        }
        Ok(Some(position).filter(|_| position < count))
    }

    /// Has the checker evaluate the decisions.
    pub fn evaluate<P: Evaluate>(
        &mut self,
        instance: &P,
        decisions: &P::Decisions,
    ) -> Result<(i128, P::Derived), Malformed> {
        instance.evaluate_decisions(decisions, self).map_err(|cause| (None, cause))
    }

    pub(super) fn into_sorted(mut self) -> Vec<String> {
        self.found.sort_by_key(|&(part, _)| part);
        self.found.into_iter().map(|(_, what)| what).collect()
    }
}

type Found = Result<Option<usize>, Malformed>;

impl Violations for ViolationList {
    fn report(&mut self, part: Option<usize>, what: String) -> Result<(), String> {
        self.reached = self.reached.max(part.unwrap_or(usize::MAX));
        let name = part.map(|part| format!("{}: ", self.parts[part]));
        self.found.push((self.reached, name.unwrap_or_default() + &what));
        Ok(())
    }
}
