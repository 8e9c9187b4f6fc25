//! `pickproof bench`.

mod cluster;
mod display;
mod flags;

use std::collections::BTreeSet;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;
use cluster::ClusterOptions;
use display::run_tasks;
use flags::RunOptions;

use super::{FOUND_FAULT, Failure, INTERRUPTED, interrupt_flag, print};
use crate::study::grading::SolutionFolder;
use crate::study::slurm::Submission;
use crate::study::{
    Bench, BenchOptions, Configuration, DEFAULT_CONFIGURATION, Manifest, Selection, Shard, Study,
    Task, plan, summarise,
};

#[derive(Args)]
pub struct Arguments {
    /// Folders of instances, or CSV files with the columns instance,options,lower,upper,seconds,source
    #[arg(required = true, value_name = "MANIFEST|DIR")]
    sources: Vec<PathBuf>,
    /// The folder for each run's record and certificate; what is done there is not run again
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Run each instance under this named configuration; repeat it to compare several
    #[arg(long = "config", value_name = "NAME=FLAGS", value_parser = flags::configuration)]
    configurations: Vec<Configuration>,
    /// Take from folders only the files that match, such as '*.txt'; may be repeated
    #[arg(long, value_name = "PATTERN", value_parser = glob::Pattern::new)]
    include: Vec<glob::Pattern>,
    /// The number of instances to run at a time
    #[arg(short, long, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    /// Run only every N-th instance, starting with the I-th
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// Also solve each instance with --method mip, and compare the times
    #[arg(long)]
    baseline: bool,
    /// Grade the solutions in a folder, each named like its instance, and print one table
    #[arg(long, value_name = "DIR", conflicts_with_all = ["configurations", "shard", "baseline"])]
    grade: Option<PathBuf>,
    /// End a solve that takes this much more than twice its time limit
    #[arg(long, value_name = "SECONDS", default_value = "30")]
    grace: u32,
    /// End a check that takes longer [default: 300, and 20 times the solve's seconds]
    #[arg(long, value_name = "SECONDS")]
    check_limit: Option<u32>,
    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    cluster: ClusterOptions,
    #[command(flatten)]
    options: RunOptions,
}

#[derive(Args)]
pub struct TaskArguments {
    /// The submission's list of tasks
    file: PathBuf,
    /// The index in the array
    index: usize,
}

impl Arguments {
    fn configurations(&self) -> Result<Vec<Configuration>, Failure> {
        let mut configurations = self.configurations.clone();
        if configurations.is_empty() {
            let name = DEFAULT_CONFIGURATION.to_owned();
            configurations.push(Configuration { name, flags: Vec::new() });
        }
        let mut names = BTreeSet::new();
        for Configuration { name, .. } in &configurations {
            // Some file systems ignore case.
            if !names.insert(name.to_lowercase()) {
                return Err(Failure(format!("two configurations are named {name}")));
            }
        }
        Ok(configurations)
    }

    fn study(&self, out: &Path) -> Result<Study, Failure> {
        let configurations = self.configurations()?;
        let common = self.options.flags(&std::env::current_dir()?);
        let given = configurations.iter().map(|each| &each.flags).chain([&common]);
        let named = given.flat_map(|flags| flags::named_files(flags));
        let excluded = named.chain([out.to_owned()]).chain(self.grade.clone());
        let selection = Selection::new(self.include.clone(), excluded);
        let manifests = Manifest::read_all(&self.sources, &selection)?;
        if manifests.iter().any(|manifest| manifest.would_list_records_in(out)) {
            return Err(Failure("--out would put the records among the instances".to_owned()));
        }
        Ok(plan(&manifests, &common, &configurations, out, flags::setup))
    }
}

pub fn run(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let out = resolve(&arguments.out)?;
    let study = arguments.study(&out)?;
    let interrupted = interrupt_flag()?;
    let rules = BenchOptions {
        jobs: arguments.jobs.get(),
        baseline: arguments.baseline,
        grace: arguments.grace.into(),
        check_limit: arguments.check_limit.map(f64::from),
    };
    let bench = Bench::new(rules, &interrupted)?;
    let has_fault = if arguments.cluster.is_wanted() {
        arguments.cluster.run(&bench, &study, &out)?
    } else if let Some(folder) = &arguments.grade {
        let solutions = SolutionFolder::find(&study.tasks, folder)?;
        study.store_plans()?;
        run_tasks(&bench, &solutions.tasks(), arguments.quiet)?;
        let grades = solutions.grade(&bench)?;
        if !interrupted.load(Ordering::Relaxed) {
            grades.store(&out)?;
            print(&grades.table)?;
        }
        grades.has_fault
    } else {
        study.store_plans()?;
        let shard = arguments.shard.unwrap_or(Shard { index: 0, count: 1 });
        run_and_summarise(&bench, &shard.of(&study.tasks), arguments.quiet)?
    };
    Ok(exit_status(has_fault, &interrupted))
}

pub fn run_array_task(TaskArguments { file, index }: &TaskArguments) -> Result<ExitCode, Failure> {
    let Submission { rules, shares } = Submission::read(file)?;
    let tasks = shares.get(*index).ok_or_else(|| Failure(format!("there is no task {index}")))?;
    let interrupted = interrupt_flag()?;
    let has_fault = run_and_summarise(&Bench::new(rules, &interrupted)?, tasks, false)?;
    Ok(exit_status(has_fault, &interrupted))
}

/// The one absolute name of a folder, which need not exist yet.
fn resolve(folder: &Path) -> std::io::Result<PathBuf> {
    let folder = std::path::absolute(folder)?;
    let resolved = folder.ancestors().find_map(|existing| {
        Some(existing.canonicalize().ok()?.join(folder.strip_prefix(existing).ok()?))
    });
    Ok(resolved.unwrap_or(folder))
}

/// Returns whether some run has a fault.
fn run_and_summarise(bench: &Bench, tasks: &[Task], quiet: bool) -> Result<bool, Failure> {
    let records = run_tasks(bench, tasks, quiet)?;
    print(&summarise(tasks, &records))?;
    Ok(records.iter().any(|record| record.fault().is_some()))
}

fn exit_status(has_fault: bool, interrupted: &AtomicBool) -> ExitCode {
    if interrupted.load(Ordering::Relaxed) {
        INTERRUPTED.into()
    } else if has_fault {
        FOUND_FAULT.into()
    } else {
        ExitCode::SUCCESS
    }
}
