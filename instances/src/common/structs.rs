//! Macros for the structs of instances, solutions and generators.

/// Defines methods that lend or copy the private fields of validated data.
macro_rules! getters {
    () => {};
    ($(#[$doc:meta])* $field:ident: &$type:ty, $($rest:tt)*) => {
        $(#[$doc])* pub fn $field(&self) -> &$type { &self.$field }
        getters!($($rest)*);
    };
    ($(#[$doc:meta])* $field:ident: $type:ty, $($rest:tt)*) => {
        $(#[$doc])* pub fn $field(&self) -> $type { self.$field }
        getters!($($rest)*);
    };
}

/// Defines parts of a solution: strict in JSON, open to further fields, and built by `new`.
macro_rules! solution_parts {
    ($($(#[$meta:meta])* pub struct $name:ident {
        $($(#[$doc:meta])* pub $field:ident: $type:ty,)+
    })+) => {$(
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        #[serde(deny_unknown_fields)]
        #[non_exhaustive]
        pub struct $name {
            $($(#[$doc])* pub $field: $type,)+
        }

        impl $name {
            /// Builds it from its fields.
            pub fn new($($field: $type),+) -> Self {
                Self { $($field),+ }
            }
        }
    )+};
}

/// Defines the parameters of a generator, each with its default, and adds the seed.
macro_rules! recipe {
    ($(#[$meta:meta])* pub struct $name:ident {
        $($(#[$doc:meta])* pub $field:ident: $type:ty = $default:expr,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Debug)]
        pub struct $name {
            $($(#[$doc])* pub $field: $type,)+
            /// The seed.
            pub seed: u64,
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: $default,)+ seed: 0 }
            }
        }
    };
}

pub(crate) use {getters, recipe, solution_parts};
