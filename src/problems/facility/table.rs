//! Open sites and their shipments as a table.

use pickproof_instances::FacilityLocation;
use pickproof_instances::solution::Facility;

use crate::output::table::{Column, Role::*, Table, Tabulate, joined};

impl Tabulate for FacilityLocation {
    const COLUMNS: &[Column] = &[("site", Heading), ("customer", Number), ("quantity", Number)];

    fn table(&self, facilities: &[Facility]) -> Table {
        let mut table = Table::new(Self::COLUMNS);
        for Facility { site, shipments, .. } in facilities {
            if shipments.is_empty() {
                table.row(&[site, &"", &""]);
            }
            shipments.iter().for_each(|(customer, amount)| table.row(&[site, customer, amount]));
        }
        table
    }

    fn lines(&self, facilities: &[Facility]) -> Vec<(String, String)> {
        let lines = facilities.iter().map(|Facility { site, shipments, .. }| {
            let pairs = shipments.iter().map(|(customer, amount)| format!("{customer}:{amount}"));
            (format!("site {site}"), format!("customer:quantity {}", joined(pairs)))
        });
        lines.collect()
    }
}

#[test]
fn an_idle_site_has_a_row() {
    use crate::output::table::testing::*;
    let instance = read(Format::OrLibrary, "2 1\n10 3\n10 0\n2.5 7 9\n");
    let open = json!([{"site": 0, "shipments": [[0, 2.5]]}, {"site": 1, "shipments": []}]);
    let rows = ["site,customer,quantity", "0,0,2.5", "1,,"];
    assert_rows(&instance, json!({"facilities": open}), &rows);
}
