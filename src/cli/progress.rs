//! Progress on standard error: a live line on a terminal, and plain rows elsewhere.

use std::io::{IsTerminal, stderr};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::note;
use crate::{Decimal, Progress};

/// The least seconds between two updates of the live line.
const LIVE_INTERVAL: f64 = 0.1;
/// The least seconds between two rows if the bounds have moved, and if they have not.
const ROW_INTERVALS: (f64, f64) = (1.0, 10.0);

pub struct ProgressDisplay {
    live: Option<ProgressBar>,
    shown: Option<Progress>,
}

pub fn bound_text(bound: Option<Decimal>) -> String {
    bound.map_or_else(|| "-".to_owned(), |bound| bound.to_string())
}

pub fn gap_text(gap: Option<f64>) -> String {
    gap.map_or_else(|| "-".to_owned(), |gap| format!("{:.3}%", 100.0 * gap))
}

impl ProgressDisplay {
    /// `plain` asks for rows even on a terminal.
    pub fn new(plain: bool) -> Self {
        let live = (!plain && stderr().is_terminal()).then(ProgressBar::new_spinner);
        let live = live.filter(|line| !line.is_hidden());
        let style = ProgressStyle::with_template("{elapsed_precise}  {wide_msg}");
        if let (Some(line), Ok(style)) = (&live, style) {
            line.set_style(style);
            line.enable_steady_tick(Duration::from_millis(250));
        }
        Self { live, shown: None }
    }

    pub fn update(&mut self, progress: &Progress) {
        let Progress { seconds, nodes, open_nodes, lower_bound, upper_bound, gap } = *progress;
        if let Some(shown) = &self.shown {
            let moved = (shown.lower_bound, shown.upper_bound) != (lower_bound, upper_bound);
            let row_interval = if moved { ROW_INTERVALS.0 } else { ROW_INTERVALS.1 };
            let interval = if self.live.is_some() { LIVE_INTERVAL } else { row_interval };
            if seconds - shown.seconds < interval {
                return;
            }
        }
        let (lower, upper, gap) = (bound_text(lower_bound), bound_text(upper_bound), gap_text(gap));
        if let Some(line) = &self.live {
            line.set_message(format!(
                "nodes {nodes}  open {open_nodes}  lower {lower}  upper {upper}  gap {gap}"
            ));
        } else {
            if self.shown.is_none() {
                note(" seconds    nodes     open        lower        upper       gap");
            }
            note(format_args!(
                "{seconds:8.1} {nodes:8} {open_nodes:8} {lower:>12} {upper:>12} {gap:>9}"
            ));
        }
        self.shown = Some(progress.clone());
    }
}

impl Drop for ProgressDisplay {
    fn drop(&mut self) {
        self.live.iter().for_each(ProgressBar::finish_and_clear);
    }
}
