//! Tables and plots from the folders of studies.

mod bounds;
mod curves;
mod html;
mod latex;
mod markdown;
mod results;
mod runs;
mod summary;
mod table;

use std::io;
use std::path::{Path, PathBuf};

use curves::Curves;
use results::Results;
pub use summary::Grouping;
use table::Table;

use super::files::write_text;

/// What each format shows. All its texts are plain, and each format escapes them.
struct Document {
    headline: String,
    /// The figures of all instances, and then those of each manifest.
    figures: Vec<Table>,
    charts: [Curves; 2],
    /// The findings, the faults and the settings.
    lists: [Table; 3],
}

/// Writes all files of a report, and returns their paths.
pub fn write(folders: &[PathBuf], grouping: &[Grouping], out: &Path) -> io::Result<Vec<PathBuf>> {
    let results = Results::read(folders)?;
    let document = Document {
        headline: summary::headline(&results),
        figures: summary::tables(&results, grouping),
        charts: [curves::performance_profile(&results), curves::solved_over_time(&results)],
        lists: [bounds::findings(&results), runs::faults(&results), runs::settings(&results)],
    };
    let files = [
        ("report.html", html::page(&document)),
        ("report.md", markdown::page(&document)),
        ("report.tex", latex::tables(&document)),
        ("summary.csv", summary::summary(&results, grouping).csv()),
        ("runs.csv", runs::all(&results).csv()),
        ("bounds.csv", bounds::certified(&results).csv()),
        ("findings.csv", document.lists[0].csv()),
    ];
    let charts = document.charts.iter().map(|chart| (chart.file, chart.svg()));
    let store = |(name, text): (&str, String)| {
        let path = out.join(name);
        write_text(&path, &text).map(|()| path)
    };
    files.into_iter().chain(charts).map(store).collect()
}
