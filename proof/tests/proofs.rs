//! Every step of a proof on a toy model: a sound use is accepted, and an altered one rejected.

use pickproof_proof::{
    Interval, Model, Pricing, Rejection, Row, Terms, Total, Variable, abs, cast, check_proof,
    checked, product,
};
use serde_json::{Value, json};

/// The `(block, cost)` of the columns `x0..x3`.
const COLUMNS: [(usize, i64); 4] = [(0, 4), (0, 10), (1, 2), (1, 6)];

/// Minimise `6 z0 - 2 z1 + 4 x0 + 10 x1 + 2 x2 + 6 x3` with integers `z0` in `0..=5` and `z1` in
/// `0..=3`, a continuous `z2`, one column of block 0, up to two of block 1, and the rows
/// `2 z0 >= 3` and `x0 - x2 <= 0`. The optimum is 12, and that of the relaxation 9.
///
/// A cut is a lower side for `z0`, a rule is the use of a column of block 0, and an expression is a
/// multiple of `z0`.
struct Toy;

fn of_z0(factor: i64) -> Terms<[i64; 4]> {
    Terms { variables: vec![(0, factor)], columns: [0; 4] }
}

impl Model for Toy {
    type Cut = i64;
    type Rule = usize;
    type Expression = i64;
    type Column = usize;
    type Coefficients = [i64; 4];

    fn grid(&self) -> i64 {
        2
    }

    fn variables(&self) -> Vec<Variable> {
        let variable =
            |cost, upper, integer| Variable { cost, range: Interval { lower: 0, upper }, integer };
        vec![variable(6, 5, true), variable(-2, 3, true), variable(0, 1, false)]
    }

    fn blocks(&self) -> Vec<Interval> {
        vec![Interval { lower: 1, upper: 1 }, Interval { lower: 0, upper: 2 }]
    }

    fn rows(&self) -> Vec<Row<[i64; 4]>> {
        vec![of_z0(2).at_least(3), Terms::of_columns([1, 0, -1, 0]).at_most(0)]
    }

    fn cut(&self, side: i64) -> Result<Row<[i64; 4]>, String> {
        (side <= 2).then_some(of_z0(1).at_least(side)).ok_or("the cut is not valid".to_owned())
    }

    fn expression(&self, factor: i64) -> Result<Terms<[i64; 4]>, String> {
        Ok(of_z0(factor))
    }

    fn rule(&self, &column: &usize) -> Result<(), String> {
        (column < 2).then_some(()).ok_or("the column is not in block 0".to_owned())
    }

    fn reduced_costs(
        &self,
        pricing: &Pricing<Self>,
    ) -> Result<impl FnMut(&usize) -> Option<i128>, String> {
        Ok(|&column: &usize| {
            let (block, cost) = COLUMNS[column];
            let obeys = pricing.rules.iter().all(|&(&ruled, used)| (column == ruled) == used);
            let rows = pricing.rows.iter().map(|&(row, y)| product(y, row[column]));
            let reduced = product(pricing.scale, cost) - rows.total();
            (block == 1 || obeys).then_some(reduced)
        })
    }

    fn search(
        &self,
        pricing: &Pricing<Self>,
        _limit: i128,
        visit: impl FnMut(usize) -> Result<(), String>,
    ) -> Result<(), String> {
        (0..4).filter(|&column| COLUMNS[column].0 == pricing.block).try_for_each(visit)
    }
}

fn bound(scale: i64, multipliers: &[(u64, i64)], least: [i64; 2]) -> Value {
    json!({"scale": scale, "multipliers": multipliers, "least": least})
}

fn within(set: u64, mut bound: Value) -> Value {
    bound["within"] = set.into();
    bound
}

/// The optimal multipliers of the relaxation: `B = 9`.
fn relaxation() -> Value {
    bound(1, &[(0, 3), (1, -2)], [6, 0])
}

/// `B = 6 * (the lower end of z0)`, and `r = 6` for `z0`.
fn by_range() -> Value {
    bound(1, &[(1, -2)], [6, 0])
}

/// Shows that `z0 <= 1` is infeasible.
fn too_few() -> Value {
    bound(0, &[(0, 1)], [0, 0])
}

