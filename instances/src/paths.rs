//! Shortest paths in a warehouse.

use crate::{Length, Point, Warehouse};

impl Warehouse {
    /// The length of a shortest path between two places, where `None` is the depot.
    pub(crate) fn shortest_path(&self, from: Option<Point>, to: Option<Point>) -> Length {
        let x = |point: Point| self.aisles()[point.aisle];
        match (from, to) {
            (None, None) => 0,
            (None, Some(point)) | (Some(point), None) => match self.depot_links() {
                Some(links) => links[point.aisle] + point.y,
                None => {
                    let depot = self.depot();
                    let y = self.cross_aisles()[depot.cross_aisle];
                    depot.spur + (x(point) - depot.x).abs() + (point.y - y).abs()
                }
            },
            (Some(a), Some(b)) if a.aisle == b.aisle => (a.y - b.y).abs(),
            (Some(a), Some(b)) => {
                let along = self.cross_aisles().iter().map(|y| (a.y - y).abs() + (b.y - y).abs());
                (x(a) - x(b)).abs() + along.fold(Length::MAX, Length::min)
            }
        }
    }
}
