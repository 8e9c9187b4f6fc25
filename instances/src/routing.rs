//! Single-picker routing.

use crate::instance::require;
use crate::{Id, InvalidInstance, Point, Policy, Warehouse};

/// An article to fetch, and where it lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pick {
    /// The article.
    pub article: Id,
    /// Its place.
    pub point: Point,
}

pub(crate) fn validate_picks(warehouse: &Warehouse, picks: &[Pick]) -> Result<(), InvalidInstance> {
    for Pick { article, point } in picks {
        require!(warehouse.contains(*point), "article {article} lies outside the warehouse");
    }
    Ok(())
}

/// Find the closed walk from the depot through all picks that the policy prescribes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PickerRouting {
    warehouse: Warehouse,
    policy: Policy,
    picks: Vec<Pick>,
}

impl PickerRouting {
    /// Validates the data.
    pub fn new(
        warehouse: Warehouse,
        policy: Policy,
        picks: Vec<Pick>,
    ) -> Result<Self, InvalidInstance> {
        policy.validate(&warehouse)?;
        validate_picks(&warehouse, &picks)?;
        Ok(Self { warehouse, policy, picks })
    }

    /// The warehouse.
    pub fn warehouse(&self) -> &Warehouse {
        &self.warehouse
    }

    /// The routing policy.
    pub fn policy(&self) -> Policy {
        self.policy
    }

    /// The picks, in the order of the input.
    pub fn picks(&self) -> &[Pick] {
        &self.picks
    }
}
