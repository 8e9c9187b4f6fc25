//! Giving jobs with due times to identical pickers.

/// What a search for a schedule found.
#[derive(Debug, PartialEq, Eq)]
pub enum Schedule {
    /// The jobs of each picker who has any, in their sequence.
    Found(Vec<Vec<usize>>),
    /// There is none.
    Impossible,
    /// The steps ran out.
    Unknown,
}

/// The most jobs for which the search looks ahead.
const MOST_LOOKAHEAD: usize = 128;

/// The jobs still to come that are due by a deadline.
struct Backlog {
    deadline: i64,
    /// The time of the 0, 1, 2, ... shortest.
    shortest: Vec<i64>,
}

impl Backlog {
    /// One for each due time of some jobs, which are sorted by it.
    fn all(jobs: impl Iterator<Item = (i64, i64)>) -> Vec<Self> {
        let (mut jobs, mut times, mut all) = (jobs.peekable(), vec![0], Vec::new());
        while let Some((deadline, time)) = jobs.next() {
            times.insert(times.partition_point(|&other| other < time), time);
            if jobs.peek().is_none_or(|next| next.0 > deadline) {
                let sums = times.iter().scan(0, |sum, time| {
                    *sum += time;
                    Some(*sum)
                });
                all.push(Self { deadline, shortest: sums.collect() });
            }
        }
        all
    }

    /// Whether the pickers have room for its number of jobs and for their time. A picker's number
    /// is at most that of the shortest that fit, and its time that of as many of the longest.
    fn may_fit(&self, loads: &[i64]) -> bool {
        let jobs = self.shortest.len() - 1;
        let (mut jobs_left, mut time_left) = (jobs, self.shortest[jobs]);
        for load in loads {
            let most = self.shortest[1..].partition_point(|time| load + time <= self.deadline);
            jobs_left = jobs_left.saturating_sub(most);
            time_left -=
                (self.deadline - load).min(self.shortest[jobs] - self.shortest[jobs - most]);
        }
        jobs_left == 0 && time_left <= 0
    }
}

/// Searches a schedule for jobs `(due time, time)`. It takes them by rising due time, which is the
/// best sequence on each picker, and tries for each the pickers by rising load. `steps` is lowered
/// by one for each try. A search with more steps finds the same schedule.
pub fn schedule(jobs: &[(i64, i64)], pickers: usize, steps: &mut usize) -> Schedule {
    let mut sequence = Vec::from_iter(0..jobs.len());
    sequence.sort_by_key(|&job| (jobs[job].0, -jobs[job].1));
    let mut loads = vec![0; pickers.min(jobs.len())];
    // The picker of each job so far, and the greatest load that the next job has been tried on.
    let (mut given, mut tried) = (Vec::new(), -1);
    // For each position. They are worked out at the first dead end, which most searches never meet.
    let mut backlogs: Vec<Vec<Backlog>> = Vec::new();
    while let Some(&job) = sequence.get(given.len()) {
        let Some(left) = steps.checked_sub(1) else { return Schedule::Unknown };
        *steps = left;
        let (due, time) = jobs[job];
        let untried = (0..loads.len()).filter(|&picker| loads[picker] > tried);
        let next = untried.min_by_key(|&picker| loads[picker]);
        let may_fit =
            || backlogs.get(given.len()).into_iter().flatten().all(|own| own.may_fit(&loads));
        if let Some(picker) = next.filter(|&picker| loads[picker] + time <= due && may_fit()) {
            loads[picker] += time;
            given.push(picker);
            tried = -1;
        } else {
            if backlogs.is_empty() && jobs.len() <= MOST_LOOKAHEAD {
                let from = |position: usize| {
                    Backlog::all(sequence[position..].iter().map(|&job| jobs[job]))
                };
                backlogs = (0..jobs.len()).map(from).collect();
            }
            let Some(picker) = given.pop() else { return Schedule::Impossible };
            loads[picker] -= jobs[sequence[given.len()]].1;
            tried = loads[picker];
        }
    }
    let mut timetables = vec![Vec::new(); loads.len()];
    given.into_iter().zip(sequence).for_each(|(picker, job)| timetables[picker].push(job));
    timetables.retain(|jobs| !jobs.is_empty());
    Schedule::Found(timetables)
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn a_schedule_is_found_exactly_if_some_assignment_meets_every_deadline() {
        let (mut random, mut found) = (seeded(8), 0);
        for round in 0..600 {
            let pickers: usize = 1 + round % 3;
            let job = |_| (6 * random.random_range(1..=3), random.random_range(0..9));
            let jobs: Vec<(i64, i64)> = (0..round % 8).map(job).collect();
            let works = |code: usize| {
                let picker = |job: usize| code / pickers.pow(job as u32) % pickers;
                let load = |job: usize| {
                    let own = (0..jobs.len()).filter(|&other| picker(other) == picker(job));
                    let earlier = own.filter(|&other| jobs[other].0 <= jobs[job].0);
                    earlier.map(|other| jobs[other].1).sum::<i64>()
                };
                (0..jobs.len()).all(|job| load(job) <= jobs[job].0)
            };
            let Schedule::Found(timetables) = schedule(&jobs, pickers, &mut 1_000_000) else {
                assert!(!(0..pickers.pow(jobs.len() as u32)).any(works));
                continue;
            };
            found += 1;
            assert!(timetables.len() <= pickers && timetables.concat().len() == jobs.len());
            let add =
                |start, &job: &usize| Some(start + jobs[job].1).filter(|&end| end <= jobs[job].0);
            assert!(timetables.iter().all(|own| own.iter().try_fold(0, add).is_some()));
        }
        assert!((200..500).contains(&found));
        assert_eq!(schedule(&[(5, 1), (5, 1)], 1, &mut 1), Schedule::Unknown);
    }
}
