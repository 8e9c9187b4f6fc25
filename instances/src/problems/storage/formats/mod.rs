//! The `silva` and `guo` formats, and what they share: all but the geometry.

pub mod guo;
pub mod silva;

use super::data::{
    Layout, MAX_ARTICLES, MAX_ORDER_LINES, MAX_STORAGE_LINES, StorageAssignment, StorageOrder,
    StoredArticle,
};
use crate::Location;
use crate::text::{Fault, Field, Number, Outline, TextLines, TotalLimit};

/// A location holds one article on each side of the aisle.
const CAPACITY: usize = 2;

/// Whether the text opens with two numbers, a line of this many, and two lines of one. The last of
/// these lines may be cut off.
fn opens_with(outline: &Outline, geometry_words: u8) -> bool {
    let lines = outline.opening.len().clamp(3, 4);
    outline.opens_with(&[2, geometry_words, 1, 1][..lines])
}

/// The next line, which must have one word for each key.
fn fields<'a, const N: usize>(
    lines: &mut TextLines<'a>,
    keys: [&'a str; N],
) -> Result<[Field<'a>; N], Fault> {
    lines.require(format_args!("a line with {}", keys.join(" and ")), |line| {
        let mut words = line.words();
        let fields = keys.map(|key| line.field(key, words.next().unwrap_or("")));
        (line.words().count() == N).then_some(fields)
    })
}

/// Reads from the third line to the end, and builds the instance.
fn instance(
    mut lines: TextLines,
    layout: Layout,
    locations: usize,
) -> Result<StorageAssignment, Fault> {
    let [article_count] = fields(&mut lines, ["the number of articles"])?;
    let article_count = article_count.whole(1..=MAX_ARTICLES)?;
    let sizes = order_sizes(&mut lines)?;
    let orders =
        sizes.into_iter().zip(0..).map(|(size, id)| order(&mut lines, id, size, article_count));
    let orders = orders.collect::<Result<_, _>>()?;
    let articles = articles(lines, article_count, locations)?;
    let locations =
        (1..=locations as u64).map(|id| Location { id: id.into(), capacity: CAPACITY }).collect();
    Ok(StorageAssignment::new(layout, locations, articles, orders)?)
}

fn order_sizes(lines: &mut TextLines) -> Result<Vec<usize>, Fault> {
    let [count] = fields(lines, ["the number of orders"])?;
    let count = count.whole(1..=MAX_ARTICLES)?;
    let line = lines.require("the sizes of the orders", Some)?;
    let found = line.words().count();
    if found != count {
        return Err(line.fault(format!("expected the sizes of {count} orders, found {found}")));
    }
    let mut total = TotalLimit::new("order lines", MAX_STORAGE_LINES);
    let size = |word| {
        let size = line.field("an order's size", word).whole(1..=MAX_ORDER_LINES)?;
        total.add(size).map(|()| size).map_err(|cause| line.fault(cause))
    };
    line.words().map(size).collect()
}

fn order(
    lines: &mut TextLines,
    id: u64,
    size: usize,
    article_count: usize,
) -> Result<StorageOrder, Fault> {
    let line = lines.require(format_args!("the articles of order {id}"), Some)?;
    let found = line.words().count();
    if found != size {
        return Err(line.fault(format!("order {id} has the size {size}, but lists {found}")));
    }
    let article = |word| Ok(line.field("an article", word).whole(1..=article_count)? - 1);
    let mut articles = line.words().map(article).collect::<Result<Vec<_>, Fault>>()?;
    articles.sort_unstable();
    match articles.windows(2).find(|pair| pair[0] == pair[1]) {
        Some(pair) => Err(line.fault(format!("order {id} lists article {} twice", pair[0] + 1))),
        None => Ok(StorageOrder { id: id.into(), articles }),
    }
}

/// All articles, with the fixed locations that the remaining lines give.
fn articles(
    mut lines: TextLines,
    count: usize,
    locations: usize,
) -> Result<Vec<StoredArticle>, Fault> {
    let mut articles: Vec<_> =
        (1..=count as u64).map(|id| StoredArticle { id: id.into(), fixed_at: None }).collect();
    while let Some(line) = lines.peek() {
        let [article, location] = fields(&mut lines, ["a fixed article", "its location"])?;
        let article = &mut articles[article.whole(1..=count)? - 1];
        if article.fixed_at.replace(location.whole(1..=locations)? - 1).is_some() {
            return Err(line.fault(format!("article {} is fixed twice", article.id)));
        }
    }
    Ok(articles)
}
