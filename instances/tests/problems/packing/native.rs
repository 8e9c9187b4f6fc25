//! The bin packing problems in the native format, read and written.

use crate::*;

fn variant(text: &str, options: &str) -> Variant {
    packing(read_with(text, options)).variant().clone()
}

#[test]
fn each_variant_is_read_with_its_defaults() {
    assert_eq!(read(CLASSIC).unwrap(), read(CUTTING_STOCK).unwrap());
    assert_eq!(read(CLASSES).unwrap(), read(SETUPS).unwrap());
    assert_eq!(read(edited(CLASSES, "\"bin_cost\": 5,", "")), read(edited(SETUPS, "10 5", "10 1")));
    let (groups, pairs) = (vec![vec![0, 2], vec![1]], vec![[0, 1], [0, 3]]);
    assert_eq!(variant(GROUPS, "{}"), Variant::Conflicts { groups, pairs });
    assert_eq!(variant(CONCAVE, "{}"), Variant::Concave { costs: vec![100, 150, 175] });
}

#[test]
fn the_lateness_weight_replaces_both_costs() {
    let costs =
        |bin_cost, lateness_cost| Variant::DueDates { bin_cost, lateness_cost, due: vec![3, 0] };
    let priced = edited(DUE_DATES, "10,", r#"10, "bin_cost": 7, "lateness_cost": 2,"#);
    assert_eq!(variant(DUE_DATES, "{}"), costs(5, 5));
    assert_eq!(variant(&priced, "{}"), costs(7, 2));
    let options = |weight| format!(r#"{{"lateness_weight": {weight}}}"#);
    for (weight, expected) in [("0.25", costs(75, 25)), ("0", costs(1, 0)), ("1", costs(0, 1))] {
        assert_eq!(variant(&priced, &options(weight)), expected);
    }
    for weight in ["-0.1", "1.1"] {
        assert_refused(read_with(DUE_DATES, &options(weight)), None, "must be from 0 to 1");
    }
    for sample in [BPPLIB, CONCAVE, BATCHING] {
        assert_refused(read_with(sample, &options("1")), None, "--lateness-weight does not apply");
    }
}

#[test]
fn what_is_written_reads_back_equal() {
    let odd_name = GROUPS.replace("tea", r#"a \"b\"\n\\"#);
    let empty =
        r#"{"format_version": 1, "problem": "conflict-packing", "capacity": 1, "items": []}"#;
    for sample in PACKINGS.into_iter().chain([&odd_name, empty]) {
        let instance = read(sample).unwrap();
        let again = read(to_native_json(&instance)).unwrap();
        assert_eq!((again.sha256(), again), (instance.sha256(), instance));
    }
}

#[test]
fn the_examples_hold_their_problems() {
    for (name, problem) in [
        ("classic.txt", Problem::BinPacking),
        ("cutting-stock.txt", Problem::BinPacking),
        ("conflicts.txt", Problem::ConflictPacking),
        ("setups-1.txt", Problem::SetupPacking),
        ("setups-10.txt", Problem::SetupPacking),
        ("classic.json", Problem::BinPacking),
        ("groups.json", Problem::ConflictPacking),
        ("concave.json", Problem::ConcavePacking),
        ("setups.json", Problem::SetupPacking),
        ("lateness.json", Problem::LatenessPacking),
    ] {
        assert_eq!(read(example(&format!("packing-{name}"))).unwrap().problem(), problem);
    }
    let text = example("packing-setups.json");
    assert_eq!(to_native_json(&read(&text).unwrap()), text);
}

#[test]
fn faults_name_their_line_and_cause() {
    for (sample, old, new, line, cause) in [
        (CLASSIC, "\"capacity\": 10,", "", 1, "the file lacks the key `capacity`"),
        (CLASSIC, "capacity", "capcity", 2, "did you mean `capacity`?"),
        (CLASSIC, "10", "0", 2, "capacity must be a positive number"),
        (CLASSIC, "10", "10, \"conflicts\": []", 2, "of conflict-packing, not of bin-packing"),
        (CLASSIC, "\"weight\": 7", "\"wieght\": 7", 3, "did you mean `weight`?"),
        (CLASSIC, "\"weight\": 7, ", "", 3, "an item lacks the key `weight`"),
        (CLASSIC, "\"count\": 2", "\"due\": 2", 3, "`due` is a key of lateness-packing"),
        (CLASSIC, "2.5", "-2.5", 4, "not negative"),
        (CLASSIC, "1e3", "0", 4, "count must be a whole number from 1"),
        (CLASSIC, "\"count\": 2", "\"id\": 1", 4, "it is named by its position"),
        (CLASSIC, "\"id\": 2", "\"id\": 0", 5, "two items have the id `0`"),
        (CLASSIC, "{\"id\": 2, \"weight\": 4}", "4", 5, "an item must be an object"),
        (GROUPS, "\"group\": 7", "\"group\": [7]", 3, "group must be a string or a whole number"),
        (GROUPS, "[3, \"tea\"]", "[4, \"tea\"]", 5, "no item has the id `4`"),
        (GROUPS, "[3, \"tea\"]", "[3]", 5, "a conflict must be a list of two item ids"),
        (GROUPS, "[3, \"tea\"]", "[3, 2, \"tea\"]", 5, "a list of two item ids"),
        (GROUPS, "[\"tea\", 3]", "[3, 3]", 6, "in conflict with itself"),
        (CONCAVE, "[1,", "[0,", 2, "cost entry 1, for a bin with one item, is not positive"),
        (CONCAVE, "[1,\n1.5,\n1.75]", "[]", 2, "needs 1 to 1000000 entries"),
        (CONCAVE, "1.5", "2.5", 3, "cost entry 2, 2.5, is not concave: it adds 1.5"),
        (CONCAVE, "1.75", "2.25", 4, "cost entry 3, 2.25, is not concave"),
        (CONCAVE, "1.75", "1.25", 4, "cost entry 3, 1.25, is below the one before, 1.5"),
        (CONCAVE, "1.75", "1e12", 4, "cost entry 3, 1000000000000, is above 2^30"),
        (CLASSES, "\"bin_cost\": 5", "\"bin_cost\": 0", 2, "bin_cost must be a positive number"),
        (CLASSES, "\"cost\"", "\"costs\"", 3, "did you mean `cost`?"),
        (CLASSES, "\"id\": 1", "\"id\": 0", 4, "two classes have the id `0`"),
        (CLASSES, "\"class\": 1", "\"class\": \"1\"", 6, "no class has the id `\"1\"`"),
        (CLASSES, ", \"class\": 1", "", 6, "an item lacks the key `class`"),
        (DUE_DATES, "10,", "10, \"lateness_cost\": -1,", 1, "not negative"),
        (DUE_DATES, "\"due\": 3", "\"due\": 1.5", 2, "due must be a whole number from 0"),
        (DUE_DATES, ", \"due\": 0", "", 3, "an item lacks the key `due`"),
    ] {
        assert_refused(read(edited(sample, old, new)), Some(line), cause);
    }
    let free = edited(DUE_DATES, "10,", r#"10, "bin_cost": 0, "lateness_cost": 0,"#);
    assert_refused(read(free), None, "both cost nothing");
}
