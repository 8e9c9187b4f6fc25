//! Where the steps of a proof wait until it is known what comes before them.

use std::io::{self, BufWriter, Read, Seek, Write};

use tempfile::SpooledTempFile;

/// A longer proof moves from memory to a temporary file.
const MEMORY_BYTES: usize = 16 << 20;

pub struct Spool(BufWriter<SpooledTempFile>);

impl Spool {
    pub fn new() -> Self {
        Self(BufWriter::new(SpooledTempFile::new(MEMORY_BYTES)))
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        &mut self.0
    }

    /// All that was written.
    pub fn into_reader(self) -> io::Result<impl Read> {
        let mut file = self.0.into_inner()?;
        file.rewind()?;
        Ok(file)
    }
}
