//! What a study consists of: a task for each instance and configuration.

use std::io;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::Manifest;
use super::entry::Entry;
use super::files::write_json;
use crate::{ReadOptions, Settings};

pub const DEFAULT_CONFIGURATION: &str = "default";
pub const PLAN_FILE: &str = "plan.json";

/// Named flags for `solve`.
#[derive(Clone)]
pub struct Configuration {
    pub name: String,
    pub flags: Vec<String>,
}

impl Configuration {
    /// Where its records go, within a manifest's folder. Any name makes one harmless component.
    fn subfolder(&self) -> String {
        let encode = |byte: u8| match byte {
            b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'-' | b'_' => char::from(byte).to_string(),
            _ => format!("%{byte:02X}"),
        };
        self.name.bytes().filter(|_| self.name != DEFAULT_CONFIGURATION).map(encode).collect()
    }
}

/// The flags of a run, each once, and what they mean.
#[derive(Clone, Serialize, Deserialize)]
pub struct SolveOptions {
    pub flags: Vec<String>,
    pub reading: ReadOptions,
    pub settings: Settings,
}

/// One instance under one configuration.
#[derive(Clone, Serialize, Deserialize)]
pub struct Task {
    pub manifest: String,
    pub row: usize,
    pub entry: Entry,
    pub configuration: String,
    /// The error says what is wrong with the entry's options.
    pub setup: Result<SolveOptions, String>,
    /// The manifest's folder, in which the processes work.
    pub directory: PathBuf,
    pub record: PathBuf,
}

impl Task {
    pub fn certificate(&self) -> PathBuf {
        self.record.with_extension("certificate.jsonl.gz")
    }

    pub fn flags(&self) -> &[String] {
        self.setup.as_ref().map_or(&[], |setup| &setup.flags)
    }

    pub fn label(&self) -> String {
        self.with_configuration(&self.entry.label())
    }

    /// Adds the configuration's name to a text.
    pub fn with_configuration(&self, text: &str) -> String {
        match self.configuration.as_str() {
            DEFAULT_CONFIGURATION => text.to_owned(),
            name => format!("{text} [{name}]"),
        }
    }
}

/// The tasks of each instance. They stay together, so that configurations meet the same hardware.
pub fn by_instance(tasks: &[Task]) -> impl Iterator<Item = &[Task]> {
    tasks.chunk_by(|one, other| one.row == other.row && one.manifest == other.manifest)
}

/// Every `count`-th instance, starting with that at `index`.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub fn of(self, tasks: &[Task]) -> Vec<Task> {
        by_instance(tasks).skip(self.index).step_by(self.count).flatten().cloned().collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(number, count)| {
            number.parse::<usize>().ok().zip(count.parse::<usize>().ok())
        });
        numbers
            .filter(|&(number, count)| (1..=count).contains(&number))
            .map(|(number, count)| Self { index: number - 1, count })
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}

/// The runs that belong in a folder of records. It tells `report` what is missing or left over.
#[derive(Serialize, Deserialize)]
pub struct Plan {
    pub format_version: u32,
    pub manifest: String,
    pub configuration: String,
    /// Of the manifest and of the configuration on the command line.
    pub position: [usize; 2],
    pub runs: Vec<PlannedRun>,
}

#[derive(Serialize, Deserialize)]
pub struct PlannedRun {
    pub record: String,
    pub entry: Entry,
    pub flags: Vec<String>,
}

/// The tasks of a study, instance by instance, and the plans of its folders.
pub struct Study {
    pub tasks: Vec<Task>,
    plans: Vec<(PathBuf, Plan)>,
}

impl Study {
    pub fn store_plans(&self) -> io::Result<()> {
        self.plans.iter().try_for_each(|(path, plan)| write_json(path, plan))
    }
}

/// The `common` flags override an entry's, and a configuration's override both. `out` is absolute.
pub fn plan(
    manifests: &[Manifest],
    common: &[String],
    configurations: &[Configuration],
    out: &Path,
    parse: impl Fn(&[String]) -> Result<SolveOptions, String>,
) -> Study {
    let (mut tasks, mut plans) = (Vec::new(), Vec::new());
    for (manifest_position, manifest) in manifests.iter().enumerate() {
        let first_task = tasks.len();
        for (position, configuration) in configurations.iter().enumerate() {
            let folder = out.join(&manifest.name).join(configuration.subfolder());
            let mut runs = Vec::new();
            for (index, entry) in manifest.entries.iter().enumerate() {
                let record = format!("{}.json", manifest.file_stem(index));
                let setup = parse(&[&entry.options, common, &configuration.flags].concat());
                let listed = parse(&[common, &entry.options].concat());
                let mut entry = entry.clone();
                if matches!((&setup, listed), (Ok(run), Ok(listed)) if run.reading != listed.reading)
                {
                    // What the manifest knows is about another problem.
                    (entry.lower, entry.upper, entry.seconds) = (None, None, None);
                }
                let task = Task {
                    manifest: manifest.name.clone(),
                    row: index + 1,
                    entry: entry.clone(),
                    configuration: configuration.name.clone(),
                    setup,
                    directory: manifest.folder.clone(),
                    record: folder.join(&record),
                };
                runs.push(PlannedRun { record, entry, flags: task.flags().to_vec() });
                tasks.push(task);
            }
            let plan = Plan {
                format_version: 1,
                manifest: manifest.name.clone(),
                configuration: configuration.name.clone(),
                position: [manifest_position, position],
                runs,
            };
            plans.push((folder.join(PLAN_FILE), plan));
        }
        tasks[first_task..].sort_by_key(|task| task.row);
    }
    Study { tasks, plans }
}
