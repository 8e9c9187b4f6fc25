use std::path::Path;

use pickproof_instances::read::{Format, ReadOptions, read_bytes};
use pickproof_instances::solution::{Batch, Bin, Job, Route, Solution, Timetable};
use pickproof_instances::{Demand, PickerRouting, Scale, ScatteredRouting, Stock, Warehouse};
use pickproof_instances::{Id, Instance, Order, OrderBatching, Pick, Point, Policy, Racks, Times};
use serde_json::{Value, json};

use super::{Moment, svg, walk};

const HOSTILE: &str = "</text>&\u{0}\u{ffff}\"]]>";
const POINT: Point = Point { aisle: 0, y: 2 };

fn read(native: Value) -> Instance {
    read_as(Format::Json, &native.to_string())
}

fn read_as(format: Format, text: &str) -> Instance {
    let mut options = ReadOptions::default();
    options.format = Some(format);
    read_bytes(Path::new("test"), text.as_bytes(), &options).unwrap()
}

fn solution(value: Value) -> Solution {
    serde_json::from_str(&value.to_string()).unwrap()
}

/// A picture that has been checked to be well-formed and finite.
struct Picture(String);

impl Picture {
    fn new(text: String) -> Self {
        let document = roxmltree::Document::parse(&text).unwrap();
        for attribute in document.descendants().flat_map(|node| node.attributes()) {
            let value = attribute.value();
            assert!(!value.contains("NaN") && !value.contains("inf"), "{attribute:?}");
        }
        assert!(text.len() < 3_000_000);
        Self(text)
    }

    fn of(instance: &Instance, solution: &Solution) -> Self {
        Self::new(svg(instance, Some(solution), HOSTILE, &[]))
    }

