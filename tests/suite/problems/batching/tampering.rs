//! A sound certificate from the solver, altered in each way that matters.

use crate::sandbox::{Sandbox, assert_contains};
use serde_json::{Value, json};

struct Case {
    sandbox: Sandbox,
    lines: Vec<Value>,
}

impl Case {
    /// A stored proof that has branches on pairs, rank-1 cuts and enumerated columns.
    fn new() -> Self {
        let lines = include_str!("rich-proof.jsonl").lines().map(|line| line.parse().unwrap());
        Self { sandbox: Sandbox::generated("muter-oencan --orders 26"), lines: lines.collect() }
    }

    fn position(&self, step: &str) -> usize {
        self.lines.iter().position(|line| line.get(step).is_some()).unwrap()
    }

    fn check(&self, status: i32, change: impl FnOnce(&mut Vec<Value>)) -> Value {
        let mut lines = self.lines.clone();
        change(&mut lines);
        self.sandbox.write("c", String::from_iter(lines.iter().map(|line| format!("{line}\n"))));
        let [alone, shared] = [1, 3].map(|threads| {
            let line = format!("check i c --json --threads {threads}");
            self.sandbox.run(&line, status).0.parse::<Value>().unwrap()
        });
        assert_eq!(alone["error"], shared["error"]);
        shared
    }

    /// Asserts that the altered certificate is rejected, with all the words in the message.
    #[track_caller]
    fn rejects(&self, words: &[&str], change: impl FnOnce(&mut Vec<Value>)) {
        let verdict = self.check(1, change);
        assert_eq!((&verdict["valid"], &verdict["lower_bound"]), (&json!(false), &Value::Null));
        assert_contains(verdict["error"].as_str().unwrap(), words);
    }
}

fn scale(value: &mut Value, factor: i64) {
    *value = json!(value.as_i64().unwrap() * factor);
}

#[test]
fn every_alteration_is_rejected_at_its_step() {
    let case = Case::new();
    assert_eq!(case.check(0, |_| {})["valid"], true);

    // A multiplier: too high for the pricing problem, or too low for the bound.
    let (leaf, listing) = (case.position("leaf"), case.position("enumerate"));
    let leaf_step = format!("line {}, leaf at node {}", leaf + 1, case.lines[leaf]["leaf"]["node"]);
    let multipliers = |line: &mut Value, factor| {
        let pairs = line["bound"]["multipliers"].as_array_mut().unwrap();
        pairs
            .iter_mut()
            .filter(|pair| pair[0].as_u64() < Some(26))
            .for_each(|pair| scale(&mut pair[1], factor));
    };
    case.rejects(&[&leaf_step], |lines| multipliers(&mut lines[leaf]["leaf"], 0));
    case.rejects(&[&format!("line {}, enumerate", listing + 1), "reduced cost"], |lines| {
        multipliers(&mut lines[listing]["enumerate"], 2);
    });
    case.rejects(&["enumerate", "reduced cost"], |lines| {
        lines[listing]["enumerate"]["bound"]["least"] = json!([1 << 30])
    });

    // A cut: not of its family, another one of its family, or missing.
    let rank_one = |line: &Value| line.pointer("/cut/inequality/rank1").is_some();
    let cut = case.lines.iter().position(rank_one).unwrap();
    case.rejects(&[&format!("line {}, cut of row", cut + 1)], |lines| {
        lines[cut]["cut"]["inequality"]["rank1"]["numerators"][0] = json!(99);
    });
    case.rejects(&["reduced cost"], |lines| {
        for line in lines.iter_mut().filter(|line| rank_one(line)) {
            line["cut"]["inequality"]["rank1"]["denominator"] = json!(99);
        }
    });
    case.rejects(&[&format!("row {}", case.lines[cut]["cut"]["row"])], |lines| {
        drop(lines.remove(cut))
    });

    // The tree: a missing child, a missing branch, no proof at all.
    let last = case.lines.iter().rposition(|line| line.get("leaf").is_some()).unwrap();
    let open = format!("node {} is still open", case.lines[last]["leaf"]["node"]);
    case.rejects(&["end of proof", &open], |lines| drop(lines.remove(last)));
    case.rejects(&["node", "open"], |lines| drop(lines.remove(case.position("branch"))));
    case.rejects(&["end of proof", "node 0"], |lines| lines.truncate(2));

    // The claim.
    case.rejects(&["line 1, header"], |lines| lines[0]["lower_bound"] = json!(1_000_000));
    case.rejects(&["line 1, header"], |lines| lines[0]["lower_bound"] = Value::Null);
    case.rejects(&["line 2, solution"], |lines| {
        (lines[0]["lower_bound"], lines[0]["upper_bound"]) = (json!(100), json!(100));
    });
    case.rejects(&["leaf at node"], |lines| {
        let lower = lines[0]["lower_bound"].as_f64().unwrap().ceil() + 5.0;
        (lines[0]["lower_bound"], lines[0]["upper_bound"]) = (json!(lower), Value::Null);
        lines[1]["solution"] = Value::Null;
    });

    // The solution.
    for (pointer, value) in [
        ("orders/0", json!(25)),
        ("weight", json!(1)),
        ("route/length", json!(1)),
        ("route/walk/1/0", json!(0.1)),
    ] {
        case.rejects(&["line 2, solution"], |lines| {
            *lines[1].pointer_mut(&format!("/solution/batches/0/{pointer}")).unwrap() = value;
        });
    }
    case.rejects(&["line 2, solution"], |lines| {
        drop(lines[1]["solution"]["batches"].as_array_mut().unwrap().pop())
    });

    // The instance, and how it is read.
    case.rejects(&["line 1, header", "digest"], |lines| {
        lines[0]["options"] = json!({"capacity": 30})
    });
    let text = case.sandbox.read("i");
    case.sandbox.write("i", text.replace('\n', "\r\n"));
    assert_eq!(case.check(0, |_| {})["valid"], true);
    case.sandbox.write("i", text.replace("AISLE_TO_AISLE : 2.4", "AISLE_TO_AISLE : 2.5"));
    case.rejects(&["line 1, header", "digest"], |_| {});
}
