//! Filled bins, each as a bar to scale, and a step chart of the fewest bins for each lateness.

use std::collections::HashMap;

use pickproof_instances::solution::{Bin, BinSequence, PackingSolution};
use pickproof_instances::{BinPacking, Id, Variant};

use crate::output::plot::chart::{Axis, Chart, steps};
use crate::output::plot::loads::bar_rows;
use crate::output::plot::palette::{BLUE, HATCH, INK, MUTED, RULE, VERMILION, WHITE, light};
use crate::output::plot::text::{SMALL, name};
use crate::output::plot::{Area, Canvas, Draw, Symbol};

const MAX_ROWS: usize = 100;
const MAX_DOTS: usize = 200;
const MAX_LEGEND_ENTRIES: usize = 8;
/// Copies that are narrower share a block.
const MIN_COPY_WIDTH: f64 = 16.0;
/// Neighbouring blocks that are narrower are merged.
const MIN_BLOCK_WIDTH: f64 = 3.0;
const ON_TIME: usize = 0;
const LATE: usize = 1;

/// A stretch of a bar: some copies of an item, or a setup.
struct Block {
    name: String,
    detail: String,
    weight: i64,
    copies: i64,
    fill: &'static str,
    is_setup: bool,
}

/// Looks up what the instance says about the items in a bin.
struct ItemLookup<'a> {
    packing: &'a BinPacking,
    positions: HashMap<&'a Id, usize>,
    group_of: HashMap<usize, usize>,
}

impl Draw for BinPacking {
    fn draw(&self, canvas: &mut Canvas, solution: PackingSolution) {
        match solution {
            PackingSolution::Bins(bins) => bars(canvas, self, bins),
            PackingSolution::Sequence(sequence) => {
                bars(canvas, self, &sequence.bins);
                trade_off(canvas, sequence);
            }
        }
    }
}

fn bars(canvas: &mut Canvas, packing: &BinPacking, bins: &[Bin]) {
    let lookup = ItemLookup::new(packing);
    canvas.legend(&lookup.legend());
    let capacity = packing.weight_scale().to_decimal(packing.capacity());
    let noun = if matches!(packing.variant(), Variant::DueDates { .. }) { "Period" } else { "Bin" };
    let (mut rows, mut last) = (Vec::new(), 0);
    for bin in bins.iter().take(MAX_ROWS) {
        let first = last + 1;
        last += bin.count;
        let title = match bin.count {
            1 => format!("{noun} {first}"),
            count => format!("{noun}s {first} to {last} (×{count})"),
        };
        rows.push((title, format!("{} of {capacity}", bin.load), (bin, last)));
    }
    let drawn = bar_rows(canvas, "bin", 28.0, rows, |canvas, area, (bin, last)| {
        bar(canvas, area, packing.capacity(), &lookup.blocks(bin, last));
    });
    canvas.left_out(bins[drawn..].iter().map(|bin| bin.count as usize).sum(), "bin", "bins");
}

fn bar(canvas: &mut Canvas, area: Area, capacity: i64, blocks: &[Block]) {
    let font = SMALL.coloured(INK);
    let width_of = |block: &Block| block.weight as f64 / capacity as f64 * area.width;
    let is_sliver = |block: &Block| width_of(block) * (block.copies as f64) < MIN_BLOCK_WIDTH;
    let mut left = area.left;
    for run in blocks.chunk_by(|a, b| is_sliver(a) && is_sliver(b)) {
        let width: f64 = run.iter().map(|block| width_of(block) * block.copies as f64).sum();
        let (whole, block) = (Area { left, width, ..area }, &run[0]);
        left += width;
        if run.len() > 1 {
            let is_uniform = run.iter().all(|other| other.fill == block.fill);
            canvas.rectangle(whole, if is_uniform { block.fill } else { RULE }, WHITE);
            let count = run.iter().filter(|block| !block.is_setup).count();
            canvas.label(whole, font, &[&format!("{count} small items")]);
            continue;
        }
        let pieces = if width_of(block) >= MIN_COPY_WIDTH { block.copies } else { 1 };
        let times =
            if pieces < block.copies { format!(" ×{}", block.copies) } else { String::new() };
        let short = format!("{}{times}", block.name);
        let long = format!("{} ({}){times}", block.name, block.detail);
        canvas.with_tip(&long, |canvas| {
            let width = width / pieces as f64;
            for index in 0..pieces {
                let piece = Area { left: whole.left + index as f64 * width, width, ..area };
                canvas.rectangle(piece, block.fill, WHITE);
                if block.is_setup {
                    canvas.rectangle(piece, HATCH, WHITE);
                } else {
                    canvas.label(piece, font, &[&long, &short]);
                }
            }
        });
    }
    canvas.rectangle(area, "none", MUTED);
}

