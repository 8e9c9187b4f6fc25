//! Reading files: what is accepted, what it means, and what is refused.

mod encodings;
mod mainz;
mod mainz_faults;
mod numbers;
mod samples;
