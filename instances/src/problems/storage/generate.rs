//! Storage assignment instances after two published sets.

use std::collections::BTreeSet;

use super::data::{MAX_ARTICLES, MAX_ORDER_LINES, MAX_STORAGE_LINES};
use crate::{
    Decimal, InvalidInstance, MAX_AISLES, MAX_LOCATIONS, Random, named_choices, recipe, require,
    require_count,
};

named_choices! {
    /// How demand is spread over the articles. The shares are our reading of a Pareto-like demand.
    Skew {
        /// Every article is as likely as any other.
        Uniform = "uniform",
        /// The first 20 % of the articles draw 50 % of the order lines.
        Mild = "20/50",
        /// The first 20 % of the articles draw 80 % of the order lines.
        Strong = "20/80",
    }
}

recipe! {
    /// After Silva et al. (2020): one full block with all spacings 1, and orders of one size.
    pub struct Silva {
        /// The number of aisles.
        pub aisles: usize as N = 3,
        /// The locations along an aisle.
        pub locations: usize as N = 5,
        /// The number of orders.
        pub orders: usize as N = 5,
        /// The articles of an order.
        pub lines: usize as N = 4,
        /// How demand is spread over the articles.
        #[arg(long, value_parser = crate::one_of::<Skew>(Skew::NAMES))]
        pub skew: Skew = Skew::Uniform,
    }
}

impl Silva {
    /// The instance as `silva` text.
    pub fn generate(&self, seed: u64) -> Result<String, InvalidInstance> {
        let Self { aisles, locations, orders, lines, skew } = *self;
        require_count(aisles, "aisles", MAX_AISLES)?;
        require_count(locations, "locations per aisle", MAX_LOCATIONS / aisles)?;
        let articles = 2 * aisles * locations;
        require_count(lines, "lines per order", MAX_ORDER_LINES.min(articles))?;
        require_count(orders, "orders", MAX_ARTICLES.min(MAX_STORAGE_LINES / lines))?;

        let (popular, percent) = match skew {
            Skew::Uniform => (articles, 100),
            Skew::Mild => (articles.div_ceil(5), 50),
            Skew::Strong => (articles.div_ceil(5), 80),
        };
        let demand = Popularity { articles, popular, percent };
        let mut random = Random::new(seed);
        let orders: Vec<_> = (0..orders).map(|_| demand.draw(lines, &mut random)).collect();
        Ok(format!("{aisles} {locations}\n1 1\n{articles}\n{}", order_lines(&orders)))
    }
}

recipe! {
    /// After Guo et al. (2021): 40 articles, most of them fixed, fill four sub-aisles of five
    /// locations. The distributions are measured on the public files. The free share is rounded
    /// down to whole articles.
    pub struct Guo {
        /// The number of orders.
        pub orders: usize as N = 50,
        /// The share of the articles that are free.
        pub free_share: Decimal as X = Decimal::literal("0.3"),
    }
}

impl Guo {
    const ARTICLES: usize = 40;
    /// The last two articles are in no order, and are the last to be fixed.
    const DEMAND: Popularity = Popularity { articles: 38, popular: 8, percent: 70 };
    /// The percentage of orders with at most 1, 2, ... 7 articles. The others have 8.
    const SIZES: [usize; 7] = [4, 13, 24, 37, 52, 68, 84];

    /// The instance as `guo` text.
    pub fn generate(&self, seed: u64) -> Result<String, InvalidInstance> {
        let Self { orders, free_share } = *self;
        require_count(orders, "orders", MAX_ARTICLES)?;
        require!(
            (0.into()..=1.into()).contains(&free_share),
            "the share of free articles is {free_share}: it must be from 0 to 1"
        );
        let free = free_share.checked_mul((Self::ARTICLES as i64).into());
        let is_fixed = |&rank: &usize| Some((rank as i64).into()) > free;
        let fixed = (1..=Self::ARTICLES).filter(is_fixed).count();

        let mut random = Random::new(seed);
        let order = |_| {
            let percentile = random.within(0..100);
            let size = 1 + Self::SIZES.partition_point(|&share| share <= percentile);
            Self::DEMAND.draw(size, &mut random)
        };
        let orders: Vec<_> = (0..orders).map(order).collect();
        let mut text = format!("4 5\n1 2 5\n{}\n{}", Self::ARTICLES, order_lines(&orders));

        let mut articles = Vec::from_iter(1..=Self::ARTICLES);
        random.shuffle(&mut articles[..Self::DEMAND.articles]);
        let mut slots = Vec::from_iter((0..Self::ARTICLES).map(|slot| slot / 2 + 1));
        random.shuffle(&mut slots);
        let placements = articles.iter().zip(slots).take(fixed);
        text.extend(placements.map(|(article, location)| format!("{article} {location}\n")));
        Ok(text)
    }
}

/// The first `popular` of the articles draw this percentage of the order lines.
struct Popularity {
    articles: usize,
    popular: usize,
    percent: usize,
}

impl Popularity {
    /// Distinct articles, from 1. An order that has used up one class takes from the other.
    fn draw(&self, size: usize, random: &mut Random) -> BTreeSet<usize> {
        let classes = [1..self.popular + 1, self.popular + 1..self.articles + 1];
        let mut left = [classes[0].len(), classes[1].len()];
        let mut order = BTreeSet::new();
        for _ in 0..size {
            let drawn = usize::from(random.within(0..100) >= self.percent);
            let class = if left[drawn] > 0 { drawn } else { 1 - drawn };
            left[class] -= 1;
            while !order.insert(random.within(classes[class].clone())) {}
        }
        order
    }
}

/// The number of orders, their sizes, and their articles.
fn order_lines(orders: &[BTreeSet<usize>]) -> String {
    let mut text = line([orders.len()]) + &line(orders.iter().map(BTreeSet::len));
    text.extend(orders.iter().map(|order| line(order.iter().copied())));
    text
}

fn line(numbers: impl IntoIterator<Item = usize>) -> String {
    Vec::from_iter(numbers.into_iter().map(|number| number.to_string())).join(" ") + "\n"
}