    fn groups(&self, class: &str) -> usize {
        self.0.matches(&format!(r#"<g class="{class}">"#)).count()
    }

    fn says(&self, text: &str) -> bool {
        let document = roxmltree::Document::parse(&self.0).unwrap();
        document.descendants().filter_map(|node| node.text()).any(|own| own.contains(text))
    }
}

fn warehouse() -> Warehouse {
    Racks::new(3, 4).lay_out().unwrap().0
}

fn out_and_back() -> Route {
    let walk = [0, 2, 0].map(|y| [0.into(), y.into()]);
    Route::new(4.into(), vec![HOSTILE.into()], walk.to_vec())
}

/// Orders with one pick each, and a batch for each.
fn singletons(count: u64) -> (OrderBatching, Vec<Batch>) {
    let id = |number| Id::Text(format!("{HOSTILE}{number}{}", "x".repeat(500)));
    let picks = vec![Pick { article: HOSTILE.into(), point: POINT }];
    let orders =
        (0..count).map(|at| Order { id: id(at), weight: 1, picks: picks.clone() }).collect();
    let batches = (0..count).map(|at| Batch::new(vec![id(at)], 1.into(), out_and_back())).collect();
    (
        OrderBatching::new(warehouse(), Policy::Optimal, Scale::default(), 1, orders).unwrap(),
        batches,
    )
}

#[test]
fn each_batch_has_a_panel_until_there_are_too_many() {
    for (count, panels) in [(0, 0), (1, 1), (7, 7), (3000, 48)] {
        let (batching, batches) = singletons(count);
        let picture = Picture::of(&Instance::OrderBatching(batching), &Solution::Batches(batches));
        assert_eq!(picture.groups("panel"), panels);
        assert_eq!(picture.says("Left out: 2952 batches."), count == 3000);
        assert!(!picture.says(&"x".repeat(100)));
    }
}

#[test]
fn timetables_have_a_chart_and_the_tours() {
    let (batching, batches) = singletons(3);
    let (picking, due) = (vec![0.into(); 3], Some(vec![5.into(), 12.into(), 900.into()]));
    let times = Times { pickers: 1, setup: 1.into(), travel: 1.into(), picking, due };
    let job = |(at, batch): (i64, _)| Job::new((5 * at).into(), (5 * at + 5).into(), batch);
    let timetables = vec![Timetable::new((0..).zip(batches).map(job).collect())];
    let instance = Instance::OrderBatching(batching.timed(&times).unwrap());
    let picture = Picture::of(&instance, &Solution::Timetables(timetables));
    assert_eq!((picture.groups("timetables"), picture.groups("panel")), (1, 3));
    assert!(picture.says("Batch 3: 10 to 15") && picture.says("1 due time beyond the axis"));
}

#[test]
fn a_route_is_drawn_in_one_aisle_and_with_depot_links() {
    let linked = Warehouse::with_depot_links(Scale::default(), vec![0, 1], vec![0, 9], vec![2, 2]);
    for warehouse in [Racks::new(1, 4).lay_out().unwrap().0, linked.unwrap()] {
        let picks = vec![Pick { article: HOSTILE.into(), point: POINT }];
        let routing = PickerRouting::new(warehouse, Policy::Optimal, picks).unwrap();
        let picture =
            Picture::of(&Instance::PickerRouting(routing), &Solution::Route(out_and_back()));
        assert!(picture.says("</text>&\"]]>") && picture.says("length 4"));
    }
}

#[test]
fn only_stretches_that_are_walked_again_get_lanes() {
    let corners = [[0.0, 0.0], [9.0, 0.0], [9.0, 5.0], [9.0, 0.0], [9.0, 5.0]];
    assert_eq!(walk::shifts(&corners, 1.0), [0.0, 1.0, 1.0, 3.0]);
}

#[test]
fn scattered_storage_shows_the_stock_that_is_not_taken() {
    let stock = [0, 2].map(|aisle| Stock { point: Point { aisle, y: 2 }, cell: 2, quantity: 1 });
    let demands = vec![Demand { article: HOSTILE.into(), quantity: 1, stock: stock.to_vec() }];
    let instance = Instance::ScatteredRouting(ScatteredRouting::new(warehouse(), demands).unwrap());
    let takes = json!([{"article": HOSTILE, "aisle": 0, "cell": 2, "quantity": 1}]);
    let route = json!({"length": 4, "picks": [HOSTILE], "walk": [[0, 0], [0, 2], [0, 0]]});
    let picture =
        Picture::of(&instance, &solution(json!({"picking": {"takes": takes, "route": route}})));
    assert!(picture.says("1 of 2 places") && picture.says("not taken"));
}

#[test]
fn a_storage_plan_is_drawn_with_aisles_and_without() {
    let aisles = json!({"aisles": [0, 2], "cross_aisles": [0, 6]});
    let layouts = [
        ("warehouse", aisles, json!({"id": "A", "capacity": 60_000, "aisle": 0, "y": 1}), 1),
        ("distances", json!([[0, 1], [1, 0]]), json!({"id": "A", "capacity": 3}), 0),
    ];
    for (key, layout, location, panels) in layouts {
        let instance = read(json!({
            "format_version": 1, "problem": "storage-assignment", key: layout, "locations": [location],
            "articles": [{"id": HOSTILE, "location": "A"}], "orders": [{"id": 0, "articles": [HOSTILE]}],
        }));
        let plan = solution(json!({"storage": {
            "placements": [{"article": HOSTILE, "location": "A"}],
            "tours": [{"order": 0, "route": {"length": 2, "picks": [HOSTILE], "walk": []}}],
        }}));
        let picture = Picture::of(&instance, &plan);
        assert_eq!((picture.groups("storage"), picture.groups("panel")), (1, panels));
        assert!(picture.says("fixed") && picture.says(": in 1 order"));
    }
}

#[test]
fn a_billion_copies_make_a_small_picture() {
    let items = json!([{"id": HOSTILE, "weight": 1, "count": 1_000_000_000}]);
    let instance = read(
        json!({"format_version": 1, "problem": "bin-packing", "capacity": 1000, "items": items}),
    );
    let bins = vec![Bin::new([(HOSTILE.into(), 1000)], 1000.into(), 1000); 1000];
    let picture = Picture::of(&instance, &Solution::Bins(bins));
    assert_eq!(picture.groups("bin"), 100);
    assert!(picture.says("Bins 1001 to 2000") && picture.says("Left out: 900000 bins."));
}

#[test]
fn a_class_is_set_up_once_in_a_bin() {
    let instance = read(json!({
        "format_version": 1, "problem": "setup-packing", "capacity": 9,
        "classes": [{"id": "a", "weight": 1}, {"id": "b", "weight": 1}],
        "items": [{"weight": 1, "class": "a"}, {"weight": 1, "class": "b"}, {"weight": 1, "class": "a"}],
    }));
    let bins = solution(json!({"bins": [{"items": [0, 1, 2], "load": 5, "count": 1}]}));
    assert_eq!(Picture::of(&instance, &bins).0.matches("setup of a").count(), 1);
}

#[test]
fn a_sequence_has_periods_and_its_trade_off() {
    let items = json!([{"weight": 1, "due": 1, "count": 2}]);
    let instance = read(
        json!({"format_version": 1, "problem": "lateness-packing", "capacity": 1, "items": items}),
    );
    let mut sequence = json!({"bins": [{"items": [0], "load": 1, "count": 2}], "lateness": 1});
    sequence["trade_off"] = json!({"points": [sequence], "complete": true});
    let picture = Picture::of(&instance, &solution(json!({"sequence": sequence})));
    assert!(picture.says("Periods 1 to 2") && picture.groups("trade-off") == 1);
}

#[test]
fn sites_and_arcs_show_their_loads() {
    let sites = solution(json!({"facilities": [{"site": 0, "shipments": [[0, 2.5]]}]}));
    assert!(
        Picture::of(&read_as(Format::OrLibrary, "1 1\n10 3\n2.5 7\n"), &sites).says("2.5 of 10")
    );
    let flows = solution(json!({"flows": [{"arc": 0, "tail": 1, "head": 2, "flow": 4}]}));
    assert!(Picture::of(&read_as(Format::Fcnf, "2 1\n-4 4\n1 2 3 1 4\n"), &flows).says("4 of 4"));
}

#[test]
fn any_history_can_be_drawn() {
    let instance = Instance::OrderBatching(singletons(1).0);
    let at = |seconds, lower, upper| Moment { seconds, lower, upper };
    let long = (0..500_000).map(|step| at(step.into(), Some(step.into()), Some(1e6)));
    let histories = [
        (vec![], 0),
        (vec![at(1.0, None, None), at(2.0, Some(f64::NAN), Some(f64::INFINITY))], 0),
        (vec![at(0.0, Some(0.0), Some(0.0))], 1),
        (vec![at(0.0, Some(1e18), Some(1e18))], 1),
        (vec![at(0.1, Some(-3.0), None), at(0.2, Some(-2.5), None)], 1),
        (long.collect(), 1),
    ];
    for (history, charts) in histories {
        assert_eq!(Picture::new(svg(&instance, None, "", &history)).groups("bounds"), charts);
    }
}
