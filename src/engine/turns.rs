//! A lock that workers get in the order of their counted work (Olszewski, Ansel and Amarasinghe, 2009).
//!
//! A worker's *time* is its work plus an offset. It gets its turn once every other worker's time is
//! past its own. Times never fall, so the order of all turns is that of their times, however the
//! threads are scheduled.

use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// How often a waiting worker reads the others' odometers, and a resting one looks up.
const WAITING: Duration = Duration::from_micros(100);
const RESTING: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, PartialEq)]
enum Seat {
    Empty,
    Resting,
    Working { offset: i64 },
}

struct Table<T> {
    shared: T,
    seats: Vec<Seat>,
    /// Whether all have come to rest, or one has panicked.
    is_over: bool,
}

pub struct Turns<T> {
    table: Mutex<Table<T>>,
    changed: Condvar,
    /// For each seat, at most its worker's work.
    odometers: Vec<AtomicU64>,
}

/// One worker's hold on the shared state.
pub struct Turn<'a, T> {
    turns: &'a Turns<T>,
    table: MutexGuard<'a, Table<T>>,
    seat: usize,
    time: i64,
}

/// Ends all work when it is dropped, so that no worker waits for one that has panicked.
pub struct Presence<'a, T>(&'a Turns<T>);

impl<T> Drop for Presence<'_, T> {
    fn drop(&mut self) {
        self.0.lock().is_over = true;
        self.0.changed.notify_all();
    }
}

impl<T> Turns<T> {
    /// The first seat is at work, and the others are empty.
    pub fn new(shared: T, seats: usize) -> Self {
        let odometers = (0..seats).map(|_| AtomicU64::new(0)).collect();
        let mut seats = vec![Seat::Empty; seats];
        seats[0] = Seat::Working { offset: 0 };
        Self {
            table: Mutex::new(Table { shared, seats, is_over: false }),
            changed: Condvar::new(),
            odometers,
        }
    }

    pub fn into_inner(self) -> T {
        self.table.into_inner().unwrap_or_else(PoisonError::into_inner).shared
    }

    fn lock(&self) -> MutexGuard<'_, Table<T>> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn wait<'a>(
        &self,
        table: MutexGuard<'a, Table<T>>,
        most: Duration,
    ) -> MutexGuard<'a, Table<T>> {
        self.changed.wait_timeout(table, most).unwrap_or_else(PoisonError::into_inner).0
    }

    /// Where a seat's budget must show its work.
    pub fn odometer(&self, seat: usize) -> &AtomicU64 {
        &self.odometers[seat]
    }

    pub fn presence(&self) -> Presence<'_, T> {
        Presence(self)
    }

    fn time(&self, table: &Table<T>, seat: usize) -> Option<i64> {
        let Seat::Working { offset } = table.seats[seat] else { return None };
        Some(self.odometers[seat].load(Ordering::Relaxed) as i64 + offset)
    }

    /// Waits for the turn of a worker who has done so much work.
    pub fn take(&self, seat: usize, work: u64) -> Turn<'_, T> {
        self.odometers[seat].store(work, Ordering::Relaxed);
        let mut table = self.lock();
        let time = self.time(&table, seat).unwrap_or(0);
        let is_behind = |table: &Table<T>, other| {
            self.time(table, other).is_some_and(|own| (own, other) < (time, seat))
        };
        if table.seats[1..].iter().any(|&other| other != Seat::Empty) {
            self.changed.notify_all();
        }
        while !table.is_over && (0..table.seats.len()).any(|other| is_behind(&table, other)) {
            table = self.wait(table, WAITING);
        }
        Turn { turns: self, table, seat, time }
    }

    /// Looks at the state out of turn. What it shows depends on the clock.
    pub fn peek<R>(&self, look: impl FnOnce(&T) -> R) -> R {
        look(&self.lock().shared)
    }

    /// Waits for a call to work, with a look elsewhere now and then. Returns false if none will come.
    pub fn await_call(&self, seat: usize, mut meanwhile: impl FnMut()) -> bool {
        let answer = |table: &Table<T>| {
            let is_called = matches!(table.seats[seat], Seat::Working { .. });
            (table.is_over || is_called).then_some(!table.is_over)
        };
        loop {
            let table = self.lock();
            if let Some(answer) = answer(&table).or_else(|| answer(&self.wait(table, RESTING))) {
                return answer;
            }
            meanwhile();
        }
    }
}

impl<T> Turn<'_, T> {
    /// Whether the work must end, because a worker has panicked.
    pub fn is_over(&self) -> bool {
        self.table.is_over
    }

    /// Lets a new worker, whose odometer is set, be called.
    pub fn admit(&mut self, seat: usize) {
        self.table.seats[seat] = Seat::Resting;
    }

    /// Calls up to so many resting workers. They go on from this turn's time.
    pub fn call(&mut self, workers: usize) {
        let seats = self.table.seats.iter_mut().zip(&self.turns.odometers);
        for (seat, odometer) in seats.filter(|(seat, _)| **seat == Seat::Resting).take(workers) {
            *seat = Seat::Working { offset: self.time - odometer.load(Ordering::Relaxed) as i64 };
            self.turns.changed.notify_all();
        }
    }

    /// Lets the work done within this turn take no time, since the others had to wait for it.
    pub fn stop_clock_until(&mut self, work: u64) {
        self.turns.odometers[self.seat].store(work, Ordering::Relaxed);
        self.table.seats[self.seat] = Seat::Working { offset: self.time - work as i64 };
    }

    /// Ends the turn, and the work until the next call.
    pub fn rest(mut self) {
        self.table.seats[self.seat] = Seat::Resting;
        self.table.is_over |=
            !self.table.seats.iter().any(|seat| matches!(seat, Seat::Working { .. }));
        self.turns.changed.notify_all();
    }
}

impl<T> Deref for Turn<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.table.shared
    }
}

impl<T> DerefMut for Turn<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.table.shared
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn turns_follow_the_work_and_not_the_clock() {
        let turns = Turns::new(Vec::new(), 3);
        let mut first = turns.take(0, 0);
        (1..3).for_each(|seat| first.admit(seat));
        first.call(2);
        drop(first);
        std::thread::scope(|scope| {
            for (seat, step, pause) in [(0, 2, 3), (1, 3, 0), (2, 5, 1)] {
                let turns = &turns;
                scope.spawn(move || {
                    for work in (step..=12).step_by(step as usize) {
                        std::thread::sleep(Duration::from_millis(pause));
                        turns.take(seat, work).push((work, seat));
                    }
                    turns.take(seat, 13).rest();
                    assert!(!turns.await_call(seat, || {}));
                });
            }
        });
        let order = turns.into_inner();
        assert!(order.len() == 12 && order.is_sorted(), "{order:?}");
    }

    #[test]
    fn nobody_waits_for_a_worker_that_has_panicked() {
        let turns = Turns::new((), 2);
        let mut first = turns.take(0, 0);
        first.admit(1);
        first.call(1);
        drop(first);
        drop(turns.presence());
        assert!(turns.take(0, 100).is_over());
    }
}
