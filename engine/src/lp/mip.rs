//! MIP solvers. They look at their limits only now and then, so each runs on a thread that can be
//! left behind.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use pickproof_budget::new_thread;

use super::mip_io::Exchange;
pub use super::mip_io::{MipLimits, MipResult};
use super::{Compact, Highs, Vendor};

/// How long a solver may take to stop when it is told to.
const PATIENCE: Duration = Duration::from_millis(600);
const POLL_INTERVAL: Duration = Duration::from_millis(5);

static HAS_LEFT_ONE: AtomicBool = AtomicBool::new(false);

/// Whether a solver may still be running. The process must then end without tidying up after it.
pub fn has_left_a_solver() -> bool {
    HAS_LEFT_ONE.load(Ordering::Relaxed)
}

/// Solves until a limit, or until shortly after `must_stop` holds.
pub fn solve(
    vendor: Vendor,
    mut compact: Compact,
    limits: MipLimits,
    must_stop: impl Fn() -> bool,
) -> MipResult {
    let factor = cost_factor(&compact.columns.costs);
    compact.columns.costs.iter_mut().for_each(|cost| *cost *= factor);
    let limits = MipLimits { absolute_gap: limits.absolute_gap * factor, ..limits };
    let result = solve_on_thread(vendor, compact, limits, must_stop);
    MipResult { bound: result.bound / factor, ..result }
}

/// The solvers' tolerances are absolute, so they take tiny costs for zero and huge ones for infinite,
/// and then claim false bounds. This power of two brings such costs into their range.
fn cost_factor(costs: &[f64]) -> f64 {
    let sizes = costs.iter().map(|cost| cost.abs()).filter(|&size| size > 0.0);
    let (least, most) = (sizes.clone().fold(1.0, f64::min), sizes.fold(0.0, f64::max));
    let wanted = if least < 1e-3 { 1.0 / least } else { 1.0 };
    wanted.min(1e12 / most).log2().floor().exp2()
}

fn solve_on_thread(
    vendor: Vendor,
    compact: Compact,
    limits: MipLimits,
    must_stop: impl Fn() -> bool,
) -> MipResult {
    let (exchange, (sender, receiver)) = (Arc::<Exchange>::default(), channel());
    let shared = Arc::clone(&exchange);
    let thread = new_thread().spawn(move || {
        let _ = sender.send(match vendor {
            #[cfg(feature = "cbc")]
            Vendor::CoinOr => super::cbc::solve(&compact, &limits),
            _ => Highs::solve_mip(&compact, &limits, &shared),
        });
    });
    let thread =
        thread.inspect_err(|cause| log::warn!("the MIP solver could not be started: {cause}"));
    let mut told_at: Option<Instant> = None;
    while told_at.is_none_or(|moment| moment.elapsed() < PATIENCE) {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(result) => {
                let _ = thread.map(|thread| thread.join());
                return result;
            }
            Err(RecvTimeoutError::Disconnected) => break,
            Err(RecvTimeoutError::Timeout) if must_stop() => {
                exchange.must_stop.store(true, Ordering::Relaxed);
                told_at.get_or_insert_with(Instant::now);
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
    HAS_LEFT_ONE.store(true, Ordering::Relaxed);
    std::mem::take(&mut exchange.so_far())
}
