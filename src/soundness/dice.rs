//! The random sizes and numbers of small instances.

use std::ops::RangeInclusive;

use rand::distr::uniform::{SampleRange, SampleUniform};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

/// The source of all choices for one case.
pub struct Dice {
    pub random: ChaCha8Rng,
    /// Whether sizes and numbers may be degenerate, huge or tiny.
    pub is_wild: bool,
}

impl Dice {
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        random.set_stream(stream);
        Self { random, is_wild: seed % 2 == 1 }
    }

    /// For instances from the builders, which are never wild.
    pub fn seeded(seed: u64) -> Self {
        Self { random: ChaCha8Rng::seed_from_u64(seed), is_wild: false }
    }

    pub fn within<T: SampleUniform>(&mut self, range: impl SampleRange<T>) -> T {
        self.random.random_range(range)
    }

    pub fn chance(&mut self, probability: f64) -> bool {
        self.random.random_bool(probability)
    }

    pub fn one_of<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.within(0..choices.len())].clone()
    }

    /// Whether to take a degenerate turn.
    pub fn is_odd(&mut self) -> bool {
        self.is_wild && self.chance(0.2)
    }

    /// A count near the most that brute force can take, or else 0, 1 or 2.
    pub fn size(&mut self, most: usize) -> usize {
        if self.is_odd() { self.within(0..=2) } else { self.within(most * 2 / 3..=most) }
    }

    /// A way to draw one kind of quantity, in which the usual ranges grow by up to `10^digits`.
    pub fn numbers(&mut self, digits: u32) -> Numbers {
        if !self.is_wild {
            return Numbers { factor: 1, places: self.one_of(&[0, 0, 1]), spread: Spread::Round };
        }
        let equal = Spread::Equal(self.within(0.0..1.0));
        let spreads = [Spread::Round, Spread::Ragged, Spread::Lopsided, Spread::Zeros, equal];
        Numbers {
            factor: 10i64.pow(self.one_of(&[0, 0, digits / 2, digits])),
            places: self.one_of(&[0, 0, 3, 9, 18]),
            spread: self.one_of(&spreads),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Spread {
    /// Multiples of the factor.
    Round,
    /// With all digits in use.
    Ragged,
    /// Some huge, and the others small.
    Lopsided,
    /// Half of them 0.
    Zeros,
    /// All at this point of their range.
    Equal(f64),
}

#[derive(Clone, Copy)]
pub struct Numbers {
    pub factor: i64,
    pub places: u32,
    pub spread: Spread,
}

impl Numbers {
    pub fn units(self, dice: &mut Dice, usual: RangeInclusive<i64>) -> i64 {
        let (least, most) = usual.into_inner();
        match self.spread {
            Spread::Ragged => dice.within(least * self.factor..=most * self.factor),
            Spread::Lopsided if dice.chance(0.5) => dice.within(least..=most),
            Spread::Zeros if dice.chance(0.5) => 0,
            Spread::Equal(share) => (least + ((most - least) as f64 * share) as i64) * self.factor,
            _ => dice.within(least..=most) * self.factor,
        }
    }

    pub fn written(self, units: i64) -> Value {
        format!("{units}e-{}", self.places).parse().unwrap()
    }

    pub fn draw(self, dice: &mut Dice, usual: RangeInclusive<i64>) -> Value {
        self.written(self.units(dice, usual))
    }

    /// A number that is neither 0 nor far below the others.
    pub fn large(self, dice: &mut Dice, usual: RangeInclusive<i64>) -> Value {
        self.written(dice.within(usual) * self.factor)
    }
}

/// A JSON object with one more key.
pub fn with(mut object: Value, key: &str, value: impl Into<Value>) -> Value {
    object[key] = value.into();
    object
}
