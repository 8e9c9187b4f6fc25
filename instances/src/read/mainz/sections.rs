//! The articles, stock lines and orders of a file, whatever problem is built from them.

use std::collections::HashMap;

use super::header::Header;
use crate::text::{
    Fault, Field, Line, MAX_ENTRIES, MAX_QUANTITY, Number, TextLines, TotalLimit, quoted,
};
use crate::{AisleLayout, Decimal, MAX_ORDERS, Problem};

/// A line of `ARTICLE_SECTION`.
pub struct Article {
    pub id: u64,
    /// Zero where a routing file gives none.
    pub weight: Decimal,
}

/// A line of `SKU_SECTION`: some units of an article in one cell.
pub struct StockLine {
    pub line: usize,
    /// The position in [`Sections::articles`].
    pub article: usize,
    pub aisle: usize,
    pub cell: usize,
    pub quantity: i64,
}

/// A demand for some units of an article.
pub struct OrderLine {
    pub line: usize,
    /// The position in [`Sections::articles`].
    pub article: usize,
    pub quantity: i64,
}

/// An order, or the pick list of a routing file.
pub struct OrderSection {
    /// The line of its count.
    pub line: usize,
    pub lines: Vec<OrderLine>,
}

/// All that follows the header, in file order. Every article, aisle and cell named in it exists.
pub struct Sections {
    pub articles: Vec<Article>,
    pub stock: Vec<StockLine>,
    /// Exactly one in a routing file.
    pub orders: Vec<OrderSection>,
}

impl Sections {
    /// Reads from after the line `ARTICLE_SECTION` to the end of the text.
    pub fn parse(lines: &mut TextLines, header: &Header) -> Result<Self, Fault> {
        let mut index = ArticleIndex::default();
        let articles = Count::parse(lines, "NUM_ARTICLES")?
            .rows(lines, |line| index.article(line, header.problem))?;

        lines.require_keyword("SKU_SECTION")?;
        let stock = Count::parse(lines, "NUM_SKUS")?
            .rows(lines, |line| index.stock_line(line, &header.racks))?;

        lines.require_keyword("ORDER_SECTION")?;
        let orders = match header.problem {
            Problem::OrderBatching => index.orders(lines)?,
            _ => vec![index.order(Count::parse(lines, "NUM_ARTICLES")?, lines)?],
        };

        lines.require_keyword("EOF")?;
        match lines.next() {
            Some(line) => Err(line.fault(format!("text after EOF: {}", quoted(line.text)))),
            None => Ok(Self { articles, stock, orders }),
        }
    }
}

/// The position of each article identifier read so far.
#[derive(Default)]
struct ArticleIndex(HashMap<u64, usize>);

impl ArticleIndex {
    fn article(&mut self, line: Line, problem: Problem) -> Result<Article, Fault> {
        let fields = line.pairs(&["ID", "WEIGHT"])?;
        let id = fields.required("ID")?.whole(0..=u64::MAX)?;
        if self.0.insert(id, self.0.len()).is_some() {
            return Err(line.fault(format!("article {id} is listed twice")));
        }
        let weight = match problem {
            Problem::OrderBatching => Some(fields.required("WEIGHT")?),
            _ => fields.optional("WEIGHT"),
        };
        Ok(Article { id, weight: weight.map_or(Ok(0.into()), Field::non_negative)? })
    }

    fn position(&self, field: Field) -> Result<usize, Fault> {
        let id = field.whole(0..=u64::MAX)?;
        let unknown = || Fault::at(field.line, format!("article {id} is not in ARTICLE_SECTION"));
        self.0.get(&id).copied().ok_or_else(unknown)
    }

