//! The names of the problems and of the formats.

use crate::named_choices;
use crate::registry::{families, formats};

macro_rules! define_problem {
    ($($folder:ident::$family:ident [$($problems:tt)+] $solutions:tt)+) => {
        named_choices! {
            /// The kinds of problem.
            Problem { $($($problems)+)+ }
        }
    };
}
families!(define_problem);

macro_rules! define_format {
    ($($(#[$doc:meta])* $format:ident = $name:literal in $($reader:ident)::+ $(+ $file:ident)*,)+) => {
        named_choices! {
            /// The file formats.
            Format { $($(#[$doc])* $format = $name,)+ }
        }
    };
}
formats!(define_format);
