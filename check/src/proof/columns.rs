//! Confirming the least reduced costs, and listing column sets.

use std::sync::Arc;

use super::{Model, Pricing};
use crate::error::require;

/// The most columns of one block in an enumerated set.
pub const MAX_SET_COLUMNS: usize = 1 << 25;

/// An enumerated set: its columns in each block.
pub(super) type ColumnSet<Column> = Vec<Columns<Column>>;

/// Columns of one block. A narrowed set shares the pool of the set that it comes from.
pub(super) struct Columns<Column> {
    pool: Arc<Vec<Column>>,
    members: Vec<u32>,
}

impl<Column> Columns<Column> {
    pub fn new(pool: Vec<Column>) -> Self {
        Self { members: (0..).take(pool.len()).collect(), pool: Arc::new(pool) }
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

    if let Some(Columns { pool, members }) = within {
        let mut kept = Vec::new();
        for &member in members {
            if is_kept(&pool[member as usize])? {
                kept.push(member);
            }
        }
        return Ok(Columns { pool: Arc::clone(pool), members: kept });
    }
    let mut pool = Vec::new();
    let visit = |column| {
        if is_kept(&column)? {
            require!(pool.len() < MAX_SET_COLUMNS, "the set has over {MAX_SET_COLUMNS} columns");
            pool.push(column);
        }
        Ok(())
    };
    if limit < least {
        // Any one column within the limit is a rejection.
        model.search_any(pricing, limit, visit)?;
    } else {
        model.search(pricing, limit, visit)?;
    }
    Ok(Columns::new(pool))
}
