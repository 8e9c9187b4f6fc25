//! What `pickproof generate` needs of a family of problems.

use std::error::Error;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pickproof_instances::{Decimal, UnknownName};

use super::Instance;

pub type Fallible<T> = Result<T, Box<dyn Error>>;

/// Solves the root LP without cuts and gives its bound, for a recipe that depends on it.
pub type RootBound = fn(&Instance) -> Fallible<Option<Decimal>>;

/// The subcommands of one family. Each problem's `generator` implements it on an enum `Recipe`.
pub trait Generate: clap::Subcommand {
    /// The text of the instance's file.
    fn generate(&self, seed: u64, root_bound: RootBound) -> Fallible<String>;
}

/// Parses one of some names, which the help then lists.
pub fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = UnknownName> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}
