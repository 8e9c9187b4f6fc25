//! Writing a certificate. Its first lines are known last, so the proof waits in a spool.

use std::io::{self, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use pickproof_check::format::{FORMAT_VERSION, Formulation, Header, SolutionLine};

use crate::output::OutputFile;
use crate::spool::Spool;
use crate::{Instance, Report};

pub struct CertificateWriter {
    file: OutputFile,
    compressed: bool,
    spool: Spool,
}

impl CertificateWriter {
    pub fn create(path: &Path) -> io::Result<Self> {
        Ok(Self {
            file: OutputFile::claim(path)?,
            compressed: path
                .extension()
                .is_some_and(|extension| extension.eq_ignore_ascii_case("gz")),
            spool: Spool::new(),
        })
    }

    /// Where the steps of the proof go.
    pub fn proof(&mut self) -> &mut dyn Write {
        self.spool.writer()
    }

    pub fn finish(
        self,
        instance: &Instance,
        report: &Report,
        formulation: Option<Formulation>,
    ) -> io::Result<()> {
        let header = Header {
            format_version: FORMAT_VERSION,
            problem: report.problem,
            formulation,
            instance_sha256: report.instance_sha256().to_owned(),
            options: instance.portable_options(),
            lower_bound: report.lower_bound,
            upper_bound: report.upper_bound,
        };
        let solution = SolutionLine { solution: report.solution.clone() };
        let head =
            format!("{}\n{}\n", serde_json::to_string(&header)?, serde_json::to_string(&solution)?);
        let mut text = io::Read::chain(head.as_bytes(), self.spool.into_reader()?);
        self.file.fill(|file| {
            if !self.compressed {
                return io::copy(&mut text, file).map(drop);
            }
            let mut gzip = GzEncoder::new(file, Compression::new(2));
            io::copy(&mut text, &mut gzip)?;
            gzip.try_finish()
        })
    }
}
