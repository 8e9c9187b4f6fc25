//! A batch as enumerated sets store it.

use std::fmt;

use pickproof_instances::MAX_ORDERS;
use pickproof_proof::cast;

const _: () = assert!(MAX_ORDERS <= u16::MAX as usize, "an order's position must fit in 16 bits");

/// The most orders that need no allocation. With them a column takes 32 bytes.
const INLINE: usize = 11;

/// A set of orders, with its tour length or its time.
pub(crate) struct Column {
    pub cost: i64,
    orders: Orders,
}

enum Orders {
    Few(u8, [u16; INLINE]),
    Many(Box<[u16]>),
}

impl Column {
    pub fn new(orders: &[usize], cost: i64) -> Self {
        let positions = orders.iter().map(|&order| cast(order));
        let orders = if orders.len() <= INLINE {
            let mut few = [0; INLINE];
            few.iter_mut().zip(positions).for_each(|(slot, order)| *slot = order);
            Orders::Few(cast(orders.len()), few)
        } else {
            Orders::Many(positions.collect())
        };
        Self { cost, orders }
    }

    pub fn heap_bytes(&self) -> usize {
        if let Orders::Many(orders) = &self.orders { size_of_val(&**orders) } else { 0 }
    }

    /// The positions of the orders, unsorted.
    pub fn orders(&self) -> impl Iterator<Item = usize> + Clone {
        let orders = match &self.orders {
            Orders::Few(count, orders) => &orders[..usize::from(*count)],
            Orders::Many(orders) => orders,
        };
        orders.iter().map(|&order| order.into())
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut orders: Vec<_> = self.orders().collect();
        orders.sort_unstable();
        write!(f, "the batch {orders:?}")
    }
}