fn leaf(node: u64, bound: Value) -> Value {
    json!({"leaf": {"node": node, "bound": bound}})
}

fn branch(node: u64, on: Value, at: i64, children: [u64; 2]) -> Value {
    json!({"branch": {"node": node, "on": on, "at": at, "children": children}})
}

fn cut(row: u64, side: i64) -> Value {
    json!({"cut": {"row": row, "inequality": side}})
}

fn enumerate(node: u64, set: u64, bound: Value) -> Value {
    json!({"enumerate": {"node": node, "set": set, "bound": bound}})
}

fn fix(node: u64, ranges: &[(usize, i64, i64)], bound: Value) -> Value {
    json!({"fix": {"node": node, "ranges": ranges, "bound": bound}})
}

fn check(claim: impl Into<Option<i64>>, steps: &[Value]) -> Result<(), Rejection> {
    let text: String = steps.iter().map(|step| format!("{step}\n")).collect();
    check_proof(&Toy, claim.into(), text.as_bytes())
}

/// Asserts that the last step is the one that fails.
#[track_caller]
fn rejected(claim: impl Into<Option<i64>>, steps: &[Value], message: &str) {
    let rejection = check(claim, steps).unwrap_err();
    assert!(rejection.to_string().contains(message), "{rejection}");
    assert_eq!(rejection.line, steps.len() as u64, "{rejection}");
}

/// Asserts that all steps are sound, and that they leave the node open.
#[track_caller]
fn sound_so_far(claim: impl Into<Option<i64>>, steps: &[Value], node: u64) {
    let expected = format!("line {}, end of proof: node {node} is still open", steps.len() + 1);
    assert_eq!(check(claim, steps).unwrap_err().to_string(), expected);
}

#[test]
fn a_leaf_proves_its_bound_rounded_up_to_the_grid() {
    assert_eq!(check(10, &[leaf(0, relaxation())]), Ok(()));
    rejected(11, &[leaf(0, relaxation())], "leaf at node 0: the bound is too weak");
    // Here B = -6 + 4, and the rounding is that of a negative number.
    assert_eq!(check(-2, &[leaf(0, bound(1, &[], [4, 0]))]), Ok(()));
    rejected(-1, &[leaf(0, bound(1, &[], [4, 0]))], "its slack 0 is not negative");
    // A negative least counts as often as the block can be used.
    assert_eq!(check(8, &[leaf(0, bound(1, &[(0, 3), (1, -2)], [6, -1]))]), Ok(()));
    rejected(10, &[leaf(0, bound(1, &[(0, 3), (1, -2)], [7, 0]))], "0 has the reduced cost 6");
    rejected(10, &[leaf(0, bound(1, &[(0, 3), (1, -2)], [6, -1]))], "too weak");
    let unfinished = json!({"leaf": {"node": 0, "unfinished": true, "bound": relaxation()}});
    rejected(11, &[unfinished], "too weak");
}

#[test]
fn a_bound_must_be_well_formed() {
    for (bound, cause) in [
        (bound(-1, &[], [-10, -10]), "the scale -1 is negative"),
        (bound(1, &[(1, -2), (0, 3)], [6, 0]), "do not rise"),
        (bound(1, &[(0, 3), (0, 3)], [4, 0]), "do not rise"),
        (bound(1, &[(0, -1)], [4, 0]), "no upper side"),
        (bound(1, &[(1, 1)], [3, 0]), "no lower side"),
        (bound(1, &[(2, 0)], [4, 0]), "row 2 does not exist"),
        (bound(1, &[], [4, 3]), "2 has the reduced cost 2, below the least 3 of block 1"),
        (json!({"scale": 1, "multipliers": [], "least": [4]}), "1 numbers for 2 blocks"),
        (within(0, relaxation()), "set 0 is not defined"),
    ] {
        rejected(-100, &[leaf(0, bound)], cause);
    }
}

