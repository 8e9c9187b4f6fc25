//! Batching with deadlines, min-max batching, and routes from a depot with links.

use pickproof_instances::{
    Instance, Order, OrderBatching, PickerRouting, Policy, Scale, Times, Warehouse,
};

use crate::testing::*;

/// Aisles at x = 0 and 1, of length 10, each with a link of length 2.
fn warehouse() -> Warehouse {
    Warehouse::with_depot_links(Scale::default(), vec![0, 1], vec![0, 10], vec![2, 2]).unwrap()
}

/// Three orders of weight 1, with which every tour has the length 10.
fn orders(capacity: i64) -> OrderBatching {
    let orders = (0..3u64).map(|id| Order { id: id.into(), weight: 1, picks: vec![pick(7, 1, 3)] });
    OrderBatching::new(warehouse(), Policy::Optimal, Scale::default(), capacity, orders.collect())
        .unwrap()
}

/// A batch takes 21, and 1 more for each order.
fn deadlines(capacity: i64, pickers: usize, due: i64) -> Instance {
    let (picking, due) = (vec![1.into(); 3], Some(vec![due.into(); 3]));
    let times = Times { pickers, setup: 1.into(), travel: 2.into(), picking, due };
    Instance::OrderBatching(orders(capacity).timed(&times).unwrap())
}

/// A batch takes 10, and 2 more for each order.
fn min_max() -> Instance {
    Instance::OrderBatching(orders(1).in_one_wave(2, vec![2.into(); 3]).unwrap())
}

