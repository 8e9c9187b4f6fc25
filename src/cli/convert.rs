//! `pickproof convert`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use super::options::Reading;
use super::{Failure, refuse_overwrites};
use crate::output::OutputFile;
use crate::{Instance, problems};

#[derive(Args)]
pub struct Arguments {
    /// The instance
    file: PathBuf,
    /// The file to write; its name must end in .mps
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(Arguments { file, output, reading }: &Arguments) -> Result<ExitCode, Failure> {
    if !output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("mps")) {
        return Err(Failure(format!("{}: the name must end in .mps", output.display())));
    }
    refuse_overwrites([file, output])?;
    let instance = Instance::read(file, &reading.options())?;
    let model = problems::compact(&instance.data).ok_or_else(|| {
        Failure(format!("{}: {} has no compact model", file.display(), instance.problem()))
    })?;
    OutputFile::claim(output)
        .and_then(|file| file.fill(|out| model.write_mps(out)))
        .map_err(|error| Failure::writing(output, error))?;
    Ok(ExitCode::SUCCESS)
}
