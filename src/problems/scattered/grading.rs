//! Submitted takes: how much comes from which cell.

use pickproof_instances::solution::{ScatteredTour, Solution, StockPick};
use pickproof_instances::{Pick, Policy, Scale, ScatteredRouting};

use crate::grade::{Entry, Gradable, Graded, Names, ViolationList, plain};
use crate::problems::routing::route;

impl Gradable for ScatteredRouting {
    fn entries(&self, tour: &ScatteredTour) -> Vec<Entry> {
        let entries = tour.takes.iter().map(|take| {
            let aisle = self.warehouse().aisle_name(take.aisle);
            Entry::values(&[&take.article, &aisle, &take.cell, &take.quantity])
        });
        entries.collect()
    }

    /// The tour is the shortest through the cells named.
    fn grade(&self, entries: &[Entry], violations: &mut ViolationList) -> Graded {
        let (warehouse, demands, mut takes) = (self.warehouse(), self.demands(), Vec::new());
        let names = Names::new("article", demands.iter().map(|demand| &demand.article));
        for entry in entries {
            let [article, aisle, cell, quantity] =
                entry.fields(["article", "aisle", "cell", "quantity"])?;
            let cell = entry.amount(cell, Scale::default())? as usize;
            let quantity = entry.amount(quantity, Scale::default())?;
            let demand = violations.find(&names, entry, article)?;
            let Some(demand) = demand.filter(|_| quantity > 0) else { continue };
            let is_meant =
                |at| [aisle, plain(aisle)].contains(&&*warehouse.aisle_name(at).to_string());
            let mut stock = demands[demand].stock.iter();
            if let Some(at) = stock.position(|own| own.cell == cell && is_meant(own.point.aisle)) {
                violations.next_part(entry);
                takes.push((demand, at, quantity));
            } else {
                let what = format!("article {article} does not lie in aisle {aisle}, cell {cell}");
                violations.note(entry, what);
            }
        }
        let (cost, taken) = violations.evaluate(self, &takes)?;
        let mut takes = Vec::from_iter(taken.into_iter().map(|((demand, at), quantity)| {
            let (article, stock) = (&demands[demand].article, demands[demand].stock[at]);
            let take = StockPick::new(article.clone(), stock.point.aisle, stock.cell, quantity);
            (Pick { article: article.clone(), point: stock.point }, take)
        }));
        let (_, route) = route(warehouse, Policy::Optimal, &mut takes, |(pick, _)| pick);
        let takes = takes.into_iter().map(|(_, take)| take).collect();
        Ok((cost, Some(Solution::Picking(ScatteredTour::new(takes, route)))))
    }
}
