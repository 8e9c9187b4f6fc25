//! Whether the pickers can end some batches in time.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

/// The most steps of one search. Giving a batch to a picker takes one step for each picker's load.
const MAX_STEPS: usize = 1 << 27;
/// The most loads that are kept after one batch, which bounds the memory.
const MAX_LOADS: usize = 1 << 24;

/// The most batches for which the search looks ahead.
const MAX_LOOKAHEAD: usize = 128;

/// Decides it for batches `(time, due time)`, unless that is beyond the limits.
///
/// Each picker does best to work by rising due time, so the batches are handed out in that order.
/// What can follow then depends only on the pickers' sorted loads, which are kept without repeats.
pub(super) fn is_schedulable(mut batches: Vec<(i64, i64)>, pickers: usize) -> Result<bool, String> {
    batches.sort_unstable_by_key(|&(time, due)| (due, Reverse(time)));
    let pickers = pickers.min(batches.len());
    let mut states = FxHashSet::from_iter([vec![0; pickers].into_boxed_slice()]);
    let mut steps = 0;
    for (position, &(time, due)) in batches.iter().enumerate() {
        let backlogs = if batches.len() <= MAX_LOOKAHEAD {
            backlogs(&batches[position..])
        } else {
            Vec::new()
        };
        for loads in std::mem::take(&mut states) {
            if !backlogs.iter().all(|(deadline, sums)| may_take(&loads, *deadline, sums)) {
                continue;
            }
            let in_time = (0..pickers).take_while(|&picker| checked!(loads[picker] + time) <= due);
            for picker in in_time.filter(|&p| p == 0 || loads[checked!(p - 1)] != loads[p]) {
                let mut next = loads.clone();
                checked!(next[picker] += time);
                next.sort_unstable();
                states.insert(next);
                checked!(steps += pickers);
                require!(
                    steps <= MAX_STEPS && checked!(states.len() * pickers) <= MAX_LOADS,
                    "scheduling the batches takes over 2^27 steps, or over 2^24 loads at once"
                );
            }
        }
    }
    Ok(!states.is_empty())
}

/// For each due time of some sorted batches, the sums of the 0, 1, 2, ... shortest of those due by it.
fn backlogs(batches: &[(i64, i64)]) -> Vec<(i64, Vec<i64>)> {
    let mut times = Vec::new();
    let backlog = |same: &[(i64, i64)]| {
        times.extend(same.iter().map(|batch| batch.0));
        times.sort_unstable();
        let (mut sums, mut sum) = (vec![0], 0);
        for &time in &times {
            checked!(sum += time);
            sums.push(sum);
        }
        (same[0].1, sums)
    };
    batches.chunk_by(|a, b| a.1 == b.1).map(backlog).collect()
}

/// A picker takes no more batches than the shortest that fit, and no more time than it has or than
/// that many of the longest take. Together the pickers must take all batches and all their time.
fn may_take(loads: &[i64], deadline: i64, sums: &[i64]) -> bool {
    let count = checked!(sums.len() - 1);
    let total = sums[count];
    let (mut batches, mut time) = (0, 0);
    for room in loads.iter().map(|&load| checked!(deadline - load)) {
        let most = sums[1..].partition_point(|&sum| sum <= room);
        checked!(batches += most);
        let longest = checked!(total - sums[checked!(count - most)]);
        checked!(time += room.min(longest));
    }
    batches >= count && time >= total
}
