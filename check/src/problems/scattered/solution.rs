//! Evaluating a solution of routing with scattered storage.

use std::collections::{BTreeMap, BTreeSet};

use pickproof_instances::solution::{ScatteredTour, StockPick};
use pickproof_instances::{Demand, Pick, Policy, ScatteredRouting};
use pickproof_proof::arithmetic::cast;

use crate::tour::{route::check_route, tour_length};
use crate::violations::{Evaluate, RejectFirst, Violations, positions};

impl Evaluate for ScatteredRouting {
    /// Each take: a demand, a position in its stock, and a positive quantity.
    type Decisions = Vec<(usize, usize, i64)>;
    /// The total that is taken from each such position.
    type Derived = BTreeMap<(usize, usize), i64>;

    fn evaluate_decisions(
        &self,
        takes: &Self::Decisions,
        violations: &mut dyn Violations,
    ) -> Result<(i128, Self::Derived), String> {
        let demands = self.demands();
        let (mut taken, mut totals) = (Self::Derived::new(), vec![0; demands.len()]);
        for (part, &(demand, at, quantity)) in takes.iter().enumerate() {
            checked!(totals[demand] += i128::from(quantity));
            let total = taken.entry((demand, at)).or_default();
            *total = total.saturating_add(quantity);
            let (id, stock) = (&demands[demand].article, demands[demand].stock[at].quantity);
            if *total > stock {
                let what =
                    format!("it takes {total} of article {id} from a cell that holds {stock}");
                violations.report(Some(part), what)?;
            }
        }
        for (Demand { article, quantity, .. }, total) in demands.iter().zip(totals) {
            if total != i128::from(*quantity) {
                let what = format!("it takes {total} of article {article} instead of {quantity}");
                violations.report(None, what)?;
            }
        }
        let points = Vec::from_iter(taken.keys().map(|&(own, at)| demands[own].stock[at].point));
        Ok((tour_length(self.warehouse(), Policy::Optimal, &points).into(), taken))
    }

    fn check_solution(&self, tour: &ScatteredTour) -> Result<i64, String> {
        let demands = positions(self.demands().iter().map(|demand| &demand.article));
        let (mut cells, mut takes, mut picks) = (BTreeSet::new(), Vec::new(), Vec::new());
        for &StockPick { ref article, aisle, cell, quantity, .. } in &tour.takes {
            let &demand =
                demands.get(article).ok_or_else(|| format!("article {article} is not demanded"))?;
            let (stock, place) =
                (&self.demands()[demand].stock, || format!("cell {cell} of aisle {aisle}"));
            let at = stock.binary_search_by_key(&(aisle, cell), |own| (own.point.aisle, own.cell));
            let at = at.map_err(|_| format!("article {article} is not in {}", place()))?;
            let is_new = cells.insert((demand, at));
            require!(is_new, "article {article} is taken twice from {}", place());
            require!(quantity > 0, "the take of article {article} from {} is {quantity}", place());
            takes.push((demand, at, quantity));
            picks.push(Pick { article: article.clone(), point: stock[at].point });
        }
        let length = cast(self.evaluate_decisions(&takes, &mut RejectFirst("take"))?.0);
        check_route(self.warehouse(), &Vec::from_iter(&picks), length, &tour.route)?;
        Ok(length)
    }
}