#[test]
fn every_node_is_closed_exactly_once() {
    let split = || branch(0, json!({"variable": 0}), 1, [1, 2]);
    sound_so_far(10, &[], 0);
    sound_so_far(10, &[split(), leaf(1, too_few())], 2);
    rejected(10, &[leaf(0, relaxation()), leaf(0, relaxation())], "node 0 is not open");
    rejected(10, &[split(), leaf(0, relaxation())], "node 0 is not open");
    rejected(10, &[split(), branch(0, json!({"count": 0}), 0, [3, 4])], "node 0 is not open");
    for children in [[2, 3], [3, 3], [4, 3], [0, 3]] {
        let again = branch(1, json!({"count": 0}), 0, children);
        rejected(10, &[split(), leaf(2, by_range()), again], "branch at node 1: child");
    }
}

#[test]
fn a_cut_is_a_new_row_for_all_nodes() {
    let close = || leaf(0, bound(1, &[(1, -2), (5, 6)], [6, 0]));
    assert_eq!(check(12, &[cut(5, 2), close()]), Ok(()));
    rejected(12, &[cut(5, 1), close()], "too weak");
    rejected(12, &[cut(5, 3)], "cut of row 5: the cut is not valid");
    rejected(12, &[cut(1, 2)], "row 1 is not above row 1");
    rejected(12, &[cut(5, 2), cut(4, 2)], "row 4 is not above row 5");
}

#[test]
fn a_variable_or_a_count_is_split_into_two_half_lines() {
    let split = |on, at| branch(0, on, at, [1, 2]);
    let z0 = || json!({"variable": 0});
    assert_eq!(check(12, &[split(z0(), 1), leaf(1, too_few()), leaf(2, by_range())]), Ok(()));
    rejected(12, &[split(z0(), 2), leaf(1, too_few())], "leaf at node 1");
    rejected(12, &[split(z0(), 0), leaf(2, by_range())], "leaf at node 2");
    rejected(12, &[split(json!({"variable": 2}), 0)], "no integer variable 2");
    rejected(12, &[split(json!({"variable": 3}), 0)], "no integer variable 3");

    let two_columns = || leaf(2, bound(1, &[(0, 3)], [4, 2]));
    sound_so_far(12, &[split(json!({"count": 1}), 1), two_columns()], 1);
    rejected(12, &[split(json!({"count": 1}), 0), two_columns()], "too weak");
    rejected(12, &[split(json!({"count": 2}), 0)], "no block 2");
}

#[test]
fn a_node_with_an_empty_range_needs_no_bound() {
    let nonsense = || bound(-1, &[(9, 9)], [99, 99]);
    for (on, at) in [(json!({"variable": 0}), -1), (json!({"count": 0}), 0)] {
        let steps = [
            branch(0, on, at, [1, 2]),
            enumerate(1, 0, nonsense()),
            fix(1, &[(0, 9, 9)], nonsense()),
            leaf(1, nonsense()),
            leaf(2, nonsense()),
        ];
        rejected(100, &steps, "leaf at node 2");
    }
}

#[test]
fn a_rule_rules_out_columns_in_its_own_child() {
    let split = |column, at| branch(0, json!({"rule": column}), at, [1, 2]);
    let without_x0 = || bound(1, &[(0, 3)], [10, 0]);
    sound_so_far(12, &[split(0, 0), leaf(1, without_x0())], 2);
    sound_so_far(12, &[split(1, 0), leaf(2, without_x0())], 1);
    rejected(12, &[split(0, 0), leaf(2, without_x0())], "0 has the reduced cost 4");
    rejected(12, &[split(0, 1)], "split at 0, not at 1");
    rejected(12, &[split(2, 0)], "not in block 0");
}

#[test]
fn an_expression_is_a_row_with_one_side_below_its_branch() {
    let split =
        |node, row, at| branch(node, json!({"expression": {"row": row, "of": 1}}), at, [5, 6]);
    let low = || bound(0, &[(0, 1), (2, -2)], [0, 0]);
    let high = || bound(1, &[(1, -2), (2, 6)], [6, 0]);
    assert_eq!(check(12, &[split(0, 2, 1), leaf(5, low()), leaf(6, high())]), Ok(()));
    rejected(12, &[split(0, 2, 1), leaf(5, high())], "no lower side");
    rejected(12, &[split(0, 2, 1), leaf(6, low())], "no upper side");
    rejected(12, &[split(0, 2, 0), leaf(6, high())], "too weak");
    rejected(12, &[split(0, 2, 1), enumerate(0, 0, high())], "row 2 does not exist");
    rejected(12, &[split(0, 2, 1), cut(2, 2)], "row 2 is not above row 2");
    rejected(12, &[split(0, 1, 1)], "row 1 is not above row 1");
    let first = || branch(0, json!({"count": 1}), 0, [1, 2]);
    rejected(12, &[first(), split(1, 2, 1), leaf(2, high())], "row 2 does not exist");
    let deeper = branch(6, json!({"count": 1}), 0, [7, 8]);
    sound_so_far(12, &[split(0, 2, 1), deeper, leaf(7, high()), leaf(8, high())], 5);
}

