//! The `silva`, `guo` and `csv` formats.

use crate::*;

fn points(storage: &StorageAssignment) -> Vec<(usize, i64)> {
    let Layout::Aisles { points, .. } = storage.layout() else { panic!("no aisles") };
    points.iter().map(|point| (point.aisle, point.y)).collect()
}

#[test]
fn silva_counts_locations_from_the_front() {
    let silva = storage(read(SILVA));
    let warehouse = silva.layout().warehouse().unwrap();
    assert_eq!((warehouse.aisles(), warehouse.cross_aisles()), (&[0, 5][..], &[0, 8][..]));
    assert_eq!(warehouse.depot(), Depot { x: 0, cross_aisle: 0, spur: 0 });
    assert_eq!(points(&silva), [(0, 2), (0, 4), (0, 6), (1, 2), (1, 4), (1, 6)]);
    assert_eq!(silva.layout().policy(), Policy::Optimal);
    assert!(silva.locations().iter().zip(1..).all(|(l, id)| l.id == id.into() && l.capacity == 2));
    let fixed = silva.articles().iter().filter_map(|a| Some((a.id.clone(), a.fixed_at?)));
    assert_eq!(Vec::from_iter(fixed), [(Id::Number(7), 5)]);
    let orders = silva.orders().iter().map(|order| (order.id.clone(), order.articles.clone()));
    assert_eq!(Vec::from_iter(orders), [(0.into(), vec![0, 3, 11]), (1.into(), vec![3, 6])]);
}

#[test]
fn options_reshape_a_silva_warehouse() {
    let options = r#"{"policy": "return", "blocks": 2, "end_distance": 1, "depot_distance": 4}"#;
    let silva = storage(read_with(SILVA, options));
    let warehouse = silva.layout().warehouse().unwrap();
    assert_eq!((warehouse.cross_aisles(), warehouse.depot().spur), (&[0, 4, 6][..], 4));
    assert_eq!(points(&silva)[..3], [(0, 1), (0, 3), (0, 5)]);
    assert_eq!(silva.layout().policy(), Policy::Return);
}

#[test]
fn guo_counts_locations_from_the_middle_cross_aisle() {
    let guo = storage(read(GUO));
    let warehouse = guo.layout().warehouse().unwrap();
    assert_eq!((warehouse.aisles(), warehouse.cross_aisles()), (&[0, 20][..], &[0, 80, 160][..]));
    assert_eq!(warehouse.depot(), Depot { x: 0, cross_aisle: 1, spur: 10 });
    let expected = [0, 1].map(|aisle| [45, 35, 115, 125].map(|y| (aisle, y)));
    assert_eq!(points(&guo), expected.concat());
    assert_eq!(guo.layout().policy(), Policy::Return);

    let changed = storage(read_with(GUO, r#"{"policy": "optimal", "depot_distance": 0}"#));
    assert_eq!(changed.layout().policy(), Policy::Optimal);
    assert_eq!(changed.layout().warehouse().unwrap().depot().spur, 0);
}

#[test]
fn articles_that_do_not_fit_are_no_reading_error() {
    assert_eq!(storage(read(edited(SILVA, "\n12\n", "\n13\n"))).articles().len(), 13);
    storage(read(format!("{SILVA}1 6\n2 6\n")));
}

#[test]
fn a_file_that_is_cut_off_is_recognised() {
    for sample in [SILVA, GUO] {
        for kept in 3..7 {
            let text: String = sample.split_inclusive('\n').take(kept).collect();
            assert_refused(read(text), Some(kept), "the file ends here");
        }
    }
}

#[test]
fn faults_name_their_line_and_cause() {
    for (sample, old, new, line, cause) in [
        (SILVA, "2 3\n", "0 3\n", 1, "aisles must be a whole number from 1 to 1000"),
        (SILVA, "2 3\n", "1000 1000000\n", 1, "from 1 to 60,"),
        (SILVA, "5 2", "5 0", 2, "location pitch must be a positive number"),
        (SILVA, "\n12\n", "\n4000000000\n", 3, "from 1 to 200000"),
        (SILVA, "\n2\n", "\n4000000000\n", 4, "from 1 to 200000"),
        (SILVA, "\n2\n", "\n3\n", 5, "the sizes of 3 orders, found 2"),
        (SILVA, "\n3 2\n", "\n3 4000000000\n", 5, "from 1 to 1000"),
        (SILVA, "12 1 4", "12 1", 6, "order 0 has the size 3, but lists 2"),
        (SILVA, "12 1 4", "13 1 4", 6, "from 1 to 12, found `13`"),
        (SILVA, "12 1 4", "0 1 4", 6, "from 1 to 12, found `0`"),
        (SILVA, "12 1 4", "4 1 4", 6, "lists article 4 twice"),
        (SILVA, "7 6", "7 7", 8, "location must be a whole number from 1 to 6"),
        (SILVA, "7 6", "13 6", 8, "from 1 to 12"),
        (SILVA, "7 6", "7", 8, "a fixed article and its location"),
        (SILVA, "7 6", "7 6 1", 8, "a fixed article and its location"),
        (SILVA, "7 6", "7 6\n7 6", 9, "article 7 is fixed twice"),
        (GUO, "4 2", "3 2", 1, "must be even"),
        (GUO, "4 2", "4 4000000000", 1, "from 1 to 15000"),
        (GUO, "1 2 5", "1 2 6", 2, "not published"),
    ] {
        assert_refused(read(edited(sample, old, new)), Some(line), cause);
    }
    assert_refused(read_with(GUO, r#"{"format": "silva"}"#), Some(2), "the aisle pitch");
    assert_refused(read_with(SILVA, r#"{"format": "guo"}"#), Some(2), "`1 2 5`");
}

#[test]
fn options_that_do_not_apply_are_refused() {
    for (sample, options, cause) in [
        (SILVA, r#"{"capacity": 3}"#, "--capacity does not apply"),
        (SILVA, r#"{"blocks": 4}"#, "cannot fill 4 blocks"),
        (GUO, r#"{"capacity": 3}"#, "--capacity does not apply"),
        (GUO, r#"{"blocks": 2}"#, "--blocks does not apply"),
        (GUO, r#"{"end_distance": 2}"#, "--end-distance does not apply"),
        (GUO, r#"{"policy": "s-shape"}"#, "defined for one block"),
    ] {
        assert_refused(read_with(sample, options), None, cause);
    }
}

#[test]
fn order_lines_without_places_are_a_storage_assignment() {
    let lines = "order,sku,fixed\nA,x,\nA,y,2_3\nB,y,\nA,x,\n";
    let layout = format!(r#"{WAREHOUSE}, "cell_capacity": 2"#);
    let stored = storage(read_all(lines, &layout, Some("sku\nidle\n"), "{}"));
    let fixed = Vec::from_iter(stored.articles().iter().map(|article| article.fixed_at));
    assert_eq!(fixed, [None, None, Some(11)]);
    assert_eq!((stored.locations().len(), stored.locations()[11].capacity), (12, 2));
    let orders = Vec::from_iter(stored.orders().iter().map(|o| &o.articles[..]));
    assert_eq!(orders, [&[1, 2][..], &[2]]);
    assert_refused(read_lines(edited(lines, "B,y,", "B,y,0_0"), "{}"), Some(4), "two locations");
    assert_refused(read_lines(lines, CAPACITY), Some(1), "nothing says where the SKUs lie");
    let count = storage(read_lines(ORDERS, r#"{"problem": "storage-assignment"}"#)).orders().len();
    assert_eq!(count, 2);
}
