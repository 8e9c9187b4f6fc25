//! The digest that ties a certificate to its instance.
//!
//! The canonical text is specified in `docs/certificates.md`. Stored certificates depend on it, so
//! the text of an instance that can be expressed today must never change.

use sha2::{Digest, Sha256};

use crate::{
    BinPacking, Id, Instance, Layout, Length, Pick, Point, Policy, Setup, Stock, StorageAssignment,
    Timing, Variant, Warehouse,
};

impl Instance {
    /// The SHA-256 of the canonical text, in lower-case hexadecimal.
    pub fn sha256(&self) -> String {
        format!("{:x}", Sha256::digest(self.canonical_text()))
    }

    fn canonical_text(&self) -> String {
        let cost = |units| self.cost_scale().to_decimal(units);
        let mut text = format!("{}\nunit {}\n", self.problem(), cost(1));
        match self {
            Self::PickerRouting(routing) => {
                text += &geometry(routing.warehouse(), routing.policy());
                text += &picks(routing.warehouse(), routing.picks());
            }
            Self::OrderBatching(batching) => {
                let weight = |units| batching.weight_scale().to_decimal(units);
                text += &geometry(batching.warehouse(), batching.policy());
                text += &format!("capacity {}\n", weight(batching.capacity()));
                for order in batching.orders() {
                    text += &format!("order {} {}\n", name(&order.id), weight(order.weight));
                    text += &picks(batching.warehouse(), &order.picks);
                }
                text.extend(
                    batching.timing().map(|timing| timing_lines(timing, batching.warehouse())),
                );
            }
            Self::ScatteredRouting(scattered) => {
                text += &geometry(scattered.warehouse(), Policy::Optimal);
                for demand in scattered.demands() {
                    text += &format!("article {} {}\n", name(&demand.article), demand.quantity);
                    for &Stock { point: Point { aisle, y }, cell, quantity } in &demand.stock {
                        text += &format!("stock {aisle} {cell} {} {quantity}\n", cost(y));
                    }
                }
            }
            Self::FacilityLocation(facilities) => {
                let quantity = |units| facilities.quantity_scale().to_decimal(units);
                text += &format!("quantity-unit {}\n", quantity(1));
                for site in facilities.sites() {
                    text +=
                        &format!("site {} {}\n", quantity(site.capacity), cost(site.fixed_cost));
                }
                for customer in facilities.customers() {
                    text += &format!("customer {}", quantity(customer.demand));
                    text.extend(customer.costs.iter().map(|&units| format!(" {}", cost(units))));
                    text += "\n";
                }
            }
            Self::NetworkFlow(network) => {
                let flow = |units| network.flow_scale().to_decimal(units);
                text += &format!("quantity-unit {}\n", flow(1));
                text.extend(
                    network.demands().iter().map(|&demand| format!("node {}\n", flow(demand))),
                );
                for arc in network.arcs() {
                    let (fixed, unit) = (cost(arc.fixed_cost), cost(arc.unit_cost));
                    text += &format!(
                        "arc {} {} {fixed} {unit} {}\n",
                        arc.tail,
                        arc.head,
                        flow(arc.capacity)
                    );
                }
            }
            Self::StorageAssignment(storage) => text += &storage_lines(storage),
            Self::BinPacking(packing) => text += &packing_lines(packing),
        }
        text
    }
}

fn timing_lines(timing: &Timing, warehouse: &Warehouse) -> String {
    let line = |key: &str, times: &[i64]| {
        let times: String =
            times.iter().map(|&units| format!(" {}", timing.scale.to_decimal(units))).collect();
        format!("{key}{times}\n")
    };
    let (pickers, rates) = (timing.pickers, line("times", &[timing.setup, timing.travel]));
    let due = timing.due.as_deref().map(|due| line("due", due)).unwrap_or_default();
    let unit = warehouse.scale().to_decimal(1);
    format!(
        "pickers {pickers}\nlength-unit {unit}\n{rates}{}{due}",
        line("picking", &timing.picking)
    )
}

