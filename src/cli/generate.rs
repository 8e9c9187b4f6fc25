//! `pickproof generate`.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Subcommand};

use super::{Failure, print};
use crate::instance::generator::{Fallible, Generate};
use crate::output::OutputFile;
use crate::{Decimal, Instance, Settings, Solver};

#[derive(Args)]
pub struct Arguments {
    #[command(subcommand)]
    kind: Kind,
    /// The same seed gives the same instance
    #[arg(long, value_name = "N", default_value_t = 0, global = true)]
    seed: u64,
    /// Write to a file instead of standard output
    #[arg(short, long, value_name = "FILE", global = true)]
    output: Option<PathBuf>,
}

macro_rules! define_kinds {
    ($($folder:ident::$family:ident $problems:tt $solutions:tt)+) => {
        #[derive(Subcommand)]
        enum Kind {
            $(#[command(flatten)] $family(crate::problems::$folder::generator::Recipe),)+
        }

        impl Kind {
            fn generate(&self, seed: u64) -> Fallible<String> {
                match self {
                    $(Self::$family(recipe) => recipe.generate(seed, root_bound),)+
                }
            }
        }
    };
}
pickproof_instances::families!(define_kinds);

pub fn run(&Arguments { ref kind, seed, ref output }: &Arguments) -> Result<ExitCode, Failure> {
    let text = kind.generate(seed).map_err(|error| Failure(error.to_string()))?;
    match output {
        Some(path) => OutputFile::claim(path)
            .and_then(|file| file.fill(|file| file.write_all(text.as_bytes())))
            .map_err(|error| Failure::writing(path, error))?,
        None => print(&text)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn root_bound(instance: &Instance) -> Fallible<Option<Decimal>> {
    let settings = Settings::default().root_only(true).cuts([]);
    Ok(Solver::new(instance).settings(settings).solve()?.lower_bound)
}
