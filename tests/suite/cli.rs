//! `solve`, `check` and `generate`, as a user runs them.

use serde_json::json;

use crate::sandbox::{Sandbox, assert_contains, assert_has, texts};

pub const EASY: &str = "henn-waescher --orders 15 --capacity 45";
/// Far beyond what any run here can close.
const HARD: &str = "muter-oencan --orders 300 --capacity 72";

#[test]
fn a_generated_instance_is_solved_stored_and_checked() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("generate {EASY} -o i"), 0);
    let result = sandbox.json("solve i --policy s-shape --seed 4 --certificate c.gz -o r.json");
    assert_eq!(result, sandbox.read_json("r.json"));
    let expected = json!({
        "format_version": 1, "problem": "order-batching", "status": "optimal", "stop": "finished",
        "certified": true, "instance": {"policy": "s-shape"}, "settings": {"seed": 4},
    });
    assert_has(&result, &expected);
    assert_eq!(std::fs::read(sandbox.path("c.gz")).unwrap()[..2], [0x1f, 0x8b]);
    sandbox.assert_proves("i", "c.gz", &result);
}

#[test]
fn results_go_to_standard_output_and_progress_to_standard_error() {
    let sandbox = Sandbox::generated(EASY);
    let (result, progress) = sandbox.run("solve i", 0);
    assert_contains(&result, &["batch 1 ", "status       optimal"]);
    let rows = Vec::from_iter(progress.lines().map(|row| Vec::from_iter(row.split_whitespace())));
    assert_eq!(rows[0], ["seconds", "nodes", "open", "lower", "upper", "gap"]);
    assert!(rows[1].len() == 6 && rows[1][5].ends_with('%'));
    assert_eq!(sandbox.run("solve i -q", 0).1, "");
}

#[test]
fn each_limit_is_named_and_leaves_a_solution_and_a_certificate() {
    let [hard, small] = [HARD, "muter-oencan --orders 30"].map(Sandbox::generated);
    for (sandbox, flags, stop) in [
        (&hard, "--time-limit 0", "time-limit"),
        (&hard, "--time-limit 0.5", "time-limit"),
        (&hard, "--memory-limit 1M", "memory-limit"),
        (&small, "--gap 0.5", "gap"),
        (&small, "--cuts none --node-limit 2", "node-limit"),
        (&small, "--cuts none --root-only", "root-only"),
    ] {
        assert_has(&sandbox.proven(flags), &json!({"status": "feasible", "stop": stop}));
    }
}

#[test]
fn a_repeat_writes_the_same_certificate() {
    let sandbox = Sandbox::generated("muter-oencan --orders 30");
    for name in ["first", "second"] {
        sandbox.run(&format!("solve i --cuts none --node-limit 25 --certificate {name}"), 0);
    }
    assert!(sandbox.read("first").contains("branch"));
    assert_eq!(sandbox.read("first"), sandbox.read("second"));
}

#[test]
fn bad_input_and_usage_give_status_2_and_the_cause() {
    let sandbox = Sandbox::new();
    sandbox.generate(EASY, "easy.txt");
    sandbox.generate(HARD, "hard.txt");
    let text = sandbox.read("easy.txt");
    let line = 1 + text.lines().position(|line| line.starts_with("NUM_CELLS")).unwrap();
    sandbox.write("bad.txt", text.replace("NUM_CELLS : 45", "NUM_CELLS : many"));
    for (command, cause) in [
        ("solve missing.txt", "missing.txt: "),
        ("solve bad.txt", &format!("bad.txt:{line}: ")),
        ("solve easy.txt --policy zigzag", "largest-gap"),
        ("solve easy.txt --policy return --blocks 2", "one block"),
        ("solve easy.txt --cuts gomory", "rank1"),
        ("solve easy.txt --time-limit soon", "seconds"),
        ("solve easy.txt -o ./easy.txt", "overwrite"),
        ("solve hard.txt --certificate nowhere/proof.jsonl", "nowhere/proof.jsonl: cannot write"),
        ("solve hard.txt -o nowhere/result.json", "nowhere/result.json: cannot write"),
        ("solve easy.txt --method benders", "order-batching has no method benders"),
        ("solve easy.txt --plot plan.png", ".svg"),
        ("convert easy.txt -o easy.mps", "order-batching has no compact model"),
        ("check easy.txt missing.jsonl", "missing.jsonl"),
        ("generate pick-list --blocks 7", "7 blocks"),
    ] {
        sandbox.refuses(command, cause);
    }
    assert_eq!(sandbox.read("easy.txt"), text);
}

#[test]
fn a_certificate_finds_the_layout_file_from_any_folder() {
    let sandbox = Sandbox::new();
    let settings = "no_aisles_: 2\nno_cells__: 5\ncell_lengt: 1\ncell_width: 1.5\naisle_widt: 2\ndis_ais_wa: 1\nno_orders_: 2\nm_no_a_p_b: 2\n";
    sandbox.write("layouts/small.txt", settings);
    let order = |number, side| {
        format!("Order {number}\tnumber of articles 1\n0\tAisle {side}\tLocation 2\n")
    };
    sandbox.write("orders/two.txt", order(0, 0) + &order(1, 3));
    let result =
        sandbox.json("solve orders/two.txt --layout layouts/small.txt --certificate proof.jsonl");
    assert_eq!(result["upper_bound"], 23);
    let mut check = sandbox.command("check ../orders/two.txt ../proof.jsonl");
    texts(check.current_dir(sandbox.path("layouts")).output().unwrap(), 0);
}
