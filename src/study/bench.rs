//! Running the tasks of a study. A crash, a leak or a hang in one costs only its own row.

use std::ffi::OsStr;
use std::io;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc;

use serde::{Deserialize, Serialize};

use super::files::{with_path, write_json};
use super::process::{INTERRUPTED, run_for_json};
use super::provenance::Provenance;
use super::{Record, Task};
use crate::run::StopReason;
use crate::{Instance, Method, Report};

/// Without a limit of its own, a check may take these seconds, and so many times the solve's.
const DEFAULT_CHECK_LIMIT: (f64, f64) = (300.0, 20.0);

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct BenchOptions {
    pub jobs: usize,
    /// Whether to run the MIP baseline after each solve.
    pub baseline: bool,
    /// The seconds that a solve may take beyond twice its time limit.
    pub grace: f64,
    pub check_limit: Option<f64>,
}

pub struct Bench<'a> {
    /// The `pickproof` binary.
    pub(super) program: PathBuf,
    pub(super) rules: BenchOptions,
    provenance: Provenance,
    /// Once this is set, the processes end and no further one starts.
    pub(super) interrupted: &'a AtomicBool,
}

impl<'a> Bench<'a> {
    pub fn new(rules: BenchOptions, interrupted: &'a AtomicBool) -> io::Result<Self> {
        let program = std::env::current_exe()?;
        let provenance = Provenance::here(&program, rules.jobs)?;
        Ok(Self { program, rules, provenance, interrupted })
    }

    /// Runs what is not done, and shows each record as it comes, with whether an earlier run made it.
    pub fn run(
        &self,
        tasks: &[Task],
        mut show: impl FnMut(&Task, &Record, bool),
    ) -> io::Result<Vec<Record>> {
        let work = |task: &Task| match self.stored(task) {
            Some(record) if self.is_done(task, &record) => Ok((record, true)),
            _ => Ok((self.run_one(task)?, false)),
        };
        let runs = self.in_parallel(tasks, work, |task, (record, old)| show(task, record, *old))?;
        Ok(runs.into_iter().map(|(record, _)| record).collect())
    }

    /// The results are in the order of the items. After an interrupt, the last ones are missing.
    pub(super) fn in_parallel<T: Sync, R: Send>(
        &self,
        items: &[T],
        work: impl Fn(&T) -> io::Result<R> + Sync,
        mut show: impl FnMut(&T, &R),
    ) -> io::Result<Vec<R>> {
        let (next, (sender, finished)) = (AtomicUsize::new(0), mpsc::channel());
        std::thread::scope(|scope| {
            for sender in vec![sender; self.rules.jobs.min(items.len())] {
                let (next, work) = (&next, &work);
                scope.spawn(move || {
                    while !self.interrupted.load(Ordering::Relaxed)
                        && let index = next.fetch_add(1, Ordering::Relaxed)
                        && let Some(item) = items.get(index)
                        && sender.send((index, work(item))).is_ok()
                    {}
                });
            }
            let mut results = Vec::new();
            for (index, result) in finished {
                let result = result?;
                show(&items[index], &result);
                results.push((index, result));
            }
            results.sort_by_key(|&(index, _)| index);
            Ok(results.into_iter().map(|(_, result)| result).collect())
        })
    }

    /// The task's record, if this program made it with the same flags.
    pub(super) fn stored(&self, task: &Task) -> Option<Record> {
        let record = Record::read(&task.record).ok()?;
        let is_current = record.provenance.as_ref()?.is_same_program(&self.provenance)
            && record.flags == task.flags()
            && record.entry.instance == task.entry.instance;
        // The known bounds may have been edited since.
        is_current.then(|| Record { entry: task.entry.clone(), row: task.row, ..record })
    }

    /// Whether a stored record is whole, and about the instance as it is now.
    pub(super) fn is_done(&self, task: &Task, record: &Record) -> bool {
        let (Some(result), Ok(setup), None) = (&record.result, &task.setup, &record.error) else {
            return false;
        };
        let is_unchanged = || {
            let reading = setup.reading.clone().with_paths(|path| task.directory.join(path));
            Instance::read(task.directory.join(&task.entry.instance), &reading)
                .is_ok_and(|instance| instance.sha256() == result.instance_sha256())
        };
        (record.baseline.is_some() || !self.rules.baseline)
            && (!result.certified || task.certificate().is_file())
            && std::panic::catch_unwind(is_unchanged).unwrap_or(false)
    }

    fn run_one(&self, task: &Task) -> io::Result<Record> {
        // If this process dies, no old record may vouch for a new certificate.
        for path in [&task.record, &task.certificate()] {
            if let Err(error) = std::fs::remove_file(path)
                && error.kind() != io::ErrorKind::NotFound
            {
                return Err(with_path(path)(error));
            }
        }
        let mut record = Record {
            format_version: 1,
            manifest: task.manifest.clone(),
            row: task.row,
            entry: task.entry.clone(),
            configuration: task.configuration.clone(),
            flags: task.flags().to_vec(),
            provenance: Some(self.provenance.clone()),
            result: None,
            check: None,
            baseline: None,
            error: None,
        };
        record.error = self.fill(task, &mut record).err();
        write_json(&task.record, &record)?;
        Ok(record.without_solutions())
    }

    fn fill(&self, task: &Task, record: &mut Record) -> Result<(), String> {
        let setup = task.setup.as_ref().map_err(|cause| format!("options: {cause}"))?;
        let certificate = task.certificate();
        if setup.settings.method == Method::Mip {
            record.result = Some(self.solve(task, &[])?);
        } else {
            let result = self.solve(task, &["--certificate".as_ref(), certificate.as_os_str()])?;
            let limit = self.check_limit(record.result.insert(result));
            let mut check = self.command("check", task);
            check.arg(format!("--threads={}", setup.settings.threads));
            check.args(["--", &task.entry.instance]).arg(&certificate);
            let verdict = run_for_json(&mut check, Some(limit), self.interrupted);
            record.check = Some(verdict.map_err(|cause| format!("check: {cause}"))?);
        }
        if self.rules.baseline {
            let baseline = self.solve(task, &["--method=mip".as_ref()]);
            record.baseline = Some(baseline.map_err(|cause| format!("baseline: {cause}"))?);
        }
        Ok(())
    }

    fn solve(&self, task: &Task, more: &[&OsStr]) -> Result<Report, String> {
        let mut solve = self.command("solve", task);
        solve.args(task.flags()).args(more).args(["--quiet", "--", &task.entry.instance]);
        let report: Report = run_for_json(&mut solve, self.solve_limit(task), self.interrupted)?;
        match report.stop {
            StopReason::Interrupted => Err(INTERRUPTED.to_owned()),
            _ => Ok(report),
        }
    }

    pub(super) fn solve_limit(&self, task: &Task) -> Option<f64> {
        Some(2.0 * task.setup.as_ref().ok()?.settings.time_limit? + self.rules.grace)
    }

    pub(super) fn check_limit(&self, result: &Report) -> f64 {
        let (seconds, factor) = DEFAULT_CHECK_LIMIT;
        self.rules.check_limit.unwrap_or(seconds + factor * result.seconds)
    }

    pub(super) fn command(&self, name: &str, task: &Task) -> Command {
        let mut command = Command::new(&self.program);
        command.current_dir(&task.directory).args([name, "--json"]);
        command
    }
}
