//! Capacitated facility location instances.

use super::random::Random;
use super::require_count;
use crate::{InvalidInstance, MAX_SITES};

/// The most pairs of a site and a customer.
const MOST_PAIRS: usize = 10_000_000;

/// Sites and customers in a square, with fixed costs that grow with the root of the capacity, after
/// Cornuéjols, Sridharan and Thizy (1991). The sites can serve about five times the demand.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Facilities {
    /// The number of sites; 25 by default.
    pub sites: usize,
    /// The number of customers; 100 by default.
    pub customers: usize,
    /// The seed; 0 by default.
    pub seed: u64,
}

impl Default for Facilities {
    fn default() -> Self {
        Self { sites: 25, customers: 100, seed: 0 }
    }
}

impl Facilities {
    /// The instance as `or-library` text.
    pub fn generate(&self) -> Result<String, InvalidInstance> {
        let Self { sites, customers, seed } = *self;
        require_count(sites, "sites", MAX_SITES)?;
        require_count(customers, "customers", MOST_PAIRS / sites)?;
        let mut random = Random::new(seed);
        // A place, and a capacity or a demand.
        let mut draw = |count, sizes: std::ops::Range<usize>| {
            let one =
                |_| [0..1001, 0..1001, sizes.clone()].map(|range| random.within(range) as u64);
            Vec::from_iter((0..count).map(one))
        };
        let (sites, customers) = (draw(sites, 10..161), draw(customers, 5..36));
        let total = |all: &[[u64; 3]]| all.iter().map(|one| one[2]).sum::<u64>();
        let (supply, demand) = (total(&sites), total(&customers));

        let mut text = format!("{} {}\n", sites.len(), customers.len());
        for &[.., size] in &sites {
            let (base, rate) = (random.within(0..91) as u64, random.within(100..111) as u64);
            text += &format!(
                "{} {}\n",
                (5 * size * demand).div_ceil(supply),
                base + (rate * rate * size).isqrt()
            );
        }
        for &[x, y, demand] in &customers {
            let distance =
                |site: &[u64; 3]| (site[0].abs_diff(x).pow(2) + site[1].abs_diff(y).pow(2)).isqrt();
            let costs = Vec::from_iter(
                sites.iter().map(|site| (distance(site) * demand / 100).to_string()),
            );
            text += &format!("{demand}\n{}\n", costs.join(" "));
        }
        Ok(text)
    }
}
