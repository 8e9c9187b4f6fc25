//! The SL inequalities over aisles: a class lies in some aisles only if its groups go there.
//!
//! Each aisle counts as two places, by whether all groups of the class cross it. Without that, an
//! outline that crosses every aisle would buy a share of all of them at once.

use pickproof_budget::Budget;
use pickproof_check::problems::storage::AisleCut;
use pickproof_cuts::linking::violated_sets;
use pickproof_engine::{PluginResult, Point};
use pickproof_pricing::storage::Stops;

use super::floor::Modes;
use super::{Aisles, Column, Inequality};

const LEAST_VIOLATION: f64 = 0.02;
const MOST_CUTS: usize = 40;

impl Aisles<'_> {
    fn all_cross(&self, class: usize, filling: &Column) -> bool {
        self.users[class] & !filling.modes.crossed == 0
    }

    /// The aisles in which an outline can fetch a class that not all of its groups cross to.
    fn front_aisles(&self, class: usize, Modes { entered, crossed }: Modes) -> u16 {
        if self.users[class].is_power_of_two() { entered ^ crossed } else { entered }
    }

    pub(super) fn linking_coefficient(
        &self,
        AisleCut { group, class, front, crossed }: AisleCut,
        column: &Column,
    ) -> i64 {
        if column.block < self.aisles() {
            let aisles = if self.all_cross(class, column) { crossed } else { front };
            return if aisles >> column.block & 1 == 1 { -(column.count(class) as i64) } else { 0 };
        }
        let visits = column.block == self.aisles() + group
            && self.front_aisles(class, column.modes) & front | column.modes.crossed & crossed != 0;
        if visits { self.merged.classes[class].len() as i64 } else { 0 }
    }

    pub(super) fn violated_cuts(
        &mut self,
        point: &Point<Self>,
        _: bool,
        budget: &Budget,
    ) -> PluginResult<Vec<Inequality>> {
        budget.spend(20 * self.users.len() * point.columns.len())?;
        if !self.separates {
            return Ok(Vec::new());
        }
        let (aisles, mut found) = (self.aisles(), Vec::new());
        for (class, articles) in self.merged.classes.iter().enumerate() {
            let mut shares = vec![0.0; 2 * aisles];
            for (filling, value) in point.columns.iter().filter(|(column, _)| column.block < aisles)
            {
                let place = filling.block + aisles * usize::from(self.all_cross(class, filling));
                shares[place] += value * filling.count(class) as f64 / articles.len() as f64;
            }
            for group in (0..self.groups()).filter(|group| self.users[class] >> group & 1 == 1) {
                let outlines =
                    point.columns.iter().filter(|(column, _)| column.block == aisles + group);
                let stops = |modes: Modes| {
                    let places = u32::from(self.front_aisles(class, modes))
                        | u32::from(modes.crossed) << aisles;
                    (0..2 * aisles as u16).filter(|place| places >> place & 1 == 1).collect()
                };
                let outlines: Vec<(Stops, f64)> =
                    outlines.map(|(column, value)| (stops(column.modes), *value)).collect();
                let tours: Vec<_> =
                    outlines.iter().map(|(stops, value)| (&stops[..], *value)).collect();
                for (excess, places) in violated_sets(&shares, &tours) {
                    let places: u32 = places.iter().map(|place| 1 << place).sum();
                    let (front, crossed) =
                        ((places % (1 << aisles)) as u16, (places >> aisles) as u16);
                    found.push((excess, AisleCut { group, class, front, crossed }));
                }
            }
        }
        found.retain(|(excess, _)| *excess > LEAST_VIOLATION);
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(found.into_iter().take(MOST_CUTS).map(|(_, cut)| Inequality::Cut(cut)).collect())
    }
}
