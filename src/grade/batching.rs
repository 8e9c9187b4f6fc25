//! Batches, one on each line. With deadlines, a line's label names its picker.

use pickproof_instances::{OrderBatching, Timing};
use pickproof_pricing::schedule::{Schedule, schedule};

use super::Assessed;
use super::line::Line;
use super::names::Names;
use super::review::Review;
use crate::problems::route;
use crate::{Batch, Job, Solution, Timetable};

/// The effort on timetables for batches that name no pickers.
const SCHEDULING_STEPS: usize = 20_000_000;

struct Measured<'l> {
    line: &'l Line,
    orders: Vec<usize>,
    /// Its length, or its time where that counts.
    cost: i64,
    batch: Batch,
}

pub fn assess(instance: &OrderBatching, lines: &[Line], review: &mut Review) -> Assessed {
    let all = instance.orders();
    let (names, mut uses) =
        (Names::new("order", all.iter().map(|order| &order.id)), vec![0; all.len()]);
    let mut measured = Vec::new();
    for line in lines.iter().filter(|line| !line.words.is_empty()) {
        let found = line.words.iter().map(|word| review.find(&names, line, word));
        let mut orders: Vec<usize> =
            found.filter_map(Result::transpose).collect::<Result<_, _>>()?;
        orders.iter().for_each(|&order| uses[order] += 1);
        orders.sort_unstable();
        orders.dedup();
        let [weight, capacity] =
            [orders.iter().map(|&order| all[order].weight).sum(), instance.capacity()]
                .map(|units| instance.weight_scale().to_decimal(units));
        if weight > capacity {
            review.at(line, format!("the weight {weight} is above the capacity {capacity}"));
        }
        let mut picks = Vec::from_iter(orders.iter().flat_map(|&order| &all[order].picks));
        let (length, route) =
            route(instance.warehouse(), instance.policy(), &mut picks, |pick| pick);
        let cost = instance
            .timing()
            .map_or(length, |timing| timing.of_batch(orders.iter().copied(), length));
        let batch =
            Batch::new(orders.iter().map(|&order| all[order].id.clone()).collect(), weight, route);
        measured.push(Measured { line, orders, cost, batch });
    }
    all.iter().zip(uses).for_each(|(order, uses)| review.count("order", &order.id, (uses, 1)));

    let costs = measured.iter().map(|own| i128::from(own.cost));
    let Some(timing) = instance.timing() else {
        return Ok((
            costs.sum(),
            Some(Solution::Batches(measured.into_iter().map(|own| own.batch).collect())),
        ));
    };
    let cost = if timing.due.is_some() { costs.sum() } else { costs.max().unwrap_or(0) };
    let pickers = pickers(timing, &measured, review)?;
    if pickers.len() > timing.pickers {
        review.overall(format!(
            "it takes {} pickers, but there are {}",
            pickers.len(),
            timing.pickers
        ));
    }
    let timetables = pickers
        .iter()
        .map(|jobs| timetable(instance, timing, jobs.iter().map(|&job| &measured[job]), review));
    Ok((cost, Some(Solution::Timetables(timetables.collect()))))
}

/// The batches of each picker: as the labels say, or else as a search finds them.
fn pickers(
    timing: &Timing,
    measured: &[Measured],
    review: &mut Review,
) -> Result<Vec<Vec<usize>>, super::CandidateError> {
    let Some(due) = &timing.due else {
        return Ok((0..measured.len()).map(|job| vec![job]).collect());
    };
    if measured.iter().all(|own| own.line.label.is_none()) {
        let earliest =
            |own: &Measured| own.orders.iter().map(|&order| due[order]).min().unwrap_or(0);
        let jobs = Vec::from_iter(measured.iter().map(|own| (earliest(own), own.cost)));
        review.overall(match schedule(&jobs, timing.pickers, &mut { SCHEDULING_STEPS }) {
            Schedule::Found(timetables) => return Ok(timetables),
            Schedule::Impossible => format!(
                "no timetables let the pickers ({}) end these batches in time",
                timing.pickers
            ),
            Schedule::Unknown => {
                "no timetables were found for these batches; name each one's picker".to_owned()
            }
        });
        return Ok(Vec::new());
    }
    let (mut pickers, mut known) = (Vec::<Vec<usize>>::new(), rustc_hash::FxHashMap::default());
    for (job, Measured { line, .. }) in measured.iter().enumerate() {
        let label = line.label.as_ref().ok_or_else(|| {
            review.malformed(
                line,
                "other batches name their picker, but this one does not".to_owned(),
            )
        })?;
        let picker = *known.entry(label).or_insert(pickers.len());
        pickers.resize(known.len(), Vec::new());
        pickers[picker].push(job);
    }
    Ok(pickers)
}

fn timetable<'m>(
    instance: &OrderBatching,
    timing: &Timing,
    batches: impl Iterator<Item = &'m Measured<'m>>,
    review: &mut Review,
) -> Timetable {
    let (mut clock, time) = (0i64, |units| timing.scale.to_decimal(units));
    let job = |Measured { line, orders, cost, batch }: &Measured| {
        let start = clock;
        clock = clock.saturating_add(*cost);
        for (order, due) in
            timing.due.iter().flat_map(|due| orders.iter().map(|&order| (order, due[order])))
        {
            if due < clock {
                let id = &instance.orders()[order].id;
                review.at(
                    line,
                    format!(
                        "order {id} is due at {}, but its batch ends at {}",
                        time(due),
                        time(clock)
                    ),
                );
            }
        }
        Job::new(time(start), time(clock), batch.clone())
    };
    Timetable::new(batches.map(job).collect())
}
