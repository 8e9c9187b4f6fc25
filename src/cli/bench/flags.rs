//! The flags that `bench` passes on: those of the command line, of configurations and of rows.

use std::path::{Path, PathBuf};

use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command, FromArgMatches, ValueHint};

use crate::cli::options::{Reading, Solving};
use crate::study::{Configuration, SolveOptions};

/// A configuration's name becomes that of a folder, with up to three bytes for each of its own.
const LONGEST_NAME: usize = 80;

/// The reading, limit and method options, in a form that can be given to `solve` again.
pub struct RunOptions {
    reading: Reading,
    solving: Solving,
    /// The reading options that were given, and whether each names a file.
    given: Vec<(String, Option<String>, bool)>,
}

impl Args for RunOptions {
    fn augment_args(command: Command) -> Command {
        Solving::augment_args(Reading::augment_args(command))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for RunOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::new();
        for option in Reading::augment_args(Command::new("reading")).get_arguments() {
            let id = option.get_id().as_str();
            if let Some(name) = option.get_long()
                && matches.value_source(id) == Some(ValueSource::CommandLine)
            {
                let is_path = option.get_value_hint() == ValueHint::AnyPath;
                for value in matches.get_raw(id).into_iter().flatten() {
                    let value = option.get_action().takes_values().then(|| value.to_string_lossy());
                    given.push((name.to_owned(), value.map(String::from), is_path));
                }
            }
        }
        let reading = Reading::from_arg_matches(matches)?;
        Ok(Self { reading, solving: Solving::from_arg_matches(matches)?, given })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|options| *self = options)
    }
}

impl RunOptions {
    /// Parses flags, of which the later override the earlier.
    fn parse(flags: &[String]) -> Result<Self, String> {
        let command = Command::new("solve").no_binary_name(true).args_override_self(true);
        let matches =
            Self::augment_args(command.disable_help_flag(true)).try_get_matches_from(flags);
        matches.and_then(|matches| Self::from_arg_matches(&matches)).map_err(|error| {
            let message = error.to_string();
            message.lines().next().unwrap_or_default().trim_start_matches("error: ").to_owned()
        })
    }

    /// The flags, with their files taken as relative to `base`.
    pub fn flags(&self, base: &Path) -> Vec<String> {
        let reading = self.given.iter().map(|(name, value, is_path)| match value {
            Some(file) if *is_path => format!("--{name}={}", base.join(file).display()),
            Some(value) => format!("--{name}={value}"),
            None => format!("--{name}"),
        });
        reading.chain(self.solving.flags()).collect()
    }
}

pub fn setup(flags: &[String]) -> Result<SolveOptions, String> {
    let options = RunOptions::parse(flags)?;
    Ok(SolveOptions {
        flags: options.flags(Path::new("")),
        reading: options.reading.options(),
        settings: options.solving.settings(),
    })
}

/// The files that some flags name, such as a layout.
pub fn named_files(flags: &[String]) -> Vec<PathBuf> {
    let given = RunOptions::parse(flags).into_iter().flat_map(|options| options.given);
    given.filter_map(|(_, value, is_path)| value.filter(|_| is_path)).map(PathBuf::from).collect()
}

/// Parses `NAME=FLAGS`.
pub fn configuration(text: &str) -> Result<Configuration, String> {
    let (name, flags) = text.split_once('=').unwrap_or((text, ""));
    if name.is_empty() || name.starts_with('-') || name.len() > LONGEST_NAME {
        return Err(format!(
            "expected a name of 1 to {LONGEST_NAME} bytes and its flags, such as 'no-cuts=--cuts none'"
        ));
    }
    let options = RunOptions::parse(&words(flags)?)?;
    let here = std::env::current_dir().map_err(|error| error.to_string())?;
    Ok(Configuration { name: name.to_owned(), flags: options.flags(&here) })
}

/// Words that were quoted as in a shell. Under this name, clap takes them as one value.
pub type Words = Vec<String>;

pub fn words(text: &str) -> Result<Words, String> {
    shlex::split(text).ok_or_else(|| "a quote is not closed".to_owned())
}
