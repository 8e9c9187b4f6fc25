//! `solve`, `check` and `generate`, as a user runs them.

mod common;

use common::{Sandbox, texts};
use serde_json::Value;

const EASY: &str = "generate henn-waescher --orders 15 --capacity 45 -o easy.txt";
/// Far beyond what any run here can close.
const HARD: &str = "generate muter-oencan --orders 300 --capacity 72 -o hard.txt";

#[test]
fn a_generated_instance_is_solved_stored_and_checked() {
    let sandbox = Sandbox::new();
    sandbox.run(EASY, 0);
    let result = sandbox.json(
        "solve easy.txt --policy s-shape --seed 4 --certificate proof.jsonl.gz -o result.json",
    );
    assert_eq!(result, sandbox.read("result.json").parse::<Value>().unwrap());
    for (key, value) in [("problem", "order-batching"), ("status", "optimal"), ("stop", "finished")]
    {
        assert_eq!(result[key], value);
    }
    assert_eq!((&result["format_version"], &result["certified"]), (&1.into(), &true.into()));
    assert_eq!(
        (&result["instance"]["policy"], &result["settings"]["seed"]),
        (&"s-shape".into(), &4.into())
    );
    assert_eq!(std::fs::read(sandbox.path("proof.jsonl.gz")).unwrap()[..2], [0x1f, 0x8b]);
    sandbox.assert_proves("easy.txt", "proof.jsonl.gz", &result);
}

#[test]
fn results_go_to_standard_output_and_progress_to_standard_error() {
    let sandbox = Sandbox::new();
    sandbox.run(EASY, 0);
    let (result, progress) = sandbox.run("solve easy.txt", 0);
    assert!(result.contains("batch 1 ") && result.contains("status       optimal"), "{result}");
    let rows: Vec<Vec<&str>> =
        progress.lines().map(|row| row.split_whitespace().collect()).collect();
    assert_eq!(rows[0], ["seconds", "nodes", "open", "lower", "upper", "gap"]);
    assert!(rows[1].len() == 6 && rows[1][5].ends_with('%'));
    assert_eq!(sandbox.run("solve easy.txt -q", 0).1, "");
}

#[test]
fn a_route_comes_with_its_walk() {
    let sandbox = Sandbox::new();
    sandbox.write("picks.txt", &sandbox.run("generate pick-list --blocks 5 --picks 40", 0).0);
    let result = sandbox.json("solve picks.txt --certificate proof.jsonl");
    let route = &result["solution"]["route"];
    assert_eq!(
        (&route["length"], &route["walk"][0]),
        (&result["upper_bound"], &result["instance"]["geometry"]["depot"])
    );
    assert_eq!(route["picks"].as_array().unwrap().len(), 40);
    sandbox.assert_proves("picks.txt", "proof.jsonl", &result);
}

#[test]
fn an_order_above_the_capacity_is_named_and_proven_infeasible() {
    let sandbox = Sandbox::new();
    sandbox.run(EASY, 0);
    let result = sandbox.json("solve easy.txt --capacity 4 --certificate proof.jsonl");
    assert_eq!((&result["status"], &result["solution"]), (&"infeasible".into(), &Value::Null));
    assert!(result["reason"].as_str().unwrap().starts_with("order 0 weighs "));
    sandbox.assert_proves("easy.txt", "proof.jsonl", &result);
}

#[test]
fn each_limit_is_named_and_leaves_a_solution_and_a_certificate() {
    let sandbox = Sandbox::new();
    sandbox.run(HARD, 0);
    sandbox.run("generate muter-oencan --orders 30 -o small.txt", 0);
    for (file, flags, stop) in [
        ("hard.txt", "--time-limit 0", "time-limit"),
        ("hard.txt", "--time-limit 0.5", "time-limit"),
        ("hard.txt", "--memory-limit 1M", "memory-limit"),
        ("small.txt", "--gap 0.5", "gap"),
        ("small.txt", "--cuts none --node-limit 2", "node-limit"),
        ("small.txt", "--cuts none --root-only", "root-only"),
    ] {
        let result = sandbox.json(&format!("solve {file} {flags} --certificate proof.jsonl"));
        assert_eq!((&result["status"], &result["stop"]), (&"feasible".into(), &stop.into()));
        sandbox.assert_proves(file, "proof.jsonl", &result);
    }
}

#[test]
fn a_repeat_writes_the_same_certificate() {
    let sandbox = Sandbox::new();
    sandbox.run("generate muter-oencan --orders 30 -o orders.txt", 0);
    for name in ["first", "second"] {
        sandbox
            .run(&format!("solve orders.txt --cuts none --node-limit 25 --certificate {name}"), 0);
    }
    assert!(sandbox.read("first").contains("branch"));
    assert_eq!(sandbox.read("first"), sandbox.read("second"));
}

