//! Which program made a record, and on which machine.

use std::io;
use std::path::Path;
use std::process::Command;

use serde::{Deserialize, Serialize};

use super::files::{checksum, with_path};
use crate::output::plot::text::counted;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Provenance {
    pub version: String,
    /// A checksum of the binary, which tells builds of one version apart.
    pub build: String,
    pub host: String,
    pub system: String,
    pub processor: Option<String>,
    /// The cores that the process could use.
    pub cores: Option<usize>,
    pub memory_bytes: Option<u64>,
    /// How many instances ran at a time.
    pub jobs: usize,
}

impl Provenance {
    pub fn here(program: &Path, jobs: usize) -> io::Result<Self> {
        let names = rustix::system::uname();
        let system = [names.sysname(), names.release(), names.machine()];
        let kibibytes = |text: String| text.trim_end_matches(" kB").parse::<u64>().ok();
        Ok(Self {
            version: env!("CARGO_PKG_VERSION").to_owned(),
            build: checksum(&std::fs::read(program).map_err(with_path(program))?),
            host: names.nodename().to_string_lossy().into_owned(),
            system: system.map(|name| name.to_string_lossy()).join(" "),
            processor: field("/proc/cpuinfo", "model name")
                .or_else(|| sysctl("machdep.cpu.brand_string")),
            cores: std::thread::available_parallelism().ok().map(usize::from),
            memory_bytes: field("/proc/meminfo", "MemTotal")
                .and_then(|text| Some(kibibytes(text)? << 10))
                .or_else(|| sysctl("hw.memsize")?.parse().ok()),
            jobs,
        })
    }

    pub fn is_same_program(&self, other: &Self) -> bool {
        self.version == other.version && self.build == other.build
    }

    /// The machine in words, without its name.
    pub fn hardware(&self) -> String {
        let gibibytes = |bytes| format!("{:.0} GiB", bytes as f64 / f64::from(1 << 30));
        let parts = [
            self.processor.clone(),
            self.cores.map(|cores| counted(cores, "core", "cores")),
            self.memory_bytes.map(gibibytes),
            Some(self.system.clone()),
            Some(format!("{} at a time", self.jobs)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }
}

/// The value of the first line `key: value` in one of Linux's files.
fn field(file: &str, key: &str) -> Option<String> {
    let text = std::fs::read_to_string(file).ok()?;
    let mut pairs = text.lines().filter_map(|line| line.split_once(':'));
    pairs.find(|(name, _)| name.trim() == key).map(|(_, value)| value.trim().to_owned())
}

/// A system value on macOS.
fn sysctl(name: &str) -> Option<String> {
    let output = Command::new("sysctl").args(["-n", name]).output().ok()?;
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
}
