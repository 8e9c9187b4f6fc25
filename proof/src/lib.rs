//! The proof format of pickproof, and its generic checker.

pub mod format;