impl<'a> ItemLookup<'a> {
    fn new(packing: &'a BinPacking) -> Self {
        let positions = packing.items().iter().map(|item| &item.id).zip(0..).collect();
        let mut group_of = HashMap::new();
        if let Variant::Conflicts { groups, .. } = packing.variant() {
            for (group, members) in groups.iter().enumerate() {
                group_of.extend(members.iter().map(|&item| (item, group)));
            }
        }
        Self { packing, positions, group_of }
    }

    fn legend(&self) -> Vec<(Symbol, String)> {
        let entry = |(index, label)| (Symbol::Square(light(index)), label);
        let (names, mut rest): (Vec<String>, _) = match self.packing.variant() {
            Variant::Conflicts { groups, .. } if !groups.is_empty() => {
                let first = |group: &Vec<usize>| name(&self.packing.items()[group[0]].id);
                let names = groups.iter().map(|group| format!("group of item {}", first(group)));
                let is_partial = self.group_of.len() < self.positions.len();
                let other = is_partial.then(|| (Symbol::Square(RULE), "no group".into()));
                (names.collect(), Vec::from_iter(other))
            }
            Variant::Setups { classes, .. } => {
                let names = classes.iter().map(|class| format!("class {}", name(&class.id)));
                (names.collect(), vec![(Symbol::Hatched, "setup".into())])
            }
            Variant::DueDates { .. } => (vec!["on time".into(), "late".into()], Vec::new()),
            _ => (vec!["item (weight)".into()], Vec::new()),
        };
        if names.len() > MAX_LEGEND_ENTRIES {
            let more = names.len() - MAX_LEGEND_ENTRIES;
            rest.insert(0, (Symbol::Square(WHITE), format!("{more} more repeat these colours")));
        }
        names.into_iter().take(MAX_LEGEND_ENTRIES).enumerate().map(entry).chain(rest).collect()
    }

    /// The contents of a bin whose last repeat falls in `period`. A setup precedes its class.
    fn blocks(&self, bin: &Bin, period: i64) -> Vec<Block> {
        let decimal = |units| self.packing.weight_scale().to_decimal(units);
        let known = |(id, copies)| Some((*self.positions.get(id)?, copies));
        let mut contents: Vec<(usize, i64)> = bin.contents().filter_map(known).collect();
        if let Variant::Setups { class_of, .. } = self.packing.variant() {
            contents.sort_by_key(|&(item, _)| class_of[item]);
        }
        let block = |name, weight, copies, fill, is_setup| Block {
            name,
            detail: decimal(weight).to_string(),
            weight,
            copies,
            fill,
            is_setup,
        };
        let (mut blocks, mut set_up) = (Vec::new(), None);
        for (at, copies) in contents {
            let item = &self.packing.items()[at];
            let mut own = block(name(&item.id), item.weight, copies, light(0), false);
            match self.packing.variant() {
                Variant::Conflicts { groups, .. } if !groups.is_empty() => {
                    own.fill = self.group_of.get(&at).map_or(RULE, |&group| light(group));
                }
                Variant::Setups { classes, class_of, .. } => {
                    let class = &classes[class_of[at]];
                    own.fill = light(class_of[at]);
                    if set_up.replace(class_of[at]) != set_up {
                        let name = format!("setup of {}", name(&class.id));
                        blocks.push(block(name, class.weight, 1, own.fill, true));
                    }
                }
                Variant::DueDates { due, .. } => {
                    own.detail += &format!(", due {}", due[at]);
                    own.fill = light(if period > due[at] { LATE } else { ON_TIME });
                }
                _ => {}
            }
            blocks.push(own);
        }
        blocks
    }
}

