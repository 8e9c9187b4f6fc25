//! The flow model: one block, whose columns are the plans.

use pickproof_proof::format::Nothing;
use pickproof_proof::{BestColumn, Interval, Model, Pricing, Row, Terms, product, require_rising};

use super::cover::Cover;
use super::layout::Layout;
use super::plans::least_value;
use super::prizes::{Prizes, total_amount};
use super::records::{ScatteredCut, ScatteredRule};

/// A plan's coefficient in a row: the sum of what it collects, with each group cut to `cap`.
#[derive(Default)]
pub(crate) struct Coefficients {
    cap: i64,
    /// The `(position, amount)` within the window, by rising position. Each sub-aisle is a group.
    reaching: Vec<(usize, i64)>,
    /// The `(stretch, amount)` for the groups beyond the window, which count in full.
    passing: Vec<(usize, i64)>,
}

pub(super) struct FlowModel<'a> {
    pub layout: &'a Layout<'a>,
}

impl FlowModel<'_> {
    /// The depot is in the window, so a plan reaches nothing beyond it without leaving it there.
    fn windowed(&self, cover: Cover, [first, last]: [usize; 2]) -> Result<Coefficients, String> {
        let Layout { ref positions, ref stops, depot_stop, .. } = *self.layout;
        require!(last < stops.len(), "there is no stop {last}");
        require!(
            (first..=last).contains(&depot_stop),
            "the window [{first}, {last}] does not hold the depot's stop {depot_stop}"
        );
        let Cover { amounts, side: cap } = cover;
        let start = amounts.partition_point(|&(at, _)| positions[at].stop < first);
        let end = amounts.partition_point(|&(at, _)| positions[at].stop <= last);
        let mut passing = Vec::new();
        if start > 0 {
            passing.push((checked!(first - 1), total_amount(&amounts[..start]).min(cap)));
        }
        if end < amounts.len() {
            passing.push((last, total_amount(&amounts[end..]).min(cap)));
        }
        Ok(Coefficients { cap, reaching: amounts[start..end].to_vec(), passing })
    }

    /// The prizes under which a plan's value is its reduced cost. Rows have only lower sides, so
    /// the multipliers are positive.
    fn prizes(&self, pricing: &Pricing<Self>) -> Result<Prizes, String> {
        let most = pricing.rows.iter().map(|&(row, multiplier)| {
            product(multiplier, checked!(total_amount(&row.reaching) + total_amount(&row.passing)))
        });
        let mut prizes =
            Prizes::new(self.layout, pricing.scale, most.fold(0, i128::saturating_add))?;
        let sub_aisle = |&(position, _): &(usize, i64)| self.layout.positions[position].sub_aisle;
        for &(row, multiplier) in pricing.rows {
            for group in row.reaching.chunk_by(|a, b| sub_aisle(a) == sub_aisle(b)) {
                prizes.add_capped(sub_aisle(&group[0]), group, row.cap, multiplier);
            }
            for &(stretch, amount) in &row.passing {
                checked!(prizes.passing[stretch] += multiplier * amount);
            }
        }
        pricing.rules.iter().for_each(|&(&rule, value)| prizes.add_rule(rule, value));
        Ok(prizes)
    }
}

impl Model for FlowModel<'_> {
    type Cut = ScatteredCut;
    type Rule = ScatteredRule;
    type Expression = Nothing;
    type Column = BestColumn;
    type Coefficients = Coefficients;

    fn grid(&self) -> i64 {
        self.layout.grid()
    }

    fn blocks(&self) -> Vec<Interval> {
        vec![Interval::ONE]
    }

    fn rows(&self) -> Vec<Row<Coefficients>> {
        let impossible = || Terms::of_columns(Coefficients::default()).at_least(1);
        Vec::from_iter(self.layout.lacks_stock().then(impossible))
    }

    fn cut(&self, cut: ScatteredCut) -> Result<Row<Coefficients>, String> {
        let ScatteredCut::Cover { article, granted, divisor, window } = cut else {
            return Err("the flow model has no tour cuts".to_owned());
        };
        let cover = Cover::new(self.layout, article, &granted, divisor)?;
        let (side, window) = (cover.side, window.unwrap_or([0, self.layout.stretches()]));
        Ok(Terms::of_columns(self.windowed(cover, window)?).at_least(side))
    }

    fn rule(&self, rule: &ScatteredRule) -> Result<(), String> {
        let (what, number, count) = match *rule {
            ScatteredRule::Reaches(position) => ("position", position, self.layout.positions.len()),
            ScatteredRule::Passes(stretch) => ("stretch", stretch, self.layout.stretches()),
        };
        require_rising(what, [number], count)
    }

    fn lists_columns(&self) -> bool {
        false
    }

    fn reduced_costs(
        &self,
        _: &Pricing<Self>,
    ) -> Result<impl FnMut(&BestColumn) -> Option<i128>, String> {
        Ok(|plan: &BestColumn| Some(plan.reduced_cost))
    }

    fn search(
        &self,
        pricing: &Pricing<Self>,
        _: i128,
        mut visit: impl FnMut(BestColumn) -> Result<(), String>,
    ) -> Result<(), String> {
        let least = least_value(self.layout, &self.prizes(pricing)?);
        least.map_or(Ok(()), |cost| {
            visit(BestColumn { name: "plan".into(), reduced_cost: cost.into() })
        })
    }
}
