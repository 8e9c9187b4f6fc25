//! Pictures of solutions and charts, as SVG. Each problem draws its own solutions with these parts.

mod area;
mod bounds;
mod canvas;
pub mod chart;
mod floor;
pub mod loads;
pub mod palette;
#[cfg(test)]
pub mod tests;
pub mod text;
pub mod tours;
mod walk;

pub use area::{Area, Spot};
pub use bounds::BoundsAt;
pub use canvas::{Canvas, Symbol};
pub use floor::Floor;
use pickproof_instances::solution::{OwnSolution, Solution};
use pickproof_instances::{Instance, dispatch};

/// A problem's data, which draws that problem's solutions.
pub trait Draw: OwnSolution {
    /// Adds the solution below the caption. A large one is cut short, with [`Canvas::left_out`].
    fn draw(&self, canvas: &mut Canvas, solution: Self::Solution<'_>);
}

/// A self-contained picture of the caption, the solution, and the bounds of a history by rising time.
pub fn svg(
    instance: &Instance,
    solution: Option<&Solution>,
    caption: &str,
    history: &[BoundsAt],
) -> String {
    let mut canvas = Canvas::with_caption(caption);
    dispatch!(instance, data => match solution.map(|any| data.own_solution(any)) {
        Some(Some(own)) => data.draw(&mut canvas, own),
        Some(None) => canvas.note("The solution belongs to another problem."),
        None => canvas.note("There is no solution to draw."),
    });
    bounds::draw(&mut canvas, history, instance.objective().sense);
    canvas.finish()
}
