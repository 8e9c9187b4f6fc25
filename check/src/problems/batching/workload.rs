//! The cuts on the work that is due by a deadline.

use Workload::{FeketeSchepers, MartelloToth};
use pickproof_instances::MAX_TIME;

const MAX_PARTS: i64 = 1024;

/// A dual-feasible function of batches: over those that one picker ends in time, it sums to at most
/// [`per_picker`](Self::per_picker). It never falls when the time rises or the due time falls.
#[derive(Clone, Copy)]
pub(crate) enum Workload {
    /// Beside a batch that leaves less than the parameter, a picker has only batches below it.
    MartelloToth { deadline: i64, parameter: i64 },
    /// A batch counts the whole parts of the deadline that it exceeds, so some part is left over.
    FeketeSchepers { deadline: i64, parts: i64 },
}

impl Workload {
    /// Requires parameters under which the function is dual-feasible.
    pub fn validate(self) -> Result<(), String> {
        let (MartelloToth { deadline, .. } | FeketeSchepers { deadline, .. }) = self;
        if let FeketeSchepers { parts, .. } = self {
            require!(
                (2..=MAX_PARTS).contains(&parts),
                "{parts} parts are not from 2 to {MAX_PARTS}"
            );
        }
        require!(
            (1..=MAX_TIME).contains(&deadline),
            "the deadline {deadline} is not from 1 to 2^40"
        );
        if let MartelloToth { parameter, .. } = self {
            let is_small = (0..=deadline / 2).contains(&parameter);
            require!(is_small, "the parameter {parameter} is not from 0 to half the deadline");
        }
        Ok(())
    }

    pub fn per_picker(self) -> i64 {
        match self {
            MartelloToth { deadline, .. } => deadline,
            FeketeSchepers { parts, .. } => checked!(parts - 1),
        }
    }

    /// The coefficient of a batch whose time is at most its due time.
    pub fn of(self, time: i64, due: i64) -> i64 {
        match self {
            MartelloToth { deadline, .. } | FeketeSchepers { deadline, .. } if due > deadline => 0,
            MartelloToth { deadline, parameter } if time > checked!(deadline - parameter) => {
                deadline
            }
            MartelloToth { parameter, .. } if time < parameter => 0,
            MartelloToth { .. } => time,
            FeketeSchepers { deadline, parts } => {
                checked!(checked!(parts * time - 1).max(0) / deadline)
            }
        }
    }
}
