//! The product as users meet it. All tests share one binary, since each further one must be linked.

mod api;
mod bench;
mod bench_grade;
mod cli;
mod formats;
mod grade;
#[cfg(unix)]
mod how_to;
#[cfg(target_os = "linux")]
mod limits;
mod problems;
mod report;
mod resume;
mod sandbox;
mod saved_files;
mod slurm;
mod studies;
mod threads;
