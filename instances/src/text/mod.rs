//! From a file to its text, lines, words and numbers, within limits.

mod bytes;
mod decode;
mod fault;
mod field;
mod limits;
mod lines;
mod outline;
mod words;

pub use bytes::*;
pub use decode::*;
pub use fault::*;
pub use field::*;
pub use limits::*;
pub use lines::*;
pub use outline::*;
pub use words::*;
