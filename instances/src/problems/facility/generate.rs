//! Capacitated facility location instances.

use super::data::{MAX_SERVICE_COSTS, MAX_SITES};
use crate::{InvalidInstance, Random, recipe, require_count};

recipe! {
    /// Sites and customers in a square, with fixed costs that grow with the root of the capacity,
    /// after Cornuéjols, Sridharan and Thizy (1991). The sites can serve about five times the
    /// demand.
    pub struct Facilities {
        /// The number of sites.
        pub sites: usize as N = 25,
        /// The number of customers.
        pub customers: usize as N = 100,
    }
}

impl Facilities {
    /// The instance as `or-library` text.
    pub fn generate(&self, seed: u64) -> Result<String, InvalidInstance> {
        let Self { sites, customers } = *self;
        require_count(sites, "sites", MAX_SITES)?;
        require_count(customers, "customers", MAX_SERVICE_COSTS / sites)?;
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
