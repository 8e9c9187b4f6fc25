//! Batching with deadlines, after van Gils et al.

use super::briant_text::{self, DueOrder};
use crate::{
    AisleLayout, Decimal, InvalidInstance, Length, MAX_PICKERS, Point, Random, named_choices,
    recipe, require, require_count,
};

/// The table of shortest paths grows with the square of the vertices. These limits keep the text
/// within the size that the reader accepts.
const MAX_GENERATED_AISLES: usize = 100;
const MAX_ITEMS: usize = 3_000;
/// The most orders of the small public files, which have other times and order sizes.
const SMALL_ORDERS: usize = 18;
const MILLION: i64 = 1_000_000;

named_choices! {
    /// Where the popular products lie. Except with `Random`, a sixth of the places draws 60 % of
    /// the demand, the next third 30 %, and the other half 10 %.
    StoragePolicy {
        /// Every place is as likely as any other.
        Random = "random",
        /// The popular products fill the aisles nearest to the depot.
        WithinAisle = "within-aisle",
        /// The popular products fill the front of every aisle, in both blocks.
        AcrossAisle = "across-aisle",
    }
}

impl StoragePolicy {
    /// The point of a place, and its side. `ordinates` has the cells of both blocks from the front.
    fn draw(self, aisles: usize, ordinates: &[Length], random: &mut Random) -> (Point, bool) {
        let (cells, per_block) = (ordinates.len(), ordinates.len() / 2);
        let points = aisles * cells;
        let class = match random.within(0..10) {
            _ if self == Self::Random => 0..points,
            0..6 => 0..points / 6,
            6..9 => points / 6..points / 2,
            _ => points / 2..points,
        };
        let rank = random.within(class);
        let (aisle, cell) = match self {
            Self::AcrossAisle => (rank / 2 % aisles, rank % 2 * per_block + rank / 2 / aisles),
            Self::Random | Self::WithinAisle => (rank / cells, rank % cells),
        };
        (Point { aisle, y: ordinates[cell] }, random.coin())
    }
}

named_choices! {
    /// How the orders are spread over the seven deadlines.
    Deadlines {
        /// Every deadline is as likely as any other.
        Uniform = "uniform",
        /// Most orders are due late.
        Rising = "rising",
        /// Most orders are due early.
        Falling = "falling",
    }
}

impl Deadlines {
    /// The percentage of `Rising` orders that are due by each deadline but the last.
    const RISING: [usize; 6] = [3, 11, 24, 42, 67, 91];

    fn draw(self, random: &mut Random) -> i64 {
        let mut rising = || {
            let percentile = random.within(0..100);
            Self::RISING.partition_point(|&share| share <= percentile)
        };
        let rank = match self {
            Self::Rising => rising(),
            Self::Falling => 6 - rising(),
            Self::Uniform => random.within(0..7),
        };
        36_000 + 18_000 * rank as i64
    }
}

recipe! {
    /// After van Gils et al. (2019): two blocks, and orders that are due at one of seven times. The
    /// geometry, the times and the distributions are measured on the public files. A block has five
    /// times as many cells along an aisle as there are aisles. The tightness changes no draw.
    pub struct VanGils {
        /// The number of orders.
        pub orders: usize as N = 12,
        /// The number of aisles.
        pub aisles: usize as N = 6,
        /// The items that a batch may hold.
        pub capacity: usize as N = 8,
        /// The number of pickers.
        pub pickers: usize as N = 2,
        /// Where the articles in demand lie.
        #[arg(long, value_parser = crate::one_of::<StoragePolicy>(StoragePolicy::NAMES))]
        pub storage: StoragePolicy = StoragePolicy::Random,
        /// How the deadlines are spread.
        #[arg(long, value_parser = crate::one_of::<Deadlines>(Deadlines::NAMES))]
        pub deadlines: Deadlines = Deadlines::Uniform,
        /// A factor on the deadlines; less is tighter.
        pub tightness: Decimal as X = 1.into(),
    }
}

impl VanGils {
    /// The instance as `briant` text.
    pub fn generate(&self, seed: u64) -> Result<String, InvalidInstance> {
        let Self { orders, aisles, capacity, pickers, storage, deadlines, tightness } = *self;
        require_count(orders, "orders", MAX_ITEMS)?;
        require_count(aisles, "aisles", MAX_GENERATED_AISLES)?;
        require_count(capacity, "items in a batch", MAX_ITEMS)?;
        require_count(pickers, "pickers", MAX_PICKERS)?;
        let millionths =
            tightness.checked_mul(MILLION.into()).and_then(Decimal::to_integer).unwrap_or(0);
        require!(
            (1..=1000 * MILLION).contains(&millionths),
            "the tightness is {tightness}: it must be above 0 and at most 1000, with at most 6 decimals"
        );

        let racks = AisleLayout {
            blocks: 2,
            aisle_distance: 48.into(),
            cell_distance: 13.into(),
            front_distance: 37.into(),
            back_distance: 37.into(),
            depot_distance: 120.into(),
            ..AisleLayout::new(aisles, 10 * aisles)
        };
        let (warehouse, mut ordinates) = racks.lay_out()?;
        ordinates.reverse();

        let (slowness, percent_more) = if orders <= SMALL_ORDERS { (3, 56) } else { (1, 88) };
        let mut random = Random::new(seed);
        let order = |_| {
            let size =
                1 + (1..capacity).take_while(|_| random.within(0..100) < percent_more).count();
            let places = (0..size).map(|_| storage.draw(aisles, &ordinates, &mut random)).collect();
            DueOrder { places, due: deadlines.draw(&mut random) * millionths / MILLION }
        };
        let orders: Vec<_> = (0..orders).map(order).collect();
        let items = orders.iter().map(|order| order.places.len()).sum();
        require_count(items, "items in all orders", MAX_ITEMS)?;
        let (travel, setup, pick) = (slowness, 1800 * slowness, 100 * slowness);
        Ok(briant_text::write(&warehouse, pickers, capacity, [travel, setup, pick], &orders))
    }
}
