//! The OR-Library format for capacitated facility location, as `docs/formats.md` describes it.

use super::data::{Customer, FacilityLocation, MAX_SITES, Site, most_customers};
use crate::text::{Evidence, Fault, Number, Outline, Tokens};
use crate::{Problem, Source};

pub const PROBLEMS: &[Problem] = &[Problem::FacilityLocation];

/// The layout is that the sites have a line each.
pub fn evidence(outline: &Outline) -> Option<Evidence> {
    let ([sites, customers], rest) =
        outline.counts_and_rest().filter(|([sites, _], rest)| *sites > 0 && *rest > 0)?;
    let announced = (customers * (sites + 1)).checked_add(2 * sites);
    let widths = outline.later_widths().get(..sites as usize);
    let is_laid_out = widths.is_some_and(|widths| widths.iter().all(|&width| width == 2));
    Evidence::of(is_laid_out, announced == Some(rest))
}

pub fn read(Source { text, options, .. }: Source) -> Result<FacilityLocation, Fault> {
    let mut tokens = Tokens::new(text);
    let site_count = tokens.field("the number of sites")?.whole(1..=MAX_SITES)?;
    let customer_count =
        tokens.field("the number of customers")?.whole(1..=most_customers(site_count))?;
    let (mut sites, mut customers) = (Vec::new(), Vec::new());
    for _ in 0..site_count {
        let field = tokens.field("a site's capacity")?;
        let own = (!field.is("capacity")).then(|| field.non_negative()).transpose()?;
        let missing =
            || Fault::at(field.line, "the file leaves the capacity open: give --capacity");
        let capacity = options.capacity.or(own).ok_or_else(missing)?;
        sites.push(Site {
            capacity,
            fixed_cost: tokens.field("a site's fixed cost")?.non_negative()?,
        });
    }
    for _ in 0..customer_count {
        let demand = tokens.field("a customer's demand")?.positive()?;
        let costs =
            (0..site_count).map(|_| tokens.field("a cost of serving a customer")?.non_negative());
        customers.push(Customer { demand, costs: costs.collect::<Result<_, _>>()? });
    }
    tokens.finish()?;
    Ok(FacilityLocation::new(&sites, &customers)?)
}
