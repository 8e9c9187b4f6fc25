//! The rows of bin packing, its cuts and expressions, and the fewest bins.

use std::collections::BTreeSet;

use pickproof_proof::{Row, Terms, Total, cast, require_list};

use super::PackingModel;
use super::records::{PackingCut, PackingExpression};

const MAX_DENOMINATOR: u32 = 1024;

/// The coefficient of a bin in a row.
pub(crate) enum Coefficients {
    /// The copies of the kind.
    Kind(usize),
    /// The sum of the copies of some kinds, each times its numerator, divided and rounded down.
    Rank1 { numerators: Vec<(usize, i64)>, denominator: i64 },
    /// 1 if the bin has at least these copies of each of these kinds.
    Holds(Vec<(usize, i64)>),
    /// 1 if all of the classes are active.
    Active(Vec<usize>),
    /// 1 if the bin holds a kind that is due by this date.
    Due(i64),
    /// The cost of a bin with setups.
    Cost,
}

/// Lowering a lower side keeps it valid. Only an item that fits no bin can make one this large.
fn lower_side(bins: u128) -> i64 {
    bins.try_into().unwrap_or(i64::MAX)
}

impl PackingModel<'_> {
    pub(super) fn kind_rows(&self) -> impl Iterator<Item = Row<Coefficients>> {
        let rows = (0..).map(|kind| Terms::of_columns(Coefficients::Kind(kind)));
        rows.zip(&self.kinds).map(|(row, kind)| row.equal_to(kind.copies))
    }

    pub(super) fn class_rows(&self) -> impl Iterator<Item = Row<Coefficients>> {
        let rows = (0..).map(|class| Terms::of_columns(Coefficients::Active(vec![class])));
        rows.zip(self.fewest_setups()).map(|(row, bins)| row.at_least(lower_side(bins)))
    }

    /// The bins with a kind that is due by a date lie in the periods up to it plus the lateness.
    pub(super) fn due_rows(&self) -> impl Iterator<Item = Row<Coefficients>> {
        self.lateness.into_iter().flat_map(|lateness| {
            let dates: BTreeSet<_> = self.kinds.iter().map(|kind| kind.due).collect();
            let row = |date| Terms::of_columns(Coefficients::Due(date));
            dates.into_iter().map(move |date| row(date).at_most(checked!(date + lateness)))
        })
    }

    /// The bins must carry all copies and the fewest setups. That load is below 2^112.
    pub(super) fn fewest_bins(&self) -> i64 {
        let copies = self.kinds.iter().map(|kind| kind.total_weight()).total();
        let setups = self.fewest_setups().zip(self.classes);
        let setups = setups.map(|(bins, class)| checked!(bins * cast(class.weight))).total();
        lower_side(checked!(copies + setups).div_ceil(cast(self.capacity)))
    }

    /// For each class, the weight of its copies, if it has any.
    pub(super) fn class_totals(&self) -> Vec<Option<u128>> {
        let mut totals = vec![None; self.classes.len()];
        for kind in &self.kinds {
            if let Some(class) = kind.class {
                checked!(*totals[class].get_or_insert(0) += kind.total_weight());
            }
        }
        totals
    }

    /// For each class, the fewest bins in which it is active.
    pub(super) fn fewest_setups(&self) -> impl Iterator<Item = u128> {
        self.class_totals().into_iter().zip(self.classes).map(|(total, class)| match total {
            None => 0,
            Some(total) if total == 0 || class.weight >= self.capacity => 1,
            Some(total) => total.div_ceil(cast(checked!(self.capacity - class.weight))),
        })
    }

    pub(super) fn derive_cut(&self, cut: PackingCut) -> Result<Row<Coefficients>, String> {
        let PackingCut::Rank1 { kinds, numerators, denominator } = cut else {
            let least = self.components.get_or_init(|| self.least_cost_of_components()).clone()?;
            return Ok(Terms::of_columns(Coefficients::Cost).at_least(lower_side(least)));
        };
        require_list("kind", &kinds, self.kinds.len())?;
        require!(numerators.len() == kinds.len(), "there is not one numerator per kind");
        require!(denominator <= MAX_DENOMINATOR, "the denominator is above {MAX_DENOMINATOR}");
        for &p in &numerators {
            require!(0 < p && p < denominator, "{p}/{denominator} is not between 0 and 1");
        }
        let numerators: Vec<_> =
            kinds.into_iter().zip(numerators.into_iter().map(i64::from)).collect();
        let terms = numerators.iter().map(|&(kind, p)| checked!(p * self.kinds[kind].copies));
        let denominator = denominator.into();
        let side = checked!(terms.total() / denominator);
        Ok(Terms::of_columns(Coefficients::Rank1 { numerators, denominator }).at_most(side))
    }

    pub(super) fn derive_expression(&self, of: PackingExpression) -> Result<Coefficients, String> {
        match of {
            PackingExpression::Holds(least) => {
                let kinds: Vec<_> = least.iter().map(|&(kind, _)| kind).collect();
                require_list("kind", &kinds, self.kinds.len())?;
                for &(kind, copies) in &least {
                    require!(copies >= 1, "the {copies} copies of kind {kind} are not positive");
                }
                Ok(Coefficients::Holds(least))
            }
            PackingExpression::Active(classes) => {
                require_list("class number", &classes, self.classes.len())?;
                Ok(Coefficients::Active(classes))
            }
        }
    }

    /// A positive number that no coefficient in the row exceeds.
    pub(super) fn greatest_coefficient(&self, row: &Coefficients) -> i64 {
        let most = |kind: usize| self.kinds[kind].most_within(self.capacity);
        match row {
            Coefficients::Kind(kind) => most(*kind).max(1),
            Coefficients::Rank1 { numerators, denominator } => {
                let sum = numerators.iter().map(|&(kind, p)| checked!(p * most(kind))).total();
                checked!(sum / *denominator).max(1)
            }
            Coefficients::Holds(_) | Coefficients::Active(_) | Coefficients::Due(_) => 1,
            Coefficients::Cost => self.costs.greatest(),
        }
    }
}
