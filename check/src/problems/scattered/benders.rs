//! The Benders model: a variable for each position, and one for the plan's cost.

use pickproof_proof::kits::master::{Master, at_least, binary, subproblem_cost};
use pickproof_proof::{Interval, Row, Total, Variable, require_rising};

use super::cover::Cover;
use super::layout::Layout;
use super::plans::least_value;
use super::prizes::Prizes;
use super::records::ScatteredCut;

pub(super) fn model<'a>(layout: &'a Layout) -> Master<'a, ScatteredCut> {
    let reached = layout.positions.iter().map(|position| Variable {
        range: Interval { lower: position.required.into(), upper: 1 },
        ..binary(0)
    });
    let cost = subproblem_cost(layout.instance.warehouse().longest_tour());
    let rows = Vec::from_iter(layout.lacks_stock().then(|| at_least([], 1)));
    let derive = Box::new(|cut| match cut {
        ScatteredCut::Cover { article, granted, divisor, window } => {
            require!(window.is_none(), "a cover of the Benders model has no window");
            let Cover { amounts, side } = Cover::new(layout, article, &granted, divisor)?;
            Ok(at_least(amounts, side))
        }
        ScatteredCut::Tour { scale, prizes } => tour_cut(layout, scale, &prizes),
    });
    Master { grid: layout.grid(), variables: reached.chain([cost]).collect(), rows, derive }
}

/// A solution's plan has at least the least value of any plan.
fn tour_cut(layout: &Layout, scale: i64, offered: &[(usize, i64)]) -> Result<Row<()>, String> {
    let count = layout.positions.len();
    require!(scale >= 1, "the scale {scale} is not positive");
    require_rising("position", offered.iter().map(|&(position, _)| position), count)?;
    if let Some((position, _)) = offered.iter().find(|&&(_, prize)| prize < 0) {
        return Err(format!("the prize of position {position} is negative"));
    }
    let total = offered.iter().map(|&(_, prize)| i128::from(prize)).total();
    let mut prizes = Prizes::new(layout, scale, total)?;
    offered.iter().for_each(|&(position, prize)| prizes.reaching[position] = prize);
    let side = least_value(layout, &prizes).ok_or("there is no plan")?;
    let terms = offered.iter().map(|&(position, prize)| (position, checked!(-prize)));
    Ok(at_least(terms.chain([(count, scale)]), side))
}
