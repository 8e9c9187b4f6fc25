//! What the models of several problems share.

pub mod master;
pub mod one_column;
