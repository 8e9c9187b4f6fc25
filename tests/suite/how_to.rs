//! The commands of the how-to pages work as they are written, and do what the pages say.

use std::path::Path;
use std::process::Command;

use crate::sandbox::{Sandbox, assert_contains, binary, texts};

/// Each page, with parts of what its commands print and the files that they leave.
const PAGES: [(&str, &[&str], &[&str]); 7] = [
    ("cluster", &["in an array of 4", "6 done, 0 pending, 0 failed"], &["tables/report.html"]),
    ("heuristic", &["gap          55.305%", "feasible,991.6,443.2"], &["graded/grades.csv"]),
    ("library", &["-F _pickproof pickproof"], &["result.json"]),
    ("paper", &["closed,", "the optimum is 722.8"], &["tables/report.tex", "tables/profile.svg"]),
    ("plots", &["657.6", "4 bins at lateness 3"], &["batches.svg", "route.svg", "periods.svg"]),
    ("resume", &["node-limit", "the optimum is 745.6"], &["proof.jsonl.gz"]),
    ("spreadsheet", &["118.2", "78.8", "167.2", "55.6", "37.6", "51.4"], &["plan.csv"]),
];

/// Runs a page's `sh` blocks in an empty folder from which the examples can be reached.
fn run(page: &str) {
    let (root, sandbox) = (Path::new(env!("CARGO_MANIFEST_DIR")), Sandbox::new());
    let text = std::fs::read_to_string(root.join(format!("docs/how-to/{page}.md"))).unwrap();
    let blocks = text.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap());
    let script = String::from_iter(["PATH=$(dirname \"$0\"):$PATH\n"].into_iter().chain(blocks));
    std::os::unix::fs::symlink(root.join("instances"), sandbox.path("instances")).unwrap();
    let mut shell = Command::new("bash");
    shell.args(["-exc", &script, &binary()]).current_dir(sandbox.path(""));
    let (output, _) = texts(shell.output().unwrap(), 0);
    let (_, parts, files) = PAGES.iter().find(|own| own.0 == page).expect("the page is listed");
    assert_contains(&output, parts);
    assert!(files.iter().all(|file| std::fs::read(sandbox.path(file)).unwrap().len() > 100));
}

#[test]
fn every_page_works() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/how-to")).unwrap();
    assert_eq!(folder.count(), PAGES.len(), "each page must be listed");
    PAGES.iter().filter(|page| page.0 != "cluster").for_each(|page| run(page.0));
}

#[test]
#[ignore = "needs Slurm: make test-slurm"]
fn the_cluster_page_works() {
    run("cluster");
}
