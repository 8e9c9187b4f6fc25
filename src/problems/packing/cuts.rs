//! Rows beyond the model's own: their coefficients, their duals, and the search for cuts.

use pickproof_budget::{Budget, Stopped};
use pickproof_check::problems::packing::{PackingCut, PackingExpression};
use pickproof_cuts::{Item, RankOneCut, Support};
use pickproof_pricing::packing::{Duals, Pattern};
use serde::{Deserialize, Serialize};

use super::item_kinds::ItemKinds;

/// The least violation of a cut that is worth a row.
const MARGIN: f64 = 0.05;
/// The most cuts of one round, and on any one kind.
const MOST_CUTS: usize = 30;
const CUTS_PER_KIND: u32 = 2;

/// Kinds are named by their rows, as in certificates.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Cut {
    Valid(PackingCut),
    Expression(PackingExpression),
}

impl Cut {
    /// The sum of a rank-1 cut's factors times some copies of each kind, rounded down.
    #[inline]
    fn rounded(item_kinds: &ItemKinds, cut: &PackingCut, copies: impl Fn(usize) -> i64) -> i64 {
        let PackingCut::Rank1 { kinds, numerators, denominator } = cut else { return 0 };
        let terms = kinds.iter().zip(numerators);
        let sum: i64 =
            terms.map(|(&row, &share)| copies(item_kinds.kinds[row]) * i64::from(share)).sum();
        if sum < 2 { 0 } else { sum / i64::from(*denominator) }
    }

    pub fn upper_side(&self, item_kinds: &ItemKinds) -> Option<i64> {
        let Self::Valid(cut) = self else { return None };
        Some(Self::rounded(item_kinds, cut, |kind| item_kinds.data.kinds[kind].demand))
    }

    #[inline]
    pub fn coefficient_of(&self, item_kinds: &ItemKinds, pattern: &Pattern) -> i64 {
        let holds = match self {
            Self::Valid(PackingCut::Components {}) => return item_kinds.cost(pattern),
            Self::Valid(cut) => return Self::rounded(item_kinds, cut, |kind| pattern.copies(kind)),
            Self::Expression(PackingExpression::Holds(least)) => {
                least.iter().all(|&(row, copies)| pattern.copies(item_kinds.kinds[row]) >= copies)
            }
            Self::Expression(PackingExpression::Active(classes)) => {
                classes.iter().all(|class| item_kinds.data.active(pattern).any(|own| own == *class))
            }
        };
        holds.into()
    }

    /// Adds a cost for each unit of the coefficient.
    pub fn charge(&self, item_kinds: &ItemKinds, duals: &mut Duals, cost: i64) {
        match self {
            Self::Valid(PackingCut::Rank1 { kinds, numerators, denominator }) => {
                let terms = kinds.iter().zip(numerators);
                let shares = terms.map(|(&row, &share)| (item_kinds.kinds[row], share.into()));
                duals.add_rank_one(shares, (*denominator).into(), cost);
            }
            Self::Valid(PackingCut::Components {}) => {
                duals.lines[0].fixed += cost * item_kinds.size_cost(1);
                let classes = duals.section_costs.iter_mut().zip(&item_kinds.section_costs);
                classes.for_each(|(price, own)| *price += cost * own);
            }
            Self::Expression(PackingExpression::Holds(least)) => {
                let least = least.iter().map(|&(row, copies)| (item_kinds.kinds[row], copies));
                duals.add_holds(least, cost);
            }
            Self::Expression(PackingExpression::Active(classes)) => duals.add_active(classes, cost),
        }
    }
}

/// Rank-1 cuts on three kinds of one copy each.
pub fn separate<'p>(
    item_kinds: &ItemKinds,
    columns: impl Iterator<Item = (&'p Pattern, f64)>,
    budget: &Budget,
) -> Result<Vec<Cut>, Stopped> {
    let count = item_kinds.rows.len().min(Item::MAX.into());
    let is_single = |&kind: &usize| kind < count && item_kinds.data.kinds[kind].demand == 1;
    let singles = |(pattern, value): (&Pattern, f64)| {
        let kinds = pattern.iter().map(|(kind, _)| kind).filter(is_single);
        (Vec::from_iter(kinds.map(|kind| kind as Item)), value)
    };
    let columns: Vec<(Vec<Item>, f64)> = columns.map(singles).collect();
    let support = Support::new(count, columns.iter().map(|(kinds, value)| (&kinds[..], *value)));
    let found = RankOneCut::select(&support, MARGIN, 0, CUTS_PER_KIND, 0, budget)?;
    let record = |RankOneCut { items, numerators, denominator }| {
        let rows = items.into_iter().map(|kind| item_kinds.rows[usize::from(kind)]);
        let mut terms: Vec<(usize, u32)> =
            rows.zip(numerators.into_iter().map(u32::from)).collect();
        terms.sort_unstable();
        let (kinds, numerators) = terms.into_iter().unzip();
        Cut::Valid(PackingCut::Rank1 { kinds, numerators, denominator: denominator.into() })
    };
    Ok(found.into_iter().take(MOST_CUTS).map(record).collect())
}
