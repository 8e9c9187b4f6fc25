//! Solutions as results and certificates state them: in the input's identifiers and units.

use crate::Family;
use crate::registry::families;

/// The way from a solution of any problem to one of a family.
pub trait OwnSolution: Family {
    /// `None` if the solution is another family's.
    fn own_solution<'a>(&self, solution: &'a Solution) -> Option<Self::Solution<'a>>;
}

macro_rules! define_solution {
    ($($folder:ident::$family:ident $problems:tt [
        $($(#[$doc:meta])* $variant:ident($type:ty) $(as $own:path)?,)+
    ])+) => {
        $(pub use crate::problems::$folder::solution::*;)+

        /// A solution of any problem. In JSON it is an object whose one key is the variant's name.
        #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "snake_case")]
        #[non_exhaustive]
        pub enum Solution {
            $($($(#[$doc])* $variant($type),)+)+
        }

        $(impl OwnSolution for crate::$family {
            fn own_solution<'a>(&self, solution: &'a Solution) -> Option<Self::Solution<'a>> {
                match solution {
                    $(Solution::$variant(own) => Some($($own)?(own)),)+
                    _ => None,
                }
            }
        })+
    };
}
families!(define_solution);