#[test]
fn a_set_holds_the_columns_up_to_the_slack() {
    // With B = 7, the claim 14 leaves the slack 5, and x1 exceeds the least of its block by 6.
    let all = || enumerate(0, 0, bound(1, &[(0, 3)], [4, 0]));
    // Holds only without x1.
    let probe = |set, new| enumerate(0, new, within(set, bound(0, &[(1, -1)], [1, -1])));
    sound_so_far(14, &[all(), probe(0, 1)], 0);
    rejected(16, &[all(), probe(0, 1)], "enumerate set 1 at node 0: 1 has the reduced cost 0");
    // With B = 6, the claim 14 leaves the slack 6, which x1 just meets.
    let wider = || enumerate(0, 0, bound(2, &[(0, 6)], [8, -1]));
    rejected(14, &[wider(), probe(0, 1)], "1 has the reduced cost 0");
    let narrower = || enumerate(0, 1, within(0, bound(1, &[(0, 3)], [4, 0])));
    sound_so_far(14, &[wider(), narrower(), probe(1, 2)], 0);
    rejected(14, &[wider(), narrower(), probe(0, 2)], "1 has the reduced cost 0");
    rejected(14, &[all(), all()], "set 0 is not above set 0");
}

#[test]
fn a_negative_slack_gives_an_empty_set_but_still_needs_pricing() {
    let close = || leaf(0, within(0, bound(0, &[], [i64::MAX, i64::MAX])));
    assert_eq!(check(10, &[enumerate(0, 0, relaxation()), close()]), Ok(()));
    rejected(12, &[enumerate(0, 0, relaxation()), close()], "leaf at node 0: 0 has the reduced");
    rejected(100, &[enumerate(0, 0, bound(1, &[], [999, 0]))], "0 has the reduced cost 4");
}

#[test]
fn a_set_serves_only_at_and_below_its_node() {
    let split = || branch(0, json!({"variable": 0}), 1, [1, 2]);
    let close = |node| leaf(node, within(0, bound(0, &[], [1, 0])));
    assert_eq!(check(10, &[split(), enumerate(0, 0, relaxation()), close(1), close(2)]), Ok(()));
    let local = || enumerate(1, 0, too_few());
    rejected(100, &[split(), local(), close(2)], "set 0 is not defined");
    rejected(100, &[split(), local(), enumerate(0, 1, within(0, by_range()))], "not defined");
    rejected(100, &[split(), local(), close(1), enumerate(1, 1, too_few())], "neither open nor");
    // An ancestor has its own ranges, not those of its open child.
    rejected(100, &[split(), leaf(1, too_few()), enumerate(0, 0, too_few()), close(2)], "reduced");
}

#[test]
fn fix_removes_only_values_that_exceed_the_slack() {
    // The claim 12 leaves the slack 10, and the claim 14 the slack 12.
    let cap = |upper| fix(0, &[(0, 0, upper)], by_range());
    assert_eq!(check(12, &[cap(1), leaf(0, too_few())]), Ok(()));
    rejected(12, &[cap(2), leaf(0, too_few())], "too weak");
    rejected(14, &[cap(1)], "fix at node 0: the reduced cost 6 and the slack 12");
    rejected(12, &[cap(0)], "do not exclude the value 1 of variable 0");
    rejected(12, &[fix(0, &[(0, 1, 5)], by_range())], "the value 0 of variable 0");
    // A reduced cost of the wrong sign gives a large product with a value beyond the other end.
    rejected(12, &[fix(0, &[(0, 99, 99)], by_range())], "the value 98 of variable 0");

    // With the slack 3 of the claim 14, z1 can lie 1 below its upper end but not 2.
    let raise = |lower| fix(0, &[(1, lower, 3)], relaxation());
    let split = branch(0, json!({"variable": 1}), 1, [1, 2]);
    sound_so_far(14, &[raise(2), split, leaf(1, bound(0, &[], [0, 0]))], 2);
    rejected(14, &[raise(3)], "the value 2 of variable 1");
    rejected(14, &[fix(0, &[(1, 0, -99)], relaxation())], "the value -98 of variable 1");
    rejected(14, &[fix(0, &[(2, 0, 1)], relaxation())], "no integer variable 2");
    rejected(14, &[fix(0, &[(1, 2, 3)], bound(1, &[], [99, 0]))], "has the reduced cost 4");
    rejected(14, &[fix(1, &[], relaxation())], "node 1 is not open");
}

