//! `pickproof report`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::{Failure, print};
use crate::study::report::{self, Grouping};

#[derive(Args)]
pub struct Arguments {
    /// Folders that `bench --out` wrote
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// The folder for the CSV, Markdown, LaTeX, HTML and SVG files [default: the first DIR]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// What divides a manifest's table into groups; several may be joined by commas
    #[arg(long, value_name = "KEY", value_delimiter = ',', default_value = "folder")]
    group_by: Vec<Grouping>,
}

pub fn run(Arguments { folders, out, group_by }: &Arguments) -> Result<ExitCode, Failure> {
    let files = report::write(folders, group_by, out.as_ref().unwrap_or(&folders[0]))?;
    print(&files.iter().map(|file| format!("{}\n", file.display())).collect::<String>())?;
    Ok(ExitCode::SUCCESS)
}
