//! Grading a folder of solutions against the certificates of a study.

use std::collections::BTreeMap;
use std::io;
use std::path::{Component, Path, PathBuf};

use pickproof_instances::csv::{self, cell};
use serde::Deserialize;

use super::files::{children, name, stem, with_path, write_text};
use super::process::run_for_json;
use super::{Bench, Record, Task};
use crate::Decimal;

const TABLE_FILE: &str = "grades.csv";
const COLUMNS: &str =
    "manifest,instance,options,solution,status,objective,lower_bound,gap,certified,remarks\n";

/// What `grade --json` prints.
#[derive(Deserialize)]
struct Grade {
    feasible: bool,
    objective: Option<Decimal>,
    lower_bound: Option<Decimal>,
    gap: Option<f64>,
    violations: Vec<String>,
    certified: bool,
}

/// The solution of each task, where there is one.
pub struct SolutionFolder<'a> {
    folder: PathBuf,
    pairs: Vec<(&'a Task, Option<PathBuf>)>,
}

pub struct Grades {
    pub table: String,
    /// Whether a solution is infeasible or could not be graded.
    pub has_fault: bool,
}

/// The files of a folder by their stems. A folder that does not exist has none.
fn files_by_stem(folder: &Path) -> BTreeMap<String, Vec<PathBuf>> {
    let mut files: BTreeMap<String, Vec<PathBuf>> = BTreeMap::new();
    for path in children(folder).into_iter().flatten().filter(|path| path.is_file()) {
        files.entry(stem(&path)).or_default().push(path);
    }
    files
}

impl<'a> SolutionFolder<'a> {
    /// Fails if an instance has several solutions, or a solution several instances.
    pub fn find(tasks: &'a [Task], folder: &Path) -> io::Result<Self> {
        folder.read_dir().map_err(with_path(folder))?;
        let folder = folder.canonicalize()?;
        let (mut listings, mut owners, mut pairs) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
        let shown = |path: &Path| path.strip_prefix(&folder).unwrap_or(path).display().to_string();
        for task in tasks {
            let relative = Path::new(&task.entry.instance);
            let instance = task.directory.join(relative);
            let instance = instance.canonicalize().unwrap_or(instance);
            let parents = relative.parent().into_iter().flat_map(Path::components);
            let parents: PathBuf =
                parents.filter(|part| matches!(part, Component::Normal(_))).collect();
            let name = name(relative);
            let mut found = Vec::new();
            for place in [folder.join(&parents), folder.clone()] {
                let files = listings.entry(place).or_insert_with_key(|place| files_by_stem(place));
                let named = [&stem(relative), &name].map(|key| files.get(key));
                found.extend(named.into_iter().flatten().flatten().cloned());
            }
            found.retain(|path| path.canonicalize().is_ok_and(|path| path != instance));
            found.sort();
            found.dedup();
            if let [one, other, ..] = &found[..] {
                let (one, other, instance) = (shown(one), shown(other), &task.entry.instance);
                return Err(ambiguity(format!("both {one} and {other} could solve {instance}")));
            }
            if let Some(solution) = found.first()
                && let Some(other) = owners.insert(solution.clone(), instance.clone())
                && other != instance
            {
                let (solution, one, other) = (shown(solution), other.display(), instance.display());
                return Err(ambiguity(format!("{solution} could solve both {one} and {other}")));
            }
            pairs.push((task, found.pop()));
        }
        Ok(Self { folder, pairs })
    }

    /// The tasks that have a solution, and so need a lower bound.
    pub fn tasks(&self) -> Vec<Task> {
        let solved = self.pairs.iter().filter(|(_, solution)| solution.is_some());
        solved.map(|&(task, _)| task.clone()).collect()
    }

    /// Grades all solutions, once [`Self::tasks`] have run.
    pub fn grade(&self, bench: &Bench) -> io::Result<Grades> {
        let work = |(task, solution): &(&Task, Option<PathBuf>)| {
            Ok(solution.as_ref().map(|solution| grade(bench, task, solution)))
        };
        let grades = bench.in_parallel(&self.pairs, work, |_, _| {})?;
        let mut table = COLUMNS.to_owned();
        for ((task, solution), grade) in self.pairs.iter().zip(&grades) {
            let solution = solution.as_ref().and_then(|path| path.strip_prefix(&self.folder).ok());
            let names = [
                task.manifest.clone(),
                task.entry.instance.clone(),
                task.entry.options.join(" "),
                cell(solution.map(Path::display)),
            ];
            table += &csv::line(names.into_iter().chain(cells(grade.as_ref())));
        }
        let is_sound = |grade: &Result<Grade, _>| grade.as_ref().is_ok_and(|grade| grade.feasible);
        Ok(Grades { table, has_fault: !grades.iter().flatten().all(is_sound) })
    }
}

impl Grades {
    pub fn store(&self, out: &Path) -> io::Result<()> {
        write_text(&out.join(TABLE_FILE), &self.table)
    }
}

fn ambiguity(text: String) -> io::Error {
    io::Error::other(format!("the solutions are ambiguous: {text}"))
}

fn grade(bench: &Bench, task: &Task, solution: &Path) -> Result<Grade, String> {
    task.setup.as_ref().map_err(|cause| format!("options: {cause}"))?;
    let mut command = bench.command("grade", task);
    command.args(task.flags()).arg("-q");
    let mut limit = bench.solve_limit(task);
    if let Some(result) = bench.stored(task).filter(Record::is_accepted).and_then(|run| run.result)
    {
        command.arg("--certificate").arg(task.certificate());
        limit = Some(limit.unwrap_or(0.0) + bench.check_limit(&result));
    }
    run_for_json(command.args(["--", &task.entry.instance]).arg(solution), limit, bench.interrupted)
}

/// The columns from `status` on.
fn cells(grade: Option<&Result<Grade, String>>) -> [String; 6] {
    match grade {
        None => ["missing", "", "", "", "", "no file has the instance's stem"].map(str::to_owned),
        Some(Err(cause)) => ["error", "", "", "", "", cause].map(str::to_owned),
        Some(Ok(grade)) => [
            if grade.feasible { "feasible" } else { "infeasible" }.to_owned(),
            cell(grade.objective),
            cell(grade.lower_bound),
            cell(grade.gap),
            grade.certified.to_string(),
            grade.violations.join("; "),
        ],
    }
}
