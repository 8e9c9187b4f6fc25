//! Hill climbing on the items of one pattern.

use crate::{Item, Support};

pub struct HillClimb<'a> {
    support: &'a Support<'a>,
    denominator: u16,
    /// For each column, the sum of the numerators of its chosen items.
    sums: Vec<u16>,
    /// The columns with a positive sum.
    met: Vec<usize>,
    gains: Vec<f64>,
}

impl<'a> HillClimb<'a> {
    pub fn new(support: &'a Support<'a>) -> Self {
        let (sums, gains) = (vec![0; support.columns.len()], vec![0.0; support.holding.len()]);
        Self { support, denominator: 0, sums, met: Vec::new(), gains }
    }

    /// Returns a local optimum's left side and items, unless there are too few items nearby.
    pub fn local_optimum(
        &mut self,
        seed: Item,
        numerators: &[u16],
        denominator: u16,
    ) -> Option<(f64, Vec<Item>)> {
        self.denominator = denominator;
        let mut items = vec![seed];
        self.choose(seed, numerators[0]);
        while let Some(&numerator) = numerators.get(items.len())
            && let Some(next) = self.best_addition(&items, numerator, None)
        {
            self.choose(next, numerator);
            items.push(next);
        }

        let complete = items.len() == numerators.len();
        let (mut position, mut unchanged) = (0, 0);
        while complete && unchanged < items.len() - 1 {
            let (current, numerator) = (items[position], numerators[position]);
            self.release(current, numerator);
            let better = self.best_addition(&items, numerator, Some(current));
            items[position] = better.unwrap_or(current);
            self.choose(items[position], numerator);
            unchanged = if better.is_none() { unchanged + 1 } else { 0 };
            position = (position + 1) % items.len();
        }

        let term = |column: usize| {
            f64::from(std::mem::take(&mut self.sums[column]) / denominator)
                * self.support.columns[column].1
        };
        let value = self.met.drain(..).map(term).sum();
        complete.then_some((value, items))
    }

    fn choose(&mut self, item: Item, numerator: u16) {
        for &column in &self.support.holding[usize::from(item)] {
            if self.sums[column] == 0 {
                self.met.push(column);
            }
            self.sums[column] += numerator;
        }
    }

    fn release(&mut self, item: Item, numerator: u16) {
        for &column in &self.support.holding[usize::from(item)] {
            self.sums[column] -= numerator;
        }
        self.met.retain(|&column| self.sums[column] > 0);
    }

    /// The item not in `items` that raises the left side most, if it clearly beats the `rival`.
    /// Ties go to the one that shares most with the chosen items, since later ones can build on it.
    fn best_addition(
        &mut self,
        items: &[Item],
        numerator: u16,
        rival: Option<Item>,
    ) -> Option<Item> {
        const TIE_BREAK: f64 = 1e-8;
        let (mut shares, mut remainder) = ([TIE_BREAK; 12], 0);
        for share in &mut shares {
            *share = if remainder + numerator >= self.denominator { 1.0 } else { TIE_BREAK };
            remainder = if remainder + 1 == self.denominator { 0 } else { remainder + 1 };
        }
        for &column in &self.met {
            let (members, value) = self.support.columns[column];
            let gain = shares[usize::from(self.sums[column])] * value;
            members.iter().for_each(|&other| self.gains[usize::from(other)] += gain);
        }
        let to_beat = rival.map_or(0.0, |rival| self.gains[usize::from(rival)] + 1e-6);
        items.iter().for_each(|&item| self.gains[usize::from(item)] = 0.0);
        let mut best = (to_beat, None);
        for (gain, item) in self.gains.iter().zip(0..) {
            if *gain > best.0 {
                best = (*gain, Some(item));
            }
        }
        self.gains.fill(0.0);
        best.1
    }
}
