//! Instances of scattered storage that are built in code.

use pickproof_instances::{AisleLayout, Demand, Id, InvalidInstance, ScatteredRouting, Stock};

use crate::instance::Instance;
use crate::instance::picks::point;

pub use pickproof_instances::solution::{ScatteredTour, StockPick};

/// An article to fetch from scattered storage.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Article {
    id: Id,
    quantity: i64,
    stock: Vec<(usize, usize, i64)>,
}

impl Article {
    /// An article of which `quantity` units are wanted. Its stock is `(aisle, cell, units)`.
    pub fn new(
        id: impl Into<Id>,
        quantity: i64,
        stock: impl IntoIterator<Item = (usize, usize, i64)>,
    ) -> Self {
        Self { id: id.into(), quantity, stock: stock.into_iter().collect() }
    }
}

impl Instance {
    /// Builds an instance of picker routing with scattered storage.
    pub fn scattered_routing(
        racks: &AisleLayout,
        articles: impl IntoIterator<Item = Article>,
    ) -> Result<Self, InvalidInstance> {
        let (warehouse, cells) = racks.lay_out()?;
        let demand = |Article { id, quantity, stock }| {
            let place = |(aisle, cell, quantity)| {
                let point = point(format_args!("article {id}"), aisle, cell, &cells)?;
                Ok(Stock { point, cell, quantity })
            };
            let stock = stock.into_iter().map(place).collect::<Result<_, InvalidInstance>>()?;
            Ok(Demand { article: id, quantity, stock })
        };
        let demands = articles.into_iter().map(demand).collect::<Result<_, InvalidInstance>>()?;
        Ok(Self::built(ScatteredRouting::new(warehouse, demands)?))
    }
}
