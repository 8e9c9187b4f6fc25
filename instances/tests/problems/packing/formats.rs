//! The four text formats for bin packing, and its tables.

use crate::*;

fn items(text: &str) -> Vec<(Id, i64, i64)> {
    let packing = packing(read(text));
    packing.items().iter().map(|item| (item.id.clone(), item.weight, item.count)).collect()
}

#[test]
fn classic_items_are_named_by_position_and_may_be_too_heavy() {
    let item = |id: u64, weight, count| (id.into(), weight, count);
    assert_eq!(items(BPPLIB), [item(0, 70, 1), item(1, 25, 1), item(2, 120, 1), item(3, 70, 1)]);
    assert_eq!(items(CUTTING_STOCK), [item(0, 70, 2), item(1, 25, 1000), item(2, 40, 1)]);
    assert_eq!(packing(read(BPPLIB)).capacity(), 100);
    assert_eq!(read(edited(CUTTING_STOCK, "1000", "1e3")), read(CUTTING_STOCK));
    for text in ["4 10\n7\n2.5\n12\n7", "4.0\n1e1\n7 2.5 12 7", "4 10\n7 2.5 12 7"] {
        assert_eq!(read(text), read(BPPLIB), "{text}");
    }
}

#[test]
fn conflicts_keep_their_ids_and_may_stand_at_either_end() {
    let expected = Variant::Conflicts { groups: vec![], pairs: vec![[0, 1], [0, 2], [2, 3]] };
    for (text, first_id) in [
        (CONFLICTS, 1),
        ("4 10\n1 7 3 2\n2 2.5 1\n3 4 1 4\n4 1 3\n", 1),
        ("4 10\n0 7\n1 2.5 0\n2 4 0\n3 1 2\n", 0),
        ("4 10\n90 7 5 20\n20 2.5\n5 4 6\n6 1\n", 90),
    ] {
        assert_eq!(*packing(read(text)).variant(), expected, "{text}");
        assert_eq!(items(text)[0], (first_id.into(), 70, 1));
    }
    let no_edge = Variant::Conflicts { groups: vec![], pairs: vec![] };
    assert_eq!(*packing(read("2 10\n1 7\n2 4\n")).variant(), no_edge);
}

#[test]
fn setups_have_negated_costs_and_their_items_class_by_class() {
    let classes = vec![
        SetupClass { id: 0.into(), weight: 10, cost: 2 },
        SetupClass { id: 1.into(), weight: 5, cost: 0 },
    ];
    let expected = Variant::Setups { bin_cost: 5, classes, class_of: vec![0, 0, 1] };
    assert_eq!(*packing(read(SETUPS)).variant(), expected);
    assert_eq!(items(SETUPS)[2], (2.into(), 40, 1));
}

#[test]
fn faults_name_their_line_and_cause() {
    for (sample, old, new, line, cause) in [
        (BPPLIB, "12\n7\n", "12\n", 5, "expected an item's weight, but the file ends here"),
        (BPPLIB, "12\n7\n", "12\n7\n1\n", 7, "`1` is more than the counts announce"),
        (BPPLIB, "2.5", "-2.5", 4, "not negative"),
        (BPPLIB, "2.5", "2,5", 4, "`2,5` is not a number"),
        (BPPLIB, "10", "0", 2, "the capacity must be a positive number"),
        (BPPLIB, "4", "1000000000", 1, "from 1 to 1000000"),
        (BPPLIB, "4", "1e15", 1, "from 1 to 1000000"),
        (BPPLIB, "4", "4.5", 1, "a whole number"),
        (CUTTING_STOCK, "4 1\n", "", 4, "the file ends here"),
        (CUTTING_STOCK, "4 1\n", "4", 5, "demand must be a whole number"),
        (CUTTING_STOCK, "4 1\n", "4 1\n3 3\n", 6, "more than the counts announce"),
        (CUTTING_STOCK, "1000", "1000 3", 4, "should end before `3`"),
        (CUTTING_STOCK, "1000", "0", 4, "from 1 to 1000000000"),
        (CUTTING_STOCK, "7 2", "-7 2", 3, "not negative"),
        (CUTTING_STOCK, "3", "1e9", 1, "from 1 to 1000000"),
        (CONFLICTS, "4 1\n", "", 4, "the file ends here"),
        (CONFLICTS, "4 1\n", "4", 5, "weight must be a number that is not negative, found nothing"),
        (CONFLICTS, "4 1\n", "4 1\n5 1\n", 6, "more than the counts announce"),
        (CONFLICTS, "3 4 4", "3 4 5", 4, "no item has the id 5"),
        (CONFLICTS, "3 4 4", "3 4 3", 4, "item 3 is in conflict with itself"),
        (CONFLICTS, "3 4 4", "3 4 1.5", 4, "a whole number"),
        (CONFLICTS, "3 4 4", "2 4 4", 4, "two items have the id 2"),
        (CONFLICTS, "2.5", "-2.5", 3, "not negative"),
        (CONFLICTS, "4 10", "1e9 10", 1, "from 1 to 1000000"),
        (SETUPS, "2\n4\n", "2\n", 5, "the file ends here"),
        (SETUPS, "2\n4\n", "2\n4 4\n", 6, "more than the counts announce"),
        (SETUPS, "-2 1 2", "2 1 2", 2, "must be minus its setup cost, found `2`"),
        (SETUPS, "-2 1 2", "-2 -1 2", 2, "not negative"),
        (SETUPS, "-2 1 2", "-2 1 1", 3, "have 2 items, but line 1 announces 3"),
        (SETUPS, "-2 1 2", "-2 1 4", 2, "have 4 items, but line 1 announces 3"),
        (SETUPS, "10 5", "10 0", 1, "the bin cost must be a positive number"),
        (SETUPS, "3 2", "1e9 2", 1, "from 1 to 1000000"),
    ] {
        assert_refused(read(edited(sample, old, new)), Some(line), cause);
    }
    assert_refused(read(edited(BPPLIB, "12", "1e13")), None, "the weight of item 2");
    assert_refused(read(edited(CUTTING_STOCK, "1000", "1e9")), None, "copies in all");
}

