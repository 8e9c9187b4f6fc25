//! Bin packing with due dates, by a search over the lateness.
//!
//! A *case* asks for the fewest bins within some lateness. Its bound holds for every lower lateness
//! as well, and its solution serves every higher one. The certificate lists the cases that matter.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};
use std::rc::Rc;

use pickproof_check::problems::packing::{Case, CaseLine};
use pickproof_engine::{SearchBounds, Termination};
use pickproof_instances::BinPacking;
use pickproof_instances::solution::{BinSequence, Solution, TradeOff};

use super::item_kinds::{Bins, ItemKinds};
use super::master::Packing;
use super::plugins;
use crate::run::{CutoffSearch, ProofBuffer, Run, Searches, Solved, ToSolution, with_growing_work};

/// The work for each case in the first sweep.
const FIRST_WORK: u64 = 1_000_000_000;

/// Stands for any lateness.
const ANY: i64 = i64::MAX;

struct Cases<'a, 'r> {
    /// The models without and with due dates.
    plain: Packing<'a>,
    dated: Packing<'a>,
    run: Run<'r>,
    costs: [i64; 2],
    copies: i64,
    /// By lateness: the bins that are needed, which fall, and the proof.
    cases: BTreeMap<i64, (i64, Rc<ProofBuffer>)>,
    /// By lateness: the solutions that no other matches in both respects, with their bins.
    points: BTreeMap<i64, (i64, Bins)>,
    searches: Searches,
}

pub fn solve(instance: &BinPacking, costs: [i64; 2], run: Run) -> Solved {
    let [plain, dated] = [false, true].map(|dated| {
        run.with_budget(|budget| {
            Packing::new(ItemKinds::new(instance, dated), run.settings, budget)
        })
    });
    let copies = instance.items().iter().map(|item| item.count).sum();
    let (cases, points) = Default::default();
    Cases { plain, dated, run, costs, copies, cases, points, searches: Searches::new() }.search()
}

impl Cases<'_, '_> {
    fn cost(&self, bins: i64, lateness: i64) -> i64 {
        self.costs[0] * bins + self.costs[1] * lateness
    }

    fn best(&self) -> Option<(i64, &Bins)> {
        let costs =
            self.points.iter().map(|(&late, (count, bins))| (self.cost(*count, late), bins));
        costs.min_by_key(|(cost, _)| *cost)
    }

    /// No solution with at most this lateness has more bins.
    fn most_bins(&self, lateness: i64) -> i64 {
        let latest = self.dated.item_kinds.due_dates.last().map_or(0, |date| date.0);
        lateness.saturating_add(latest).clamp(0, self.copies)
    }

    /// For each case that some solution could lie in: its least and greatest lateness, and its bins.
    fn spans(&self) -> impl Iterator<Item = (i64, i64, i64)> {
        let dates = &self.dated.item_kinds.due_dates;
        let (mut first, latest) = (1 - dates[0].0, dates[dates.len() - 1].0);
        let spans = self.cases.iter().map(move |(&last, &(bins, _))| {
            // The last bin holds an item that is due by the latest date.
            let own = first.max(bins - latest);
            first = first.max(last.saturating_add(1));
            (own, last, bins)
        });
        spans.filter(|&(first, last, bins)| first <= last && bins <= self.copies)
    }

    fn bounds(&self) -> SearchBounds {
        // Before any case there is still one bin, and the most urgent item is in none before that.
        let first_bin =
            self.cases.is_empty().then(|| self.cost(1, 1 - self.dated.item_kinds.due_dates[0].0));
        let lower =
            self.spans().map(|(first, _, bins)| self.cost(bins, first)).chain(first_bin).min();
        SearchBounds {
            lower,
            upper: self.best().map(|best| best.0),
            nodes: self.searches.counts.nodes,
            open_nodes: 0,
        }
    }

    /// The least number of bins that is of no interest at a lateness. It never rises with that.
    fn cutoff(&self, lateness: i64) -> i64 {
        let matched =
            self.points.range(..=lateness).next_back().map_or(self.copies + 1, |point| point.1.0);
        let Some((upper, _)) = self.best().filter(|_| !self.run.settings.trade_off) else {
            return matched;
        };
        let spare = i128::from(upper) - 1 - i128::from(self.costs[1]) * i128::from(lateness);
        match spare.checked_div(self.costs[0].into()) {
            _ if spare < 0 => 0,
            most => most.map_or(matched, |most| (most + 1).min(matched.into()) as i64),
        }
    }

