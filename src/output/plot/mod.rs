//! Pictures of solutions and charts, as SVG. Each problem draws its own solutions with these parts.

mod area;
mod bounds;
mod canvas;
pub mod chart;
mod floor;
pub mod font;
pub mod loads;
pub mod markup;
pub mod palette;
#[cfg(test)]
pub mod tests;
pub mod tours;
mod walk;
pub mod wording;

pub use area::Area;
pub use bounds::BoundsAt;
pub use canvas::{Canvas, Symbol};
pub use floor::Floor;
use pickproof_instances::solution::Solution;
use pickproof_instances::{Instance, dispatch};

/// A problem's data, which draws that problem's solutions.
pub trait Draw {
    /// Adds the solution below the caption. A large one is cut short, by [`Canvas::left_out`].
    fn draw(&self, canvas: &mut Canvas, solution: &Solution) -> Result<(), OtherProblem>;
}

/// The solution is not of the instance's problem.
pub struct OtherProblem;

/// A self-contained picture of the caption, the solution, and the bounds of a history by rising time.
pub fn svg(
    instance: &Instance,
    solution: Option<&Solution>,
    caption: &str,
    history: &[BoundsAt],
) -> String {
    let mut canvas = Canvas::with_caption(caption);
    match solution.map(|solution| dispatch!(instance, data => data.draw(&mut canvas, solution))) {
        Some(Ok(())) => {}
        Some(Err(OtherProblem)) => canvas.note("The solution belongs to another problem."),
        None => canvas.note("There is no solution to draw."),
    }
    bounds::draw(&mut canvas, history, instance.objective().sense);
    canvas.finish()
}
