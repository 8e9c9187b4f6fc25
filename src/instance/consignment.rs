//! Bin packing instances built in code.

use pickproof_instances as data;
use pickproof_instances::{Decimal, Id, InvalidInstance, Setup, Variant};
use rustc_hash::FxHashMap;

use crate::Instance;

/// Items to pack into bins of one capacity. Each of the last five methods makes an instance.
///
/// ```
/// use pickproof::{Consignment, Solver};
///
/// let rolls = Consignment::new(100.into()).item("wide", 45.into(), 3).item("slim", 18.into(), 4);
/// let report = Solver::new(&rolls.classic()?).solve()?;
/// assert_eq!(report.upper_bound, Some(3.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Consignment {
    capacity: Decimal,
    items: Vec<data::Item<Decimal>>,
}

impl Consignment {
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
        let positions = positions(self.items.iter().map(|item| &item.id));
        let find = |id: &Id| position(&positions, "item", id);
        let groups = groups
            .iter()
            .map(|group| group.iter().map(find).collect())
            .collect::<Result<_, _>>()?;
        let pairs = pairs
            .iter()
            .map(|[a, b]| Ok([find(a)?, find(b)?]))
            .collect::<Result<_, InvalidInstance>>()?;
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
        classes: &[Setup<Decimal>],
        class_of: &[Id],
    ) -> Result<Instance, InvalidInstance> {
        let positions = positions(classes.iter().map(|class| &class.id));
        let class_of = class_of
            .iter()
            .map(|id| position(&positions, "class", id))
            .collect::<Result<_, _>>()?;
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
        let packing = data::BinPacking::new(self.capacity, self.items, variant)?;
        Ok(Instance::built(data::Instance::BinPacking(packing)))
    }
}

fn positions<'a>(ids: impl Iterator<Item = &'a Id>) -> FxHashMap<&'a Id, usize> {
    ids.zip(0..).collect()
}

fn position(
    positions: &FxHashMap<&Id, usize>,
    what: &str,
    id: &Id,
) -> Result<usize, InvalidInstance> {
    positions
        .get(id)
        .copied()
        .ok_or_else(|| InvalidInstance::new(format!("there is no {what} {id}")))
}