fn job(start: i64, end: i64, orders: &[u64]) -> String {
    let (weight, picks) = (orders.len(), vec![7; orders.len()]);
    let route = format!(r#"{{"length":10,"picks":{picks:?},"walk":[[1,0],[1,3],[1,0]]}}"#);
    let batch = format!(r#"{{"orders":{orders:?},"weight":{weight},"route":{route}}}"#);
    format!(r#"{{"start":{start},"end":{end},"batch":{batch}}}"#)
}

fn timetables(pickers: &[&[String]]) -> String {
    let tables = pickers.iter().map(|jobs| format!(r#"{{"jobs":[{}]}}"#, jobs.join(",")));
    format!(r#"{{"timetables":[{}]}}"#, tables.collect::<Vec<_>>().join(","))
}

/// A proof of infeasibility from a cut in which each single order has this coefficient.
fn by_cut(cut: &str, coefficient: i64) -> String {
    let multipliers = format!("[0,{coefficient}],[1,{coefficient}],[2,{coefficient}],[3,-1]");
    format!("{{\"cut\":{{\"row\":3,\"inequality\":{cut}}}}}\n{}", leaf(0, 0, &multipliers, 0))
}

const MARTELLO_TOTH: &str = r#"{"martello_toth":{"deadline":40,"parameter":19}}"#;
const FEKETE_SCHEPERS: &str = r#"{"fekete_schepers":{"deadline":40,"parts":2}}"#;
const UNSCHEDULABLE: &str = r#"{"unschedulable":{"batches":[[0],[1],[2]]}}"#;

#[test]
fn a_walk_between_links_may_have_an_odd_length() {
    let routing =
        PickerRouting::new(warehouse(), Policy::Optimal, vec![pick(7, 0, 0), pick(7, 1, 2)]);
    let instance = Instance::PickerRouting(routing.unwrap());
    let route = r#"{"route":{"length":9,"picks":[7,7],"walk":[[0,0],[1,0],[1,2],[1,0]]}}"#;
    let sound = certificate(&instance, ["9", "9"], route, &leaf(0, 1, "", 9));
    sound.reject_each(&[
        (",[1,0]]", "]", "front ends of aisles"),
        ("[[0,0]", "[[0.5,0]", "front ends of aisles"),
        ("[[0,0],[1,0],[1,2],[1,0]]", "[]", "front ends of aisles"),
        ("[[0,0],", "[", "does not pass"),
        (",[1,0]]", ",[1,0],[0,0]]", "the length 10, not 9"),
    ]);
    claim_of_bound(&instance, "10", &leaf(0, 1, "", 9)).assert_rejected("too weak");
}

#[test]
fn timetables_obey_the_clock_and_the_due_times() {
    let (first, second) = (job(0, 23, &[0, 1]), job(23, 45, &[2]));
    let (both, first) = ([first.clone(), second], [first]);
    let claim = |instance: &Instance, solution: &str| {
        certificate(instance, ["45", "45"], solution, &leaf(0, 1, "[0,1],[1,1],[2,1]", 21))
    };
    let (instance, late) = (deadlines(2, 1, 45), deadlines(2, 1, 44));
    claim(&instance, &timetables(&[&both])).reject_each(&[
        (r#""start":0"#, r#""start":1"#, "job 0: it starts at 0, not 1"),
        (r#""start":23"#, r#""start":24"#, "job 1: it starts at 23, not 24"),
        (r#""end":45"#, r#""end":44"#, "it ends at 45, not 44"),
        ("[2]", "[1]", "order 1 occurs 2 times"),
        (r#""upper_bound":45"#, r#""upper_bound":46"#, "it costs 45"),
        ("[21]", "[22]", "below the least"),
    ]);
    claim(&late, &timetables(&[&both])).assert_rejected("is due at 44");
    for (solution, message) in [
        (timetables(&[&first, &[job(0, 22, &[2])]]), "2 pickers, but there are 1"),
        (timetables(&[&[]]), "timetable 0 is empty"),
        (timetables(&[&first]), "order 2 is missing"),
        (r#"{"batches":[]}"#.to_owned(), "not a solution of deadline-batching"),
    ] {
        claim(&instance, &solution).assert_rejected(message);
    }
    let untimed = Instance::OrderBatching(orders(2));
    claim(&untimed, &timetables(&[&both])).assert_rejected("not a solution of");
}

#[test]
fn each_cut_shows_that_two_pickers_cannot_meet_the_deadline() {
    let instance = deadlines(1, 2, 40);
    let sound = |cut, coefficient| claim_of_infeasibility(&instance, &by_cut(cut, coefficient));
    sound(MARTELLO_TOTH, 40).reject_each(&[
        (":19", ":18", "below the least"),
        (":19", ":21", "half the deadline"),
        (":19", ":-1", "half the deadline"),
        (":40,", ":39,", "below the least"),
        (":40,", ":0,", "not from 1 to 2^40"),
        (":40,", ":1099511627777,", "not from 1 to 2^40"),
        ("[3,-1]", "[3,1]", "no lower side"),
        ("[3,-1]", "[3,-200000000000000000]", "overflow"),
    ]);
    sound(FEKETE_SCHEPERS, 1).reject_each(&[
        (r#""parts":2"#, r#""parts":1"#, "not from 2 to 1024"),
        (r#""parts":2"#, r#""parts":1025"#, "not from 2 to 1024"),
        (":40,", ":44,", "below the least"),
    ]);
    sound(UNSCHEDULABLE, 1).reject_each(&[
        ("[[0],[1],[2]]", "[[0],[1]]", "can end the batches in time"),
        ("[[0],[1],[2]]", "[]", "can end the batches in time"),
        ("[[0],[1],[2]]", "[[0],[1],[1]]", "not disjoint"),
        ("[[0],[1],[2]]", "[[0],[1],[]]", "empty"),
        ("[[0],[1],[2]]", "[[0],[1],[3]]", "no order 3"),
        ("[[0],[1],[2]]", "[[0],[1,2]]", "above the capacity"),
    ]);

    for other in [Instance::OrderBatching(orders(1)), min_max()] {
        for cut in [MARTELLO_TOTH, FEKETE_SCHEPERS, UNSCHEDULABLE] {
            let claim = claim_of_bound(&other, "1", &by_cut(cut, 1));
            claim.assert_rejected("does not have this cut");
        }
    }
}

#[test]
fn an_order_that_is_late_on_its_own_is_in_no_column() {
    let claim = |instance| claim_of_infeasibility(instance, &leaf(0, 0, "[0,1]", 0));
    let (late, in_time) = (deadlines(2, 3, 21), deadlines(2, 3, 22));
    claim(&late).assert_accepted();
    claim(&in_time).assert_rejected("below the least");
}

#[test]
fn below_the_min_max_optimum_the_batches_are_too_many() {
    let (instance, proof) = (min_max(), leaf(0, 0, "[0,1],[1,1],[2,1]", -1));
    let solution = timetables(&[&[job(0, 14, &[0, 1])], &[job(0, 12, &[2])]]);
    let sound = certificate(&instance, ["14", "14"], &solution, &proof);
    let in_turn = timetables(&[&[job(0, 14, &[0, 1]), job(14, 26, &[2])]]);
    sound.reject_each(&[(&solution, &in_turn, "more than one job")]);

    let bound = |lower, proof: &str| claim_of_bound(&instance, lower, proof);
    bound("15", &proof).assert_rejected("below the least");
    bound("null", &proof).assert_rejected("no claim of infeasibility");
    let crowd = Instance::OrderBatching(orders(1).in_one_wave(99, vec![2.into(); 3]).unwrap());
    claim_of_bound(&crowd, "900000000000000000", &proof).assert_rejected("overflow");
    // Two batches take 24 or more, which is above 2 * 11 but not above 2 * 12.
    bound("12", &leaf(0, 1, "", 12)).assert_accepted();
    bound("13", &leaf(0, 1, "", 12)).assert_rejected("too weak");
    bound("0", &leaf(0, 1, "", 0)).assert_accepted();
}