#[test]
fn a_claim_of_infeasibility_needs_the_scale_zero() {
    let split = || branch(0, json!({"variable": 0}), 1, [1, 2]);
    sound_so_far(None, &[split(), leaf(1, too_few())], 2);
    rejected(None, &[split(), leaf(2, too_few())], "too weak");
    rejected(None, &[leaf(0, relaxation())], "needs the scale 0");
}

#[test]
fn overflow_rejects() {
    let (min, max) = (i64::MIN, i64::MAX);
    rejected(0, &[branch(0, json!({"count": 0}), max, [1, 2])], "overflow");
    let split = branch(0, json!({"expression": {"row": 2, "of": max}}), 0, [1, 2]);
    rejected(min, &[split, leaf(2, bound(max, &[(2, max)], [0, 0]))], "overflow");
    // These rows always hold, and each adds about 2^126 to the slack. Wrapped, that is negative.
    let (cuts, multipliers) = ([2, 3, 4].map(|row| cut(row, min)), [2, 3, 4].map(|row| (row, max)));
    let wrapped = leaf(0, bound(0, &multipliers, [0, 0]));
    rejected(None, &[&cuts[..], &[wrapped]].concat(), "overflow");
    // The reduced cost of z0 is about 2^66, and the value is 2^63 from the end of its range.
    rejected(12, &[fix(0, &[(0, 0, min)], bound(max, &[], [0, 0]))], "overflow");
}

#[test]
fn checked_arithmetic_follows_the_precedences_and_panics_in_every_profile() {
    let (a, b) = (7i64, &-3i64);
    assert_eq!(
        checked!(-a - *b * (a - 2) / 2 % 4 << 2 >> 1),
        (-a - *b * (a - 2) / 2 % 4) << 2 >> 1
    );
    assert_eq!(checked!(product(i64::MIN, i64::MIN) - 1 + (1 << 126)), i128::MAX);
    let overflows: [fn(i64); 12] = [
        |max| _ = checked!(max + 1 - 1),
        |max| _ = checked!(0 * (-max - 2)),
        |max| _ = checked!(product(max, max) * 3),
        |max| _ = checked!((-max - 1) / -1),
        |max| _ = checked!(-(-max - 1)),
        |max| _ = checked!(max << 1),
        |max| _ = checked!(max >> 64),
        |max| checked!([max][0] += 1),
        |max| checked!([-2][0] -= max),
        |max| _ = [max, 1, -1].into_iter().total(),
        |max| _ = abs(-max - 1),
        |max| _ = cast::<u64>(-max),
    ];
    for (case, overflow) in overflows.into_iter().enumerate() {
        let panic = std::panic::catch_unwind(|| overflow(i64::MAX)).expect_err(&case.to_string());
        assert_eq!(panic.downcast_ref(), Some(&"the checker's arithmetic overflowed"));
    }
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    const DEPTH: u64 = 1000;
    let split = |level| branch(2 * level, json!({"count": 0}), 0, [2 * level + 1, 2 * level + 2]);
    let mut steps: Vec<_> = (0..DEPTH).map(split).collect();
    let deep = move || {
        sound_so_far(10, &steps, 1);
        steps.extend((0..DEPTH).map(|level| leaf(2 * level + 1, too_few())));
        steps.push(leaf(2 * DEPTH, relaxation()));
        assert_eq!(check(10, &steps), Ok(()));
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(deep).unwrap().join().unwrap();
}
