//! The commands of the how-to pages work as they are written.
#![cfg(unix)]

use std::path::{Path, PathBuf};
use std::process::Command;

/// This page needs a Slurm cluster.
const CLUSTER: &str = "cluster.md";

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Runs a page's `sh` blocks in an empty folder from which the examples can be reached.
fn run(page: &Path) {
    let text = std::fs::read_to_string(page).unwrap();
    let script: String =
        text.split("```sh\n").skip(1).map(|block| block.split("```").next().unwrap()).collect();
    assert!(!script.is_empty(), "{} has no commands", page.display());
    let folder = tempfile::TempDir::with_prefix("how-to").unwrap();
    std::os::unix::fs::symlink(root().join("instances"), folder.path().join("instances")).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_pickproof")).parent().unwrap().to_owned();
    let path = std::env::var_os("PATH").unwrap();
    let path =
        std::env::join_paths([binaries].into_iter().chain(std::env::split_paths(&path))).unwrap();
    let output = Command::new("bash")
        .args(["-exc", &script])
        .current_dir(&folder)
        .env("PATH", path)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}:\n{}",
        page.display(),
        String::from_utf8_lossy(&output.stderr)
    );
}

#[test]
fn every_page_works() {
    let entries = std::fs::read_dir(root().join("docs/how-to")).unwrap();
    let pages: Vec<PathBuf> = entries
        .map(|entry| entry.unwrap().path())
        .filter(|page| !page.ends_with(CLUSTER))
        .collect();
    assert!(pages.len() >= 6);
    pages.iter().for_each(|page| run(page));
}

#[test]
#[ignore = "needs Slurm"]
fn the_cluster_page_works() {
    run(&root().join("docs/how-to").join(CLUSTER));
}
