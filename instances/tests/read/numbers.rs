//! The two formats that are plain numbers, and their generators.

use pickproof_instances::Instance;
use pickproof_instances::generate::{Network, Quantities, ScatteredStorage, Scattering};

use crate::samples::{assert_refused, edited, read, read_with};

pub const SITES: &str = "2 3\n10 7500.\n8 0.\n4\n1.5 2\n5\n3 0\n6\n9 4.25\n";
pub const NETWORK: &str = "3 3\n-5\n0\n5\n1 2 10 1 9\n2 3 20 0.5 4.5\n1 3 99 2 9\n";

#[test]
fn facility_files_are_read_exactly_whatever_their_line_breaks() {
    let Ok(Instance::FacilityLocation(facilities)) = read(SITES) else { panic!() };
    let cost = |units| facilities.cost_scale().to_decimal(units).to_string();
    assert_eq!(
        (facilities.sites()[1].capacity, cost(facilities.sites()[0].fixed_cost)),
        (8, "7500".into())
    );
    assert_eq!(
        (facilities.customers()[2].demand, cost(facilities.customers()[2].costs[1])),
        (6, "4.25".into())
    );
    assert_eq!(read(SITES.replace('\n', " ")), read(SITES));
}

#[test]
fn an_open_capacity_comes_from_the_option() {
    let open = edited(&edited(SITES, "10 7500.", "capacity 7500."), "8 0.", "CAPACITY 0.");
    assert_refused(read(&open), Some(2), "give --capacity");
    assert_eq!(read_with(&open, r#"{"capacity": 9}"#), read_with(SITES, r#"{"capacity": 9}"#));
}

#[test]
fn networks_are_scaled_and_their_capacities_cut_to_the_supply() {
    let Ok(Instance::NetworkFlow(network)) = read(NETWORK) else { panic!() };
    assert_eq!(network.demands(), [-50, 0, 50]);
    let arcs: Vec<_> = network
        .arcs()
        .iter()
        .map(|arc| (arc.tail, arc.fixed_cost, arc.unit_cost, arc.capacity))
        .collect();
    assert_eq!(arcs, [(0, 1000, 10, 50), (1, 2000, 5, 45), (0, 9900, 20, 50)]);
}

#[test]
fn faults_name_their_line_and_cause() {
    for (sample, old, new, line, cause) in [
        (SITES, "9 4.25\n", "9\n", Some(9), "the file ends here"),
        (SITES, "4.25", "4.25 1", Some(9), "more than the counts announce"),
        (SITES, "1.5 2", "1.5 two", Some(5), "`two` is not a number"),
        (SITES, "\n5\n", "\n0\n", Some(6), "demand must be a positive number"),
        (SITES, "3 0", "-3 0", Some(7), "not negative"),
        (SITES, "7500.", "1e17", None, "too large"),
        (NETWORK, "2 3 20", "2 4 20", Some(6), "from 1 to 3"),
        (NETWORK, "\n5\n", "\n6\n", None, "do not sum to zero"),
        (NETWORK, "99 2 9\n", "99", Some(7), "the file ends here"),
        (NETWORK, "10 1 9", "10 -1 9", Some(5), "not negative"),
    ] {
        assert_refused(read(edited(sample, old, new)), line, cause);
    }
    assert_refused(read_with(SITES, r#"{"blocks": 2}"#), None, "--blocks does not apply");
    assert_refused(read_with(NETWORK, r#"{"capacity": 2}"#), None, "--capacity does not apply");
}

#[test]
fn a_file_that_fits_both_formats_is_not_guessed() {
    let both = "2 1 0 0 1 2 3 4 5";
    assert_refused(read(both), None, "both or-library and fcnf; name one with --format");
    assert_eq!(
        read_with(both, r#"{"problem": "network-flow"}"#),
        read_with(both, r#"{"format": "fcnf"}"#)
    );
}

#[test]
fn line_breaks_do_not_decide_between_two_complete_readings() {
    let both = "2 1\n0 0\n1 2\n3\n4 5\n";
    assert_refused(read(both), None, "both or-library and fcnf; name one with --format");
}

#[test]
fn generated_networks_have_the_size_asked_for() {
    let mut recipe = Network::default();
    (recipe.nodes, recipe.arcs) = (35, Some(95));
    let Ok(Instance::NetworkFlow(network)) = read(recipe.generate().unwrap()) else { panic!() };
    assert_eq!((network.demands().len(), network.arcs().len()), (35, 95));
    recipe.arcs = Some(34);
    assert!(recipe.generate().is_err());
}

#[test]
fn generated_scattered_storage_has_the_places_of_its_recipe() {
    let mut recipe = ScatteredStorage::default();
    (recipe.articles, recipe.quantities) = (100, Quantities::General);
    for (&scattering, places) in Scattering::ALL.iter().zip([150, 250, 500, 825, 800]) {
        recipe.scattering = scattering;
        let Ok(Instance::ScatteredRouting(scattered)) = read(recipe.generate().unwrap()) else {
            panic!()
        };
        assert_eq!(
            scattered.demands().iter().map(|demand| demand.stock.len()).sum::<usize>(),
            places
        );
        assert!(scattered.demands().iter().all(|demand| demand.quantity <= demand.supply().min(6)));
    }
}
