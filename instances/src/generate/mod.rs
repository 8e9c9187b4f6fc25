//! Instance generators.
