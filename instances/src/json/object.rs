//! JSON objects, whose keys may be in any case.

use std::borrow::Cow;
use std::fmt::Display;

use strsim::jaro_winkler;

use super::value::Value;
use crate::text::{Fault, quoted, too_many};

/// Far more keys than any object has.
const MAX_KEYS: usize = 1000;

/// The entries of an object.
pub struct Object<'a> {
    whole: Value<'a>,
    entries: Vec<Entry<'a>>,
}

struct Entry<'a> {
    /// In lower case.
    key: Cow<'a, str>,
    written_key: &'a str,
    value: &'a str,
}

impl<'a> Object<'a> {
    /// Refuses a key that is not among these, or is given twice.
    pub fn with_keys(self, known: &[&str]) -> Result<Self, Fault> {
        for (position, entry) in self.entries.iter().enumerate() {
            let key = &*entry.key;
            if !known.contains(&key) {
                let (shown, nearest) = (quoted(key), nearest(key, known));
                let known = known.join(", ");
                return Err(self.key_fault(
                    entry,
                    format!("unknown key {shown}: did you mean `{nearest}`? Known here: {known}"),
                ));
            }
            if self.entries[..position].iter().any(|earlier| earlier.key == key) {
                return Err(self.key_fault(entry, format!("{key} is given twice")));
            }
        }
        Ok(self)
    }

    /// The object as if it did not have this key.
    pub fn without(mut self, key: &str) -> Self {
        self.entries.retain(|entry| entry.key != key);
        self
    }

    /// Refuses these keys. `reason` ends the sentence "the key does not apply ...".
    pub fn refuse(&self, keys: &[&'static str], reason: impl Display) -> Result<(), Fault> {
        let stray = keys.iter().find_map(|key| self.optional(key));
        stray.map_or(Ok(()), |value| {
            Err(value.fault(format!("`{}` does not apply {reason}", value.name)))
        })
    }

    /// What `read` makes of the value of a key that may be left out.
    pub fn read_optional<T>(
        &self,
        key: &'static str,
        read: impl FnOnce(Value<'a>) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        self.optional(key).map(read).transpose()
    }

    /// What `read` makes of a key that an option replaces, and that is required without it.
    pub fn replaceable<T>(
        &self,
        key: &'static str,
        option: Option<T>,
        read: impl FnOnce(Value<'a>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        option.or(self.read_optional(key, read)?).ok_or_else(|| {
            self.fault(format!(
                "{} lacks the key `{key}`: add it, or give --{key}",
                self.whole.name
            ))
        })
    }

    /// The value of a key that may be left out.
    pub fn optional(&self, key: &'static str) -> Option<Value<'a>> {
        let entry = self.entries.iter().find(|entry| entry.key == key)?;
        Some(self.whole.part(entry.value, key))
    }

    /// The value of a key that must be there.
    pub fn required(&self, key: &'static str) -> Result<Value<'a>, Fault> {
        self.optional(key).ok_or_else(|| {
            let misspelt = self.entries.iter().find(|entry| jaro_winkler(&entry.key, key) > 0.9);
            match misspelt {
                Some(entry) => self.key_fault(
                    entry,
                    format!("unknown key {}: did you mean `{key}`?", quoted(&entry.key)),
                ),
                None => self.fault(format!("{} lacks the key `{key}`", self.whole.name)),
            }
        })
    }

    /// A fault of the line on which the object starts.
    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        self.whole.fault(cause)
    }

    fn key_fault(&self, entry: &Entry<'a>, cause: String) -> Fault {
        self.whole.part(entry.written_key, "a key").fault(cause)
    }
}

impl<'a> Value<'a> {
    /// The value as a list of objects with no keys but these.
    pub fn objects(
        self,
        entry: &'static str,
        most: usize,
        keys: &[&str],
    ) -> Result<Vec<Object<'a>>, Fault> {
        self.entries(entry, most)?.map(|value| value.object(keys)).collect()
    }

    /// The value as an object with no keys but these.
    pub fn object(self, keys: &[&str]) -> Result<Object<'a>, Fault> {
        self.open_object()?.with_keys(keys)
    }

    /// The value as an object whose keys are yet to be checked by [`Object::with_keys`].
    pub fn open_object(self) -> Result<Object<'a>, Fault> {
        let mut parts = self.parts('{', "an object", "a key", 2 * MAX_KEYS + 1)?;
        if parts.len() > 2 * MAX_KEYS {
            return Err(self.fault(too_many("keys", MAX_KEYS)));
        }
        let mut entries = Vec::with_capacity(parts.len() / 2);
        while let (Some(written), Some(value)) = (parts.next(), parts.next()) {
            let mut key = written.string()?;
            if key.bytes().any(|byte| byte.is_ascii_uppercase()) {
                key.to_mut().make_ascii_lowercase();
            }
            entries.push(Entry { key, written_key: written.text, value: value.text });
        }
        Ok(Object { whole: self, entries })
    }
}

fn nearest<'k>(key: &str, known: &[&'k str]) -> &'k str {
    let by_similarity = |a: &&str, b: &&str| jaro_winkler(key, b).total_cmp(&jaro_winkler(key, a));
    known.iter().copied().min_by(by_similarity).unwrap_or_default()
}
