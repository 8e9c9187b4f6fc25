// SHIM: use `pickproof_instances::csv`.
pub use pickproof_instances::csv::*;