#[test]
fn bad_input_and_usage_give_status_2_and_the_cause() {
    let sandbox = Sandbox::new();
    sandbox.run(EASY, 0);
    sandbox.run(HARD, 0);
    let text = sandbox.read("easy.txt");
    let line = 1 + text.lines().position(|line| line.starts_with("NUM_CELLS")).unwrap();
    sandbox.write("bad.txt", &text.replace("NUM_CELLS : 45", "NUM_CELLS : many"));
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
        ("check easy.txt missing.jsonl", "missing.jsonl"),
        ("generate pick-list --blocks 7", "7 blocks"),
    ] {
        let (output, message) = sandbox.run(command, 2);
        assert!(output.is_empty() && message.contains(cause), "{command}: {message}");
    }
    assert_eq!(sandbox.read("easy.txt"), text);
}

#[test]
fn scattered_storage_says_what_to_take_where_and_all_methods_agree() {
    let sandbox = Sandbox::new();
    sandbox.run(
        "generate scattered --articles 12 --scattering 6/1/1 --demand general -o picks.txt",
        0,
    );
    let result = sandbox.json("solve picks.txt --certificate proof.jsonl");
    assert_eq!(
        (&result["problem"], &result["status"]),
        (&"scattered-routing".into(), &"optimal".into())
    );
    let take = &result["solution"]["picking"]["takes"][0];
    assert!(["article", "aisle", "cell", "quantity"].iter().all(|key| take[key].is_u64()));
    sandbox.assert_proves("picks.txt", "proof.jsonl", &result);

    let benders = sandbox.json("solve picks.txt --method benders --certificate proof.jsonl");
    assert!(benders["statistics"]["optimality_cuts"].as_u64() > Some(0));
    sandbox.assert_proves("picks.txt", "proof.jsonl", &result);
    let mip = sandbox.json("solve picks.txt --method mip");
    assert_eq!((&mip["lower_bound"], &mip["certified"]), (&result["upper_bound"], &false.into()));
}

#[test]
fn a_demand_above_the_supply_is_named_and_proven_infeasible() {
    let sandbox = Sandbox::new();
    let text = sandbox.run("generate scattered", 0).0;
    sandbox.write("picks.txt", &text.replace("ID 7 QUANTITY 1\n", "ID 7 QUANTITY 99\n"));
    let result = sandbox.json("solve picks.txt --certificate proof.jsonl");
    assert!(result["reason"].as_str().unwrap().starts_with("the demand for article 7 is 99"));
    sandbox.assert_proves("picks.txt", "proof.jsonl", &result);
}

#[test]
fn a_network_is_converted_and_methods_that_do_not_apply_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.run(EASY, 0);
    sandbox.run("generate network --nodes 6 -o network.txt", 0);
    sandbox.run("convert network.txt -o network.mps", 0);
    assert_eq!(sandbox.read("network.mps").matches(" UP bound open").count(), 12);
    for (command, cause) in [
        ("convert easy.txt -o easy.mps", "order-batching has no compact model"),
        ("convert network.txt -o network.lp", "must end in .json or .mps"),
        ("solve easy.txt --method benders", "order-batching has no method benders"),
        ("solve network.txt --method flow", "it has: auto, benders, mip"),
        ("solve network.txt --benders-cut direct", "no direct Benders cuts"),
        ("solve network.txt --method mip --certificate proof.jsonl", "gives no certificate"),
    ] {
        assert!(sandbox.run(command, 2).1.contains(cause), "{command}");
    }
    sandbox.run("solve network.txt --lp clp", if cfg!(feature = "cbc") { 0 } else { 2 });
}

#[test]
fn a_limit_also_ends_a_first_solution_that_would_take_minutes() {
    let sandbox = Sandbox::new();
    sandbox.run("generate network --nodes 30000 -o network.txt", 0);
    let result = sandbox.json("solve network.txt --time-limit 0 --certificate proof.jsonl");
    assert_eq!((&result["status"], &result["stop"]), (&"unknown".into(), &"time-limit".into()));
    sandbox.assert_proves("network.txt", "proof.jsonl", &result);
}

