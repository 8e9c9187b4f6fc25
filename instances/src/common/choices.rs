//! Enums whose variants have names.

#[cfg(feature = "clap")]
use clap::builder::{PossibleValuesParser, TypedValueParser};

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

/// Parses one of some names, which the help of a command line then lists.
#[cfg(feature = "clap")]
pub fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: std::str::FromStr<Err = UnknownName> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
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
