//! A bin as enumerated sets store it.

use std::fmt;

use pickproof_instances::{MAX_COPIES, MAX_ITEMS};
use pickproof_proof::{Total, cast};

const _: () = assert!(MAX_ITEMS <= u32::MAX as usize && MAX_COPIES <= u32::MAX as i64);

/// The most kinds that need no allocation. With them a column takes 32 bytes.
const INLINE: usize = 10;

/// The kinds in a bin, unsorted, each with its positive number of copies.
pub(crate) enum Column {
    Few { length: u8, kinds: [u16; INLINE], copies: [u8; INLINE] },
    Many(Box<[(u32, u32)]>),
}

impl Column {
    pub fn new(contents: impl Iterator<Item = (usize, i64)> + Clone) -> Self {
        let (mut length, mut kinds, mut copies) = (0, [0; INLINE], [0; INLINE]);
        for (kind, count) in contents.clone() {
            let (Ok(kind), Ok(count), ..INLINE) = (kind.try_into(), count.try_into(), length)
            else {
                return Self::Many(contents.map(|(kind, n)| (cast(kind), cast(n))).collect());
            };
            (kinds[length], copies[length]) = (kind, count);
            checked!(length += 1);
        }
        Self::Few { length: cast(length), kinds, copies }
    }

    pub fn heap_bytes(&self) -> usize {
        if let Self::Many(contents) = self { size_of_val(&**contents) } else { 0 }
    }

    /// Each kind with its copies.
    pub fn contents(&self) -> impl Iterator<Item = (usize, i64)> {
        let length = match self {
            Self::Few { length, .. } => usize::from(*length),
            Self::Many(contents) => contents.len(),
        };
        (0..length).map(move |index| match self {
            Self::Few { kinds, copies, .. } => (kinds[index].into(), copies[index].into()),
            Self::Many(contents) => (contents[index].0 as usize, contents[index].1.into()),
        })
    }

    /// The copies of all kinds together.
    pub fn copies(&self) -> i64 {
        self.contents().map(|(_, copies)| copies).total()
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut contents: Vec<_> = self.contents().collect();
        contents.sort_unstable();
        write!(f, "the bin with the kinds and copies {contents:?}")
    }
}
