//! Instances of bin packing that are built in code.

use pickproof_instances::{self as data, Decimal, Id, InvalidInstance, Variant};

use crate::instance::{Instance, finder};

pub use pickproof_instances::SetupClass;
pub use pickproof_instances::solution::{Bin, BinSequence, TradeOff};

/// Items to pack into bins of one capacity. Each of the last five methods makes an instance.
///
/// ```
/// use pickproof::{PackingBuilder, Solver};
///
/// let rolls = PackingBuilder::new(100.into()).item("wide", 45.into(), 3).item("slim", 18.into(), 4);
/// let report = Solver::new(&rolls.classic()?).solve()?;
/// assert_eq!(report.upper_bound, Some(3.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PackingBuilder {
    capacity: Decimal,
    items: Vec<data::Item<Decimal>>,
}

impl PackingBuilder {
    /// No items yet.
    pub fn new(capacity: Decimal) -> Self {
        Self { capacity, items: Vec::new() }
    }

    /// Adds some copies of an item.
    pub fn item(mut self, id: impl Into<Id>, weight: Decimal, copies: i64) -> Self {
        self.items.push(data::Item { id: id.into(), weight, count: copies });
        self
    }

    /// The fewest bins.
    pub fn classic(self) -> Result<Instance, InvalidInstance> {
        self.build(Variant::Classic)
    }

    /// The fewest bins, with at most one copy from each group in a bin, and no pair together.
    pub fn with_conflicts(
        self,
        groups: &[Vec<Id>],
        pairs: &[[Id; 2]],
    ) -> Result<Instance, InvalidInstance> {
        let position = finder("item", self.items.iter().map(|item| &item.id));
        let groups = groups.iter().map(|group| group.iter().map(&position).collect());
        let groups = groups.collect::<Result<_, _>>()?;
        let pairs = pairs.iter().map(move |[a, b]| Ok([position(a)?, position(b)?]));
        let pairs = pairs.collect::<Result<_, InvalidInstance>>()?;
        self.build(Variant::Conflicts { groups, pairs })
    }

    /// The cheapest bins, given the concave costs of a bin with 1, 2, … copies. The last holds for
    /// any more.
    pub fn with_concave_costs(self, costs: &[Decimal]) -> Result<Instance, InvalidInstance> {
        self.build(Variant::Concave { costs: costs.to_vec() })
    }

    /// The cheapest bins with setups. `class_of` names the class of each item in turn.
    pub fn with_setups(
        self,
        bin_cost: Decimal,
        classes: &[SetupClass<Decimal>],
        class_of: &[Id],
    ) -> Result<Instance, InvalidInstance> {
        let position = finder("class", classes.iter().map(|class| &class.id));
        let class_of = class_of.iter().map(position).collect::<Result<_, _>>()?;
        self.build(Variant::Setups { bin_cost, classes: classes.to_vec(), class_of })
    }

    /// The least cost of bins and of the greatest lateness. `due` has each item's due date in turn.
    pub fn with_due_dates(
        self,
        bin_cost: Decimal,
        lateness_cost: Decimal,
        due: &[i64],
    ) -> Result<Instance, InvalidInstance> {
        self.build(Variant::DueDates { bin_cost, lateness_cost, due: due.to_vec() })
    }

    fn build(self, variant: Variant<Decimal>) -> Result<Instance, InvalidInstance> {
        Ok(Instance::built(data::BinPacking::new(self.capacity, self.items, variant)?))
    }
}
