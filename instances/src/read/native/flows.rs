//! Facility location and network flow in the native format.

use super::names::Names;
use super::object::Object;
use super::value::Value;
use crate::read::ReadOptions;
use crate::read::fault::Fault;
use crate::read::limits::most_customers;
use crate::{Arc, Customer, FacilityLocation, Instance, MAX_ARCS, MAX_SITES, NetworkFlow, Site};

pub(super) fn facilities(file: Object, options: &ReadOptions) -> Result<Instance, Fault> {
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
    Ok(Instance::FacilityLocation(FacilityLocation::new(&sites, &customers)?))
}

pub(super) fn network(file: Object) -> Result<Instance, Fault> {
    let file = file.with_keys(&["format_version", "problem", "nodes", "arcs"])?;
    let mut names = Names::new("node", "nodes");
    let demand = |object: &Object| {
        names.add_or_number(object)?;
        Ok(object.read_optional("demand", Value::signed)?.unwrap_or_default())
    };
    let nodes = file.required("nodes")?.objects("a node", MAX_ARCS, &["id", "demand"])?;
    let demands = nodes.iter().map(demand).collect::<Result<Vec<_>, Fault>>()?;

    let arc = |object: &Object| {
        let cost = |key| object.optional(key).map_or(Ok(0.into()), Value::non_negative);
        Ok(Arc {
            tail: names.position(object.required("from")?)?,
            head: names.position(object.required("to")?)?,
            fixed_cost: cost("fixed_cost")?,
            unit_cost: cost("unit_cost")?,
            capacity: object.required("capacity")?.non_negative()?,
        })
    };
    let keys = ["from", "to", "capacity", "fixed_cost", "unit_cost"];
    let arcs = file.required("arcs")?.objects("an arc", MAX_ARCS, &keys)?;
    let arcs = arcs.iter().map(arc).collect::<Result<Vec<_>, Fault>>()?;
    Ok(Instance::NetworkFlow(NetworkFlow::new(&demands, &arcs)?))
}
