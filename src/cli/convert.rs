//! `pickproof convert`.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use pickproof_instances::read::to_native_json;

use super::options::Reading;
use super::{Failure, refuse_overwrites};
use crate::output::OutputFile;
use crate::{Instance, Problem, problems};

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
    let lacks = |what| Failure(format!("{}: {} has no {what}", file.display(), instance.problem()));
    let write = |content: &dyn Fn(&mut dyn Write) -> io::Result<()>| {
        OutputFile::claim(output)
            .and_then(|file| file.fill(content))
            .map_err(|error| Failure::writing(output, error))
    };
    if has_extension("json") {
        let text = to_native_json(&instance.data).ok_or_else(|| lacks("native format"))?;
        write(&|out| out.write_all(text.as_bytes()))?;
    } else {
        let model = problems::compact(&instance.data).ok_or_else(|| {
            lacks(if instance.problem() == Problem::StorageAssignment {
                "compact model under a distance matrix"
            } else {
                "compact model"
            })
        })?;
        write(&|out| model.write_mps(out))?;
    }
    Ok(ExitCode::SUCCESS)
}
