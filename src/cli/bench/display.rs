//! A study's progress on standard error: a bar on a terminal, and a line for each run elsewhere.

use std::io;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::note;
use crate::cli::progress::bound_text;
use crate::study::{Bench, Record, Task};

const BAR: &str = "{elapsed_precise} {bar:30} {pos}/{len}  {wide_msg}";

/// Runs the tasks, and shows how they come along.
pub fn run_tasks(bench: &Bench, tasks: &[Task], quiet: bool) -> io::Result<Vec<Record>> {
    let total = tasks.len();
    let bar = (!quiet).then(|| ProgressBar::new(total as u64)).filter(|bar| !bar.is_hidden());
    if let (Some(bar), Ok(style)) = (&bar, ProgressStyle::with_template(BAR)) {
        bar.set_style(style);
        bar.enable_steady_tick(Duration::from_millis(250));
    }
    let (mut finished, mut reused, mut solved, mut faults) = (0, 0, 0, 0);
    let records = bench.run(tasks, |task, record, is_reused| {
        let has_fault = record.fault().is_some();
        finished += 1;
        reused += usize::from(is_reused);
        solved += usize::from(record.solved().is_some());
        faults += usize::from(has_fault);
        let line = format!("[{finished}/{total}] {}: {}", task.label(), outcome(record));
        if let Some(bar) = &bar {
            if has_fault {
                bar.println(line);
            }
            bar.set_message(format!("solved {solved}, faults {faults}"));
            bar.inc(1);
        } else if !quiet && !is_reused {
            note(line);
        }
    });
    bar.iter().for_each(ProgressBar::finish_and_clear);
    if reused > 0 && !quiet {
        note(format_args!("{reused} of {total} runs were done already"));
    }
    records
}

fn outcome(record: &Record) -> String {
    let result = record.result.iter().map(|report| {
        let (lower, upper) = (bound_text(report.lower_bound), bound_text(report.upper_bound));
        format!("{}, {lower} to {upper}, {:.3} s", report.status, report.seconds)
    });
    result.chain(record.fault()).collect::<Vec<_>>().join("; ")
}