    /// The ranges of lateness in which there may be a solution of interest, rising.
    fn open(&self) -> Vec<(i64, i64)> {
        let range = |(first, last, bins): (i64, i64, i64)| {
            // A sequence without gaps is at most this late.
            let (mut open, mut closed) = (first - 1, last.min(self.copies) + 1);
            while closed - open > 1 {
                let middle = open + (closed - open) / 2;
                *(if bins < self.cutoff(middle) { &mut open } else { &mut closed }) = middle;
            }
            (open >= first).then_some((first, open))
        };
        self.spans().filter_map(range).collect()
    }

    fn end(&self) -> Option<Termination> {
        let nodes = self.searches.counts.nodes;
        let is_spent = self.run.limits.nodes.is_some_and(|limit| limit > 1 && nodes >= limit);
        let finished = self.open().is_empty().then_some(Termination::Finished);
        finished
            .or(self.searches.failed())
            .or_else(|| self.run.limit_reached(self.bounds()))
            .or(is_spent.then_some(Termination::NodeLimit))
    }

    fn search(mut self) -> Solved {
        std::mem::take(&mut self.dated.known).into_iter().for_each(|bins| self.keep(bins));
        if let Some(Solution::Sequence(given)) = self.run.start {
            for point in given.trade_off.iter().flat_map(|curve| &curve.points).chain([given]) {
                self.keep(self.dated.item_kinds.bins_of(&point.bins));
            }
        }
        // Cases that cannot be read back are only proven again.
        let earlier = self.run.earlier.and_then(|proven| read_cases(&proven.steps).ok());
        for (case, proof) in earlier.into_iter().flatten().rev() {
            self.prove(case.lateness.unwrap_or(ANY), case.bins, proof);
        }
        // Without any work, these two get the bounds that need no LP.
        self.decide(ANY, self.copies + 1, 0);
        let needs = self.dated.needs.iter().zip(&self.dated.item_kinds.due_dates);
        if let Some(least) = needs.map(|(need, (due, _))| need.bins - due).max() {
            self.decide(least - 1, self.copies + 1, 0);
        }
        let end = with_growing_work(FIRST_WORK, |work| self.end().or_else(|| self.sweep(work)));

        let (bounds, solution) = (self.bounds(), self.solution());
        let reason = self.plain.item_kinds.infeasibility();
        let recorded = self.run.proof.map_or(Ok(()), |output| self.write_cases(output));

        Solved::plain(self.searches.outcome(end, bounds, solution, recorded), reason)
    }

    /// Tries the case without due dates, and then bisects the open ranges. Returns an end if more
    /// work could not help.
    fn sweep(&mut self, work: u64) -> Option<Termination> {
        let mut ends = Vec::new();
        let fewest = self.points.last_key_value().map_or(0, |point| point.1.0);
        if self.cases[&ANY].0
            < self.plain.best_known().map_or(fewest, |bins| count(bins).min(fewest))
        {
            ends.push(self.decide(ANY, fewest, work));
        }
        let mut undecided: Vec<i64> = Vec::new();
        while self.end().is_none() && undecided.len() < 3 {
            // A case that stays undecided splits its range.
            let parts = self.open().into_iter().flat_map(|(first, last)| {
                let cuts =
                    undecided.iter().copied().filter(move |late| (first..=last).contains(late));
                let starts = [first].into_iter().chain(cuts.clone().map(|late| late + 1));
                starts.map(move |start| {
                    let end = cuts.clone().filter(|&late| late >= start).min();
                    (first, start, end.unwrap_or(last + 1))
                })
            });
            let Some((first, start, end)) =
                parts.filter(|part| part.1 < part.2).max_by_key(|part| part.2 - part.1)
            else {
                break;
            };
            let lateness = start + (end - start) / 2;
            let end = self.decide(lateness, self.cutoff(first), work);
            undecided.extend((end != Termination::Finished).then_some(lateness));
            ends.push(end);
        }
        let is_final = |end: &_| matches!(end, Termination::NodeLimit | Termination::Stalled);
        let obstacle = ends.iter().copied().find(is_final);
        self.end().or(obstacle.filter(|_| !ends.contains(&Termination::Budget)))
    }

