//! MIP solvers. They look at their limits only now and then, so each runs on a thread that can be
//! left behind.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use pickproof_pricing::new_thread;

use super::{Compact, Highs};
use crate::MipSolver;

/// How long a solver may take to stop when it is told to.
const PATIENCE: Duration = Duration::from_millis(600);
const POLL_INTERVAL: Duration = Duration::from_millis(5);

static HAS_LEFT_ONE: AtomicBool = AtomicBool::new(false);

/// What a MIP solver claims. None of it is proven.
#[derive(Default)]
pub struct MipResult {
    /// Whether it ran to the end.
    pub finished: bool,
    /// Infinite if there is no solution.
    pub bound: f64,
    pub values: Option<Vec<f64>>,
    pub nodes: u64,
}

/// When a MIP solver is to stop by itself.
#[derive(Clone, Copy)]
pub struct MipLimits {
    pub seconds: Option<f64>,
    pub nodes: Option<u64>,
    pub relative_gap: f64,
    pub absolute_gap: f64,
    pub seed: u64,
}

/// What a solver under way shares with its caller.
#[derive(Default)]
pub struct Exchange {
    pub must_stop: AtomicBool,
    so_far: Mutex<MipResult>,
}

impl Exchange {
    pub fn so_far(&self) -> MutexGuard<'_, MipResult> {
        self.so_far.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Whether a solver may still be running. The process must then end without tidying up after it.
pub fn has_left_a_solver() -> bool {
    HAS_LEFT_ONE.load(Ordering::Relaxed)
}

/// Solves until a limit, or until shortly after `must_stop` holds.
pub fn solve(
    solver: MipSolver,
    compact: Compact,
    limits: MipLimits,
    must_stop: impl Fn() -> bool,
) -> MipResult {
    let (exchange, (sender, receiver)) = (Arc::<Exchange>::default(), channel());
    let shared = Arc::clone(&exchange);
    let thread = new_thread().spawn(move || {
        let _ = sender.send(match solver {
            #[cfg(feature = "cbc")]
            MipSolver::Cbc => super::cbc::solve(&compact, &limits),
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
