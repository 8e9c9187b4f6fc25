//! pickproof
