//! The batches' tours, below a Gantt chart of the pickers' timetables if there are any.

use std::collections::{BTreeMap, HashMap};

use pickproof_instances::solution::{Batch, BatchingSolution, Job, Timetable};
use pickproof_instances::{Id, OrderBatching};

use crate::output::plot::chart::Axis;
use crate::output::plot::palette::{HATCH, MUTED, WHITE, strong};
use crate::output::plot::text::{PLAIN, SMALL, name};
use crate::output::plot::tours::{Tour, panels};
use crate::output::plot::{Area, Canvas, Draw, Symbol};

const MAX_PICKERS: usize = 30;
const MAX_JOBS_EACH: usize = 80;
/// The axis takes in due times up to this multiple of the last end.
const MAX_AXIS_STRETCH: f64 = 3.0;
const BAR: f64 = 24.0;

impl Draw for OrderBatching {
    fn draw(&self, canvas: &mut Canvas, solution: BatchingSolution) {
        let batches = match solution {
            BatchingSolution::Batches(batches) => {
                batches.iter().map(|batch| (None, batch)).collect()
            }
            BatchingSolution::Timetables(timetables) => {
                canvas.group("timetables", |canvas| gantt(canvas, self, timetables));
                let jobs = timetables.iter().map(|timetable| &timetable.jobs).enumerate();
                jobs.flat_map(|(at, jobs)| jobs.iter().map(move |job| (Some(at), &job.batch)))
                    .collect()
            }
        };
        tours(canvas, self, batches);
    }
}

/// Draws batches, each with its picker's index if it has one.
fn tours(canvas: &mut Canvas, batching: &OrderBatching, all: Vec<(Option<usize>, &Batch)>) {
    let orders: HashMap<_, _> = batching.orders().iter().map(|order| (&order.id, order)).collect();
    let capacity = batching.weight_scale().to_decimal(batching.capacity());
    let tours = all.iter().enumerate().map(|(index, &(picker, batch))| {
        let picks = batch.orders.iter().filter_map(|id| orders.get(id)).flat_map(|own| &own.picks);
        let picker = picker.map_or(String::new(), |picker| format!(", picker {}", picker + 1));
        let noun = if batch.orders.len() == 1 { "order" } else { "orders" };
        let names = batch.orders.iter().map(name).collect::<Vec<_>>().join(", ");
        Tour {
            title: format!("Batch {}{picker}", index + 1),
            detail: format!("load {} of {capacity}, {noun} {names}", batch.weight),
            route: &batch.route,
            picks: picks.map(|pick| (pick.point, &pick.article)).collect(),
            spare: Vec::new(),
        }
    });
    let drawn = panels(canvas, batching.warehouse(), tours);
    canvas.left_out(all.len() - drawn, "batch", "batches");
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
    let near = jobs().filter_map(due).filter(|&due| due <= MAX_AXIS_STRETCH * last_end);
    let axis_end = 1.02 * near.fold(last_end, f64::max);

    let mut legend = Vec::new();
    legend.extend((timing.setup > 0).then_some((Symbol::Hatched, "setup")));
    let due_entry = (Symbol::Triangle(MUTED), "earliest due time of a batch's orders");
    legend.extend(timing.due.as_ref().map(|_| due_entry));
    canvas.legend(&legend);
    let pitch = BAR + if timing.due.is_some() { 32.0 } else { 10.0 };
    let area = canvas.row(pitch * shown.len() as f64 + 48.0).inset(66.0, 4.0, 20.0, 40.0);
    let axis = Axis::up_to(axis_end);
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
            if let Some(due) = due(job).filter(|&due| due <= axis_end) {
                due_marks.entry(x(due).round() as i64).or_default().push(batch);
            }
        }
        mark_due_times(canvas, &due_marks, top);
        first_batch += timetable.jobs.len();
    }
    let beyond = jobs().filter_map(due).filter(|&due| due > axis_end).count();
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

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use crate::output::plot::tests::{HOSTILE, Picture, out_and_back, warehouse};

    /// Orders with one pick each, and a batch for each.
    fn singletons(count: usize) -> (Value, Vec<Value>) {
        let ids = (0..count).map(|at| format!("{HOSTILE}{at}{}", "x".repeat(500)));
        let picks = json!([{"article": HOSTILE, "aisle": 0, "y": 2}]);
        let orders = Vec::from_iter(ids.clone().map(|id| json!({"id": id, "picks": picks})));
        let batches = ids.map(|id| json!({"orders": [id], "weight": 1, "route": out_and_back()}));
        (json!({"warehouse": warehouse(), "capacity": 1, "orders": orders}), batches.collect())
    }

    #[test]
    fn each_batch_has_a_panel_until_there_are_too_many() {
        for (count, panels) in [(0, 0), (1, 1), (7, 7), (3000, 48)] {
            let (data, batches) = singletons(count);
            let picture = Picture::of("order-batching", data, json!({"batches": batches}));
            assert_eq!(picture.groups("panel"), panels);
            assert_eq!(picture.says("Left out: 2952 batches."), count == 3000);
            assert!(!picture.says(&"x".repeat(100)));
        }
    }

    #[test]
    fn timetables_have_a_chart_and_the_tours() {
        let (mut data, batches) = singletons(3);
        (data["pickers"], data["setup_time"]) = (1.into(), 1.into());
        let jobs = [0, 1, 2].map(|at| {
            data["orders"][at]["due"] = [5, 12, 900][at].into();
            json!({"start": 5 * at, "end": 5 * at + 5, "batch": batches[at]})
        });
        let picture =
            Picture::of("deadline-batching", data, json!({"timetables": [{"jobs": jobs}]}));
        assert_eq!((picture.groups("timetables"), picture.groups("panel")), (1, 3));
        assert!(picture.says("Batch 3: 10 to 15") && picture.says("1 due time beyond the axis"));
    }
}
