//! Whole certificates: sound ones are accepted, and each alteration is rejected at its step.

use std::io::{BufReader, Read, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use pickproof_instances::{Instance, Order, OrderBatching, Policy, Scale};
use pickproof_proof::MAX_LINE_BYTES;

use crate::testing::*;
use crate::{CheckError, check};

fn batching(capacity: i64, orders: Vec<Order>) -> Instance {
    let warehouse = warehouse(&[0, 2, 4], &[0, 10], 0, 1);
    let batching =
        OrderBatching::new(warehouse, Policy::Optimal, Scale::default(), capacity, orders);
    Instance::OrderBatching(batching.unwrap())
}

/// Three orders of weight 2 with a pick at the same place, so that every tour has the length 12.
fn triangle(capacity: i64) -> Instance {
    let order = |id: u64| Order { id: id.into(), weight: 2, picks: vec![pick(id + 7, 1, 3)] };
    batching(capacity, (0..3).map(order).collect())
}

const BATCHES: &str = r#"{"batches":[{"orders":[0,1],"weight":4,"route":{"length":12,"picks":[8,7],"walk":[[0,0],[2,0],[2,3],[2,0],[0,0]]}},{"orders":[2],"weight":2,"route":{"length":12,"picks":[9],"walk":[[0,0],[2,0],[2,3],[2,0],[0,0]]}}]}"#;

const BY_COUNT: &str = r#"{"leaf":{"node":0,"bound":{"scale":1,"multipliers":[],"least":[12]}}}"#;
const BY_CAPACITY: &str = r#"{"cut":{"row":3,"inequality":{"capacity":{"orders":[0,1,2]}}}}
{"leaf":{"node":0,"bound":{"scale":1,"multipliers":[[3,12]],"least":[0]}}}"#;
const BY_RANK1: &str = r#"{"cut":{"row":3,"inequality":{"rank1":{"orders":[0,1,2],"numerators":[1,1,1],"denominator":2}}}}
{"leaf":{"node":0,"bound":{"scale":1,"multipliers":[[0,12],[1,12],[2,12],[3,-12]],"least":[0]}}}"#;
const BY_PAIR: &str = r#"{"branch":{"node":0,"on":{"rule":{"pair":[0,1]}},"at":0,"children":[1,2]}}
{"leaf":{"node":1,"bound":{"scale":1,"multipliers":[[0,12],[1,12]],"least":[0]}}}
{"enumerate":{"node":0,"set":0,"bound":{"scale":1,"multipliers":[[0,6],[1,6],[2,6]],"least":[0]}}}
{"leaf":{"node":2,"bound":{"scale":0,"multipliers":[[2,1]],"least":[0],"within":0}}}"#;

fn sound(proof: &str) -> Certificate {
    certificate(&triangle(4), ["24"; 2], BATCHES, proof)
}

#[track_caller]
fn rejection(instance: &Instance, certificate: impl Read) -> String {
    match check(instance, BufReader::new(certificate)) {
        Err(CheckError::Rejected(rejection)) => rejection.to_string(),
        other => panic!("not rejected: {other:?}"),
    }
}

#[test]
fn each_kind_of_proof_closes_the_triangle() {
    for proof in [BY_COUNT, BY_CAPACITY, BY_RANK1, BY_PAIR] {
        sound(proof).assert_accepted();
    }
}

#[test]
fn the_header_must_fit_the_instance_and_the_solution() {
    sound(BY_COUNT).reject_each(&[
        (r#"version":1"#, r#"version":2"#, "line 1, header: the format version is 2"),
        (
            "order-batching",
            "picker-routing",
            "line 1, header: the certificate is for picker-routing",
        ),
        (r#""options":{}"#, r#""options":{"speed":1}"#, "header: malformed record: unknown field"),
        (r#""lower_bound":24,"#, "", "header: malformed record: missing field `lower_bound`"),
        (r#"lower_bound":24"#, r#"lower_bound":25"#, "header: the lower bound 25 exceeds"),
        (
            r#"lower_bound":24"#,
            r#"lower_bound":23.5"#,
            "header: the lower bound 23.5 is not a whole",
        ),
        (r#"lower_bound":24"#, r#"lower_bound":null"#, "header: a claim of infeasibility"),
        (r#"upper_bound":24"#, r#"upper_bound":26"#, "line 2, solution: it costs 24"),
        (r#"upper_bound":24"#, r#"upper_bound":null"#, "solution: there is a solution but no"),
        (BATCHES, "null", "solution: there is an upper bound but no"),
        (BY_COUNT, "{", "line 3, proof: malformed record"),
        (r#""node":0"#, r#""node":0,"node":0"#, "line 3, proof: malformed record: duplicate"),
        (r#""scale":1"#, r#""scale":1.0"#, "line 3, proof: malformed record"),
    ]);
    let message = rejection(&triangle(6), sound(BY_COUNT).text.as_bytes());
    assert!([4, 6].iter().all(|&capacity| message.contains(&triangle(capacity).sha256())));
}

#[test]
fn batches_must_partition_the_orders_within_the_capacity() {
    let last = &BATCHES[BATCHES.find(r#",{"orders":[2]"#).unwrap()..BATCHES.len() - 2];
    let route = r#"{"route":{"length":0,"picks":[],"walk":[]}}"#;
    sound(BY_COUNT).reject_each(&[
        (last, "", "solution: order 2 is missing"),
        ("[2],", "[1],", "order 1 occurs 2 times instead of 1"),
        ("[2],", r#"["2"],"#, "batch 1: order 2 is unknown"),
        ("[2],", "[],", "batch 1: it is empty"),
        (r#"weight":4"#, r#"weight":3"#, "batch 0: it weighs 4, not 3"),
        (r#"[0,1],"weight":4"#, r#"[0,1,2],"weight":6"#, "above the capacity 4"),
        (r#"length":12"#, r#"length":10"#, "batch 0: the length is 10, but the tour length is 12"),
        (BATCHES, route, "not a solution of order-batching"),
    ]);
}

#[test]
fn cuts_and_rules_are_validated_and_priced() {
    sound(BY_COUNT).reject_each(&[
        ("[12]", "[13]", "line 3, leaf at node 0: the batch ["),
        ("[12]", "[11]", "line 3, leaf at node 0: the bound is too weak"),
        (r#""scale":1"#, r#""scale":9223372036854775807"#, "could overflow"),
        (r#""multipliers":[]"#, r#""multipliers":[[0,-9223372036854775808]]"#, "could overflow"),
    ]);
    sound(BY_CAPACITY).reject_each(&[
        ("[0,1,2]", "[0,1]", "line 4, leaf at node 0: the bound is too weak"),
        ("[0,1,2]", "[0,1,1]", "line 3, cut of row 3: the orders do not rise"),
        ("[0,1,2]", "[0,1,3]", "there is no order 3"),
        ("[0,1,2]", "[]", "the list of orders is empty"),
        ("[3,12]", "[3,-12]", "no upper side"),
    ]);
    sound(BY_RANK1).reject_each(&[
        ("[1,1,1]", "[1,1]", "cut of row 3: there is not one numerator per order"),
        ("[1,1,1]", "[1,0,1]", "0/2 is not between 0 and 1"),
        ("[1,1,1]", "[1,2,1]", "2/2 is not between 0 and 1"),
        (r#"denominator":2"#, r#"denominator":0"#, "1/0 is not between 0 and 1"),
        (r#"denominator":2"#, r#"denominator":3"#, "has the reduced cost -12"),
        ("[3,-12]", "[3,12]", "no lower side"),
    ]);
    sound(BY_PAIR).reject_each(&[
        (r#"pair":[0,1]"#, r#"pair":[1,1]"#, "line 3, branch at node 0: the orders do not rise"),
        (r#"pair":[0,1]"#, r#"pair":[0,3]"#, "there is no order 3"),
        (
            r#"pair":[0,1]"#,
            r#"pair":[0,2]"#,
            "leaf at node 1: the batch [0, 1] has the reduced cost -12",
        ),
        (r#","within":0"#, "", "line 6, leaf at node 2: the batch [2] has the reduced cost -1"),
        (r#"{"rule":{"pair":[0,1]}}"#, r#"{"variable":0}"#, "no integer variable 0"),
    ]);
}

#[test]
fn an_order_above_the_capacity_proves_infeasibility() {
    let leaf = &leaf(0, 0, "[0,1]", 0);
    let order = |id: u64, weight| Order { id: id.into(), weight, picks: Vec::new() };
    let [heavy, light] = [3, 2].map(|weight| batching(2, vec![order(0, weight), order(1, 0)]));
    claim_of_infeasibility(&heavy, leaf).assert_accepted();
    claim_of_infeasibility(&light, leaf).assert_rejected("has the reduced cost -1");
}

#[test]
fn an_instance_without_orders_costs_nothing() {
    let instance = batching(1, Vec::new());
    certificate(&instance, ["0"; 2], r#"{"batches":[]}"#, BY_COUNT).assert_accepted();
    claim_of_bound(&instance, "1", BY_COUNT).assert_rejected("too weak");
}

#[test]
fn a_stream_must_be_whole() {
    let gzip = |text: &str| {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let (instance, text) = (triangle(4), sound(BY_PAIR).text);
    let members = [gzip(&text[..100]), gzip(&text[100..])].concat();
    assert!(check(&instance, BufReader::with_capacity(1, &members[..])).is_ok());
    for length in 0..members.len() {
        rejection(&instance, &members[..length]);
    }
    let mut wrong_checksum = members.clone();
    wrong_checksum[members.len() - 5] ^= 1;
    assert!(rejection(&instance, &wrong_checksum[..]).contains("truncated or corrupt"));

    sound(BY_PAIR).with(&text, &text.replace('\n', "\r\n")).assert_accepted();
    let cut_short = &text[..text.trim_end().rfind('\n').unwrap()];
    let message = rejection(&instance, cut_short.as_bytes());
    assert_eq!(message, "line 6, end of proof: node 2 is still open");
    let endless = rejection(&instance, std::io::repeat(b' '));
    assert_eq!(endless, format!("line 1, header: the line is longer than {MAX_LINE_BYTES} bytes"));
}
