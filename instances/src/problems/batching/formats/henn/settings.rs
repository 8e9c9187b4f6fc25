//! The settings file of the `henn` format, and the geometry that it gives.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::text::{Fault, Number, TextLines, quoted, too_many};
use crate::{AisleLayout, Decimal, MAX_AISLES, MAX_CELLS, MAX_ORDERS, ReadOptions};

/// The public files have 30.
const MAX_KEYS: usize = 1000;

/// The settings file for an order file: `sett29.txt` for `29s-40-30-0.txt`, packed or not.
pub fn beside(orders: &Path) -> Result<PathBuf, Fault> {
    let missing = |cause: &str| {
        Fault::in_file(format!("a henn order file needs its settings, but {cause}: give --layout"))
    };
    let name = orders.file_name().unwrap_or_default().to_string_lossy();
    let number: String = name.chars().take_while(char::is_ascii_digit).collect();
    if number.is_empty() {
        return Err(missing("its name does not start with their number"));
    }
    let paths =
        ["", ".gz"].map(|packing| orders.with_file_name(format!("sett{number}.txt{packing}")));
    let found = paths.into_iter().find(|path| path.exists());
    found.ok_or_else(|| missing(&format!("there is no sett{number}.txt beside it")))
}

pub struct Settings {
    /// The geometry, as the options change it.
    pub racks: AisleLayout,
    pub orders: usize,
    pub capacity: Decimal,
    /// Whether an option changed the geometry.
    is_changed: bool,
}

impl Settings {
    pub fn parse(text: &str, options: &ReadOptions) -> Result<Self, Fault> {
        let mut fields = BTreeMap::new();
        let mut last = 0;
        for line in TextLines::new(text) {
            last = line.number;
            let is_seeds = || line.text.bytes().all(|byte| b"0123456789, \t".contains(&byte));
            match line.key_value() {
                Some(field) if fields.insert(field.key.to_ascii_lowercase(), field).is_some() => {
                    return Err(line.fault(format!("{} is given twice", quoted(field.key))));
                }
                None if !is_seeds() => {
                    return Err(
                        line.fault(format!("expected `key: value`, found {}", quoted(line.text)))
                    );
                }
                _ if fields.len() > MAX_KEYS => return Err(line.fault(too_many("keys", MAX_KEYS))),
                _ => {}
            }
        }
        let field = |key: &str| {
            let missing = || Fault::at(last, format!("the file ends without {key}"));
            fields.get(key).copied().ok_or_else(missing)
        };

        let aisles = field("no_aisles_")?.whole(1..=MAX_AISLES)?;
        let cells = field("no_cells__")?.whole(1..=MAX_CELLS)?;
        let cell = field("cell_lengt")?.positive()?;
        let (rack, aisle) = (field("cell_width")?.non_negative()?, field("aisle_widt")?);
        let pitch = aisle.positive()?.checked_add(rack).and_then(|sum| sum.checked_add(rack));
        // The depot's distance is from the racks, whose edge is half a cell behind the cross aisle.
        let depot = field("dis_ais_wa")?;
        let spur = depot.non_negative()?;
        let spur =
            cell.checked_mul(Decimal::literal("-0.5")).and_then(|half| spur.checked_add(half));
        let spur = options.depot_distance.or(spur.filter(|&spur| spur >= 0.into()));
        let end_distance = options.end_distance.unwrap_or(cell);
        let racks = AisleLayout {
            blocks: options.blocks.unwrap_or(1),
            aisle_distance: pitch.ok_or_else(|| aisle.must_be("smaller"))?,
            cell_distance: cell,
            front_distance: end_distance,
            back_distance: end_distance,
            depot_distance: spur.ok_or_else(|| depot.must_be("at least half of cell_lengt"))?,
            ..AisleLayout::new(aisles, cells)
        };
        Ok(Self {
            racks,
            orders: field("no_orders_")?.whole(0..=MAX_ORDERS)?,
            capacity: field("m_no_a_p_b")?.positive()?,
            is_changed: options.blocks.is_some()
                || options.end_distance.or(options.depot_distance).is_some(),
        })
    }

    /// Whose geometry it is, and the distances in which the published ones differ.
    pub fn convention(&self) -> String {
        let AisleLayout {
            blocks, cell_distance, front_distance: end, depot_distance: spur, ..
        } = self.racks;
        let is = |lengths: [&'static str; 3]| {
            blocks == 1 && [cell_distance, end, spur] == lengths.map(Decimal::literal)
        };
        let source = if is(["1", "1", "0.5"]) {
            "of Menendez et al."
        } else if is(["1", "1.5", "0"]) {
            "of Wahlen and Gschwind"
        } else if self.is_changed {
            "as the options change it"
        } else {
            "of the settings file"
        };
        let blocks = if blocks == 1 { String::new() } else { format!("{blocks} blocks, ") };
        format!("The geometry {source}: {blocks}end distance {end}, depot distance {spur}.")
    }
}