#[test]
fn a_file_that_lacks_a_word_or_more_is_never_read_as_another_format() {
    let sites = "4 1\n10 75\n8 0\n9 1\n7 2\n4\n1 2 3 4\n";
    for sample in
        [BPPLIB, "4\n10\n7 2\n3 1\n4 1\n5 5\n", "4 10\n1 7\n2 2\n3 4\n4 1\n", SETUPS, sites]
    {
        for (end, _) in sample.trim_end().match_indices([' ', '\n']) {
            assert!(read(&sample[..end]).is_err(), "{}", &sample[..end]);
        }
    }
}

#[test]
fn older_formats_with_one_number_a_line_keep_their_detection() {
    for text in ["2 2\n10 75\n8 0\n4\n1 2\n5\n3 0\n", "3 1\n-5\n0\n5\n1 3 10 1 9\n"] {
        assert_eq!(read(text.replace(' ', "\n")).unwrap(), read(text).unwrap());
    }
}

#[test]
fn pairs_of_numbers_under_one_header_line_are_not_guessed() {
    let pairs = edited(CUTTING_STOCK, "3\n", "3 ");
    assert_refused(read(&pairs), None, "each of or-library, cutting-stock, conflicts; name one");
    for options in [r#"{"format": "cutting-stock"}"#, r#"{"problem": "bin-packing"}"#] {
        assert_eq!(read_with(&pairs, options), read(CUTTING_STOCK));
    }
}

#[test]
fn the_capacity_is_replaced_and_other_options_are_refused() {
    for sample in PACKINGS {
        let wider = read(edited(sample, "10", "12.25")).unwrap();
        assert_eq!(read_with(sample, r#"{"capacity": 12.25}"#).unwrap(), wider);
        assert_refused(read_with(sample, r#"{"capacity": 0}"#), None, "is not positive");
        assert_refused(read_with(sample, r#"{"blocks": 2}"#), None, "--blocks does not apply");
        assert_refused(read_with(sample, r#"{"problem": "network-flow"}"#), None, "the file holds");
    }
}

#[test]
fn the_columns_of_items_tell_the_kind_of_packing() {
    for (columns, cells, problem, added, keys) in [
        ("class", ["k", "k"], "bin-packing", ["", ""], ""),
        ("group", ["g", ""], "conflict-packing", [r#", "group": 0"#, ""], ""),
        ("due", ["1", "2"], "lateness-packing", [r#", "due": 1"#, r#", "due": 2"#], ""),
        (
            "class,setup weight,setup cost",
            ["k,,2", "k,0.5,2"],
            "setup-packing",
            [r#", "class": "k""#; 2],
            r#", "classes": [{"id": "k", "weight": 0.5, "cost": 2}]"#,
        ),
    ] {
        let text = format!("item,weight,count,{columns}\na,2.5,3,{}\nb,4,1,{}", cells[0], cells[1]);
        let items = format!(
            r#""capacity": 30, "items": [{{"id": "a", "weight": 2.5, "count": 3{}}},
            {{"id": "b", "weight": 4{}}}]{keys}"#,
            added[0], added[1]
        );
        assert_means(read_with(text, CAPACITY), problem, &[&items]);
    }
    for (text, line, cause) in [
        ("item,weight,group,due\na,1,g,1", 1, "fit both conflict-packing and lateness-packing"),
        ("item,weight,grop\na,1,g", 1, "did you mean `group`"),
        ("item,weight\na,1\na,2", 3, "on line 2 too"),
        ("item,weight,class,setup cost\na,1,k,1\nb,1,k,2", 3, "two setup costs"),
    ] {
        assert_refused(read_with(text, CAPACITY), Some(line), cause);
    }
}
