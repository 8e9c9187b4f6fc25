//! Calling `sbatch`, `squeue` and `scontrol`.

use std::collections::BTreeSet;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use serde::{Deserialize, Serialize};

/// Slurm's own default, for a cluster that does not tell its limit.
const USUAL_ARRAY_LIMIT: usize = 1001;

#[derive(Serialize, Deserialize)]
pub struct Job {
    pub id: u64,
    cluster: Option<String>,
}

fn not_started(program: &str) -> impl Fn(io::Error) -> io::Error {
    move |error| {
        io::Error::other(format!("cannot run {program}: {error}; is Slurm installed here?"))
    }
}

/// The most tasks that an array may have.
pub fn array_limit() -> usize {
    let output = Command::new("scontrol").args(["show", "config"]).output().ok();
    let limit = output.and_then(|output| array_limit_in(&String::from_utf8_lossy(&output.stdout)));
    limit.unwrap_or(USUAL_ARRAY_LIMIT)
}

fn array_limit_in(configuration: &str) -> Option<usize> {
    let limits = ["MaxArraySize", "max_array_tasks"].into_iter().filter_map(|key| {
        let value = configuration.split_once(key)?.1.trim_start_matches([' ', '=']);
        value.split(|letter: char| !letter.is_ascii_digit()).next()?.parse().ok()
    });
    limits.min()
}

/// Slurm interprets `%` and `\` in the whole path of a log, and then fails the job.
pub fn can_log_to(folder: &Path) -> bool {
    !folder.to_string_lossy().contains(['%', '\\'])
}

/// Submits a script that works in `folder`. With `--wait`, the process outlasts the submission.
pub fn submit(
    script: &Path,
    folder: &Path,
    size: usize,
    cores: usize,
    options: &[String],
) -> io::Result<(Job, Child)> {
    let mut sbatch = Command::new("sbatch");
    let log = if can_log_to(folder) { "--output=%a.log" } else { "--output=/dev/null" };
    // Later options win.
    sbatch.args(["--job-name=pickproof", log, &format!("--cpus-per-task={cores}")]);
    sbatch.arg("--chdir").arg(folder).args(options);
    sbatch.args(["--parsable", &format!("--array=0-{}", size - 1)]).arg(script);
    let child = sbatch.stdin(Stdio::null()).stdout(Stdio::piped()).spawn();
    let mut child = child.map_err(not_started("sbatch"))?;
    // Some sites wrap sbatch, and print remarks before the job's number.
    let lines = child.stdout.as_mut().into_iter().flat_map(|output| BufReader::new(output).lines());
    let job = lines.map_while(Result::ok).find_map(|line| {
        let mut parts = line.trim().split(';');
        Some(Job { id: parts.next()?.parse().ok()?, cluster: parts.next().map(str::to_owned) })
    });
    match job {
        Some(job) => Ok((job, child)),
        None => Err(io::Error::other(format!("sbatch submitted nothing ({})", child.wait()?))),
    }
}

impl Job {
    /// The array's tasks that are waiting or running.
    pub fn queued(&self) -> io::Result<BTreeSet<usize>> {
        let mut squeue = Command::new("squeue");
        squeue.args(["--noheader", "--all", "--array", "--format=%K"]);
        squeue.arg(format!("--jobs={}", self.id));
        squeue.args(self.cluster.iter().map(|cluster| format!("--clusters={cluster}")));
        // A user's default filters would hide tasks, which would then be submitted twice.
        for (name, _) in std::env::vars_os() {
            if name.to_string_lossy().starts_with("SQUEUE_") {
                squeue.env_remove(name);
            }
        }
        let output = squeue.output().map_err(not_started("squeue"))?;
        let message = String::from_utf8_lossy(&output.stderr);
        // Slurm forgets a job some minutes after its end.
        if !output.status.success() && !message.contains("Invalid job id") {
            return Err(io::Error::other(format!("squeue failed: {}", message.trim())));
        }
        let lines = String::from_utf8_lossy(&output.stdout);
        Ok(lines.lines().filter_map(|line| line.trim().parse().ok()).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_smaller_of_both_limits_counts() {
        let size = "MaxArraySize            = 4001\nMaxJobCount = 9\n";
        let both = format!("{size}SchedulerParameters = bf_continue,max_array_tasks=500,defer\n");
        assert_eq!([size, &both, ""].map(array_limit_in), [Some(4001), Some(500), None]);
    }
}
