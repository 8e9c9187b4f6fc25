//! The cuts on the work that is due by a deadline.

use pickproof_instances::MAX_TIME;

const MAX_PARTS: i64 = 1024;

/// A dual-feasible function of batches: over those that one picker ends in time, it sums to at most
/// [`per_picker`](Self::per_picker). It never falls when the time rises or the due time falls.
#[derive(Clone, Copy)]
pub(crate) struct Workload {
    deadline: i64,
    function: DualFeasibleFunction,
}

#[derive(Clone, Copy)]
enum DualFeasibleFunction {
    /// Beside a batch that leaves less than the parameter, a picker has only batches below it.
    MartelloToth { parameter: i64 },
    /// A batch counts the whole parts of the deadline that it exceeds, so some part is left over.
    FeketeSchepers { parts: i64 },
}

impl Workload {
    pub fn martello_toth(deadline: i64, parameter: i64) -> Result<Self, String> {
        let workload = Self::new(deadline, DualFeasibleFunction::MartelloToth { parameter })?;
        require!(
            (0..=deadline / 2).contains(&parameter),
            "the parameter {parameter} is not from 0 to half the deadline"
        );
        Ok(workload)
    }

    pub fn fekete_schepers(deadline: i64, parts: i64) -> Result<Self, String> {
        require!((2..=MAX_PARTS).contains(&parts), "{parts} parts are not from 2 to {MAX_PARTS}");
        Self::new(deadline, DualFeasibleFunction::FeketeSchepers { parts })
    }

    fn new(deadline: i64, function: DualFeasibleFunction) -> Result<Self, String> {
        require!(
            (1..=MAX_TIME).contains(&deadline),
            "the deadline {deadline} is not from 1 to 2^40"
        );
        Ok(Self { deadline, function })
    }

    pub fn per_picker(self) -> i64 {
        match self.function {
            DualFeasibleFunction::MartelloToth { .. } => self.deadline,
            DualFeasibleFunction::FeketeSchepers { parts } => checked!(parts - 1),
        }
    }

    /// The coefficient of a batch whose time is at most its due time.
    pub fn of(self, time: i64, due: i64) -> i64 {
        match self.function {
            _ if due > self.deadline => 0,
            DualFeasibleFunction::MartelloToth { parameter }
                if time > checked!(self.deadline - parameter) =>
            {
                self.deadline
            }
            DualFeasibleFunction::MartelloToth { parameter } if time < parameter => 0,
            DualFeasibleFunction::MartelloToth { .. } => time,
            DualFeasibleFunction::FeketeSchepers { parts } => {
                checked!(checked!(parts * time - 1).max(0) / self.deadline)
            }
        }
    }
}
