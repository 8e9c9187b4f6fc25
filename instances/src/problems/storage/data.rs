//! The data of storage assignment.

use std::collections::BTreeSet;

use crate::{
    Distances, Id, InvalidInstance, Location, MAX_LOCATIONS, Point, Policy, Scale, Warehouse,
    getters, require,
};

/// The most articles, and the most orders, of a storage assignment.
pub const MAX_ARTICLES: usize = 200_000;
/// The most articles of one order in a warehouse with aisles.
pub const MAX_ORDER_LINES: usize = 1000;
/// The most articles of one order under a distance matrix, where each tour is a travelling
/// salesman problem.
pub const MAX_MATRIX_ORDER_LINES: usize = 16;

/// The most order lines of a storage assignment, which take less memory.
pub(crate) const MAX_STORAGE_LINES: usize = 10_000_000;

/// Where the locations are, and how a picker walks between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Layout {
    /// A warehouse with aisles.
    Aisles {
        /// The warehouse.
        warehouse: Warehouse,
        /// The routing policy.
        policy: Policy,
        /// The point of each location. Several may share one.
        points: Vec<Point>,
    },
    /// Distances alone. Every tour is a shortest one.
    Matrix(Distances),
}

/// An article to store.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredArticle {
    /// Its name in the input.
    pub id: Id,
    /// The position of the location at which it must stay, if it is not free.
    pub fixed_at: Option<usize>,
}

/// Articles that are fetched in one tour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StorageOrder {
    /// Its name in the input.
    pub id: Id,
    /// The positions of its articles. The instance sorts them.
    pub articles: Vec<usize>,
}

/// Give each article one location, so that the orders' tours are shortest in total.
///
/// The articles need not fit: such an instance is valid, and infeasible.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StorageAssignment {
    layout: Layout,
    locations: Vec<Location>,
    articles: Vec<StoredArticle>,
    orders: Vec<StorageOrder>,
}

impl StorageAssignment {
    /// Validates the data.
    pub fn new(
        layout: Layout,
        locations: Vec<Location>,
        articles: Vec<StoredArticle>,
        mut orders: Vec<StorageOrder>,
    ) -> Result<Self, InvalidInstance> {
        check_names("locations", MAX_LOCATIONS, locations.iter().map(|location| &location.id))?;
        check_names("articles", MAX_ARTICLES, articles.iter().map(|article| &article.id))?;
        check_names("orders", MAX_ARTICLES, orders.iter().map(|order| &order.id))?;
        let most_lines = layout.validate(&locations)?;
        for Location { id, capacity } in &locations {
            require!(
                *capacity <= MAX_LOCATIONS,
                "location {id} holds {capacity} articles: at most {MAX_LOCATIONS} are supported"
            );
        }
        for StoredArticle { id, fixed_at } in &articles {
            let known = fixed_at.is_none_or(|location| location < locations.len());
            require!(known, "article {id} is fixed at a location that does not exist");
        }
        for StorageOrder { id, articles: lines } in &mut orders {
            let count = lines.len();
            require!(
                count <= most_lines,
                "order {id} has {count} articles: at most {most_lines} are supported in this layout"
            );
            lines.sort_unstable();
            let known = lines.last().is_none_or(|&last| last < articles.len());
            require!(known, "order {id} has an article that does not exist");
            if let Some(pair) = lines.windows(2).find(|pair| pair[0] == pair[1]) {
                let article = &articles[pair[0]].id;
                return Err(InvalidInstance(format!("order {id} lists article {article} twice")));
            }
        }
        Ok(Self { layout, locations, articles, orders })
    }

    getters! {
        /// Where the locations are.
        layout: &Layout,
        /// The locations, as the input lists them.
        locations: &[Location],
        /// The articles, as the input lists them.
        articles: &[StoredArticle],
        /// The orders, as the input lists them.
        orders: &[StorageOrder],
    }
}

impl Layout {
    /// The scale of all lengths.
    pub fn scale(&self) -> Scale {
        match self {
            Self::Aisles { warehouse, .. } => warehouse.scale(),
            Self::Matrix(distances) => distances.scale(),
        }
    }

    /// The routing policy.
    pub fn policy(&self) -> Policy {
        match self {
            Self::Aisles { policy, .. } => *policy,
            Self::Matrix(_) => Policy::Optimal,
        }
    }

    /// The warehouse, unless only distances are known.
    pub fn warehouse(&self) -> Option<&Warehouse> {
        match self {
            Self::Aisles { warehouse, .. } => Some(warehouse),
            Self::Matrix(_) => None,
        }
    }

    /// Returns the most articles of an order.
    fn validate(&self, locations: &[Location]) -> Result<usize, InvalidInstance> {
        let (placed, most_lines) = match self {
            Self::Aisles { warehouse, policy, points } => {
                require!(
                    *policy != Policy::NoReversal,
                    "storage assignment has no policy {policy}"
                );
                require!(
                    warehouse.depot_links().is_none(),
                    "storage assignment needs a depot on a cross aisle"
                );
                if *policy != Policy::Return {
                    policy.validate(warehouse)?;
                }
                for (location, &point) in locations.iter().zip(points) {
                    let id = &location.id;
                    require!(warehouse.contains(point), "location {id} lies outside the warehouse");
                }
                (points.len(), MAX_ORDER_LINES)
            }
            Self::Matrix(distances) => (distances.locations(), MAX_MATRIX_ORDER_LINES),
        };
        let listed = locations.len();
        require!(placed == listed, "the layout has {placed} locations, but {listed} are listed");
        Ok(most_lines)
    }
}

fn check_names<'a>(
    kind: &str,
    most: usize,
    ids: impl ExactSizeIterator<Item = &'a Id>,
) -> Result<(), InvalidInstance> {
    require!(ids.len() <= most, "{} {kind}: at most {most} are supported", ids.len());
    let mut seen = BTreeSet::new();
    for id in ids {
        require!(seen.insert(id), "two {kind} are named {id}");
    }
    Ok(())
}
