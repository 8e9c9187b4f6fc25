//! The key `distances`.

use crate::json::Value;
use crate::text::Number;
use crate::{Distances, Fault, MAX_MATRIX_LOCATIONS, ReadOption, ReadOptions};

/// The matrix for the depot and this many locations.
pub fn read_distances(
    value: Value,
    locations: usize,
    options: &ReadOptions,
) -> Result<Distances, Fault> {
    options.refuse(ReadOption::GEOMETRY, "a distance matrix")?;
    let rows = one_for_each_node(value, "a row of distances", locations)?;
    let row = |(from, row): (usize, Value)| {
        let entries = one_for_each_node(row, "a distance", locations)?;
        if entries[from].non_negative()? != 0.into() {
            return Err(entries[from].must_be("0 on the diagonal"));
        }
        entries.into_iter().map(Value::non_negative).collect()
    };
    let rows = rows.into_iter().enumerate().map(row).collect::<Result<Vec<_>, Fault>>()?;
    Distances::new(&rows).map_err(|invalid| value.fault(invalid.0))
}

fn one_for_each_node<'a>(
    list: Value<'a>,
    entry: &'static str,
    locations: usize,
) -> Result<Vec<Value<'a>>, Fault> {
    let entries = list.list(entry, MAX_MATRIX_LOCATIONS + 1)?;
    let (found, nodes) = (entries.len(), locations + 1);
    if found != nodes {
        return Err(list.fault(format!(
            "expected {entry} for the depot and for each location, {nodes} in all, found {found}"
        )));
    }
    Ok(entries)
}
