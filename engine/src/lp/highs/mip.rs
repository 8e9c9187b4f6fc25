//! HiGHS as the MIP solver.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::null_mut;
use std::sync::atomic::Ordering;

use highs_sys as sys;

use super::Highs;
use crate::lp::Compact;
use crate::lp::mip_io::{Exchange, MipLimits, MipResult};

const IMPROVING_SOLUTION_CALLBACK: c_int = 4;
const INTERRUPT_CALLBACK: c_int = 6;

/// HiGHS calls this with each better solution, and now and then to ask whether to stop.
unsafe extern "C" fn exchange_news(
    kind: c_int,
    _message: *const c_char,
    output: *const sys::HighsCallbackDataOut,
    input: *mut sys::HighsCallbackDataIn,
    exchange: *mut c_void,
) {
    // SAFETY: `solve_mip` registers an `Exchange` that outlives the solve; the others are HiGHS's own.
    let (exchange, output, input) =
        unsafe { (&*exchange.cast::<Exchange>(), output.as_ref(), input.as_mut()) };
    let (Some(output), mut so_far) = (output, exchange.so_far()) else { return };
    (so_far.bound, so_far.nodes) = (output.mip_dual_bound, output.mip_node_count.max(0) as u64);
    if kind == IMPROVING_SOLUTION_CALLBACK && !output.mip_solution.is_null() {
        let size = output.mip_solution_size.max(0) as usize;
        // SAFETY: HiGHS gives the solution with its length.
        so_far.values =
            Some(unsafe { std::slice::from_raw_parts(output.mip_solution, size) }.to_vec());
    }
    if let Some(input) = input.filter(|_| kind == INTERRUPT_CALLBACK) {
        input.user_interrupt = exchange.must_stop.load(Ordering::Relaxed).into();
    }
}

impl Highs {
    /// Solves a MIP on one thread, with HiGHS's own defaults but for the limits.
    pub fn solve_mip(compact: &Compact, limits: &MipLimits, exchange: &Exchange) -> MipResult {
        let mut highs = Self::quiet();
        compact.load_into(&mut highs);
        highs.set_option(c"random_seed", (limits.seed % (1 << 31)) as c_int);
        highs.set_option(
            c"mip_max_nodes",
            limits.nodes.and_then(|nodes| nodes.try_into().ok()).unwrap_or(c_int::MAX),
        );
        let kinds: Vec<c_int> = compact.integer.iter().map(|&integer| integer.into()).collect();
        let numbers = [
            (c"mip_rel_gap", limits.relative_gap),
            (c"mip_abs_gap", limits.absolute_gap),
            (c"time_limit", limits.seconds.unwrap_or(f64::INFINITY)),
        ];
        // SAFETY: the names are C strings, and there is a kind for each column.
        unsafe {
            for (name, value) in numbers {
                sys::Highs_setDoubleOptionValue(highs.model, name.as_ptr(), value);
            }
            sys::Highs_changeColsIntegralityByRange(
                highs.model,
                0,
                kinds.len() as c_int - 1,
                kinds.as_ptr(),
            );
        }
        let callbacks = [INTERRUPT_CALLBACK, IMPROVING_SOLUTION_CALLBACK];
        let status = highs.run_with(Some(exchange_news), &callbacks, exchange);

        let (mut bound, mut nodes, mut found) = (f64::NEG_INFINITY, 0, 0);
        let mut values = vec![0.0; highs.columns];
        // SAFETY: the names are C strings, and HiGHS has at most as many columns as were added.
        unsafe {
            sys::Highs_getDoubleInfoValue(highs.model, c"mip_dual_bound".as_ptr(), &raw mut bound);
            sys::Highs_getInt64InfoValue(highs.model, c"mip_node_count".as_ptr(), &raw mut nodes);
            sys::Highs_getIntInfoValue(
                highs.model,
                c"primal_solution_status".as_ptr(),
                &raw mut found,
            );
            sys::Highs_getSolution(
                highs.model,
                values.as_mut_ptr(),
                null_mut(),
                null_mut(),
                null_mut(),
            );
        }
        let infeasible = status == sys::MODEL_STATUS_INFEASIBLE;
        MipResult {
            finished: infeasible || status == sys::MODEL_STATUS_OPTIMAL,
            bound: if infeasible { f64::INFINITY } else { bound },
            values: (found == sys::SOLUTION_STATUS_FEASIBLE).then_some(values),
            nodes: nodes.max(0) as u64,
        }
    }
}
