use std::path::Path;

use pickproof_instances::read::{Format, ReadOptions, read_bytes};
use pickproof_instances::{Demand, Instance, Order, OrderBatching, Pick, PickerRouting, Point};
use pickproof_instances::{Policy, Racks, Scale, ScatteredRouting, Stock, Times, Warehouse};
use serde_json::{Value, json};

use super::csv;

fn read(native: Value) -> Instance {
    read_as(Format::Json, &native.to_string())
}

fn read_as(format: Format, text: &str) -> Instance {
    let mut options = ReadOptions::default();
    options.format = Some(format);
    read_bytes(Path::new("test"), text.as_bytes(), &options).unwrap()
}

fn assert_rows(instance: &Instance, solution: Value, rows: &[&str]) {
    let table = csv(instance, &serde_json::from_str(&solution.to_string()).unwrap());
    assert_eq!(table.lines().collect::<Vec<_>>(), rows);
}

fn warehouse() -> Warehouse {
    Racks::new(2, 4).lay_out().unwrap().0
}

fn pick(article: &str, y: i64) -> Pick {
    Pick { article: article.into(), point: Point { aisle: 0, y } }
}

fn up_the_first_aisle(picks: &[&str]) -> Value {
    json!({"length": 6, "picks": picks, "walk": [[0, 0], [0, 3], [0, 0]]})
}

#[test]
fn an_article_at_two_points_follows_the_walk() {
    let picks = vec![pick("a", 3), pick("=b,\"c\"", 2), pick("a", 1)];
    let routing = PickerRouting::new(warehouse(), Policy::Optimal, picks).unwrap();
    assert_rows(
        &Instance::PickerRouting(routing),
        json!({"route": up_the_first_aisle(&["a", "=b,\"c\"", "a"])}),
        &["stop,sku,aisle,position,length", "1,a,0,1,6", r#"2,"'=b,""c""",0,2,6"#, "3,a,0,3,6"],
    );
}

#[test]
fn each_pick_names_its_order_and_an_empty_order_has_a_row() {
    let orders =
        [("x", vec![pick("a", 3)]), ("y", vec![pick("a", 3), pick("b", 1)]), ("z", vec![])];
    let orders = orders.map(|(id, picks)| Order { id: id.into(), weight: 1, picks }).to_vec();
    let batching =
        OrderBatching::new(warehouse(), Policy::Optimal, Scale::default(), 3, orders).unwrap();
    let route = up_the_first_aisle(&["b", "a", "a"]);
    let batch = json!({"orders": ["x", "y", "z"], "weight": 3, "route": route});
    let rows = [
        "batch,order,stop,sku,aisle,position,load,length",
        "1,y,1,b,0,1,3,6",
        "1,x,2,a,0,3,3,6",
        "1,y,3,a,0,3,3,6",
        "1,z,,,,,3,6",
    ];
    assert_rows(&Instance::OrderBatching(batching.clone()), json!({"batches": [batch]}), &rows);

    let (picking, due) = (vec![0.into(); 3], Some(vec![7.into(), 8.into(), 9.into()]));
    let times = Times { pickers: 1, setup: 0.into(), travel: 1.into(), picking, due };
    assert_rows(
        &Instance::OrderBatching(batching.timed(&times).unwrap()),
        json!({"timetables": [{"jobs": [{"start": 0, "end": 6, "batch": batch}]}]}),
        &[
            "picker,batch,order,stop,sku,aisle,position,load,length,start,end,due",
            "1,1,y,1,b,0,1,3,6,0,6,8",
            "1,1,x,2,a,0,3,3,6,0,6,7",
            "1,1,y,3,a,0,3,3,6,0,6,8",
            "1,1,z,,,,,3,6,0,6,9",
        ],
    );
}

#[test]
fn takes_name_their_cells() {
    let stock = vec![Stock { point: Point { aisle: 0, y: 3 }, cell: 1, quantity: 5 }];
    let demands = vec![Demand { article: "a".into(), quantity: 2, stock }];
    let takes = json!([{"article": "a", "aisle": 0, "cell": 1, "quantity": 2}]);
    assert_rows(
        &Instance::ScatteredRouting(ScatteredRouting::new(warehouse(), demands).unwrap()),
        json!({"picking": {"takes": takes, "route": up_the_first_aisle(&["a"])}}),
        &["stop,sku,aisle,cell,quantity,position,length", "1,a,0,1,2,3,6"],
    );
}

#[test]
fn placements_run_along_the_aisles() {
    let instance = read(json!({
        "format_version": 1, "problem": "storage-assignment",
        "warehouse": {"aisles": [0, 2], "cross_aisles": [0, 6]},
        "locations": [{"id": "B", "aisle": 1, "y": 1}, {"id": "@A", "aisle": 0, "y": 2.5}],
        "articles": [{"id": "tea", "location": "B"}, {"id": "jam"}],
        "orders": [{"id": 0, "articles": ["jam"]}],
    }));
    let placements =
        json!([{"article": "tea", "location": "B"}, {"article": "jam", "location": "@A"}]);
    assert_rows(
        &instance,
        json!({"storage": {"placements": placements, "tours": []}}),
        &["sku,location,aisle,position,orders,fixed", "jam,'@A,0,2.5,1,false", "tea,B,1,1,0,true"],
    );
}

#[test]
fn equal_bins_share_their_rows() {
    let items = json!([{"weight": 0.5, "count": 6, "due": 2}, {"weight": 1, "due": 9}]);
    let instance = read(
        json!({"format_version": 1, "problem": "lateness-packing", "capacity": 1, "items": items}),
    );
    let bins = json!([
        {"items": [0], "copies": [2], "load": 1, "count": 3},
        {"items": [1], "load": 1, "count": 1},
    ]);
    assert_rows(
        &instance,
        json!({"sequence": {"bins": bins, "lateness": 1}}),
        &[
            "bin,count,item,copies,weight,load,due,lateness",
            "1,3,0,2,0.5,1,2,1",
            "4,1,1,1,1,1,9,-5",
        ],
    );
}

#[test]
fn an_idle_site_and_a_flow_have_a_row() {
    assert_rows(
        &read_as(Format::OrLibrary, "2 1\n10 3\n10 0\n2.5 7 9\n"),
        json!({"facilities": [{"site": 0, "shipments": [[0, 2.5]]}, {"site": 1, "shipments": []}]}),
        &["site,customer,quantity", "0,0,2.5", "1,,"],
    );
    assert_rows(
        &read_as(Format::Fcnf, "2 1\n-4 4\n1 2 3 1 4\n"),
        json!({"flows": [{"arc": 0, "tail": 1, "head": 2, "flow": 4}]}),
        &["arc,flow,tail,head", "0,4,1,2"],
    );
}
