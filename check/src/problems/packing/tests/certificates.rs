//! Whole certificates: sound ones are accepted, and each alteration is rejected at its step.

use pickproof_instances::{Decimal, Instance, SetupClass, Variant};

use crate::testing::*;

/// Bins of capacity 10. Each item is a weight and its copies.
fn packing(items: &[(i64, i64)], variant: Variant<Decimal>) -> Instance {
    Instance::BinPacking(super::random::packing(10, items, variant))
}

/// Two items of one kind, with five copies in all, two of which fit into a bin.
#[test]
fn bins_must_be_feasible_and_hold_all_copies() {
    let instance = packing(&[(4, 4), (4, 1)], Variant::Classic);
    let solution = r#"{"bins":[{"items":[0],"copies":[2],"load":8,"count":2},{"items":[1],"load":4,"count":1}]}"#;
    let sound = certificate(&instance, ["3", "3"], solution, &leaf(0, 2, "[0,1]", 0));
    sound.reject_each(&[
        (r#"count":2"#, r#"count":1"#, "line 2, solution: item 0 occurs 2 times instead of 4"),
        (r#"count":2"#, r#"count":0"#, "bin 0: the count 0 is not positive"),
        (r#"count":2"#, r#"count":9223372036854775807"#, "occurs 18446744073709551614 times"),
        (r#"[2],"load":8,"count":2"#, r#"[4],"load":16,"count":1"#, "above the capacity 10"),
        (r#"load":8"#, r#"load":7"#, "its load is 8, not 7"),
        ("[2]", "[-2]", "the -2 copies of item 0 are not positive"),
        ("[2]", "[2,1]", "there is not one number of copies per item"),
        ("[1]", "[1,1]", "bin 1: item 1 is listed twice"),
        ("[1]", "[2]", "item 2 is unknown"),
        ("[1]", "[]", "it is empty"),
        (r#"upper_bound":3"#, r#"upper_bound":4"#, "it costs 3"),
        ("[0,1]", "[0,2]", "the bin with the kinds and copies [(0, 2)] has the reduced cost -2"),
        ("[0,1]", "[1,1]", "row 1 does not exist"),
        (r#"scale":2"#, r#"scale":4611686018427387904"#, "the numbers overflow"),
    ]);
}

#[test]
fn no_items_cost_nothing_and_a_heavy_one_is_infeasible() {
    let empty = packing(&[], Variant::Classic);
    let sound = certificate(&empty, ["0", "0"], r#"{"bins":[]}"#, &leaf(0, 1, "", 0));
    sound.assert_accepted();
    claim_of_infeasibility(&empty, &leaf(0, 0, "", 0)).assert_rejected("too weak");

    let proof = leaf(0, 0, "[0,1]", 0);
    let heavy = packing(&[(11, 1), (1, 5)], Variant::Classic);
    claim_of_infeasibility(&heavy, &proof).assert_accepted();
    let fitting = packing(&[(10, 1), (1, 5)], Variant::Classic);
    claim_of_infeasibility(&fitting, &proof).assert_rejected("reduced cost -1");
}

/// Five light items in a cycle of conflicts need three bins.
#[test]
fn cuts_rules_and_sets_work_with_conflicts() {
    let pairs = (0..5).map(|item| [item, (item + 1) % 5]).collect();
    let instance = packing(&[(1, 1); 5], Variant::Conflicts { groups: Vec::new(), pairs });
    let solution = r#"{"bins":[{"items":[0,2],"load":2,"count":1},{"items":[1,3],"load":2,"count":1},{"items":[4],"load":1,"count":1}]}"#;
    let ones = "[0,1],[1,1],[2,1],[3,1],[4,1]";
    let proof = [
        r#"{"cut":{"row":5,"inequality":{"rank1":{"kinds":[0,1,2,3,4],"numerators":[1,1,1,1,1],"denominator":2}}}}"#,
        r#"{"enumerate":{"node":0,"set":0,"bound":{"scale":1,"multipliers":[],"least":[1]}}}"#,
        r#"{"branch":{"node":0,"on":{"rule":{"pair":[0,2]}},"at":0,"children":[1,2]}}"#,
        &leaf(1, 1, "[0,1],[1,1],[2,1],[3,1],[4,1],[5,-1]", 0).replace("[0]", r#"[0],"within":0"#),
        &leaf(2, 2, ones, 0),
    ];
    let sound = certificate(&instance, ["3", "3"], solution, &proof.join("\n"));
    sound.reject_each(&[
        (solution, &*solution.replace("0,2", "0,1").replace("1,3", "2,3"), "bin 0: items 0 and 1"),
        ("[0,1,2,3,4]", "[0,1,2,3,5]", "line 3, cut of row 5: there is no kind 5"),
        ("[0,1,2,3,4]", "[0,1,2,3,3]", "the kinds do not rise strictly"),
        ("[1,1,1,1,1]", "[1,1,1,1]", "there is not one numerator per kind"),
        ("[1,1,1,1,1]", "[1,1,1,1,2]", "2/2 is not between 0 and 1"),
        (r#"denominator":2"#, r#"denominator":1025"#, "the denominator is above 1024"),
        (r#"denominator":2"#, r#"denominator":3"#, "line 6, leaf at node 1: the bin with"),
        ("[5,-1]", "[5,1]", "no lower side"),
        ("[0,2]}", "[2,0]}", "branch at node 0: the kinds do not rise strictly"),
        (r#"least":[1]"#, r#"least":[2]"#, "enumerate set 0 at node 0: the bin with"),
    ]);
}

#[test]
fn a_bin_holds_one_copy_from_a_group() {
    let variant = Variant::Conflicts { groups: vec![vec![0, 1]], pairs: Vec::new() };
    let instance = packing(&[(1, 2), (2, 1)], variant);
    let solution =
        r#"{"bins":[{"items":[0],"load":1,"count":2},{"items":[1],"load":2,"count":1}]}"#;
    let sound = certificate(&instance, ["3", "3"], solution, &leaf(0, 1, "[0,1],[1,1]", 0));
    let rule = r#"{"branch":{"node":0,"on":{"rule":{"pair":[0,1]}},"at":0,"children":[1,2]}}"#;
    sound.reject_each(&[
        (r#""load":1,"count":2"#, r#""copies":[2],"load":2,"count":1"#, "0 and 0 are of one group"),
        (
            r#"2},{"items":[1],"load":2"#,
            r#"1},{"items":[0,1],"load":3"#,
            "0 and 1 are of one group",
        ),
        (r#"{"leaf"#, &format!("{rule}\n{{\"leaf"), "kind 0 has more than one copy"),
    ]);
}

#[test]
fn concave_costs_count_in_their_own_unit() {
    let costs = ["1", "1.5"].map(|cost| cost.parse().unwrap()).to_vec();
    let instance = packing(&[(3, 4)], Variant::Concave { costs });
    let solution = r#"{"bins":[{"items":[0],"copies":[3],"load":9,"count":1},{"items":[0],"load":3,"count":1}]}"#;
    // Without a bin of three each copy costs 0.75. With one, the fourth copy is alone.
    let proof = [
        r#"{"branch":{"node":0,"on":{"expression":{"row":1,"of":{"holds":[[0,3]]}}},"at":0,"children":[1,2]}}"#,
        &leaf(1, 2, "[0,15],[1,-15]", 0),
        r#"{"branch":{"node":2,"on":{"expression":{"row":2,"of":{"holds":[[0,3]]}}},"at":1,"children":[3,4]}}"#,
        &leaf(3, 2, "[0,15],[2,-15]", 0),
        &leaf(4, 1, "[2,15]", 0),
    ];
    let sound = certificate(&instance, ["2.5", "2.5"], solution, &proof.join("\n"));
    sound.reject_each(&[
        ("[1,-15]", "[1,-14]", "[(0, 3)] has the reduced cost -1"),
        ("[[0,3]]", "[[0,0]]", "the 0 copies of kind 0 are not positive"),
        ("[[0,3]]", "[]", "the list of kinds is empty"),
        (r#"holds":[[0,3]]"#, r#"active":[0]"#, "there is no class number 0"),
    ]);
}

#[test]
fn setups_take_room_and_have_rows() {
    let setup =
        |id: u64, cost: i64| SetupClass { id: id.into(), weight: 2.into(), cost: cost.into() };
    let classes = vec![setup(0, 3), setup(1, 1)];
    let variant = Variant::Setups { bin_cost: 5.into(), classes, class_of: vec![0, 1] };
    let instance = packing(&[(5, 2), (1, 1)], variant);
    let solution =
        r#"{"bins":[{"items":[0,1],"load":10,"count":1},{"items":[0],"load":7,"count":1}]}"#;
    let sound = certificate(&instance, ["17", "17"], solution, &leaf(0, 1, "[2,3],[3,1]", 5));
    sound.reject_each(&[
        (r#"load":7"#, r#"load":5"#, "its load is 7, not 5"),
        ("[3,1]", "[3,2]", "has the reduced cost 4, below the least 5"),
        (",[3,1]", "", "the bound is too weak"),
    ]);
}

/// Two items of weight 4 are due at 1, and two of weight 6 at 3. Two bins have the lateness 1, and
/// three the lateness 0.
fn dated() -> Instance {
    let variant =
        Variant::DueDates { bin_cost: 2.into(), lateness_cost: 1.into(), due: vec![1, 3] };
    packing(&[(4, 2), (6, 2)], variant)
}

const TWO_BINS: &str = r#""bins":[{"items":[0,1],"load":10,"count":2}],"lateness":1"#;
const THREE_BINS: &str = r#""bins":[{"items":[0],"copies":[2],"load":8,"count":1},{"items":[1],"load":6,"count":2}],"lateness":0"#;

fn cases() -> String {
    let lines = [
        r#"{"case":{"lateness":-1,"bins":0}}"#,
        &leaf(0, 0, "", 0),
        r#"{"case":{"lateness":0,"bins":3}}"#,
        &leaf(0, 1, "[0,1],[1,1],[2,-1]", 0),
        r#"{"case":{"lateness":null,"bins":2}}"#,
        &leaf(0, 1, "[1,1]", 0),
    ];
    lines.join("\n")
}

#[test]
fn cases_must_cover_every_lateness() {
    let solution = format!(r#"{{"sequence":{{{TWO_BINS}}}}}"#);
    let sound = certificate(&dated(), ["5", "5"], &solution, &cases());
    let last = leaf(0, 1, "[1,1]", 0);
    sound.reject_each(&[
        (r#"lateness":1"#, r#"lateness":0"#, "line 2, solution: the lateness is 1, not 0"),
        (&*solution, r#"{"bins":[]}"#, "it is not a solution of lateness-packing"),
        (r#"0,"bins":3"#, r#"0,"bins":2"#, "line 5, case: 2 bins with the lateness 0 cost less"),
        (r#"0,"bins":3"#, r#"0,"bins":4"#, "line 6, leaf at node 0: the bound is too weak"),
        (r#"0,"bins":3"#, r#"1,"bins":3"#, "line 6, leaf at node 0: the bound is too weak"),
        (r#"0,"bins":3"#, r#"0,"bins":6"#, "the bins, 6, are not from 0 to 5"),
        (r#"0,"bins":3"#, r#"-1,"bins":3"#, "the latenesses do not rise strictly"),
        (r#"lateness":-1"#, r#"lateness":-9223372036854775808"#, "is beyond 2^40"),
        (r#"lateness":null"#, r#"lateness":9"#, "line 9, case: the line is missing"),
        (&format!("{last}\n"), "", "line 8, end of proof: node 0 is still open"),
        (&format!("{}\n", leaf(0, 0, "", 0)), "", "line 4, proof: malformed record"),
        (&last, &format!("{last}\n{last}"), "line 9, case: a line follows the last case"),
    ]);
    claim_of_infeasibility(&dated(), &cases()).assert_rejected("needs void cases");
}

#[test]
fn a_complete_trade_off_must_match_every_case() {
    let (two, three) = (format!("{{{TWO_BINS}}}"), format!("{{{THREE_BINS}}}"));
    let with = |points: &[&str], complete: bool| {
        let trade_off = format!(r#"{{"points":[{}],"complete":{complete}}}"#, points.join(","));
        let solution = format!(r#"{{"sequence":{{{TWO_BINS},"trade_off":{trade_off}}}}}"#);
        certificate(&dated(), ["5", "5"], &solution, &cases())
    };
    with(&[&three, &two], true).assert_accepted();
    with(&[&two], false).assert_accepted();
    let nested = format!(r#"{{{TWO_BINS},"trade_off":{{"points":[],"complete":false}}}}"#);
    let early = three.replace(r#"lateness":0"#, r#"lateness":-1"#);
    for (points, message) in [
        (&[&*two][..], "line 5, case: no point of the trade-off is as good as 3 bins"),
        (&[&three], "line 7, case: no point of the trade-off is as good as 2 bins"),
        (&[&two, &three], "the points do not rise strictly"),
        (&[&early, &two], "point 0: the lateness is 0, not -1"),
        (&[&three, &nested], "point 1 has a trade-off of its own"),
    ] {
        with(points, true).assert_rejected(message);
    }
}

#[test]
fn void_cases_prove_infeasibility() {
    let variant =
        Variant::DueDates { bin_cost: 1.into(), lateness_cost: 1.into(), due: vec![0, 0] };
    let instance = packing(&[(11, 1), (1, 1)], variant);
    let proof = format!("{}\n{}", r#"{"case":{"lateness":null,"bins":3}}"#, leaf(0, 0, "[0,1]", 0));
    claim_of_infeasibility(&instance, &proof).assert_accepted();
}

/// Three classes with setups of 1, whose loads of 7, 6 and 7 would fill two bins if none were split.
#[test]
fn classes_that_share_bins_need_further_setups() {
    let with_classes = |copies: &[i64]| {
        let setup = |id: u64| SetupClass { id: id.into(), weight: 1.into(), cost: 0.into() };
        let classes = (0..copies.len() as u64).map(setup).collect();
        let class_of = (0..copies.len()).collect();
        let variant = Variant::Setups { bin_cost: 1.into(), classes, class_of };
        packing(&Vec::from_iter(copies.iter().map(|&copies| (1, copies))), variant)
    };
    let claim = |instance: &Instance, row: usize| {
        let cut = format!(r#"{{"cut":{{"row":{row},"inequality":{{"components":{{}}}}}}}}"#);
        let proof = format!("{cut}\n{}", leaf(0, 1, &format!("[{row},1]"), 0));
        claim_of_bound(instance, "3", &proof)
    };
    let instance = with_classes(&[6, 5, 6]);
    claim(&instance, 6).reject_each(&[
        (r#"lower_bound":3"#, r#"lower_bound":4"#, "too weak"),
        ("[6,1]", "[6,2]", "has the reduced cost -1"),
        ("[6,1]", "[6,-1]", "no upper side"),
    ]);

    let (lighter, many, plain) =
        (with_classes(&[6, 5, 5]), with_classes(&[6; 15]), packing(&[(6, 3)], Variant::Classic));
    claim(&lighter, 6).assert_rejected("too weak");
    claim(&many, 30).assert_rejected("needs 1 to 14 classes");
    claim(&plain, 1).assert_rejected("needs 1 to 14 classes");
}
