//! Tables, pictures and the files that hold them. Nothing here knows a problem.

mod file;
pub mod plot;
pub mod table;

pub use file::OutputFile;
