//! Submitted batches, one in each entry. With deadlines, an entry's label names its picker.

use pickproof_instances::solution::{Batch, BatchingSolution, Job, Solution, Timetable};
use pickproof_instances::{Length, OrderBatching, Timing};
use pickproof_pricing::schedule::{Schedule, schedule};

use crate::grade::{Entry, Gradable, Graded, Malformed, Names, ViolationList};
use crate::problems::routing::route;

/// The effort on timetables for batches that name no pickers.
const SCHEDULING_STEPS: usize = 20_000_000;

impl Gradable for OrderBatching {
    fn entries(&self, solution: BatchingSolution) -> Vec<Entry> {
        let entries = super::table::batches(solution).into_iter().map(|(batch, job)| Entry {
            label: job.map(|(picker, _)| format!("picker {picker}")),
            ..Entry::of(&batch.orders)
        });
        entries.collect()
    }

    fn grade(&self, entries: &[Entry], violations: &mut ViolationList) -> Graded {
        let all = self.orders();
        let names = Names::new("order", all.iter().map(|order| &order.id));
        let entries = Vec::from_iter(entries.iter().filter(|entry| !entry.words.is_empty()));
        let (mut listed, mut tours, mut routes) = (Vec::new(), Vec::new(), Vec::new());
        for entry in &entries {
            let found = entry.words.iter().map(|word| violations.find(&names, entry, word));
            let mut orders = found.filter_map(Result::transpose).collect::<Result<Vec<_>, _>>()?;
            violations.next_part(entry);
            listed.push(orders.clone());
            orders.sort_unstable();
            orders.dedup();
            let mut picks = Vec::from_iter(orders.iter().flat_map(|&order| &all[order].picks));
            let (length, route) = route(self.warehouse(), self.policy(), &mut picks, |pick| pick);
            routes.push(route);
            tours.push((orders, length));
        }
        let pickers = match self.timing() {
            None => Ok(Vec::new()),
            Some(Timing { due: None, .. }) => Ok((0..tours.len()).map(|job| vec![job]).collect()),
            Some(_) if entries.iter().any(|entry| entry.label.is_some()) => Ok(by_label(&entries)?),
            Some(timing @ Timing { due: Some(due), .. }) => by_search(timing, due, &tours),
        };
        let decisions = (listed, pickers.clone().unwrap_or_default());
        let (cost, values) = violations.evaluate(self, &decisions)?;
        pickers.err().into_iter().for_each(|cause| violations.note_overall(cause));

        let ids = |at: usize| tours[at].0.iter().map(|&order| all[order].id.clone()).collect();
        let batch = |at: usize| Batch::new(ids(at), values[at].weight, routes[at].clone());
        let job = |&at: &usize| Job::new(values[at].start, values[at].end, batch(at));
        let timetables =
            decisions.1.iter().map(|jobs| Timetable::new(jobs.iter().map(job).collect()));
        let solution = match self.timing() {
            None => Solution::Batches((0..tours.len()).map(batch).collect()),
            Some(_) => Solution::Timetables(timetables.collect()),
        };
        Ok((cost, Some(solution)))
    }
}

/// The batches of each picker, as their labels say.
fn by_label(entries: &[&Entry]) -> Result<Vec<Vec<usize>>, Malformed> {
    let (mut pickers, mut known) = (Vec::<Vec<usize>>::new(), rustc_hash::FxHashMap::default());
    for (batch, entry) in entries.iter().enumerate() {
        let cause = "other batches name their picker, but this one does not";
        let label = entry.label.as_ref().ok_or_else(|| (entry.line, cause.to_owned()))?;
        let picker = *known.entry(label).or_insert(pickers.len());
        pickers.resize(known.len(), Vec::new());
        pickers[picker].push(batch);
    }
    Ok(pickers)
}

/// Timetables that end all batches in time, or why there are none.
fn by_search(
    timing: &Timing,
    due: &[i64],
    tours: &[(Vec<usize>, Length)],
) -> Result<Vec<Vec<usize>>, String> {
    let jobs = tours.iter().map(|(orders, length)| {
        let earliest = orders.iter().map(|&order| due[order]).min().unwrap_or(0);
        (earliest, timing.of_batch(orders.iter().copied(), *length))
    });
    let pickers = timing.pickers;
    Err(match schedule(&Vec::from_iter(jobs), pickers, &mut { SCHEDULING_STEPS }) {
        Schedule::Found(timetables) => return Ok(timetables),
        Schedule::Impossible => {
            format!("no timetables let the pickers ({pickers}) end these batches in time")
        }
        Schedule::Unknown => {
            "no timetables were found for these batches; name each one's picker".to_owned()
        }
    })
}