    /// Searches one case for fewer bins than `cutoff`, and keeps what that shows.
    fn decide(&mut self, lateness: i64, cutoff: i64, most_work: u64) -> Termination {
        let cutoff = cutoff.min(self.most_bins(lateness) + 1);
        let needed = self.needed(lateness);
        let bounds = self.bounds();
        let master = if lateness == ANY { &mut self.plain } else { &mut self.dated };
        master.wanted = (needed, cutoff - 1);
        let mut known = Vec::new();
        if lateness != ANY {
            master.lateness = lateness;
            master.known = self.points.values().map(|point| point.1.clone()).collect();
            known = master.latest.iter().map(|pattern| (**pattern).clone()).collect();
            known.extend(master.known.iter().flatten().map(|(pattern, _)| pattern.clone()));
        }
        let search = CutoffSearch { cutoff, good_enough: needed, most_work };
        let plugins = plugins(master, self.run.settings, known);
        let (mut outcome, proof) = self.run.search_below(master, plugins, bounds, search);
        let found = outcome.solution.take();
        self.searches.add(&mut outcome);
        let bins = outcome.bounds.lower.unwrap_or(cutoff).max(0);
        let end = if outcome.end == Termination::Gap { Termination::Finished } else { outcome.end };
        log::debug!(
            "lateness {lateness}: {end:?} after {} nodes, at least {bins} bins, found {:?}",
            outcome.counts.nodes,
            found.as_ref().map(count)
        );
        self.prove(lateness, bins, proof);
        match found {
            Some(bins) if lateness == ANY => {
                self.keep(self.with_due_dates(&bins));
                self.plain.known = vec![bins];
            }
            found => found.into_iter().for_each(|bins| self.keep(bins)),
        }
        let bounds = self.bounds();
        self.run.note(bounds, None, || {
            let steps = ProofBuffer::new();
            // A failure stays with the buffer.
            let _ = self.write_cases(&steps);
            (Rc::new(steps), self.solution())
        });
        (self.run.report)(bounds);
        end
    }

    /// The bins that are known to be needed within a lateness, or -1 before any case.
    fn needed(&self, lateness: i64) -> i64 {
        self.cases.range(lateness..).next().map_or(-1, |case| case.1.0)
    }

    /// Keeps a case if it says anything new, and drops those that then say nothing.
    fn prove(&mut self, lateness: i64, bins: i64, proof: Rc<ProofBuffer>) {
        if bins > self.needed(lateness) {
            self.cases.retain(|&late, case| late > lateness || case.0 > bins);
            self.cases.insert(lateness, (bins, proof));
        }
    }

    fn write_cases(&self, mut output: &ProofBuffer) -> io::Result<()> {
        self.cases.iter().try_for_each(|(&lateness, (bins, proof))| {
            let case = Case { lateness: Some(lateness).filter(|&late| late != ANY), bins: *bins };
            writeln!(output, "{}", serde_json::to_string(&CaseLine { case })?)?;
            proof.copy_to(output).inspect_err(|error| output.fail(error))
        })
    }

    /// Gives the bins of the plain model their items, the most urgent to the first bins.
    fn with_due_dates(&self, bins: &Bins) -> Bins {
        let (plain, dated) = (&self.plain.item_kinds, &self.dated.item_kinds);
        let mut stock = vec![Vec::new(); plain.items.len()];
        for (kind, own) in dated.data.kinds.iter().enumerate().rev() {
            let same = plain.data.kinds.partition_point(|other| other.weight > own.weight);
            stock[same].push((kind, own.demand));
        }
        let handed = bins
            .iter()
            .flat_map(|(pattern, count)| super::solution::hand_out(pattern, *count, &mut stock));
        handed.map(|(contents, count)| (contents.into_iter().collect(), count)).collect()
    }

    fn keep(&mut self, bins: Bins) {
        let (lateness, count) = (self.dated.item_kinds.lateness(&bins), count(&bins));
        if self.points.range(..=lateness).all(|point| point.1.0 > count) {
            self.points.retain(|&late, point| late < lateness || point.0 < count);
            self.points.insert(lateness, (count, bins));
        }
    }

    fn solution(&self) -> Option<Solution> {
        let item_kinds = &self.dated.item_kinds;
        let sequence =
            |bins: &Bins| BinSequence::new(item_kinds.named(bins), item_kinds.lateness(bins));
        let mut best = sequence(self.best()?.1);
        if self.run.settings.trade_off {
            let points = self.points.values().map(|point| sequence(&point.1)).collect();
            best.trade_off = Some(TradeOff::new(points, self.open().is_empty()));
        }
        Some(Solution::Sequence(best))
    }
}

fn count(bins: &Bins) -> i64 {
    bins.iter().map(|(_, count)| count).sum()
}

fn read_cases(steps: &ProofBuffer) -> io::Result<Vec<(Case, Rc<ProofBuffer>)>> {
    let mut cases = Vec::<(Case, Rc<ProofBuffer>)>::new();
    for line in steps.reader().lines() {
        let line = line?;
        if let Ok(CaseLine { case }) = serde_json::from_str(&line) {
            cases.push((case, Rc::new(ProofBuffer::new())));
        } else if let Some((_, proof)) = cases.last() {
            writeln!(&**proof, "{line}")?;
        }
    }
    Ok(cases)
}
