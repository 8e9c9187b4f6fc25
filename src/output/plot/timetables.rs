//! The pickers' timetables as a Gantt chart, followed by the batches' tours.

use std::collections::{BTreeMap, HashMap};

use pickproof_instances::solution::{Job, Timetable};
use pickproof_instances::{Id, OrderBatching};

use super::area::Area;
use super::canvas::{Canvas, Symbol};
use super::chart::Axis;
use super::font::{PLAIN, SMALL};
use super::palette::{HATCH, MUTED, WHITE, strong};
use super::tours;

const MAX_PICKERS: usize = 30;
const MAX_JOBS_EACH: usize = 80;
/// The axis takes in due times up to this multiple of the last end.
const HORIZON: f64 = 3.0;
const BAR: f64 = 24.0;

pub fn draw(canvas: &mut Canvas, batching: &OrderBatching, timetables: &[Timetable]) {
    canvas.group("timetables", |canvas| gantt(canvas, batching, timetables));
    let by_picker = timetables.iter().enumerate().flat_map(|(picker, timetable)| {
        timetable.jobs.iter().map(move |job| (Some(picker), &job.batch))
    });
    tours::batches(canvas, batching, by_picker.collect());
}

fn gantt(canvas: &mut Canvas, batching: &OrderBatching, timetables: &[Timetable]) {
    let Some(timing) = batching.timing() else { return };
    let time = |units: i64| timing.scale.to_decimal(units).to_f64();
    let ids = batching.orders().iter().map(|order| &order.id);
    let due_times: HashMap<&Id, i64> = ids.zip(timing.due.iter().flatten().copied()).collect();
    let due = |job: &Job| {
        job.batch.orders.iter().filter_map(|id| due_times.get(id)).min().copied().map(time)
    };
    let shown = &timetables[..timetables.len().min(MAX_PICKERS)];
    let jobs = || shown.iter().flat_map(|timetable| timetable.jobs.iter().take(MAX_JOBS_EACH));
    let last_end = jobs().map(|job| job.end.to_f64()).fold(0.0, f64::max);
    let near = jobs().filter_map(due).filter(|&due| due <= HORIZON * last_end);
    let horizon = 1.02 * near.fold(last_end, f64::max);

    let mut legend = Vec::new();
    legend.extend((timing.setup > 0).then_some((Symbol::Hatched, "setup")));
    let due_entry = (Symbol::Triangle(MUTED), "earliest due time of a batch's orders");
    legend.extend(timing.due.as_ref().map(|_| due_entry));
    canvas.legend(&legend);
    let pitch = BAR + if timing.due.is_some() { 32.0 } else { 10.0 };
    let area = canvas.row(pitch * shown.len() as f64 + 48.0).inset(66.0, 4.0, 20.0, 40.0);
    let axis = Axis::up_to(horizon);
    axis.draw_below(canvas, area, "time");
    let x = |time: f64| axis.across(area, time);

    let mut first_batch = 0;
    for (picker, timetable) in shown.iter().enumerate() {
        let top = area.top + (picker + 1) as f64 * pitch - BAR - 4.0;
        let name = format!("Picker {}", picker + 1);
        canvas.text([area.left - 8.0, top + BAR / 2.0], PLAIN.flush_right(), &name);
        let mut due_marks: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
        for (batch, job) in (first_batch..).zip(timetable.jobs.iter().take(MAX_JOBS_EACH)) {
            let (start, colour) = (job.start.to_f64(), strong(batch));
            let (left, number) = (x(start), (batch + 1).to_string());
            let bar = Area { left, top, width: x(job.end.to_f64()) - left, height: BAR };
            let setup = Area { width: x(start + time(timing.setup)) - left, ..bar };
            let title = format!("Batch {number}");
            canvas.with_tip(&format!("{title}: {} to {}", job.start, job.end), |canvas| {
                canvas.rectangle(bar, colour, WHITE);
                if timing.setup > 0 {
                    canvas.rectangle(setup, "#ffffff99", "none");
                    canvas.rectangle(setup, HATCH, "none");
                }
                let tour = bar.inset(setup.width, 0.0, 0.0, 0.0);
                canvas.label(tour, SMALL.coloured(WHITE), &[&title, &number]);
            });
            if let Some(due) = due(job).filter(|&due| due <= horizon) {
                due_marks.entry(x(due).round() as i64).or_default().push(batch);
            }
        }
        mark_due_times(canvas, &due_marks, top);
        first_batch += timetable.jobs.len();
    }
    let beyond = jobs().filter_map(due).filter(|&due| due > horizon).count();
    canvas.left_out(beyond, "due time beyond the axis", "due times beyond the axis");
    canvas.left_out(first_batch - jobs().count(), "later job", "later jobs");
    canvas.left_out(timetables.len() - shown.len(), "picker", "pickers");
}

/// Marks each x above a row, and names the batches that are due there if there is room.
fn mark_due_times(canvas: &mut Canvas, batches_at: &BTreeMap<i64, Vec<usize>>, top: f64) {
    let mut free_from = 0.0;
    for (&x, batches) in batches_at {
        let colour = if let [only] = batches[..] { strong(only) } else { MUTED };
        canvas.symbol([x as f64, top - 6.0], 4.5, Symbol::Triangle(colour));
        let numbers: Vec<_> = batches.iter().map(|batch| (batch + 1).to_string()).collect();
        let text = SMALL.shorten(&numbers.join(", "), 80.0);
        let label = Area::around([x as f64, top - 18.0], SMALL.width(&text) + 4.0, 11.0);
        if label.left >= free_from {
            canvas.text(label.centre(), SMALL.coloured(colour).centred(), &text);
            free_from = label.right();
        }
    }
}
