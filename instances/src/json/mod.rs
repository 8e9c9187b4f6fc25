//! Reading JSON so that every fault has its line, and writing it for people to read.

mod file;
mod names;
mod object;
mod syntax;
mod value;

pub use file::*;
pub use names::*;
pub use object::*;
pub use value::*;