#[test]
fn storage_assignment_converts_to_json_and_keeps_its_certificate() {
    let sandbox = Sandbox::new();
    sandbox.run("generate silva --orders 6 -o silva.txt", 0);
    sandbox.run("convert silva.txt --policy midpoint -o silva.json", 0);
    let result = sandbox.json("solve silva.json --certificate proof.jsonl");
    assert_eq!(
        (&result["status"], &result["instance"]["policy"]),
        (&"optimal".into(), &"midpoint".into())
    );
    sandbox.assert_proves("silva.json", "proof.jsonl", &result);
    let same = sandbox.json("solve silva.txt --policy midpoint --cuts sl");
    assert_eq!(
        (&same["upper_bound"], &same["instance"]["sha256"]),
        (&result["upper_bound"], &result["instance"]["sha256"])
    );
    assert!(sandbox.run("solve silva.txt --method subsets", 2).1.contains("needs return routing"));

    sandbox.run("generate guo -o guo.txt", 0);
    assert_eq!(
        sandbox.json("solve guo.txt")["upper_bound"],
        sandbox.json("solve guo.txt --method mip")["upper_bound"]
    );
    assert!(sandbox.run("solve guo.txt", 0).0.contains("article 1 "));
}

#[test]
fn deadlines_give_timetables_or_a_proof_that_there_are_none() {
    let sandbox = Sandbox::new();
    for (tightness, status) in [("1", "optimal"), ("0.3", "infeasible")] {
        sandbox.run(&format!("generate van-gils --orders 20 --capacity 6 --pickers 2 --tightness {tightness} -o due.txt"), 0);
        let result = sandbox.json("solve due.txt --certificate proof.jsonl");
        assert_eq!(
            (&result["problem"], &result["status"]),
            (&"deadline-batching".into(), &status.into())
        );
        assert_eq!(result["solution"]["timetables"].is_array(), result["reason"].is_null());
        sandbox.assert_proves("due.txt", "proof.jsonl", &result);
    }
}

#[test]
fn a_certificate_finds_the_layout_file_from_any_folder() {
    let sandbox = Sandbox::new();
    for folder in ["orders", "layouts"] {
        std::fs::create_dir(sandbox.path(folder)).unwrap();
    }
    let settings = "no_aisles_: 2\nno_cells__: 5\ncell_lengt: 1\ncell_width: 1.5\naisle_widt: 2\ndis_ais_wa: 1\nno_orders_: 2\nm_no_a_p_b: 2\n";
    sandbox.write("layouts/small.txt", settings);
    let order = |number, side| {
        format!("Order {number}\tnumber of articles 1\n0\tAisle {side}\tLocation 2\n")
    };
    sandbox.write("orders/two.txt", &(order(0, 0) + &order(1, 3)));
    let result =
        sandbox.json("solve orders/two.txt --layout layouts/small.txt --certificate proof.jsonl");
    assert_eq!(result["upper_bound"], 23);
    let mut check = sandbox.command("check ../orders/two.txt ../proof.jsonl");
    texts(check.current_dir(sandbox.path("layouts")).output().unwrap(), 0);
}

#[test]
fn a_bound_that_accounts_for_travel_comes_where_pricing_cannot_finish() {
    let sandbox = Sandbox::new();
    sandbox.run("generate muter-oencan --orders 150 --capacity 72 -o large.txt", 0);
    let opening = sandbox.json("solve large.txt --time-limit 0")["gap"].as_f64().unwrap();
    let result =
        sandbox.json(&format!("solve large.txt --gap {} --certificate proof.jsonl", opening / 2.0));
    assert_eq!((&result["stop"], &result["statistics"]["lp_solves"]), (&"gap".into(), &0.into()));
    sandbox.assert_proves("large.txt", "proof.jsonl", &result);
}

#[test]
fn the_plan_and_the_plot_are_written_beside_the_result() {
    let sandbox = Sandbox::new();
    let items = r#"[{"id": "=1+1", "weight": 6}, {"id": "<b>", "weight": 5}]"#;
    sandbox.write(
        "i.json",
        &format!(
            r#"{{"format_version": 1, "problem": "bin-packing", "capacity": 10, "items": {items}}}"#
        ),
    );
    assert_eq!(sandbox.json("solve i.json -o plan.csv --plot bins.svg")["upper_bound"], 2);
    assert!(sandbox.read("plan.csv").contains(",'=1+1,"));
    assert_eq!(sandbox.json("grade i.json plan.csv")["objective"], 2);
    let picture = sandbox.read("bins.svg");
    let texts = roxmltree::Document::parse(&picture)
        .unwrap()
        .descendants()
        .filter_map(|node| node.text().map(String::from))
        .collect::<String>();
    assert!(texts.contains("<b>") && texts.contains("optimal, cost 2, lower bound 2"));
    assert!(sandbox.run("solve i.json --plot bins.png", 2).1.contains(".svg"));
}
