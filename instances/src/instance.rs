//! An instance of any problem.

use sha2::{Digest, Sha256};

use crate::registry::families;
use crate::{Family, Objective, Problem, ReadOption, Scale, Summary, Warehouse};

macro_rules! define_instance {
    ($($folder:ident::$family:ident [
        $($(#[$doc:meta])* $problem:ident = $name:literal,)+
    ] $solutions:tt)+) => {
        $(pub use crate::problems::$folder::data::*;)+

        /// A validated instance of any problem.
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub enum Instance {
            $(#[doc = concat!("See [`", stringify!($family), "`].")] $family($family),)+
        }

        $(impl From<$family> for Instance {
            fn from(data: $family) -> Self {
                Self::$family(data)
            }
        })+

        /// Evaluates an expression on an instance's data, whichever its problem. A problem that
        /// lacks what the expression needs is a compile error.
        #[macro_export]
        macro_rules! dispatch {
            ($instance:expr, $data:ident => $body:expr) => {
                match $instance {
                    $($crate::Instance::$family($data) => $body,)+
                }
            };
        }

        /// Evaluates an expression with a name for the data type of a problem's family.
        macro_rules! with_family {
            ($wanted:expr, $alias:ident => $body:expr) => {
                match $wanted {
                    $($($crate::Problem::$problem)|+ => {
                        type $alias = $crate::$family;
                        $body
                    })+
                }
            };
        }
        pub(crate) use with_family;
    };
}
families!(define_instance);

impl Instance {
    /// The kind of problem.
    pub fn problem(&self) -> Problem {
        dispatch!(self, data => Family::problem(data))
    }

    /// What is optimised, and in which units.
    pub fn objective(&self) -> Objective {
        dispatch!(self, data => data.objective())
    }

    /// The scale on which objective values are integers.
    pub fn cost_scale(&self) -> Scale {
        self.objective().unit
    }

    /// The warehouse in which the instance is set, if it is.
    pub fn warehouse(&self) -> Option<&Warehouse> {
        dispatch!(self, data => Family::warehouse(data))
    }

    /// What a result says of the instance.
    pub fn summary(&self) -> Summary<'_> {
        dispatch!(self, data => data.summary())
    }

    /// The digest that ties a certificate to its instance: the SHA-256 of the canonical text, in
    /// lower-case hexadecimal.
    pub fn sha256(&self) -> String {
        let head = format!("{}\nunit {}\n", self.problem(), self.cost_scale().to_decimal(1));
        let lines = dispatch!(self, data => data.canonical_lines());
        format!("{:x}", Sha256::new_with_prefix(head).chain_update(lines).finalize())
    }

    pub(crate) fn accepted_options(&self) -> &'static [ReadOption] {
        dispatch!(self, data => data.accepted_options())
    }
}

/// The instance in the `json` format. Reading the text gives an instance with the same digest.
pub fn to_native_json(instance: &Instance) -> String {
    dispatch!(instance, data => data.to_native_json())
}
