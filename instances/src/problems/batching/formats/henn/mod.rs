//! The `henn` format of Henn and Wäscher, as `docs/formats.md` describes it.

mod settings;

use super::orders::{self, ListedOrder};
use crate::text::{
    Evidence, Fault, MAX_ENTRIES, Number, Outline, TextLines, TotalLimit, Words, parse_file,
};
use crate::{Id, Length, OrderBatching, Pick, Point, Problem, Source};
use settings::Settings;

pub const PROBLEMS: &[Problem] = &[Problem::OrderBatching, Problem::MinMaxBatching];

pub fn evidence(outline: &Outline) -> Option<Evidence> {
    let mut words = outline.opening.first()?.words();
    let [order, id, number] = [words.next()?, words.next()?, words.next()?];
    // The header of a table may start with `Order`, and go on with `Item number`.
    let has_id = id.starts_with(|first: char| !first.is_alphabetic());
    (order.eq_ignore_ascii_case("Order") && has_id && number.eq_ignore_ascii_case("number"))
        .then_some(Evidence::Signature)
}

/// `name` is that of the order file, which leads to the settings.
pub fn read(Source { name, text, options }: Source) -> Result<OrderBatching, Fault> {
    let path = options.layout.clone().map_or_else(|| settings::beside(name), Ok)?;
    let settings = parse_file(&path, |text| Settings::parse(text, options))?;
    let (warehouse, ordinates) = settings.racks.lay_out()?;

    let mut lines = TextLines::new(text);
    let (count, mut total) = (settings.orders, TotalLimit::of_order_lines());
    let order = |nth| {
        let wanted = format_args!("order {nth} of the {count} that the settings announce");
        let line = lines.require(wanted, |line| line.starts_with("Order").then_some(line))?;
        let (id, articles) = Words::of(line, |words| {
            words.keywords("Order")?;
            let id = words.field("an order's number").whole(0..=u64::MAX)?;
            words.keywords("number of articles")?;
            Ok((id, words.field("the number of articles").whole(0..=MAX_ENTRIES)?))
        })?;
        total.add(articles).map_err(|cause| line.fault(cause))?;
        let picks = (0..articles).map(|number| {
            Words::read(&mut lines, format_args!("article {number} of order {id}"), |words| {
                words.number("the article's number", number)?;
                pick(words, settings.racks.aisles, &ordinates)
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
    Ok(batching.with_convention(settings.convention()))
}

/// The file calls a side of an aisle `Aisle`, and counts locations from the front.
fn pick(words: &mut Words, aisles: usize, ordinates: &[Length]) -> Result<Pick, Fault> {
    words.keywords("Aisle")?;
    let side = words.field("Aisle").whole(0..=2 * aisles - 1)?;
    words.keywords("Location")?;
    let last = ordinates.len() - 1;
    let location = words.field("Location").whole(0..=last)?;
    let point = Point { aisle: side / 2, y: ordinates[last - location] };
    Ok(Pick { article: Id::Text(format!("{side}/{location}")), point })
}
