//! The open sites of facility location, and their shipments.

use std::collections::BTreeMap;

use pickproof_instances::FacilityLocation;

use super::Assessed;
use super::line::Line;
use super::review::Review;
use crate::problems::cheapest_shipments;
use crate::{Facility, Solution};

fn total(quantities: impl Iterator<Item = i64>) -> i64 {
    quantities.fold(0, i64::saturating_add)
}

/// A line is an open site, or a shipment. Without any shipment, the cheapest ones are meant.
pub fn assess(instance: &FacilityLocation, lines: &[Line], review: &mut Review) -> Assessed {
    let (sites, customers, scale) =
        (instance.sites(), instance.customers(), instance.quantity_scale());
    let mut open = BTreeMap::<usize, BTreeMap<usize, i64>>::new();
    for line in lines {
        if let [site] = &line.words[..] {
            review
                .position(line, site, "site", sites.len())?
                .into_iter()
                .for_each(|site| _ = open.entry(site).or_default());
            continue;
        }
        let [site, customer, quantity] = review.fields(line, ["site", "customer", "quantity"])?;
        let site = review.position(line, site, "site", sites.len())?;
        let customer = review.position(line, customer, "customer", customers.len())?;
        let quantity = review.amount(line, quantity, scale)?;
        if let Some((site, customer)) = site.zip(customer).filter(|_| quantity > 0) {
            let shipped = open.entry(site).or_default().entry(customer).or_default();
            *shipped = shipped.saturating_add(quantity);
        }
    }
    let fixed: i128 = open.keys().map(|&site| i128::from(sites[site].fixed_cost)).sum();
    if open.values().all(BTreeMap::is_empty) {
        let is_open = Vec::from_iter((0..sites.len()).map(|site| open.contains_key(&site)));
        let Some(shipments) = cheapest_shipments(instance, &is_open) else {
            review.overall("the open sites cannot ship the whole demand".to_owned());
            return Ok((fixed, None));
        };
        shipments.into_iter().for_each(|(site, customer, quantity)| {
            _ = open.entry(site).or_default().insert(customer, quantity)
        });
    }

    let (mut cost, decimal) = (fixed, |units| scale.to_decimal(units));
    for (&site, shipments) in &open {
        let (shipped, capacity) = (total(shipments.values().copied()), sites[site].capacity);
        if shipped > capacity {
            review.overall(format!(
                "site {site} ships {}, above its capacity {}",
                decimal(shipped),
                decimal(capacity)
            ));
        }
        for (customer, &quantity) in
            shipments.iter().map(|(&customer, quantity)| (&customers[customer], quantity))
        {
            cost = cost.saturating_add(
                (customer.costs[site] as u128 * quantity as u128).div_ceil(customer.demand as u128)
                    as i128,
            );
        }
    }
    for (index, customer) in customers.iter().enumerate() {
        let served = total(open.values().filter_map(|shipments| shipments.get(&index).copied()));
        if served != customer.demand {
            review.overall(format!(
                "customer {index} gets {} instead of {}",
                decimal(served),
                decimal(customer.demand)
            ));
        }
    }
    let facility = |(site, shipments): (usize, BTreeMap<usize, i64>)| {
        Facility::new(
            site,
            shipments
                .into_iter()
                .map(|(customer, quantity)| (customer, decimal(quantity)))
                .collect(),
        )
    };
    Ok((cost, Some(Solution::Facilities(open.into_iter().map(facility).collect()))))
}
