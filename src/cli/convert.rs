//! `pickproof convert`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use pickproof_instances::read::to_native_json;

use super::options::Reading;
use super::{Failure, refuse_overwrites};
use crate::output::OutputFile;
use crate::{Instance, problems};

#[derive(Args)]
pub struct Arguments {
    /// The instance
    file: PathBuf,
    /// The file to write; .json for the native format, or .mps for the compact model
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(Arguments { file, output, reading }: &Arguments) -> Result<ExitCode, Failure> {
    let has_extension = |wanted| super::has_extension(output, wanted);
    if !has_extension("json") && !has_extension("mps") {
        return Err(Failure(format!("{}: the name must end in .json or .mps", output.display())));
    }
    refuse_overwrites([file, output])?;
    let instance = Instance::read(file, &reading.options())?;
    let written = if has_extension("json") {
        let text = to_native_json(&instance.data);
        OutputFile::claim(output).and_then(|own| own.fill(|out| out.write_all(text.as_bytes())))
    } else {
        let model = problems::compact(&instance.data)
            .map_err(|cause| Failure(format!("{}: {cause}", file.display())))?;
        OutputFile::claim(output).and_then(|own| own.fill(|out| model.write_mps(out)))
    };
    written.map_err(|error| Failure::writing(output, error))?;
    Ok(ExitCode::SUCCESS)
}
