//! The `henn` format of Henn and Wäscher, as `docs/formats.md` describes it.

mod settings;

use std::path::Path;

use super::fault::Fault;
use super::limits::{MAX_ENTRIES, Total};
use super::lines::Lines;
use super::orders::{self, ListedOrder};
use super::row::Row;
use super::{Evidence, Outline, ReadOptions, text};
use crate::{Id, Instance, Length, Pick, Point};
use settings::Settings;

pub(super) fn evidence(outline: &Outline) -> Option<Evidence> {
    let mut words = outline.opening.first()?.words();
    let [order, id, number] = [words.next()?, words.next()?, words.next()?];
    // The header of a table may start with `Order`, and go on with `Item number`.
    let has_id = id.starts_with(|first: char| !first.is_alphabetic());
    (order.eq_ignore_ascii_case("Order") && has_id && number.eq_ignore_ascii_case("number"))
        .then_some(Evidence::Signature)
}

/// `name` is that of the order file, which leads to the settings.
pub(super) fn read(name: &Path, text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    let path = options.layout.clone().map_or_else(|| settings::beside(name), Ok)?;
    let settings = text::parse_file(&path, |text| Settings::parse(text, options))?;
    let (warehouse, ordinates) = settings.racks.lay_out()?;

    let mut lines = Lines::new(text);
    let (count, mut total) = (settings.orders, Total::of_order_lines());
    let order = |nth| {
        let wanted = format_args!("order {nth} of the {count} that the settings announce");
        let line = lines.require(wanted, |line| line.starts_with("Order").then_some(line))?;
        let (id, articles) = Row::of(line, |row| {
            row.keywords("Order")?;
            let id = row.field("an order's number").whole(0..=u64::MAX)?;
            row.keywords("number of articles")?;
            Ok((id, row.field("the number of articles").whole(0..=MAX_ENTRIES)?))
        })?;
        total.add(articles).map_err(|cause| line.fault(cause))?;
        let picks = (0..articles).map(|number| {
            Row::read(&mut lines, format_args!("article {number} of order {id}"), |row| {
                row.number("the article's number", number)?;
                pick(row, settings.racks.aisles, &ordinates)
            })
        });
        let (items, picks) = (articles as i64, picks.collect::<Result<_, _>>()?);
        Ok(ListedOrder { line: line.number, id, weight: items, items, picks })
    };
    let listed = (1..=count).map(order).collect::<Result<_, Fault>>()?;
    if let Some(line) = lines.next() {
        return Err(line.fault(format!(
            "the file goes on after the {count} orders that the settings announce"
        )));
    }
    let batching = orders::batching(warehouse, settings.capacity, listed, options)?;
    Ok(Instance::OrderBatching(batching.with_convention(settings.convention())))
}

/// The file calls a side of an aisle `Aisle`, and counts locations from the front.
fn pick(row: &mut Row, aisles: usize, ordinates: &[Length]) -> Result<Pick, Fault> {
    row.keywords("Aisle")?;
    let side = row.field("Aisle").whole(0..=2 * aisles - 1)?;
    row.keywords("Location")?;
    let last = ordinates.len() - 1;
    let location = row.field("Location").whole(0..=last)?;
    let point = Point { aisle: side / 2, y: ordinates[last - location] };
    Ok(Pick { article: Id::Text(format!("{side}/{location}")), point })
}
