//! What holds for the files of several problems.

mod csv_meaning;
mod csv_text;
mod cuts;
mod encodings;
mod limits;
mod mainz;
mod mainz_faults;
mod native;
mod schemas;
