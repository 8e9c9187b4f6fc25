//! CSV for and from spreadsheets: instances, plans, manifests and the tables of studies.

mod by_id;
mod cell;
mod header;
mod number;
mod roles;
mod rows;
mod sheet;
mod table;
mod write;

pub(crate) use by_id::ById;
pub(crate) use cell::{Cell, Fact, TableColumn, quantity_of, quoted_id};
pub(crate) use roles::Role;
pub use rows::{LineFault, Row};
pub use sheet::{Column, Sheet};
pub(crate) use table::{Table, has_header};
pub use write::{cell, line, unguarded};
