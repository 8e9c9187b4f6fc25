//! The rows of bin packing, its cuts and expressions, and the fewest bins.

use std::collections::BTreeSet;

use pickproof_proof::{Row, Terms, require, require_list};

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

impl Coefficients {
    fn between(self, lower: Option<i64>, upper: Option<i64>) -> Row<Self> {
        Row { terms: Terms { variables: Vec::new(), columns: self }, lower, upper }
    }
}

/// Lowering a lower side keeps it valid. Only an item that fits no bin can make one this large.
fn lower_side(bins: u128) -> i64 {
    bins.try_into().unwrap_or(i64::MAX)
}

impl PackingModel<'_> {
    pub(super) fn kind_rows(&self) -> impl Iterator<Item = Row<Coefficients>> {
        let copies = self.kinds.iter().map(|kind| Some(kind.copies));
        copies.enumerate().map(|(kind, copies)| Coefficients::Kind(kind).between(copies, copies))
    }

    pub(super) fn class_rows(&self) -> impl Iterator<Item = Row<Coefficients>> {
        let row =
            |(class, bins)| Coefficients::Active(vec![class]).between(Some(lower_side(bins)), None);
        self.fewest_setups().enumerate().map(row)
    }

    /// The bins with a kind that is due by a date lie in the periods up to it plus the lateness.
    pub(super) fn due_rows(&self) -> impl Iterator<Item = Row<Coefficients>> {
        self.lateness.into_iter().flat_map(|lateness| {
            let dates: BTreeSet<_> = self.kinds.iter().map(|kind| kind.due).collect();
            let row = move |date| Coefficients::Due(date).between(None, Some(date + lateness));
            dates.into_iter().map(row)
        })
    }

    /// The bins must carry all copies and the fewest setups. That load is below 2^112.
    pub(super) fn fewest_bins(&self) -> i64 {
        let copies = self.kinds.iter().map(|kind| kind.weight as u128 * kind.copies as u128);
        let setups = self.fewest_setups().zip(self.classes);
        let load: u128 = copies.chain(setups.map(|(n, class)| n * class.weight as u128)).sum();
        lower_side(load.div_ceil(self.capacity as u128))
    }

    /// For each class, the weight of its copies, if it has any.
    pub(super) fn class_totals(&self) -> Vec<Option<u128>> {
        let mut totals = vec![None; self.classes.len()];
        for kind in &self.kinds {
            if let Some(class) = kind.class {
                *totals[class].get_or_insert(0) += kind.weight as u128 * kind.copies as u128;
            }
        }
        totals
    }

    /// For each class, the fewest bins in which it is active.
    pub(super) fn fewest_setups(&self) -> impl Iterator<Item = u128> {
        self.class_totals().into_iter().zip(self.classes).map(|(total, class)| match total {
            None => 0,
            Some(total) if total == 0 || class.weight >= self.capacity => 1,
            Some(total) => total.div_ceil((self.capacity - class.weight) as u128),
        })
    }

    pub(super) fn derive_cut(&self, cut: PackingCut) -> Result<Row<Coefficients>, String> {
        let PackingCut::Rank1 { kinds, numerators, denominator } = cut else {
            let least = self.components.get_or_init(|| self.least_cost_of_components()).clone()?;
            return Ok(Coefficients::Cost.between(Some(lower_side(least)), None));
        };
        require_list("kind", &kinds, self.kinds.len())?;
        require!(numerators.len() == kinds.len(), "there is not one numerator per kind");
        require!(denominator <= MAX_DENOMINATOR, "the denominator is above {MAX_DENOMINATOR}");
        for &p in &numerators {
            require!(0 < p && p < denominator, "{p}/{denominator} is not between 0 and 1");
        }
        let numerators: Vec<_> =
            kinds.into_iter().zip(numerators.into_iter().map(i64::from)).collect();
        let sum: i64 = numerators.iter().map(|&(kind, p)| p * self.kinds[kind].copies).sum();
        let denominator = denominator.into();
        Ok(Coefficients::Rank1 { numerators, denominator }.between(None, Some(sum / denominator)))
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
                let sum: i64 = numerators.iter().map(|&(kind, p)| p * most(kind)).sum();
                (sum / denominator).max(1)
            }
            Coefficients::Holds(_) | Coefficients::Active(_) | Coefficients::Due(_) => 1,
            Coefficients::Cost => self.costs.greatest(),
        }
    }
}
