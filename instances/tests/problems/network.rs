//! Network flow: its two formats and its generator.

use crate::*;

pub const NETWORK: &str = "3 3\n-5\n0\n5\n1 2 10 1 9\n2 3 20 0.5 4.5\n1 3 99 2 9\n";
const JSON: &str = include_str!("../../examples/network.json");

#[test]
fn networks_are_scaled_and_their_capacities_cut_to_the_supply() {
    let network = data!(NetworkFlow, read(NETWORK));
    assert_eq!(network.demands(), [-50, 0, 50]);
    let arcs = network.arcs().iter().map(|a| (a.tail, a.fixed_cost, a.unit_cost, a.capacity));
    assert_eq!(Vec::from_iter(arcs), [(0, 1000, 10, 50), (1, 2000, 5, 45), (0, 9900, 20, 50)]);
}

#[test]
fn faults_name_their_line_and_cause() {
    let cases = [
        ("2 3 20", "2 4 20", Some(6), "from 1 to 3"),
        ("\n5\n", "\n6\n", None, "do not sum to zero"),
        ("99 2 9\n", "99", Some(7), "the file ends here"),
        ("10 1 9", "10 -1 9", Some(5), "not negative"),
    ];
    assert_edits_refused(NETWORK, &cases);
    let unknown = edited(JSON, "\"to\": \"hub\"", "\"to\": \"hut\"");
    assert_refused(read(unknown), Some(6), "no node has the id");
    for text in [NETWORK, JSON] {
        assert_refused(read_with(text, r#"{"capacity": 2}"#), None, "--capacity does not apply");
    }
}

#[test]
fn generated_networks_have_the_size_asked_for() {
    let network = data!(NetworkFlow, generated!(Network, nodes = 35, arcs = Some(95)));
    assert_eq!((network.demands().len(), network.arcs().len()), (35, 95));
    assert!(generate!(Network, nodes = 35, arcs = Some(34)).is_err());
}
