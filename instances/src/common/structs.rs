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

/// Defines the parameters of a generator. With the feature `clap` they are also its flags, and
/// their comments are the help. `as N` makes a flag whose value the help calls `N`; any other field
/// has an attribute of clap's. Without `= value`, the default is that of the type.
macro_rules! recipe {
    (@default) => { Default::default() };
    (@default $value:expr) => { $value };
    ($(#[$meta:meta])* pub struct $name:ident {$(
        $(#[doc = $doc:literal])*
        $(#[arg $arg:tt])?
        $(#[command $command:tt])?
        pub $field:ident: $type:ty $(as $value_name:ident)? $(= $default:expr)?,
    )+}) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug)]
        #[cfg_attr(feature = "clap", derive(clap::Args))]
        pub struct $name {$(
            $(#[doc = $doc])*
            $(#[cfg_attr(feature = "clap", arg(long, value_name = stringify!($value_name)))])?
            $(#[cfg_attr(feature = "clap", arg(default_value_t = $default))])?
            $(#[cfg_attr(feature = "clap", arg $arg)])?
            $(#[cfg_attr(feature = "clap", command $command)])?
            pub $field: $type,
        )+}

        impl Default for $name {
            fn default() -> Self {
                Self { $($field: recipe!(@default $($default)?),)+ }
            }
        }
    };
}

pub(crate) use {getters, recipe, solution_parts};
