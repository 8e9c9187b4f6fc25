//! A tour under scattered storage as a table.

use pickproof_instances::ScatteredRouting;
use pickproof_instances::solution::{ScatteredTour, StockPick};

use crate::output::table::{Column, Role::*, Table, Tabulate};
use crate::problems::routing::table::{place, walk};

impl Tabulate for ScatteredRouting {
    const COLUMNS: &[Column] = &[
        ("stop", Derived),
        ("sku", Name),
        ("aisle", Name),
        ("cell", Number),
        ("quantity", Number),
        ("position", Derived),
        ("length", Derived),
    ];

    fn table(&self, tour: &ScatteredTour) -> Table {
        let (mut table, mut points) = (Table::new(Self::COLUMNS), std::collections::HashMap::new());
        for demand in self.demands() {
            for stock in &demand.stock {
                points.insert((&demand.article, stock.point.aisle, stock.cell), stock.point);
            }
        }
        for (stop, StockPick { article, aisle, cell, quantity, .. }) in (1..).zip(&tour.takes) {
            let point = points.get(&(article, *aisle, *cell)).copied();
            let [aisle, position] = place(self.warehouse(), point);
            table.row(&[&stop, article, &aisle, cell, quantity, &position, &tour.route.length]);
        }
        table
    }

    fn lines(&self, tour: &ScatteredTour) -> Vec<(String, String)> {
        let take = |StockPick { article, aisle, cell, quantity, .. }: &StockPick| {
            let aisle = self.warehouse().aisle_name(*aisle);
            let text = format!("{quantity} of article {article} in aisle {aisle}, cell {cell}");
            ("take".into(), text)
        };
        tour.takes.iter().map(take).chain([walk(&tour.route)]).collect()
    }
}

#[test]
fn takes_name_their_cells() {
    use crate::output::table::testing::*;
    use pickproof_instances::{Demand, Point, Stock};
    let stock = vec![Stock { point: Point { aisle: 0, y: 3 }, cell: 1, quantity: 5 }];
    let demands = vec![Demand { article: "a".into(), quantity: 2, stock }];
    let takes = json!([{"article": "a", "aisle": 0, "cell": 1, "quantity": 2}]);
    assert_rows(
        &Instance::ScatteredRouting(ScatteredRouting::new(warehouse(), demands).unwrap()),
        json!({"picking": {"takes": takes, "route": up_the_first_aisle(&["a"])}}),
        &["stop,sku,aisle,cell,quantity,position,length", "1,a,0,1,2,3,6"],
    );
}
