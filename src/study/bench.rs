//! Running the instances of manifests. A crash or a leak in one costs only its own row.

use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc;

use serde::de::DeserializeOwned;

use super::{Manifest, Record};
use crate::output::OutputFile;

pub struct Bench<'a> {
    /// The `pickproof` binary.
    pub program: PathBuf,
    /// Flags for every solve. They override those of a manifest.
    pub flags: Vec<String>,
    /// Absolute, because each run works in its manifest's folder.
    pub folder: PathBuf,
    pub jobs: usize,
    /// Whether to run the MIP baseline after each solve.
    pub baseline: bool,
    /// Once this is set, no further instance starts.
    pub interrupted: &'a AtomicBool,
}

impl Bench<'_> {
    /// Runs all entries, stores and shows each record as it comes, and returns them by row.
    pub fn run(
        &self,
        manifests: &[Manifest],
        mut show: impl FnMut(&Record),
    ) -> io::Result<Vec<Record>> {
        let mut tasks = Vec::new();
        for manifest in manifests {
            std::fs::create_dir_all(self.folder.join(&manifest.name))?;
            tasks.extend((0..manifest.entries.len()).map(|index| (manifest, index)));
        }
        let (next, (sender, finished)) = (AtomicUsize::new(0), mpsc::channel());
        std::thread::scope(|scope| {
            for sender in vec![sender; self.jobs.min(tasks.len())] {
                let (tasks, next) = (&tasks, &next);
                scope.spawn(move || {
                    while !self.interrupted.load(Ordering::Relaxed)
                        && let Some(&(manifest, index)) =
                            tasks.get(next.fetch_add(1, Ordering::Relaxed))
                        && sender.send(self.run_one(manifest, index)).is_ok()
                    {}
                });
            }
            let records = finished.into_iter().inspect(|record| record.iter().for_each(&mut show));
            let mut records = records.collect::<io::Result<Vec<Record>>>()?;
            records.sort_by_key(|record| record.row);
            Ok(records)
        })
    }

    fn run_one(&self, manifest: &Manifest, index: usize) -> io::Result<Record> {
        let (entry, row) = (&manifest.entries[index], index + 1);
        let stem = Path::new(&entry.instance).file_stem().unwrap_or_default().to_string_lossy();
        let path = |extension| {
            self.folder.join(&manifest.name).join(format!("{row:04}-{stem}.{extension}"))
        };
        let (file, certificate) = (OutputFile::claim(&path("json"))?, path("certificate.jsonl.gz"));
        let command = |name| {
            let mut command = Command::new(&self.program);
            command.current_dir(&manifest.folder).stdin(Stdio::null()).args([name, "--json"]);
            command
        };

        let solve = |more: &[&OsStr]| {
            let mut solve = command("solve");
            solve.args(&entry.options).args(&self.flags).args(more).args([
                "--quiet",
                "--",
                &entry.instance,
            ]);
            json_of(&mut solve)
        };
        let certified = !names_mip(entry.options.iter().chain(&self.flags));
        let certify = ["--certificate".as_ref(), certificate.as_os_str()];
        let mut check = command("check");
        check.args(["--", &entry.instance]).arg(&certificate);
        let (manifest, entry) = (manifest.name.clone(), entry.clone());
        let mut record = Record {
            format_version: 1,
            manifest,
            row,
            entry,
            result: None,
            check: None,
            baseline: None,
            error: None,
        };
        let mut run = || {
            record.result = Some(solve(if certified { &certify } else { &[] })?);
            record.check = certified.then(|| json_of(&mut check)).transpose()?;
            record.baseline =
                self.baseline.then(|| solve(&["--method=mip".as_ref()])).transpose()?;
            Ok(())
        };
        record.error = run().err();
        file.fill(|file| writeln!(file, "{}", serde_json::to_string(&record)?))?;
        Ok(record)
    }
}

/// Runs a command and parses what it prints, or says why there is nothing to parse.
fn json_of<T: DeserializeOwned>(command: &mut Command) -> Result<T, String> {
    let output = command.output().map_err(|error| format!("cannot start: {error}"))?;
    serde_json::from_slice(&output.stdout).map_err(|error| {
        let message = String::from_utf8_lossy(&output.stderr);
        match message.lines().find(|line| !line.is_empty()) {
            Some(line) => line.trim_start_matches("error: ").to_owned(),
            None if output.status.success() => format!("unreadable output: {error}"),
            None => format!("the process ended with {}", output.status),
        }
    })
}

/// Whether the last method that some flags name is `mip`, which gives no certificate.
fn names_mip<'a>(flags: impl Iterator<Item = &'a String>) -> bool {
    let words: Vec<&str> = flags.flat_map(|flag| flag.splitn(2, '=')).collect();
    words.windows(2).rfind(|pair| pair[0] == "--method").is_some_and(|pair| pair[1] == "mip")
}
