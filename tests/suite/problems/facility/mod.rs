//! Capacitated facility location.

use pickproof::{Customer, Decimal, Facility, Instance, InvalidInstance, Problem, Site, Solution};

use super::Runs;
use crate::api::{Data, fields, implements};
use crate::resume::assert_resumes;
use crate::sandbox::Sandbox;
use crate::saved_files::{assert_costs, assert_refused};

pub const RUNS: Runs = Runs {
    samples: &[("facility.txt", "")],
    hard: &[("facilities --sites 300 --customers 600", "")],
    short: &[("facilities --sites 30", "--lp highs")],
};

// Its part of the released API.
type Builder = fn(&[Site<Decimal>], &[Customer<Decimal>]) -> Result<Instance, InvalidInstance>;
const _: Builder = Instance::facility_location;
const _: fn(usize, Vec<(usize, Decimal)>) -> Facility = Facility::new;
const _: fn(Vec<Facility>) -> Solution = Solution::Facilities;
const _: () = assert!(Problem::FacilityLocation as usize == 5);
fields! { Facility { site: usize, shipments: Vec<(usize, Decimal)> } }
implements! { Data: Facility }

/// Serving both customers from the first site costs 150.
const SITES: &str = r#"{"format_version": 1, "problem": "facility-location",
    "sites": [{"capacity": 10, "fixed_cost": 100}, {"capacity": 8, "fixed_cost": 500}],
    "customers": [{"demand": 5, "costs": [20, 35]}, {"demand": 4.5, "costs": [30, 10]}]}"#;

#[test]
fn a_run_resumes_with_its_cuts_and_fixed_variables() {
    let sites = (0..14).map(|site| format!("{} {}\n", 40 + site * 37 % 41, 300 + site * 53 % 211));
    let customers = (0..25).map(|customer| {
        let costs: String = (0..14)
            .map(|site| format!(" {}", 10 + (site * site * 7 + customer * (site + 13)) % 97))
            .collect();
        format!("{}\n{costs}\n", 5 + customer * 11 % 17)
    });
    let text = format!("14 25\n{}", String::from_iter(sites.chain(customers)));
    assert_resumes(&Sandbox::holding(text), "");
}

#[test]
fn shipments_break_their_limits_and_open_sites_alone_are_a_solution() {
    let sandbox = Sandbox::of_sample("facility.txt");
    let parts = ["site 0 ships 99999", "customer 1 gets 0", "no site 777"];
    sandbox.violations("0 0 99999\n777", "", &parts);
    let open = &sandbox.json("solve i")["solution"]["facilities"];
    let sites = open.as_array().unwrap().iter().map(|own| format!("{}\n", own["site"]));
    assert!(sandbox.gap(&String::from_iter(sites), "") <= 1e-7);
}

#[test]
fn a_solution_is_read_or_refused_however_it_is_saved() {
    assert_costs(SITES, "sep=;\nsite;customer;quantity\n0;0;5\n0,0;1;4,5\n", 150.0);
    assert_costs(SITES, "# site,customer,quantity\n0,0,5\n0,1,4.5\n", 150.0);
    let json = r#"{"facilities": [{"site": 0.0, "shipments": [[0, 5], [1.0, 4.5]]}]}"#;
    assert_costs(SITES, json, 150.0);
    assert_refused(SITES, "0 0 5\n0 1 4.55\n", "s:2: `4.55` has more decimals");
    assert_refused(SITES, "0 0 5\n0 1 -4\n", "s:2: `-4` is negative");
    assert_refused(SITES, "site,customer,quantity\n,1,\n", "s:2: column site is empty");
    assert_refused(SITES, "Plan\nsite,quantity\n0,5\n", "s:2: a plan for facility-location needs");
    assert_refused(SITES, "site,customer,quantity\n0,1,4,5\n", "s:2: the row has 4 cells");
}
