//! CBC as the MIP solver. It stops at its own limits only, and tells nothing before its end.

use std::ffi::{CString, c_int};

use coin_cbc::raw::Model;

use super::Compact;
use super::mip_io::{MipLimits, MipResult};

pub fn solve(compact: &Compact, limits: &MipLimits) -> MipResult {
    let (mut starts, mut rows, mut values) = (vec![0], Vec::new(), Vec::new());
    for entries in compact.by_columns() {
        rows.extend(entries.iter().map(|entry| entry.0 as c_int));
        values.extend(entries.iter().map(|entry| entry.1));
        starts.push(rows.len() as c_int);
    }
    let (columns, row_lower) = (
        &compact.columns,
        Vec::from_iter(compact.rows.lower.iter().map(|side| side.max(f64::MIN))),
    );
    let mut model = Model::new();
    model.load_problem(
        compact.variable_count(),
        compact.row_count(),
        &starts,
        &rows,
        &values,
        Some(&columns.lower),
        Some(&columns.upper),
        Some(&columns.costs),
        Some(&row_lower),
        Some(&compact.rows.upper),
    );
    (0..compact.variable_count())
        .filter(|&index| compact.integer[index])
        .for_each(|index| model.set_integer(index));
    let parameters = [
        ("log", Some("0".to_owned())),
        ("slog", Some("0".to_owned())),
        ("timeMode", Some("elapsed".to_owned())),
        ("ratioGap", Some(limits.relative_gap.to_string())),
        ("allowableGap", Some(limits.absolute_gap.to_string())),
        ("randomCbcSeed", Some((1 + limits.seed % (1 << 30)).to_string())),
        ("seconds", limits.seconds.map(|seconds| seconds.to_string())),
        ("maxNodes", limits.nodes.map(|nodes| nodes.min(1 << 30).to_string())),
    ];
    for (name, value) in parameters {
        if let (Ok(name), Some(Ok(value))) = (CString::new(name), value.map(CString::new)) {
            model.set_parameter(&name, &value);
        }
    }
    model.set_log_level(0);
    model.solve();

    let (infeasible, optimal) = (model.is_proven_infeasible(), model.is_proven_optimal());
    let bound = match (infeasible, optimal) {
        (true, _) => f64::INFINITY,
        // CBC does not update its bound at the end of a finished search.
        (_, true) => model.obj_value() * (1.0 - limits.relative_gap),
        _ => model.best_possible_value(),
    };
    // Without a solution, CBC reports a huge objective.
    let values = (!infeasible && model.obj_value() < 1e40).then(|| model.col_solution().to_vec());
    MipResult { finished: infeasible || optimal, bound, values, nodes: 0 }
}
