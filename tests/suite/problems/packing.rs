//! The five kinds of bin packing.

use super::Runs;
use crate::resume::assert_resumes;
use crate::sandbox::{Sandbox, assert_contains};
use crate::saved_files::{ITEMS, assert_costs, assert_refused};

pub const RUNS: Runs = Runs {
    samples: &[
        ("packing-classic.json", ""),
        ("packing-groups.json", ""),
        ("packing-concave.json", ""),
        ("packing-setups.json", ""),
        ("packing-lateness.json", ""),
    ],
    hard: &[
        ("triplets --bins 1000", ""),
        ("conflicts --items 1000 --rule random --density 0.9", ""),
        ("concave --items 2000 --curve square-root --capacity 10000 --max-weight 3000", ""),
        ("due-dates --items 3000 --capacity 1000 --min-weight 200 --max-weight 450", "--trade-off"),
    ],
    short: &[(
        "setups --items 60 --classes 8 --item-weights heavy --setup-costs",
        "--node-limit 30",
    )],
};

#[test]
fn the_plan_and_the_plot_are_written_beside_the_result() {
    let sandbox = Sandbox::holding(ITEMS.replace("thé", "=1+1").replace(": 2,", r#": "<b>","#));
    assert_eq!(sandbox.json("solve i -o plan.csv --plot bins.svg")["upper_bound"], 2);
    assert!(sandbox.read("plan.csv").contains(",'=1+1,"));
    assert_eq!(sandbox.json("grade i plan.csv")["objective"], 2);
    let picture = sandbox.read("bins.svg");
    let document = roxmltree::Document::parse(&picture).unwrap();
    let texts = String::from_iter(document.descendants().filter_map(|node| node.text()));
    assert_contains(&texts, &["<b>", "optimal, cost 2, lower bound 2"]);
}

#[test]
fn a_run_resumes() {
    assert_resumes(&Sandbox::generated("concave --items 40 --curve square-root --seed 0"), "");
    let recipe = "setups --items 30 --setup-costs --classes 6 --item-weights heavy --seed 1";
    assert_resumes(&Sandbox::generated(recipe), "");
}

#[test]
fn bins_break_groups_setups_and_counts() {
    let parts = ["items web and web are of one group", "item cache is missing"];
    Sandbox::of_sample("packing-groups.json").violations("web*2 primary replica", "", &parts);
    let parts = ["line 1: the load", "item milk occurs 8 times instead of 4"];
    Sandbox::of_sample("packing-setups.json").violations("2x: milk*4 glasses", "", &parts);
    let sandbox = Sandbox::holding("3 10\n1 2 3\n2 2\n3 2\n");
    let found = sandbox.violations("1 2 3", "--format conflicts", &[]);
    assert_eq!(found, ["line 1: items 1 and 3 are in conflict"]);
}

#[test]
fn a_solution_is_read_or_refused_however_it_is_saved() {
    assert_costs(ITEMS, "# bin,item,bin\n1.0 2\nthé\n", 2.0);
    assert_costs(ITEMS, "[[1.0, 2],\n[\"thé\"]]\n", 2.0);
    assert_costs(ITEMS, "My plan\n\nItem; BIN; Count\n1.0; 1; 1,0\n2; 1.0; 1\n \nthé; 2; 1\n", 2.0);
    assert_refused(ITEMS, "1 2\n\nthé*1.5\n", "s:3: `1.5` is not a whole number");
    assert_refused(ITEMS, "[[1, 2],\n[null]]\n", "s:2: expected an identifier");
    assert_refused(ITEMS, "bin,item,count\n1,1,n/a\n", "s:2: column count: `n/a` is not a number");
    assert_refused(ITEMS, "bin,item\n1,1\n,2\n", "s:3: column bin is empty");
}
