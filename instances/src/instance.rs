//! The problems, and an instance of any of them.

use crate::{
    BinPacking, FacilityLocation, NetworkFlow, Objective, OrderBatching, PickerRouting, Scale,
    ScatteredRouting, StorageAssignment, Values, Warehouse,
};

/// Data that does not make a valid instance.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct InvalidInstance(pub(crate) String);

impl InvalidInstance {
    /// An error with the given cause.
    pub fn new(cause: String) -> Self {
        Self(cause)
    }
}

/// Returns early with an [`InvalidInstance`] unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::InvalidInstance(format!($($message)+)));
        }
    };
}
pub(crate) use require;

/// A word that names none of the choices.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{given}` is not one of: {}", choices.join(", "))]
pub struct UnknownName {
    given: String,
    choices: &'static [&'static str],
}

impl UnknownName {
    #[doc(hidden)]
    pub fn new(given: &str, choices: &'static [&'static str]) -> Self {
        Self { given: given.to_owned(), choices }
    }
}

/// Defines an enum whose variants have one name on the command line, in JSON and in messages.
#[macro_export]
macro_rules! named_choices {
    ($(#[$meta:meta])* $name:ident { $($(#[$doc:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* #[serde(rename = $text)] $variant,)+
        }

        impl $name {
            /// Every choice.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];
            /// The names of the choices, in the order of [`Self::ALL`].
            pub const NAMES: &'static [&'static str] = &[$($text),+];
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(Self::NAMES[*self as usize])
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::UnknownName;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                let position = Self::NAMES.iter().position(|name| name.eq_ignore_ascii_case(text));
                position
                    .map(|position| Self::ALL[position])
                    .ok_or_else(|| $crate::UnknownName::new(text, Self::NAMES))
            }
        }
    };
}

named_choices! {
    /// The kinds of problem.
    Problem {
        /// The shortest tour through a list of picks.
        PickerRouting = "picker-routing",
        /// The split of orders into batches with the shortest tours in total.
        OrderBatching = "order-batching",
        /// The batches and timetables that meet all deadlines in the least total time.
        DeadlineBatching = "deadline-batching",
        /// One batch for each picker, so that the last to finish does so earliest.
        MinMaxBatching = "min-max-batching",
        /// The shortest tour when articles lie in several places.
        ScatteredRouting = "scattered-routing",
        /// The cheapest choice of sites with limited capacity to serve customers from.
        FacilityLocation = "facility-location",
        /// The cheapest flow when using an arc has a fixed cost.
        NetworkFlow = "network-flow",
        /// The locations for articles that make the orders' tours shortest in total.
        StorageAssignment = "storage-assignment",
        /// The fewest bins that hold all items. With copies of items, this is cutting stock.
        BinPacking = "bin-packing",
        /// The fewest bins when some items must not share one.
        ConflictPacking = "conflict-packing",
        /// The cheapest bins when a bin's cost is concave in the number of its items.
        ConcavePacking = "concave-packing",
        /// The cheapest bins when each class in a bin takes room and has a cost.
        SetupPacking = "setup-packing",
        /// The sequence of bins with the least weighted sum of their number and the lateness.
        LatenessPacking = "lateness-packing",
    }
}

/// A validated instance of any problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instance {
    /// See [`Problem::PickerRouting`].
    PickerRouting(PickerRouting),
    /// See [`Problem::OrderBatching`], [`Problem::DeadlineBatching`] and [`Problem::MinMaxBatching`].
    OrderBatching(OrderBatching),
    /// See [`Problem::ScatteredRouting`].
    ScatteredRouting(ScatteredRouting),
    /// See [`Problem::FacilityLocation`].
    FacilityLocation(FacilityLocation),
    /// See [`Problem::NetworkFlow`].
    NetworkFlow(NetworkFlow),
    /// See [`Problem::StorageAssignment`].
    StorageAssignment(StorageAssignment),
    /// See [`Problem::BinPacking`] and the four problems after it.
    BinPacking(BinPacking),
}

/// Evaluates an expression on an instance's data, whichever its problem. A problem that lacks what
/// the expression needs is a compile error.
#[macro_export]
macro_rules! dispatch {
    ($instance:expr, $data:ident => $body:expr) => {
        match $instance {
            $crate::Instance::PickerRouting($data) => $body,
            $crate::Instance::OrderBatching($data) => $body,
            $crate::Instance::ScatteredRouting($data) => $body,
            $crate::Instance::FacilityLocation($data) => $body,
            $crate::Instance::NetworkFlow($data) => $body,
            $crate::Instance::StorageAssignment($data) => $body,
            $crate::Instance::BinPacking($data) => $body,
        }
    };
}

impl Instance {
    /// What is optimised, and in which units.
    pub fn objective(&self) -> Objective {
        let plain = Objective::least_cost(self.cost_scale());
        match self.problem() {
            Problem::FacilityLocation => Objective { values: Values::RoundedUp, ..plain },
            Problem::LatenessPacking => Objective { trivial_bound: None, ..plain },
            _ => plain,
        }
    }

    /// The kind of problem.
    pub fn problem(&self) -> Problem {
        match self {
            Self::PickerRouting(_) => Problem::PickerRouting,
            Self::OrderBatching(batching) => batching.problem(),
            Self::ScatteredRouting(_) => Problem::ScatteredRouting,
            Self::FacilityLocation(_) => Problem::FacilityLocation,
            Self::NetworkFlow(_) => Problem::NetworkFlow,
            Self::StorageAssignment(_) => Problem::StorageAssignment,
            Self::BinPacking(packing) => packing.problem(),
        }
    }

    /// The warehouse in which the instance is set, if it is.
    pub fn warehouse(&self) -> Option<&Warehouse> {
        match self {
            Self::PickerRouting(routing) => Some(routing.warehouse()),
            Self::OrderBatching(batching) => Some(batching.warehouse()),
            Self::ScatteredRouting(scattered) => Some(scattered.warehouse()),
            Self::StorageAssignment(storage) => storage.layout().warehouse(),
            Self::FacilityLocation(_) | Self::NetworkFlow(_) | Self::BinPacking(_) => None,
        }
    }

    /// The scale on which objective values are integers.
    pub fn cost_scale(&self) -> Scale {
        match self {
            Self::PickerRouting(routing) => routing.warehouse().scale(),
            Self::OrderBatching(batching) => batching.cost_scale(),
            Self::ScatteredRouting(scattered) => scattered.warehouse().scale(),
            Self::FacilityLocation(facilities) => facilities.cost_scale(),
            Self::NetworkFlow(network) => network.cost_scale(),
            Self::StorageAssignment(storage) => storage.layout().scale(),
            Self::BinPacking(packing) => packing.cost_scale(),
        }
    }
}
