//! The Benders model: a variable for each position, and one for the plan's cost.

use pickproof_instances::ScatteredRouting;
use pickproof_proof::kits::master::{Master, at_least, binary, subproblem_cost};
use pickproof_proof::{Interval, Row, Total, Variable, require_rising};

use super::cover::Cover;
use super::layout::Layout;
use super::plans::least_value;
use super::prizes::Prizes;
use super::records::ScatteredCut;

pub(crate) struct BendersModel<'a> {
    layout: Layout<'a>,
}

impl<'a> BendersModel<'a> {
    pub fn new(instance: &'a ScatteredRouting) -> Self {
        Self { layout: Layout::new(instance) }
    }

    /// A solution's plan has at least the least value of any plan.
    fn tour_cut(&self, scale: i64, offered: &[(usize, i64)]) -> Result<Row<()>, String> {
        let count = self.layout.positions.len();
        require!(scale >= 1, "the scale {scale} is not positive");
        require_rising("position", offered.iter().map(|&(position, _)| position), count)?;
        if let Some((position, _)) = offered.iter().find(|&&(_, prize)| prize < 0) {
            return Err(format!("the prize of position {position} is negative"));
        }
        let total = offered.iter().map(|&(_, prize)| i128::from(prize)).total();
        let mut prizes = Prizes::new(&self.layout, scale, total)?;
        offered.iter().for_each(|&(position, prize)| prizes.reaching[position] = prize);
        let side = least_value(&self.layout, &prizes).ok_or("there is no plan")?;
        let terms = offered.iter().map(|&(position, prize)| (position, checked!(-prize)));
        Ok(at_least(terms.chain([(count, scale)]), side))
    }
}

impl Master for BendersModel<'_> {
    type Cut = ScatteredCut;

    fn grid(&self) -> i64 {
        self.layout.grid()
    }

    fn variables(&self) -> Vec<Variable> {
        let reached = self.layout.positions.iter().map(|position| Variable {
            range: Interval { lower: position.required.into(), upper: 1 },
            ..binary(0)
        });
        reached.chain([subproblem_cost(self.layout.instance.warehouse().longest_tour())]).collect()
    }

    fn rows(&self) -> Vec<Row<()>> {
        Vec::from_iter(self.layout.lacks_stock().then(|| at_least([], 1)))
    }

    fn cut(&self, cut: ScatteredCut) -> Result<Row<()>, String> {
        match cut {
            ScatteredCut::Cover { article, granted, divisor, window } => {
                require!(window.is_none(), "a cover of the Benders model has no window");
                let Cover { amounts, side } = Cover::new(&self.layout, article, &granted, divisor)?;
                Ok(at_least(amounts, side))
            }
            ScatteredCut::Tour { scale, prizes } => self.tour_cut(scale, &prizes),
        }
    }
}
