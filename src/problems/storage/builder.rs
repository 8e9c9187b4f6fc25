//! Instances of storage assignment that are built in code.

use pickproof_instances::{
    self as data, AisleLayout, Decimal, Distances, Id, InvalidInstance, Layout, Policy,
};

use crate::instance::{Instance, finder, picks::point};

pub use pickproof_instances::solution::{OrderTour, Placement, StoragePlan};

/// The locations, articles and orders of a storage assignment.
///
/// ```
/// use pickproof::{AisleLayout, Instance, Policy, Solver, StorageBuilder};
///
/// let builder = StorageBuilder::default()
///     .location("near", 1)
///     .location("far", 2)
///     .article("tea")
///     .article("jam")
///     .fixed_article("oil", "far")
///     .order("Ames", ["tea"])
///     .order("Brno", ["jam", "oil"]);
/// let (racks, cells) = (AisleLayout::new(2, 5), [(0, 4), (1, 0)]);
/// let instance = Instance::storage_assignment(&racks, Policy::Return, &cells, &builder)?;
/// assert_eq!(Solver::new(&instance).solve()?.upper_bound, Some(14.into()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct StorageBuilder {
    locations: Vec<data::Location>,
    articles: Vec<(Id, Option<Id>)>,
    orders: Vec<(Id, Vec<Id>)>,
}

impl StorageBuilder {
    /// Adds a location that holds so many articles.
    pub fn location(mut self, id: impl Into<Id>, capacity: usize) -> Self {
        self.locations.push(data::Location { id: id.into(), capacity });
        self
    }

    /// Adds an article that may go anywhere.
    pub fn article(mut self, id: impl Into<Id>) -> Self {
        self.articles.push((id.into(), None));
        self
    }

    /// Adds an article that must stay at a location.
    pub fn fixed_article(mut self, id: impl Into<Id>, location: impl Into<Id>) -> Self {
        self.articles.push((id.into(), Some(location.into())));
        self
    }

    /// Adds an order.
    pub fn order(
        mut self,
        id: impl Into<Id>,
        articles: impl IntoIterator<Item = impl Into<Id>>,
    ) -> Self {
        self.orders.push((id.into(), articles.into_iter().map(Into::into).collect()));
        self
    }

    fn laid_out(&self, layout: Layout) -> Result<Instance, InvalidInstance> {
        let location_at = finder("location", self.locations.iter().map(|location| &location.id));
        let article_at = finder("article", self.articles.iter().map(|article| &article.0));
        let article = |(id, at): &(Id, Option<Id>)| {
            let fixed_at = at.as_ref().map(&location_at).transpose()?;
            Ok(data::StoredArticle { id: id.clone(), fixed_at })
        };
        let order = |(id, lines): &(Id, Vec<Id>)| {
            let articles = lines.iter().map(&article_at).collect::<Result<_, _>>()?;
            Ok(data::StorageOrder { id: id.clone(), articles })
        };
        let articles = self.articles.iter().map(article).collect::<Result<_, InvalidInstance>>()?;
        let orders = self.orders.iter().map(order).collect::<Result<_, InvalidInstance>>()?;
        data::StorageAssignment::new(layout, self.locations.clone(), articles, orders)
            .map(Instance::built)
    }
}

impl Instance {
    /// Builds a storage assignment. `cells` has the `(aisle, cell)` of each location, where aisles
    /// count from 0 at the left and cells from 0 at the back.
    pub fn storage_assignment(
        racks: &AisleLayout,
        policy: Policy,
        cells: &[(usize, usize)],
        builder: &StorageBuilder,
    ) -> Result<Self, InvalidInstance> {
        let (warehouse, ordinates) = racks.lay_out()?;
        let points =
            cells.iter().map(|&(aisle, cell)| point("a location", aisle, cell, &ordinates));
        let points = points.collect::<Result<_, _>>()?;
        builder.laid_out(Layout::Aisles { warehouse, policy, points })
    }

    /// Builds a storage assignment from a square matrix, with a row for each start: the depot, and
    /// then the locations.
    pub fn storage_assignment_by_distances(
        distances: &[Vec<Decimal>],
        builder: &StorageBuilder,
    ) -> Result<Self, InvalidInstance> {
        builder.laid_out(Layout::Matrix(Distances::new(distances)?))
    }
}
