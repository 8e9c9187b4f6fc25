//! What a MIP solver is told, and what it answers.

use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What a MIP solver claims. None of it is proven.
pub struct MipResult {
    /// Whether it ran to the end.
    pub finished: bool,
    /// Infinite if there is no solution.
    pub bound: f64,
    pub values: Option<Vec<f64>>,
    pub nodes: u64,
}

impl Default for MipResult {
    /// No claim at all.
    fn default() -> Self {
        Self { finished: false, bound: f64::NEG_INFINITY, values: None, nodes: 0 }
    }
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
