//! Running a study as Slurm job arrays. Each submission has a numbered folder in `OUT/slurm`.

mod commands;

use std::collections::BTreeMap;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Child;

use commands::Job;
use serde::{Deserialize, Serialize};

use super::files::{SLURM_FOLDER, children, name, read_json, with_path, write_json, write_text};
use super::plan::by_instance;
use super::{Bench, BenchOptions, Record, Shard, Task};

const TASKS_FILE: &str = "tasks.json";
const JOB_FILE: &str = "job.json";

/// The work of one job array. It is stored, so that an edit of a manifest cannot shift it.
#[derive(Serialize, Deserialize)]
pub struct Submission {
    pub rules: BenchOptions,
    /// For each index of the array.
    pub shares: Vec<Vec<Task>>,
}

impl Submission {
    pub fn read(path: &Path) -> io::Result<Self> {
        read_json(path)
    }
}

pub enum State {
    Done(Box<Record>),
    /// Waiting or running.
    Pending,
    Failed(String),
    NotSubmitted,
}

/// What the submissions so far say about a record's file.
struct SubmittedRun {
    is_queued: bool,
    flags: Vec<String>,
    log: PathBuf,
}

pub struct Cluster<'a> {
    bench: &'a Bench<'a>,
    folder: PathBuf,
}

impl<'a> Cluster<'a> {
    pub fn new(bench: &'a Bench<'a>, out: &Path) -> Self {
        Self { bench, folder: out.join(SLURM_FOLDER) }
    }

    /// Keeps others from submitting the same tasks meanwhile, where the file system can.
    pub fn lock(&self) -> io::Result<File> {
        std::fs::create_dir_all(&self.folder).map_err(with_path(&self.folder))?;
        let file = File::create(self.folder.join("lock")).map_err(with_path(&self.folder))?;
        let _ = file.lock();
        Ok(file)
    }

    /// The numbers and folders of the submissions, from the first.
    fn submissions(&self) -> BTreeMap<usize, PathBuf> {
        let paths = children(&self.folder).into_iter().flatten();
        paths.filter_map(|path| Some((name(&path).parse().ok()?, path))).collect()
    }

    fn submitted(&self) -> io::Result<BTreeMap<PathBuf, SubmittedRun>> {
        let mut submitted = BTreeMap::new();
        for folder in self.submissions().values().filter(|folder| folder.join(JOB_FILE).exists()) {
            let queued = read_json::<Job>(&folder.join(JOB_FILE))?.queued()?;
            let Submission { shares, .. } = Submission::read(&folder.join(TASKS_FILE))?;
            for (index, share) in shares.iter().enumerate() {
                let (is_queued, log) =
                    (queued.contains(&index), folder.join(format!("{index}.log")));
                for task in share {
                    let run =
                        SubmittedRun { is_queued, flags: task.flags().to_vec(), log: log.clone() };
                    submitted.insert(task.record.clone(), run);
                }
            }
        }
        Ok(submitted)
    }

    pub fn states(&self, tasks: &[Task]) -> io::Result<Vec<State>> {
        // The queue first: a job that ends in between has then left its records.
        let submitted = self.submitted()?;
        let state = |task: &Task| {
            Ok(match (self.bench.stored(task), submitted.get(&task.record)) {
                (Some(record), _) if self.bench.is_done(task, &record) => {
                    State::Done(record.into())
                }
                (_, Some(run)) if run.is_queued => State::Pending,
                (Some(Record { error: Some(cause), .. }), _) => State::Failed(cause),
                (_, Some(SubmittedRun { flags, log, .. }))
                    if flags == task.flags() && !task.record.exists() =>
                {
                    let hint = log.exists().then(|| format!("; see {}", log.display()));
                    State::Failed(format!("the job left no record{}", hint.unwrap_or_default()))
                }
                _ => State::NotSubmitted,
            })
        };
        self.bench.in_parallel(tasks, state, |_, _| {})
    }

    /// Spreads the tasks over one array of at most `most` indices, and the cluster's limit.
    /// Returns the job in words, and `sbatch`, which ends with the job if it was told to wait.
    pub fn submit(
        &self,
        tasks: &[Task],
        most: Option<usize>,
        options: &[String],
    ) -> io::Result<(String, Child)> {
        let limit = commands::array_limit().min(most.unwrap_or(usize::MAX));
        let count = by_instance(tasks).count().min(limit).max(1);
        let shares: Vec<_> = (0..count).map(|index| Shard { index, count }.of(tasks)).collect();
        let largest = shares.iter().map(Vec::len).max().unwrap_or(0);

        let number = self.submissions().keys().last().map_or(1, |last| last + 1);
        let folder = self.folder.join(format!("{number:04}"));
        std::fs::create_dir(&folder).map_err(with_path(&folder))?;
        let (script, list, rules) =
            (folder.join("job.sh"), folder.join(TASKS_FILE), self.bench.rules);
        write_json(&list, &Submission { rules, shares })?;
        let (program, list, index) =
            (quoted(&self.bench.program)?, quoted(&list)?, "\"$SLURM_ARRAY_TASK_ID\"");
        // Slurm's own log is better where it works, since it also says why a job was ended.
        let log = if commands::can_log_to(&folder) {
            String::new()
        } else {
            format!(" >{}/{index}.log 2>&1", quoted(&folder)?)
        };
        write_text(
            &script,
            &format!("#!/bin/sh\nexec {program} bench-task {list} {index}{log}\n"),
        )?;

        let threads =
            tasks.iter().filter_map(|task| Some(task.setup.as_ref().ok()?.settings.threads));
        let cores = rules.jobs * threads.max().unwrap_or(1);
        let (job, sbatch) = commands::submit(&script, &folder, count, cores, options)
            .inspect_err(|_| drop(std::fs::remove_dir_all(&folder)))?;
        write_json(&folder.join(JOB_FILE), &job)?;
        let description = format!(
            "submitted job {}: {} runs in an array of {count}, at most {largest} in each task",
            job.id,
            tasks.len()
        );
        Ok((description, sbatch))
    }
}

/// A path as one word of a shell script.
fn quoted(path: &Path) -> io::Result<String> {
    let word = path.to_str().and_then(|text| shlex::try_quote(text).ok());
    word.map(String::from).ok_or_else(|| with_path(path)(io::Error::other("the name is not UTF-8")))
}