fn storage_lines(storage: &StorageAssignment) -> String {
    let length = |units| storage.layout().scale().to_decimal(units);
    let mut text = String::new();
    match storage.layout() {
        Layout::Aisles { warehouse, policy, points } => {
            text += &geometry(warehouse, *policy);
            text.extend(
                points.iter().map(|&Point { aisle, y }| format!("point {aisle} {}\n", length(y))),
            );
        }
        Layout::Matrix(distances) => {
            for node in 0..=distances.locations() {
                text += "distances";
                text.extend(
                    distances.from(node).iter().map(|&units| format!(" {}", length(units))),
                );
                text += "\n";
            }
        }
    }
    for location in storage.locations() {
        text += &format!("location {} {}\n", name(&location.id), location.capacity);
    }
    for article in storage.articles() {
        let fixed = article.fixed_at.map(|location| format!(" {location}")).unwrap_or_default();
        text += &format!("article {}{fixed}\n", name(&article.id));
    }
    for order in storage.orders() {
        text += &format!("order {}", name(&order.id));
        text.extend(order.articles.iter().map(|article| format!(" {article}")));
        text += "\n";
    }
    text
}

fn packing_lines(packing: &BinPacking) -> String {
    fn line<T: ToString>(key: &str, values: impl IntoIterator<Item = T>) -> String {
        values.into_iter().fold(key.to_owned(), |line, value| line + " " + &value.to_string())
            + "\n"
    }
    let weight = |units| packing.weight_scale().to_decimal(units);
    let cost = |units: &i64| packing.cost_scale().to_decimal(*units);
    let mut text = line("capacity", [weight(packing.capacity())]);
    for item in packing.items() {
        text += &format!("item {} {} {}\n", name(&item.id), weight(item.weight), item.count);
    }
    match packing.variant() {
        Variant::Classic => {}
        Variant::Conflicts { groups, pairs } => {
            text.extend(groups.iter().map(|group| line("group", group)));
            text.extend(pairs.iter().map(|pair| line("conflict", pair)));
        }
        Variant::Concave { costs } => text += &line("costs", costs.iter().map(cost)),
        Variant::Setups { bin_cost, classes, class_of } => {
            text += &line("costs", [cost(bin_cost)]);
            for Setup { id, weight: own, cost: price } in classes {
                text += &format!("class {} {} {}\n", name(id), weight(*own), cost(price));
            }
            text += &line("classes", class_of);
        }
        Variant::DueDates { bin_cost, lateness_cost, due } => {
            text += &line("costs", [bin_cost, lateness_cost].map(cost));
            text += &line("due", due);
        }
    }
    text
}

fn geometry(warehouse: &Warehouse, policy: Policy) -> String {
    let lengths = |values: &[Length]| -> String {
        values.iter().map(|&units| format!(" {}", warehouse.scale().to_decimal(units))).collect()
    };
    let depot = warehouse.depot();
    let depot = match warehouse.depot_links() {
        Some(links) => format!("-links{}", lengths(links)),
        None => lengths(&[depot.x, warehouse.cross_aisles()[depot.cross_aisle], depot.spur]),
    };
    format!(
        "policy {policy}\naisles{}\ncross-aisles{}\ndepot{depot}\n",
        lengths(warehouse.aisles()),
        lengths(warehouse.cross_aisles()),
    )
}

fn picks(warehouse: &Warehouse, picks: &[Pick]) -> String {
    let line = |Pick { article, point }: &Pick| {
        let y = warehouse.scale().to_decimal(point.y);
        format!("pick {} {} {y}\n", name(article), point.aisle)
    };
    picks.iter().map(line).collect()
}

/// A text is preceded by its length, so that no identifier can imitate further lines.
fn name(id: &Id) -> String {
    match id {
        Id::Number(number) => number.to_string(),
        Id::Text(text) => format!("{}:{text}", text.len()),
    }
}

#[cfg(test)]
mod tests {
    use crate::*;

    #[test]
    fn the_canonical_text_is_the_documented_one() {
        let mut racks = Racks::new(2, 3);
        racks.aisle_distance = "2.4".parse().unwrap();
        let (warehouse, cells) = racks.lay_out().unwrap();
        let point = Point { aisle: 1, y: cells[0] };
        let picks = vec![Pick { article: "tea".into(), point }];
        let orders = vec![Order { id: 0.into(), weight: 2, picks }];
        let batching = OrderBatching::new(warehouse, Policy::SShape, Scale::default(), 5, orders);
        assert_eq!(
            Instance::OrderBatching(batching.unwrap()).canonical_text(),
            "order-batching\nunit 0.1\npolicy s-shape\naisles 0 2.4\ncross-aisles 0 4\ndepot 0 0 0\n\
             capacity 5\norder 0 2\npick 3:tea 1 3\n"
        );
    }
}
