//! The certificate format of pickproof, and its checker.

pub mod format;
