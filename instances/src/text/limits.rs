//! The limits that keep the time and memory of reading in bounds, whatever a file holds.

/// The largest file, packed, unpacked or as UTF-8: 256 MiB.
pub const MAX_FILE_BYTES: usize = 256 << 20;
/// The most entries of a list without a limit of its own: order lines, picks, places with stock,
/// products, customers, and rows of a CSV file.
pub const MAX_ENTRIES: usize = 2_000_000;
/// With [`MAX_ENTRIES`], it keeps any sum of quantities within an `i64`.
pub const MAX_QUANTITY: i64 = 1_000_000_000;
/// The longest identifier. Each of its mentions is a copy.
pub const MAX_ID_BYTES: usize = 1000;

/// The cause for a file with more than `most` of something.
pub fn too_many(what: &str, most: usize) -> String {
    format!("there are too many {what}: at most {most} are supported")
}

/// A limit on several lists together.
pub struct TotalLimit {
    what: &'static str,
    most: usize,
    count: usize,
}

impl TotalLimit {
    pub fn new(what: &'static str, most: usize) -> Self {
        Self { what, most, count: 0 }
    }

    pub fn of_order_lines() -> Self {
        Self::new("order lines", MAX_ENTRIES)
    }

    /// Counts the entries of one more list. The error is the cause of a fault.
    pub fn add(&mut self, entries: usize) -> Result<(), String> {
        self.count += entries;
        if self.count > self.most { Err(too_many(self.what, self.most)) } else { Ok(()) }
    }
}
