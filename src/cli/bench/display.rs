//! A study's progress on standard error: a bar on a terminal, and a line for each run elsewhere.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::note;
use crate::cli::progress::bound_text;
use crate::study::{FinishedRun, Record, Task};

const BAR: &str = "{elapsed_precise} {bar:30} {pos}/{len}  {wide_msg}";

pub struct StudyDisplay {
    bar: Option<ProgressBar>,
    quiet: bool,
    total: usize,
    finished: usize,
    reused: usize,
    solved: usize,
    faults: usize,
}

impl StudyDisplay {
    pub fn new(total: usize, quiet: bool) -> Self {
        let bar = (!quiet).then(|| ProgressBar::new(total as u64)).filter(|bar| !bar.is_hidden());
        if let (Some(bar), Ok(style)) = (&bar, ProgressStyle::with_template(BAR)) {
            bar.set_style(style);
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        Self { bar, quiet, total, finished: 0, reused: 0, solved: 0, faults: 0 }
    }

    pub fn show(&mut self, task: &Task, FinishedRun { record, reused }: &FinishedRun) {
        let has_fault = record.fault().is_some();
        self.finished += 1;
        self.reused += usize::from(*reused);
        self.solved += usize::from(record.solved().is_some());
        self.faults += usize::from(has_fault);
        let line =
            format!("[{}/{}] {}: {}", self.finished, self.total, task.label(), outcome(record));
        match &self.bar {
            Some(bar) => {
                if has_fault {
                    bar.println(line);
                }
                bar.set_message(format!("solved {}, faults {}", self.solved, self.faults));
                bar.inc(1);
            }
            None if self.quiet || *reused => {}
            None => note(line),
        }
    }
}

impl Drop for StudyDisplay {
    fn drop(&mut self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
        if self.reused > 0 && !self.quiet {
            note(format_args!("{} of {} runs were done already", self.reused, self.total));
        }
    }
}

fn outcome(record: &Record) -> String {
    let result = record.result.iter().map(|report| {
        let (lower, upper) = (bound_text(report.lower_bound), bound_text(report.upper_bound));
        format!("{}, {lower} to {upper}, {:.3} s", report.status, report.seconds)
    });
    result.chain(record.fault()).collect::<Vec<_>>().join("; ")
}