    fn stock_line(&self, line: Line, racks: &AisleLayout) -> Result<StockLine, Fault> {
        let fields = line.pairs(&["ID", "AISLE", "CELL", "QUANTITY", "LEFT_RIGHT_HAND_SIDE"])?;
        if let Some(side) = fields.optional("LEFT_RIGHT_HAND_SIDE")
            && !(side.is("left") || side.is("right"))
        {
            return Err(side.must_be("left or right"));
        }
        Ok(StockLine {
            line: line.number,
            article: self.position(fields.required("ID")?)?,
            aisle: fields.required("AISLE")?.whole(0..=racks.aisles - 1)?,
            cell: fields.required("CELL")?.whole(0..=racks.cells - 1)?,
            quantity: fields.required("QUANTITY")?.whole(1..=MAX_QUANTITY)?,
        })
    }

    fn order(&self, count: Count, lines: &mut TextLines) -> Result<OrderSection, Fault> {
        let order_lines = count.rows(lines, |line| {
            let fields = line.pairs(&["ID", "QUANTITY"])?;
            Ok(OrderLine {
                line: line.number,
                article: self.position(fields.required("ID")?)?,
                quantity: fields.required("QUANTITY")?.whole(1..=MAX_QUANTITY)?,
            })
        })?;
        Ok(OrderSection { line: count.line, lines: order_lines })
    }

    fn orders(&self, lines: &mut TextLines) -> Result<Vec<OrderSection>, Fault> {
        const SIZE: &str = "NUM_ARTICLES_IN_ORDER";
        let count = Count::parse(lines, "NUM_ORDERS")?;
        if count.announced > MAX_ORDERS {
            let cause = format!("{} orders: at most {MAX_ORDERS} are supported", count.announced);
            return Err(Fault::at(count.line, cause));
        }
        let mut total = TotalLimit::of_order_lines();
        let order = |size, lines: &mut TextLines| {
            let size = Count::new(SIZE, size)?;
            total.add(size.announced).map_err(|cause| Fault::at(size.line, cause))?;
            self.order(size, lines)
        };
        count.entries(lines, SIZE, |line| line.value_of(SIZE), order)
    }
}

/// A line `KEY : number` that announces how many entries follow.
#[derive(Clone, Copy)]
struct Count {
    key: &'static str,
    line: usize,
    announced: usize,
}

impl Count {
    fn parse(lines: &mut TextLines, key: &'static str) -> Result<Self, Fault> {
        Self::new(key, lines.require(format_args!("`{key} : number`"), |line| line.value_of(key))?)
    }

    fn new(key: &'static str, field: Field) -> Result<Self, Fault> {
        Ok(Self { key, line: field.line, announced: field.whole(0..=MAX_ENTRIES)? })
    }

    /// Reads the announced entries, each of which is one line that starts with `ID`.
    fn rows<'a, T>(
        self,
        lines: &mut TextLines<'a>,
        mut read: impl FnMut(Line<'a>) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let start = |line: Line<'a>| line.starts_with("ID").then_some(line);
        self.entries(lines, "ID", start, |line, _| read(line))
    }

    /// Reads the announced entries, and refuses more or fewer. `start` knows an entry by its first
    /// line, and `read` goes on from there.
    fn entries<'a, Start, T>(
        self,
        lines: &mut TextLines<'a>,
        first_key: &str,
        start: impl Fn(Line<'a>) -> Option<Start>,
        mut read: impl FnMut(Start, &mut TextLines<'a>) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let Self { key, line, announced } = self;
        // The count may be wrong, so memory follows the entries that are really there.
        let mut entries = Vec::new();
        for entry in 1..=announced {
            let first = lines.require(
                format_args!(
                    "{first_key} for entry {entry} of the {announced} that {key} announces on \
                     line {line}"
                ),
                &start,
            )?;
            entries.push(read(first, lines)?);
        }
        match lines.peek().filter(|&extra| start(extra).is_some()) {
            Some(extra) => Err(extra.fault(format!(
                "more entries than the {announced} that {key} announces on line {line}"
            ))),
            None => Ok(entries),
        }
    }
}
