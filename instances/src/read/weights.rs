//! The scale that the weights of orders share with the capacity.

use super::fault::Fault;
use crate::{Decimal, MAX_WEIGHT, Scale};

/// Ends a sentence about a weight that is no number of [`Weights::units`].
pub(super) const TOO_HEAVY: &str = "is too large or has too many decimals: weights and the \
                                    capacity must stay within 2^40 of their finest decimal unit";

#[derive(Clone, Copy)]
pub(super) struct Weights {
    pub scale: Scale,
    /// In integer units.
    pub capacity: i64,
}

impl Weights {
    pub fn fitting(
        capacity: Decimal,
        weights: impl IntoIterator<Item = Decimal>,
    ) -> Result<Self, Fault> {
        let scale = Scale::fitting(weights.into_iter().chain([capacity]));
        let too_heavy = || Fault::in_file(format!("the capacity {TOO_HEAVY}"));
        Ok(Self { scale, capacity: units(scale, capacity).ok_or_else(too_heavy)? })
    }

    pub fn units(self, weight: Decimal) -> Option<i64> {
        units(self.scale, weight)
    }
}

fn units(scale: Scale, weight: Decimal) -> Option<i64> {
    scale.to_units(weight).filter(|&units| units <= MAX_WEIGHT)
}
