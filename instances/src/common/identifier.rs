//! The names by which an input calls its orders and articles.

use std::fmt;

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

/// An identifier from the input. Results repeat it unchanged: a JSON number or a JSON string.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(untagged)]
pub enum Id {
    /// A number, or the position from 0 where the input names nothing.
    Number(u64),
    /// Any text.
    Text(String),
}

/// The derived form would store a value of any size before it refuses its type.
impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(IdVisitor)
    }
}

struct IdVisitor;

impl Visitor<'_> for IdVisitor {
    type Value = Id;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string or a whole number from 0")
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Id, E> {
        Ok(number.into())
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Id, E> {
        Ok(text.into())
    }
}

impl From<u64> for Id {
    fn from(number: u64) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Id {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_is_refused_before_it_is_read() {
        assert_eq!(serde_json::from_str::<[Id; 2]>(r#"[7, "7"]"#).unwrap(), [7.into(), "7".into()]);
        let endless = std::io::Read::chain(&b"["[..], std::io::repeat(b'['));
        assert!(serde_json::from_reader::<_, Id>(endless).unwrap_err().is_data());
    }
}
