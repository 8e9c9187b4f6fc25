//! Where the steps of a proof wait until it is known what comes before them.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::SpooledTempFile;

/// A longer proof moves from memory to a temporary file.
const MEMORY_BYTES: usize = 16 << 20;

/// It can be read while it is being written. Once a write has failed, so does every read.
pub struct ProofBuffer(Mutex<io::Result<BufWriter<SpooledTempFile>>>);

impl ProofBuffer {
    pub fn new() -> Self {
        Self(Mutex::new(Ok(BufWriter::new(SpooledTempFile::new(MEMORY_BYTES)))))
    }

    fn file(&self) -> MutexGuard<'_, io::Result<BufWriter<SpooledTempFile>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with<T>(
        &self,
        act: impl FnOnce(&mut BufWriter<SpooledTempFile>) -> io::Result<T>,
    ) -> io::Result<T> {
        let result = self.file().as_mut().map_err(|error| copy_of(error)).and_then(act);
        result.inspect_err(|error| self.fail(error))
    }

    /// Marks the content as incomplete.
    pub fn fail(&self, error: &io::Error) {
        *self.file() = Err(copy_of(error));
    }

    /// All that has been written.
    pub fn reader(&self) -> impl BufRead {
        BufReader::with_capacity(1 << 16, Reader { buffer: self, position: 0 })
    }

    pub fn copy_to(&self, mut output: impl Write) -> io::Result<()> {
        io::copy(&mut self.reader(), &mut output).map(drop)
    }
}

fn copy_of(error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), error.to_string())
}

impl Write for &ProofBuffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.with(|file| file.write_all(bytes).map(|()| bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.with(Write::flush)
    }
}

struct Reader<'a> {
    buffer: &'a ProofBuffer,
    position: u64,
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.buffer.with(|file| {
            file.seek(SeekFrom::Start(self.position))?;
            let count = file.get_mut().read(buffer)?;
            self.position += count as u64;
            file.seek(SeekFrom::End(0)).map(|_| count)
        })
    }
}
