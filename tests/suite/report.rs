//! `report`, as a user runs it.

use std::collections::BTreeMap;

use crate::sandbox::{Sandbox, assert_contains, sample, texts};
use serde_json::Value;

/// An instance `set/a.txt`, and its optimum.
fn prepared() -> (Sandbox, f64) {
    let sandbox = Sandbox::new();
    sandbox.generate("henn-waescher --orders 20", "set/a.txt");
    let optimum = sandbox.json("solve set/a.txt")["upper_bound"].as_f64().unwrap();
    (sandbox, optimum)
}

fn column(sandbox: &Sandbox, file: &str, name: &str) -> Vec<String> {
    let rows = csv::Reader::from_path(sandbox.path(file)).unwrap().into_deserialize();
    rows.map(|row: Result<BTreeMap<String, String>, _>| row.unwrap()[name].clone()).collect()
}

#[test]
fn only_an_accepted_certificate_closes_or_improves() {
    let (sandbox, optimum) = prepared();
    let rows = format!(
        "a.txt,,1,99999,open\na.txt,--time-limit 0,,99999,weak\na.txt,,,1,wrong\n\
         a.txt,,{optimum},{optimum},known\na.txt,,,,unknown\na.txt,--time-limit 0,{},{optimum},strong\n",
        optimum - 0.5
    );
    sandbox.write("set/m.csv", format!("instance,options,lower,upper,source\n{rows}"));
    sandbox.run("bench set/m.csv --out out", 1);
    sandbox.run("report out", 0);
    assert_eq!(
        column(&sandbox, "out/findings.csv", "finding"),
        ["contradicted", "closed", "improved"]
    );
    assert_eq!(column(&sandbox, "out/findings.csv", "source"), ["wrong", "open", "weak"]);
    assert_eq!(column(&sandbox, "out/summary.csv", "solved"), ["4"]);
    assert_eq!(column(&sandbox, "out/bounds.csv", "improves"), ["both", "upper", "", "", "", ""]);

    for (row, key, value) in [(1, "valid", Value::from(false)), (2, "upper_bound", 7.into())] {
        let file = format!("out/set-m/000{row}-a.json");
        let mut record = sandbox.read_json(&file);
        record["check"][key] = value;
        sandbox.write(&file, record.to_string());
    }
    sandbox.run("report out", 0);
    assert_eq!(column(&sandbox, "out/findings.csv", "finding"), ["contradicted"]);
    assert_eq!(column(&sandbox, "out/summary.csv", "solved"), ["3"]);
    assert_eq!(
        column(&sandbox, "out/bounds.csv", "source"),
        ["wrong", "known", "unknown", "strong"]
    );
}

#[test]
fn a_run_under_another_policy_is_not_compared_with_the_known_bounds() {
    let (sandbox, _) = prepared();
    sandbox.write("set/m.csv", "instance,upper\na.txt,99999\n");
    let configurations = "--config same --config 'other=--policy midpoint'";
    sandbox.run(&format!("bench set/m.csv --policy return {configurations} --out out"), 0);
    sandbox.run("report out", 0);
    assert_eq!(column(&sandbox, "out/findings.csv", "configuration"), ["same"]);
}

#[test]
fn names_stay_text_in_every_format() {
    let (sandbox, _) = prepared();
    let instance = "=1+1 <img src=x>|$_.txt";
    std::fs::rename(sandbox.path("set/a.txt"), sandbox.path(&format!("set/{instance}"))).unwrap();
    sandbox.write("set/m.csv", format!("instance,lower\n{instance},1\n"));
    sandbox.run(r"bench set/m.csv --out out --config '@<script>\input{x}&%[a](b)'", 0);
    sandbox.run("report out --out report", 0);

    for file in ["report.html", "profile.svg", "solved.svg"] {
        let text = sandbox.read(&format!("report/{file}"));
        assert_contains(&text, &[r"@&#60;script&#62;\input{x}&#38;%"]);
        assert!(["<script", "<img", "href", "url("].iter().all(|markup| !text.contains(markup)));
    }
    let markdown = sandbox.read("report/report.md");
    assert_contains(&markdown, &[r"| \@\<script\>\\input{x}\&%\[a\](b) |"]);
    assert_contains(&markdown, &[r"| =1+1 \<img src=x\>\|\$\_.txt |"]);
    let latex = sandbox.read("report/report.tex");
    assert_contains(&latex, &[r"\textbackslash{}input\{x\}\&\%{[}a{]}"]);
    assert!(latex.contains(r"\textbar{}\$\_.txt") && !latex.contains(r"\input"), "{latex}");
    for file in ["report/runs.csv", "report/findings.csv"] {
        assert_eq!(column(&sandbox, file, "instance"), [format!("'{instance}")]);
        assert!(column(&sandbox, file, "configuration")[0].starts_with("'@"));
    }
}

#[test]
fn shards_are_merged_and_repeats_are_compared() {
    let (sandbox, _) = prepared();
    sandbox.write("set/m.csv", "instance,options\na.txt,\na.txt,--policy return\n");
    for (out, shard) in [("one", "1/2"), ("two", "2/2"), ("all", "1/1")] {
        sandbox.run(&format!("bench set/m.csv --shard {shard} --out {out}"), 0);
    }
    let summary = |arguments: &str, name| {
        sandbox.run(&format!("report {arguments} --out report"), 0);
        column(&sandbox, "report/summary.csv", name)
    };
    assert_eq!(summary("one", "not_run"), ["1"]);
    assert_eq!(summary("one two", "solved"), ["2"]);
    assert_eq!(summary("one all", "configuration"), ["one", "all"]);
    assert_eq!(summary("all --group-by options", "group"), ["", "'--policy return"]);

    sandbox.run("bench set/m.csv --shard 1/2 --seed 5 --out all", 0);
    assert_eq!(summary("all", "not_run"), ["1"], "the record of other settings must not count");
    sandbox.refuses("report set", "not a folder that `bench --out` wrote");
}

#[test]
fn stored_folders_of_both_layouts_open() {
    let sandbox = Sandbox::new();
    for (folder, configurations) in
        [("bench", &["default"][..]), ("study", &["optimal", "no reversal"])]
    {
        let output = sandbox.command("report --out report").arg(sample(folder)).output();
        texts(output.unwrap(), 0);
        assert_eq!(column(&sandbox, "report/runs.csv", "configuration"), configurations);
        assert_eq!(column(&sandbox, "report/runs.csv", "upper_bound")[0], "194");
        assert_eq!(
            column(&sandbox, "report/summary.csv", "solved"),
            vec!["1"; configurations.len()]
        );
    }
}
