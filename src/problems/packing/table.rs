//! Bins as a table.

use std::collections::HashMap;
use std::fmt::Display;

use pickproof_instances::solution::{Bin, BinSequence, PackingSolution};
use pickproof_instances::{BinPacking, Variant};

use crate::output::table::{Column, Role::*, Table, Tabulate, joined};

/// Each way to fill a bin, with the numbers of the first and the last such bin, from 1.
fn numbered(solution: PackingSolution<'_>) -> impl Iterator<Item = (&Bin, i64, i64)> {
    bins(solution).iter().scan(0, |last, bin| {
        *last += bin.count;
        Some((bin, *last - bin.count + 1, *last))
    })
}

pub(super) fn bins(solution: PackingSolution<'_>) -> &[Bin] {
    match solution {
        PackingSolution::Bins(bins) => bins,
        PackingSolution::Sequence(sequence) => &sequence.bins,
    }
}

impl Tabulate for BinPacking {
    const COLUMNS: &[Column] = &[
        ("bin", Group),
        ("count", Count),
        ("item", Name),
        ("copies", Copies),
        ("weight", Derived),
        ("load", Derived),
    ];

    fn table(&self, solution: PackingSolution) -> Table {
        let further: &[Column] = match self.variant() {
            Variant::Setups { .. } => &[("class", Derived)],
            Variant::DueDates { .. } => &[("due", Derived), ("lateness", Derived)],
            _ => &[],
        };
        let mut table = Table::new(&[Self::COLUMNS, further].concat());
        let items: HashMap<_, usize> = self.items().iter().map(|item| &item.id).zip(0..).collect();
        for (bin, first, last) in numbered(solution) {
            for (id, copies) in bin.contents() {
                let Some(&at) = items.get(id) else { continue };
                let weight = self.weight_scale().to_decimal(self.items()[at].weight);
                let cells: [&dyn Display; 6] =
                    [&first, &bin.count, id, &copies, &weight, &bin.load];
                let mut row = |more: &[&dyn Display]| table.row(&[&cells, more].concat());
                match self.variant() {
                    Variant::Setups { classes, class_of, .. } => row(&[&classes[class_of[at]].id]),
                    Variant::DueDates { due, .. } => row(&[&due[at], &(last - due[at])]),
                    _ => row(&[]),
                }
            }
        }
        table
    }

    fn lines(&self, solution: PackingSolution) -> Vec<(String, String)> {
        let item =
            |(id, copies)| if copies == 1 { format!("{id}") } else { format!("{id}*{copies}") };
        let mut lines = Vec::from_iter(numbered(solution).map(|(bin, first, last)| {
            let name =
                if first == last { format!("bin {first}") } else { format!("bins {first}-{last}") };
            (name, format!("load {}, items {}", bin.load, joined(bin.contents().map(item))))
        }));
        let PackingSolution::Sequence(sequence) = solution else { return lines };
        lines.push(("lateness".into(), sequence.lateness.to_string()));
        if let Some(curve) = &sequence.trade_off {
            let remark = if curve.complete { "" } else { " (not proven)" };
            lines.extend(curve.points.iter().map(|BinSequence { bins, lateness, .. }| {
                let count: i64 = bins.iter().map(|bin| bin.count).sum();
                ("trade-off".into(), format!("{count} bins at lateness {lateness}{remark}"))
            }));
        }
        lines
    }
}

#[test]
fn equal_bins_share_their_rows() {
    use crate::output::table::testing::*;
    let items = json!([{"weight": 0.5, "count": 6, "due": 2}, {"weight": 1, "due": 9}]);
    let native =
        json!({"format_version": 1, "problem": "lateness-packing", "capacity": 1, "items": items});
    let bins = json!([
        {"items": [0], "copies": [2], "load": 1, "count": 3},
        {"items": [1], "load": 1, "count": 1},
    ]);
    let rows =
        ["bin,count,item,copies,weight,load,due,lateness", "1,3,0,2,0.5,1,2,1", "4,1,1,1,1,1,9,-5"];
    let solution = json!({"sequence": {"bins": bins, "lateness": 1}});
    assert_rows(&read(Format::Json, native), solution, &rows);
}
