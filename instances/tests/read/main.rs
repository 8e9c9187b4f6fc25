//! Reading files: what is accepted, what it means, and what is refused.

mod batching_samples;
mod briant;
mod csv_meaning;
mod csv_samples;
mod csv_text;
mod cuts;
mod encodings;
mod foodmart;
mod henn;
mod limits;
mod mainz;
mod mainz_faults;
mod min_max;
mod native;
mod native_problems;
mod numbers;
mod packing_native;
mod packing_samples;
mod packing_text;
mod samples;
mod schemas;
mod storage_text;
