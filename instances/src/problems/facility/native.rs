//! Facility location in the native format.

use super::data::{Customer, FacilityLocation, MAX_SITES, Site, most_customers};
use crate::json::{Names, Object, Value, inline, one_a_line};
use crate::text::Number;
use crate::{Fault, Problem, ReadOptions};

pub fn read(file: Object, _: Problem, options: &ReadOptions) -> Result<FacilityLocation, Fault> {
    let file = file.with_keys(&["format_version", "problem", "sites", "customers"])?;
    let mut names = Names::new("site", "sites");
    let site = |object: &Object| {
        names.add_or_number(object)?;
        Ok(Site {
            capacity: object.replaceable("capacity", options.capacity, Value::non_negative)?,
            fixed_cost: object.required("fixed_cost")?.non_negative()?,
        })
    };
    let keys = ["id", "capacity", "fixed_cost"];
    let sites = file.required("sites")?.objects("a site", MAX_SITES, &keys)?;
    let sites = sites.iter().map(site).collect::<Result<Vec<_>, Fault>>()?;

    let mut names = Names::new("customer", "customers");
    let mut customer = |object: &Object| {
        names.add_or_number(object)?;
        let list = object.required("costs")?;
        let costs = list.list("a cost", MAX_SITES)?;
        if costs.len() != sites.len() {
            return Err(list.fault(format!("{} costs for {} sites", costs.len(), sites.len())));
        }
        Ok(Customer {
            demand: object.required("demand")?.positive()?,
            costs: costs.into_iter().map(Value::non_negative).collect::<Result<_, _>>()?,
        })
    };
    let keys = ["id", "demand", "costs"];
    let customers =
        file.required("customers")?.entries("a customer", most_customers(sites.len()))?;
    let customers = customers
        .map(|value| customer(&value.object(&keys)?))
        .collect::<Result<Vec<_>, Fault>>()?;
    Ok(FacilityLocation::new(&sites, &customers)?)
}

pub fn entries(facilities: &FacilityLocation) -> Vec<String> {
    let quantity = |units| facilities.quantity_scale().to_decimal(units);
    let cost = |units: &i64| facilities.cost_scale().to_decimal(*units);
    let site = |Site { capacity, fixed_cost }: &Site| {
        format!(r#"{{"capacity": {}, "fixed_cost": {}}}"#, quantity(*capacity), cost(fixed_cost))
    };
    let customer = |Customer { demand, costs }: &Customer| {
        let costs = inline(costs.iter().map(cost));
        format!(r#"{{"demand": {}, "costs": {costs}}}"#, quantity(*demand))
    };
    vec![
        one_a_line("sites", facilities.sites().iter().map(site)),
        one_a_line("customers", facilities.customers().iter().map(customer)),
    ]
}
