//! Facility location: its two formats and its generator.

use crate::*;

pub const SITES: &str = "2 3\n10 7500.\n8 0.\n4\n1.5 2\n5\n3 0\n6\n9 4.25\n";
const JSON: &str = include_str!("../../examples/facilities.json");

#[test]
fn facility_files_are_read_exactly_whatever_their_line_breaks() {
    let facilities = data!(FacilityLocation, read(SITES));
    let cost = |units| facilities.cost_scale().to_decimal(units).to_string();
    let (sites, last) = (facilities.sites(), &facilities.customers()[2]);
    assert_eq!((sites[1].capacity, cost(sites[0].fixed_cost)), (8, "7500".into()));
    assert_eq!((last.demand, cost(last.costs[1])), (6, "4.25".into()));
    assert_eq!(read(SITES.replace('\n', " ")), read(SITES));
}

#[test]
fn the_option_gives_or_replaces_the_capacity() {
    let open = edited(&edited(SITES, "10 7500.", "capacity 7500."), "8 0.", "CAPACITY 0.");
    assert_refused(read(&open), Some(2), "give --capacity");
    assert_eq!(read_with(&open, r#"{"capacity": 9}"#), read_with(SITES, r#"{"capacity": 9}"#));
    let wider = read(edited(JSON, "\"capacity\": 8", "\"capacity\": 10")).unwrap();
    assert_eq!(read_with(JSON, r#"{"capacity": 10}"#).unwrap(), wider);
}

#[test]
fn faults_name_their_line_and_cause() {
    let cases = [
        ("9 4.25\n", "9\n", Some(9), "the file ends here"),
        ("4.25", "4.25 1", Some(9), "more than the counts announce"),
        ("1.5 2", "1.5 two", Some(5), "`two` is not a number"),
        ("\n5\n", "\n0\n", Some(6), "demand must be a positive number"),
        ("3 0", "-3 0", Some(7), "not negative"),
        ("7500.", "1e17", None, "too large"),
    ];
    assert_edits_refused(SITES, &cases);
    assert_refused(read(edited(JSON, "[20, 35]", "[20]")), Some(9), "1 costs for 2 sites");
    assert_refused(read_with(SITES, r#"{"blocks": 2}"#), None, "--blocks does not apply");
    assert_refused(read_with(JSON, r#"{"policy": "return"}"#), None, "--policy does not apply");
}

#[test]
fn a_file_that_fits_both_formats_is_not_guessed() {
    let both = "2 1 0 0 1 2 3 4 5";
    assert_refused(read(both), None, "both or-library and fcnf; name one with --format");
    let by_problem = read_with(both, r#"{"problem": "network-flow"}"#);
    assert_eq!(by_problem, read_with(both, r#"{"format": "fcnf"}"#));
}

#[test]
fn line_breaks_do_not_decide_between_two_complete_readings() {
    let both = "2 1\n0 0\n1 2\n3\n4 5\n";
    assert_refused(read(both), None, "both or-library and fcnf; name one with --format");
}

#[test]
fn one_aisle_is_told_from_one_site() {
    for (text, problem) in [
        ("1 3\n1 1\n6\n1\n3\n1 2 3\n", Problem::StorageAssignment),
        ("1 3\n1 1\n6\n1\n1\n4\n", Problem::StorageAssignment),
        ("1 3\n20 1\n6\n1\n3\n1\n2\n3\n", Problem::FacilityLocation),
        ("1 2\n20 1\n6 1\n3 1\n", Problem::FacilityLocation),
    ] {
        assert_eq!(read(text).unwrap().problem(), problem, "{text}");
    }
    assert_refused(read("1 3\n1 1\n6\n2\n2 2\n1 2\n"), Some(6), "the articles of order 1");
    let both = "1 2\n1 1\n4\n1\n1\n3\n";
    assert_refused(read(both), None, "both or-library and silva");
    storage(read_with(both, r#"{"problem": "storage-assignment"}"#));
}

#[test]
fn generated_sites_can_serve_five_times_the_demand() {
    let instance = data!(FacilityLocation, generated!(Facilities, sites = 7, customers = 30));
    assert_eq!((instance.sites().len(), instance.customers().len()), (7, 30));
    let supply: i64 = instance.sites().iter().map(|site| site.capacity).sum();
    let demand: i64 = instance.customers().iter().map(|customer| customer.demand).sum();
    assert!((0..7).contains(&(supply - 5 * demand)));
    assert!(generate!(Facilities, customers = usize::MAX).is_err());
}
