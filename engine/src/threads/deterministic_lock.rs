//! A lock that workers get in the order of their counted work (Olszewski, Ansel and Amarasinghe, 2009).
//!
//! A worker's *time* is its work plus an offset. It gets its turn once every other worker's time is
//! past its own. Times never fall, so the order of all turns is that of their times, however the
//! threads are scheduled.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How often a waiting worker reads the others' work counters, and a resting one looks up.
const WAITING: Duration = Duration::from_micros(100);
const RESTING: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, PartialEq)]
enum WorkerState {
    Unstarted,
    Resting,
    Working { offset: i64 },
}

struct State<T> {
    shared: T,
    workers: Vec<WorkerState>,
    /// Whether all have come to rest, or one has panicked.
    is_over: bool,
}

pub struct DeterministicLock<T> {
    state: Mutex<State<T>>,
    changed: Condvar,
    /// For each worker, at most its work.
    work_counters: Vec<AtomicU64>,
}

/// One worker's hold on the shared state.
pub struct Turn<'a, T> {
    lock: &'a DeterministicLock<T>,
    state: MutexGuard<'a, State<T>>,
    worker: usize,
    time: i64,
}

/// Ends all work when it is dropped, so that no worker waits for one that has panicked.
pub struct PanicGuard<'a, T>(&'a DeterministicLock<T>);

impl<T> Drop for PanicGuard<'_, T> {
    fn drop(&mut self) {
        self.0.lock().is_over = true;
        self.0.changed.notify_all();
    }
}

impl<T> DeterministicLock<T> {
    /// The first worker is at work, and the others have not started.
    pub fn new(shared: T, workers: usize) -> Self {
        let work_counters = (0..workers).map(|_| AtomicU64::new(0)).collect();
        let mut workers = vec![WorkerState::Unstarted; workers];
        workers[0] = WorkerState::Working { offset: 0 };
        Self {
            state: Mutex::new(State { shared, workers, is_over: false }),
            changed: Condvar::new(),
            work_counters,
        }
    }

    pub fn into_inner(self) -> T {
        self.state.into_inner().unwrap_or_else(PoisonError::into_inner).shared
    }

    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait<'a>(
        &self,
        state: MutexGuard<'a, State<T>>,
        most: Duration,
    ) -> MutexGuard<'a, State<T>> {
        self.changed.wait_timeout(state, most).unwrap_or_else(PoisonError::into_inner).0
    }

    /// Where a worker's budget must show its work.
    pub fn work_counter(&self, worker: usize) -> &AtomicU64 {
        &self.work_counters[worker]
    }

    pub fn panic_guard(&self) -> PanicGuard<'_, T> {
        PanicGuard(self)
    }

    fn time(&self, state: &State<T>, worker: usize) -> Option<i64> {
        let WorkerState::Working { offset } = state.workers[worker] else { return None };
        Some(self.work_counters[worker].load(Ordering::Relaxed) as i64 + offset)
    }

    /// Waits for the turn of a worker who has done so much work.
    pub fn take(&self, worker: usize, work: u64) -> Turn<'_, T> {
        self.work_counters[worker].store(work, Ordering::Relaxed);
        let mut state = self.lock();
        let time = self.time(&state, worker).unwrap_or(0);
        let is_behind = |state: &State<T>, other| {
            self.time(state, other).is_some_and(|own| (own, other) < (time, worker))
        };
        if state.workers[1..].iter().any(|&other| other != WorkerState::Unstarted) {
            self.changed.notify_all();
        }
        while !state.is_over && (0..state.workers.len()).any(|other| is_behind(&state, other)) {
            state = self.wait(state, WAITING);
        }
        Turn { lock: self, state, worker, time }
    }

    /// Looks at the state out of turn. What it shows depends on the clock.
    pub fn peek<R>(&self, look: impl FnOnce(&T) -> R) -> R {
        look(&self.lock().shared)
    }

    /// Waits for a call to work, with a look elsewhere now and then. Returns false if none will come.
    pub fn await_call(&self, worker: usize, mut meanwhile: impl FnMut()) -> bool {
        let answer = |state: &State<T>| {
            let is_called = matches!(state.workers[worker], WorkerState::Working { .. });
            (state.is_over || is_called).then_some(!state.is_over)
        };
        loop {
            let state = self.lock();
            if let Some(answer) = answer(&state).or_else(|| answer(&self.wait(state, RESTING))) {
                return answer;
            }
            meanwhile();
        }
    }
}

impl<T> Turn<'_, T> {
    /// Whether the work must end, because a worker has panicked.
    pub fn is_over(&self) -> bool {
        self.state.is_over
    }

    /// Lets a new worker, whose work counter is set, be called.
    pub fn admit(&mut self, worker: usize) {
        self.state.workers[worker] = WorkerState::Resting;
    }

    /// Calls up to so many resting workers. They go on from this turn's time.
    pub fn call(&mut self, most: usize) {
        let workers = self.state.workers.iter_mut().zip(&self.lock.work_counters);
        for (worker, work_counter) in
            workers.filter(|(worker, _)| **worker == WorkerState::Resting).take(most)
        {
            *worker = WorkerState::Working {
                offset: self.time - work_counter.load(Ordering::Relaxed) as i64,
            };
            self.lock.changed.notify_all();
        }
    }

    /// Lets the work done within this turn take no time, since the others had to wait for it.
    pub fn stop_clock_until(&mut self, work: u64) {
        self.lock.work_counters[self.worker].store(work, Ordering::Relaxed);
        self.state.workers[self.worker] = WorkerState::Working { offset: self.time - work as i64 };
    }

    /// Ends the turn, and the work until the next call.
    pub fn rest(mut self) {
        self.state.workers[self.worker] = WorkerState::Resting;
        self.state.is_over |=
            !self.state.workers.iter().any(|worker| matches!(worker, WorkerState::Working { .. }));
        self.lock.changed.notify_all();
    }
}

impl<T> Deref for Turn<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.state.shared
    }
}

impl<T> DerefMut for Turn<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.state.shared
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turns_follow_the_work_and_not_the_clock() {
        let lock = DeterministicLock::new(Vec::new(), 3);
        let mut first = lock.take(0, 0);
        (1..3).for_each(|worker| first.admit(worker));
        first.call(2);
        drop(first);
        std::thread::scope(|scope| {
            for (worker, step, pause) in [(0, 2, 3), (1, 3, 0), (2, 5, 1)] {
                let lock = &lock;
                scope.spawn(move || {
                    for work in (step..=12).step_by(step as usize) {
                        std::thread::sleep(Duration::from_millis(pause));
                        lock.take(worker, work).push((work, worker));
                    }
                    lock.take(worker, 13).rest();
                    assert!(!lock.await_call(worker, || {}));
                });
            }
        });
        let order = lock.into_inner();
        assert!(order.len() == 12 && order.is_sorted(), "{order:?}");
    }

    #[test]
    fn nobody_waits_for_a_worker_that_has_panicked() {
        let lock = DeterministicLock::new((), 2);
        let mut first = lock.take(0, 0);
        first.admit(1);
        first.call(1);
        drop(first);
        drop(lock.panic_guard());
        assert!(lock.take(0, 100).is_over());
    }
}
