//! `pickproof bench --slurm`.

use std::num::NonZeroUsize;
use std::path::Path;

use clap::Args;

use super::flags::{Words, words};
use crate::cli::{Failure, print};
use crate::study::slurm::{Cluster, State};
use crate::study::{Bench, Record, Study, Task, summarise};

#[derive(Args)]
#[command(next_help_heading = "Cluster")]
pub struct ClusterOptions {
    /// Submit what is neither done nor pending as a Slurm job array
    #[arg(long, conflicts_with_all = ["shard", "grade"])]
    slurm: bool,
    /// Options for sbatch, quoted as in a shell
    #[arg(long, value_name = "OPTIONS", requires = "slurm", allow_hyphen_values = true, value_parser = sbatch_options)]
    sbatch: Vec<Words>,
    /// Use at most N array tasks [default: the cluster's limit]
    #[arg(long, value_name = "N", requires = "slurm")]
    array_size: Option<NonZeroUsize>,
    /// Say what is done, pending or failed, and start nothing
    #[arg(long, conflicts_with_all = ["shard", "grade"])]
    status: bool,
}

fn sbatch_options(text: &str) -> Result<Words, String> {
    let options = words(text)?;
    if options.iter().any(|word| word.starts_with("--array") || word.starts_with("-a")) {
        return Err("bench lays out the array itself; limit it with --array-size".to_owned());
    }
    Ok(options)
}

impl ClusterOptions {
    pub fn is_wanted(&self) -> bool {
        self.slurm || self.status
    }

    /// Returns whether some run has a fault and is not pending again.
    pub fn run(&self, bench: &Bench, study: &Study, out: &Path) -> Result<bool, Failure> {
        let (cluster, tasks) = (Cluster::new(bench, out), &study.tasks);
        if self.status {
            return show(tasks, cluster.states(tasks)?);
        }
        let lock = cluster.lock()?;
        study.store_plans()?;
        let states = cluster.states(tasks)?;
        let is_open = |state: &State| matches!(state, State::Failed(_) | State::NotSubmitted);
        let open = tasks.iter().zip(&states).filter(|(_, state)| is_open(state));
        let open: Vec<Task> = open.map(|(task, _)| task.clone()).collect();
        let was_interrupted = states.len() < tasks.len();
        if open.is_empty() || was_interrupted {
            return show(tasks, states);
        }
        print(&failures(tasks, &states))?;
        let most = self.array_size.map(usize::from);
        let (description, mut sbatch) = cluster.submit(&open, most, &self.sbatch.concat())?;
        drop(lock);
        print(&format!("{description}\n"))?;
        sbatch.wait()?;
        show(tasks, cluster.states(tasks)?)
    }
}

fn failures(tasks: &[Task], states: &[State]) -> String {
    let lines = tasks.iter().zip(states).filter_map(|(task, state)| match state {
        State::Failed(cause) => Some(format!("failed: {}: {cause}\n", task.label())),
        _ => None,
    });
    lines.collect()
}

/// Prints the counts, after the figures if all is done. Returns whether there is a fault.
fn show(tasks: &[Task], states: Vec<State>) -> Result<bool, Failure> {
    print(&failures(tasks, &states))?;
    let (mut records, mut pending, mut failed, mut rest) = (Vec::<Record>::new(), 0, 0, 0);
    for state in states {
        match state {
            State::Done(record) => records.push(*record),
            State::Pending => pending += 1,
            State::Failed(_) => failed += 1,
            State::NotSubmitted => rest += 1,
        }
    }
    let has_fault = records.iter().any(|record| record.fault().is_some());
    if has_fault || records.len() == tasks.len() {
        print(&summarise(tasks, &records))?;
    }
    let done = records.len();
    print(&format!("{done} done, {pending} pending, {failed} failed, {rest} not submitted\n"))?;
    Ok(has_fault || failed > 0)
}