/// Draws nothing for a sequence without a trade-off.
fn trade_off(canvas: &mut Canvas, sequence: &BinSequence) {
    let Some(trade_off) = &sequence.trade_off else { return };
    let point = |sequence: &BinSequence| {
        [sequence.lateness as f64, sequence.bins.iter().map(|bin| bin.count as f64).sum()]
    };
    let points: Vec<[f64; 2]> = trade_off.points.iter().map(point).collect();
    let own = point(sequence);
    canvas.group("trade-off", |canvas| {
        canvas.heading("Bins against lateness");
        let claim = if trade_off.complete { "fewest bins, proven" } else { "fewest bins found" };
        canvas.legend(&[(Symbol::Dot(BLUE), claim), (Symbol::Dot(VERMILION), "the plan above")]);
        let axis = |at: usize| Axis::around(points.iter().chain([&own]).map(|xy| xy[at])).whole();
        let chart = Chart::in_row(canvas, axis(0), "greatest lateness, in periods", axis(1));
        let spots = points.iter().map(|&[lateness, bins]| chart.spot(lateness, bins));
        canvas.lines(&[steps(spots.clone())], BLUE, 2.0);
        canvas.symbol(chart.spot(own[0], own[1]), 8.0, Symbol::Dot(VERMILION));
        if points.len() <= MAX_DOTS {
            spots.for_each(|spot| canvas.symbol(spot, 4.5, Symbol::Dot(BLUE)));
        }
    });
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::output::plot::tests::{HOSTILE, Picture};

    #[test]
    fn a_billion_copies_make_a_small_picture() {
        let items = json!([{"id": HOSTILE, "weight": 1, "count": 1_000_000_000}]);
        let bin = json!({"items": [HOSTILE], "copies": [1000], "load": 1000, "count": 1000});
        let data = json!({"capacity": 1000, "items": items});
        let picture = Picture::of("bin-packing", data, json!({"bins": vec![bin; 1000]}));
        assert_eq!(picture.groups("bin"), 100);
        assert!(picture.says("Bins 1001 to 2000") && picture.says("Left out: 900000 bins."));
    }

    #[test]
    fn a_class_is_set_up_once_in_a_bin() {
        let classes = ["a", "b"].map(|id| json!({"id": id, "weight": 1}));
        let items = ["a", "b", "a"].map(|class| json!({"weight": 1, "class": class}));
        let data = json!({"capacity": 9, "classes": classes, "items": items});
        let bins = json!({"bins": [{"items": [0, 1, 2], "load": 5, "count": 1}]});
        assert_eq!(Picture::of("setup-packing", data, bins).count("setup of a"), 1);
    }

    #[test]
    fn a_sequence_has_periods_and_its_trade_off() {
        let data = json!({"capacity": 1, "items": [{"weight": 1, "due": 1, "count": 2}]});
        let mut sequence = json!({"bins": [{"items": [0], "load": 1, "count": 2}], "lateness": 1});
        sequence["trade_off"] = json!({"points": [sequence], "complete": true});
        let picture = Picture::of("lateness-packing", data, json!({"sequence": sequence}));
        assert!(picture.says("Periods 1 to 2") && picture.groups("trade-off") == 1);
    }
}
