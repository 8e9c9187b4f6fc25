//! Submitted sites and shipments.

use std::collections::BTreeMap;

use pickproof_instances::FacilityLocation;
use pickproof_instances::solution::{Facility, Solution};

use crate::grade::{Entry, Gradable, Graded, ViolationList};

impl Gradable for FacilityLocation {
    fn entries(&self, facilities: &[Facility]) -> Vec<Entry> {
        let entries = facilities.iter().flat_map(|Facility { site, shipments, .. }| {
            let shipments = shipments.iter().map(|(to, amount)| Entry::values(&[site, to, amount]));
            shipments.chain([Entry::of([*site])])
        });
        entries.collect()
    }

    /// An entry is an open site, or a shipment. Without any shipment, the cheapest ones are meant.
    fn grade(&self, entries: &[Entry], violations: &mut ViolationList) -> Graded {
        let (sites, scale) = (self.sites().len(), self.quantity_scale());
        let mut open = BTreeMap::<usize, BTreeMap<usize, i64>>::new();
        for entry in entries {
            if let [site] = &entry.words[..] {
                violations
                    .position(entry, site, "site", sites)?
                    .map(|at| open.entry(at).or_default());
                continue;
            }
            let [site, customer, quantity] = entry.fields(["site", "customer", "quantity"])?;
            let site = violations.position(entry, site, "site", sites)?;
            let customer =
                violations.position(entry, customer, "customer", self.customers().len())?;
            let quantity = entry.amount(quantity, scale)?;
            if let Some((site, customer)) = site.zip(customer).filter(|_| quantity > 0) {
                let shipped = open.entry(site).or_default().entry(customer).or_default();
                *shipped = shipped.saturating_add(quantity);
            }
        }
        if open.values().all(BTreeMap::is_empty) {
            let is_open = Vec::from_iter((0..sites).map(|site| open.contains_key(&site)));
            let Some(shipments) = super::cheapest_shipments(self, &is_open) else {
                // This stands for each customer's unmet demand.
                violations.note_overall("the open sites cannot ship the whole demand".to_owned());
                return Ok((ViolationList::default().evaluate(self, &open)?.0, None));
            };
            for (site, customer, quantity) in shipments {
                open.entry(site).or_default().insert(customer, quantity);
            }
        }
        let (cost, ()) = violations.evaluate(self, &open)?;
        let facilities = open.into_iter().map(|(site, shipments)| {
            let shipments = shipments.into_iter().map(|(to, units)| (to, scale.to_decimal(units)));
            Facility::new(site, shipments.collect())
        });
        Ok((cost, Some(Solution::Facilities(facilities.collect()))))
    }
}
