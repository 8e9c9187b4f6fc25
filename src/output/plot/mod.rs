//! Pictures of solutions and of the bounds over time, as SVG.

mod area;
mod bins;
mod bounds;
mod canvas;
mod chart;
mod floor;
mod font;
mod loads;
pub mod markup;
mod palette;
mod storage;
#[cfg(test)]
mod tests;
mod timetables;
mod tours;
mod trade_off;
mod walk;
mod wording;

use pickproof_instances::Instance;
use pickproof_instances::solution::Solution;

use self::canvas::Canvas;

/// The bounds at one time of a solve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    /// The time since the start.
    pub seconds: f64,
    /// The lower bound, if there is one.
    pub lower: Option<f64>,
    /// The cost of the best solution, if there is one.
    pub upper: Option<f64>,
}

/// A self-contained picture of the caption, the solution, and the bounds of a history by rising time.
pub fn svg(
    instance: &Instance,
    solution: Option<&Solution>,
    caption: &str,
    history: &[Moment],
) -> String {
    let mut canvas = Canvas::new(caption);
    match solution {
        Some(solution) => draw(&mut canvas, instance, solution),
        None => canvas.note("There is no solution to draw."),
    }
    bounds::draw(&mut canvas, history);
    canvas.finish()
}

fn draw(canvas: &mut Canvas, instance: &Instance, solution: &Solution) {
    match (instance, solution) {
        (Instance::PickerRouting(routing), Solution::Route(route)) => {
            tours::route(canvas, routing, route);
        }
        (Instance::OrderBatching(batching), Solution::Batches(batches)) => {
            tours::batches(canvas, batching, batches.iter().map(|batch| (None, batch)).collect());
        }
        (Instance::OrderBatching(batching), Solution::Timetables(timetables)) => {
            timetables::draw(canvas, batching, timetables);
        }
        (Instance::ScatteredRouting(scattered), Solution::Picking(picking)) => {
            tours::picking(canvas, scattered, picking);
        }
        (Instance::StorageAssignment(storage), Solution::Storage(plan)) => {
            storage::draw(canvas, storage, plan);
        }
        (Instance::BinPacking(packing), Solution::Bins(bins)) => bins::draw(canvas, packing, bins),
        (Instance::BinPacking(packing), Solution::Sequence(sequence)) => {
            bins::draw(canvas, packing, &sequence.bins);
            trade_off::draw(canvas, sequence);
        }
        (Instance::FacilityLocation(location), Solution::Facilities(facilities)) => {
            loads::facilities(canvas, location, facilities);
        }
        (Instance::NetworkFlow(network), Solution::Flows(flows)) => {
            loads::flows(canvas, network, flows);
        }
        _ => canvas.note("The solution belongs to another problem."),
    }
}
