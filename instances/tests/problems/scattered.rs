//! Scattered storage: its tables and its generator.

use crate::*;

pub const STOCK: &str = "sku,demand,aisle,cell,stock\nx,3,0,1,2\nx,,2,3,4\ny,0,1,1,1\nx,3,1,0,0\n";

#[test]
fn stock_rows_make_scattered_storage() {
    let articles = r#""articles": [{"id": "x", "demand": 3, "stock": [
        {"aisle": 0, "cell": 1, "quantity": 2}, {"aisle": 2, "cell": 3, "quantity": 4}]}]"#;
    let apart = read_all("sku,qty\nx,1\nx,2\n", WAREHOUSE, Some(STOCK), "{}");
    for result in [read_lines(STOCK, "{}"), apart] {
        assert_means(result, "scattered-routing", &[WAREHOUSE, articles]);
    }
    assert_refused(read_lines(edited(STOCK, "x,,", "x,4,"), "{}"), Some(3), "two demands");
    assert_refused(read_lines(edited(STOCK, "y,0", "y,"), "{}"), Some(4), "no demand");
    assert_refused(read_lines(edited(STOCK, ",2,3,", ",,,"), "{}"), Some(3), "has no place");

    let twice = "sku,aisle,cell\nx,0,1\nx,2,3\n";
    assert_refused(read_lines(twice, "{}"), Some(3), "--problem picker-routing visits both");
    for problem in [Problem::PickerRouting, Problem::ScatteredRouting] {
        let named = read_lines(twice, &format!(r#"{{"problem": "{problem}"}}"#));
        assert_eq!(named.unwrap().problem(), problem);
    }
}

#[test]
fn scattered_storage_refuses_a_depot_with_links() {
    let warehouse = batching(read(boxes())).warehouse().clone();
    let error = ScatteredRouting::new(warehouse, Vec::new()).unwrap_err();
    assert!(error.to_string().contains("linked"));
}

#[test]
fn generated_instances_have_the_places_of_their_recipe() {
    for (&scattering, places) in Scattering::ALL.iter().zip([150, 250, 500, 825, 800]) {
        let recipe = ScatteredStorage { articles: 100, scattering, demand: Quantities::General };
        let scattered = data!(ScatteredRouting, read(recipe.generate(0).unwrap()));
        let demands = scattered.demands();
        assert_eq!(demands.iter().map(|demand| demand.stock.len()).sum::<usize>(), places);
        assert!(demands.iter().all(|demand| demand.quantity <= demand.supply().min(6)));
    }
}
