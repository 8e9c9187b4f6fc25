//! What `pickproof generate` needs of a family of problems.

use std::error::Error;

use pickproof_instances::Decimal;

use super::Instance;

pub type Fallible<T> = Result<T, Box<dyn Error>>;

/// Solves the root LP without cuts and gives its bound, for a recipe that depends on it.
pub type RootBound = fn(&Instance) -> Fallible<Option<Decimal>>;

/// The subcommands of one family. Each problem's `generator` implements it on an enum `Recipe`.
pub trait Generate: clap::Subcommand {
    /// The text of the instance's file.
    fn generate(&self, seed: u64, root_bound: RootBound) -> Fallible<String>;
}

/// Defines the `Recipe` of a family whose generators need nothing but their parameters and a seed.
macro_rules! recipes {
    ($($(#[$help:meta])* $command:ident($parameters:ident),)+) => {
        use $crate::instance::generator::{Fallible, Generate, RootBound};

        #[derive(clap::Subcommand)]
        pub enum Recipe {
            $($(#[$help])* $command(pickproof_instances::generate::$parameters),)+
        }

        impl Generate for Recipe {
            fn generate(&self, seed: u64, _: RootBound) -> Fallible<String> {
                match self {
                    $(Self::$command(parameters) => Ok(parameters.generate(seed)?),)+
                }
            }
        }
    };
}
pub(crate) use recipes;
