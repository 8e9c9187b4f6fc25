//! Checking the merge: the classes of articles and the groups of orders.

use std::collections::{BTreeMap, BTreeSet};

use pickproof_instances::StorageAssignment;
use pickproof_proof::{Total, require_list};

use super::records::Merge;

/// Orders by their fixed locations: each distinct list, and how many orders have it.
pub(super) type Orders = BTreeMap<Vec<usize>, i64>;

/// The sum, over the orders, of a length that depends on their fixed locations.
pub(super) fn total_over(orders: &Orders, mut length: impl FnMut(&[usize]) -> i64) -> i64 {
    orders.iter().map(|(fixed, &count)| checked!(count * length(fixed))).total()
}

pub(super) struct Class {
    pub size: usize,
    /// The loose orders with an article of the class. Such an order has no other free article, so
    /// the class has just that one.
    pub loose: Orders,
}

pub(super) struct Group {
    /// The free articles: a column has one stop for each.
    pub articles: Vec<usize>,
    pub needs: BTreeSet<usize>,
    pub orders: Orders,
}

/// A valid merge, in which each order appears exactly once.
#[derive(Default)]
pub(super) struct Merged {
    pub classes: Vec<Class>,
    pub groups: Vec<Group>,
    /// The loose orders without a free article.
    pub constant: Orders,
}

impl Merged {
    pub fn new(instance: &StorageAssignment, merge: &Merge) -> Result<Self, String> {
        let (articles, orders) = (instance.articles(), instance.orders());
        let class_of = owners("class", "article", &merge.classes, articles.len())?;
        let group_of = owners("group", "order", &merge.groups, orders.len())?;
        let is_free = |article: &usize| articles[*article].fixed_at.is_none();
        let free_in = |order: usize| orders[order].articles.iter().copied().filter(is_free);

        let mut orders_with = vec![Vec::new(); articles.len()];
        for (position, order) in orders.iter().enumerate() {
            order.articles.iter().for_each(|&article| orders_with[article].push(position));
        }
        let mut merged = Self::default();
        for (class, members) in merge.classes.iter().enumerate() {
            require!(members.iter().all(is_free), "class {class} has a fixed article");
            let alike = members.iter().all(|&other| orders_with[other] == orders_with[members[0]]);
            require!(alike, "the articles of class {class} do not occur in the same orders");
            merged.classes.push(Class { size: members.len(), loose: Orders::new() });
        }
        for (group, members) in merge.groups.iter().enumerate() {
            let articles: Vec<_> = free_in(members[0]).collect();
            let alike = members.iter().all(|&other| free_in(other).eq(articles.iter().copied()));
            require!(alike, "the orders of group {group} do not have the same free articles");
            require!(!articles.is_empty(), "group {group} has no free article");
            let needs = articles.iter().filter_map(|&article| class_of[article]).collect();
            merged.groups.push(Group { articles, needs, orders: Orders::new() });
        }

        for (position, order) in orders.iter().enumerate() {
            let classes: Vec<_> = free_in(position).map(|article| class_of[article]).collect();
            let owner = match (group_of[position], &classes[..]) {
                (Some(group), _) => &mut merged.groups[group].orders,
                (None, []) => &mut merged.constant,
                (None, &[Some(class)]) => &mut merged.classes[class].loose,
                (None, [None]) => {
                    return Err(format!(
                        "the free article of loose order {position} is in no class"
                    ));
                }
                (None, _) => {
                    return Err(format!("loose order {position} has several free articles"));
                }
            };
            let fixed = order.articles.iter().filter_map(|&article| articles[article].fixed_at);
            let fixed: BTreeSet<_> = fixed.collect();
            checked!(*owner.entry(fixed.into_iter().collect()).or_default() += 1);
        }
        Ok(merged)
    }
}

/// For each of `count` members, the one list that holds it, if any.
fn owners(
    kind: &str,
    member: &str,
    lists: &[Vec<usize>],
    count: usize,
) -> Result<Vec<Option<usize>>, String> {
    let mut owners = vec![None; count];
    for (owner, list) in lists.iter().enumerate() {
        require_list(member, list, count).map_err(|cause| format!("{kind} {owner}: {cause}"))?;
        for &number in list {
            let first = *owners[number].get_or_insert(owner);
            require!(
                first == owner,
                "{member} {number} is in {kind} {first} and in {kind} {owner}"
            );
        }
    }
    Ok(owners)
}
