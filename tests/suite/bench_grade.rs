//! `bench --grade`, as a user runs it.

use crate::sandbox::Sandbox;

const LINE: &str = "bench set --grade solutions --out out";

fn prepared(instances: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for name in instances {
        sandbox.generate("henn-waescher --orders 12", &format!("set/{name}.txt"));
    }
    std::fs::create_dir_all(sandbox.path("solutions/more")).unwrap();
    sandbox
}

#[test]
fn each_instance_gets_a_row_of_one_table() {
    let sandbox = prepared(&["a", "b", "c", "more/d", "more/e"]);
    let optimum = sandbox.json("solve set/a.txt -o solutions/a.json")["upper_bound"].to_string();
    sandbox.run("solve set/a.txt -o solutions/more/d.txt.json", 0);
    sandbox.run("solve set/a.txt --capacity 900 -o solutions/e.json", 0);
    sandbox.write("solutions/c.json", "{");

    let (table, _) = sandbox.run(LINE, 1);
    assert_eq!(table, sandbox.read("out/grades.csv"));
    let rows = [
        format!("set,a.txt,,a.json,feasible,{optimum},{optimum},0,true,"),
        "set,b.txt,,,missing,".to_owned(),
        "set,c.txt,,c.json,error,".to_owned(),
        format!("set,more/d.txt,,more/d.txt.json,feasible,{optimum},"),
        "set,more/e.txt,,e.json,infeasible,".to_owned(),
    ];
    assert_eq!(table.lines().count(), 1 + rows.len());
    assert!(table.lines().skip(1).zip(&rows).all(|(line, row)| line.starts_with(row)), "{table}");
    assert!(sandbox.run(LINE, 1).1.contains("4 of 4 runs were done already"));
}

#[test]
fn ambiguous_solutions_are_refused_before_any_run() {
    let sandbox = prepared(&["a", "more/a"]);
    sandbox.write("solutions/a.json", "");
    sandbox.refuses(LINE, "a.json could solve both");
    sandbox.write("solutions/a.csv", "");
    sandbox.refuses(LINE, "both a.csv and a.json could solve a.txt");
    assert!(!sandbox.path("out").exists());
}
