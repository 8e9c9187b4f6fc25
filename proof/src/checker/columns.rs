//! Confirming the least reduced costs, and listing column sets.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::{Model, Pricing, cast};

/// The most bytes of all enumerated sets that are in use at once. The solver keeps a tenth of it.
pub(super) const MAX_SET_BYTES: u64 = 1 << 32;

/// An enumerated set: its columns in each block.
pub(super) type ColumnSet<Column> = Vec<Columns<Column>>;

/// Columns of one block. A narrowed set shares the pool of the set that it comes from.
pub(super) struct Columns<Column> {
    pool: Arc<MeteredList<Column>>,
    members: MeteredList<u32>,
}

/// The bytes that are left for sets.
pub(super) type MemoryQuota = Arc<AtomicU64>;

/// A list that takes from a quota for as long as it lives.
struct MeteredList<T> {
    entries: Vec<T>,
    bytes: u64,
    quota: MemoryQuota,
}

impl<T> MeteredList<T> {
    fn new(quota: &MemoryQuota) -> Self {
        Self { entries: Vec::new(), bytes: 0, quota: quota.clone() }
    }

    fn push(&mut self, entry: T, heap_bytes: usize) -> Result<(), String> {
        let bytes = checked!(size_of::<T>() + heap_bytes) as u64;
        let less = |left: u64| left.checked_sub(bytes);
        let fits = self.quota.fetch_update(Ordering::Relaxed, Ordering::Relaxed, less).is_ok();
        require!(fits, "the enumerated sets take over {MAX_SET_BYTES} bytes");
        checked!(self.bytes += bytes);
        require!(self.entries.try_reserve(1).is_ok(), "there is no memory for the enumerated sets");
        self.entries.push(entry);
        Ok(())
    }
}

impl<T> Drop for MeteredList<T> {
    fn drop(&mut self) {
        self.quota.fetch_add(self.bytes, Ordering::Relaxed);
    }
}

/// Confirms that none of the node's columns in a block has a reduced cost below `least`, and
/// returns those with one of at most `limit`, which must be at least `least - 1`.
pub(super) fn price<M: Model>(
    model: &M,
    pricing: &Pricing<M>,
    within: Option<&Columns<M::Column>>,
    least: i128,
    limit: i128,
    quota: &MemoryQuota,
) -> Result<Columns<M::Column>, String> {
    let mut reduced_cost = model.reduced_costs(pricing)?;
    let mut is_kept = |column: &M::Column| {
        let Some(reduced) = reduced_cost(column) else { return Ok(false) };
        require!(
            reduced >= least,
            "{column} has the reduced cost {reduced}, below the least {least} of block {}",
            pricing.block
        );
        Ok(reduced <= limit)
    };

    let mut members = MeteredList::new(quota);
    if let Some(Columns { pool, members: all }) = within {
        for &member in &all.entries {
            if is_kept(&pool.entries[member as usize])? {
                members.push(member, 0)?;
            }
        }
        return Ok(Columns { pool: Arc::clone(pool), members });
    }
    let mut pool = MeteredList::new(quota);
    let visit = |column| {
        if is_kept(&column)? {
            // Each member takes four bytes of the quota, so there are fewer than 2^32.
            members.push(cast(pool.entries.len()), 0)?;
            let heap_bytes = M::heap_bytes(&column);
            pool.push(column, heap_bytes)?;
        }
        Ok(())
    };
    if limit < least {
        // Any one column within the limit is a rejection.
        model.search_any(pricing, limit, visit)?;
    } else {
        model.search(pricing, limit, visit)?;
    }
    Ok(Columns { pool: Arc::new(pool), members })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_share_their_room_and_give_it_back() {
        let quota = MemoryQuota::new(20.into());
        let (mut first, mut second) = (MeteredList::new(&quota), MeteredList::new(&quota));
        assert_eq!(first.push(0u32, 10), Ok(()));
        assert!(second.push(0u64, 0).unwrap_err().contains("sets take over"));
        drop(first);
        assert_eq!(second.push(0u64, 12), Ok(()));
    }
}
