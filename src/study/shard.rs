//! Dividing the tasks of a study by instance.

use std::str::FromStr;

use super::Task;

/// The tasks of each instance. They stay together, so that configurations meet the same hardware.
pub fn by_instance(tasks: &[Task]) -> impl Iterator<Item = &[Task]> {
    tasks.chunk_by(|one, other| one.row == other.row && one.manifest == other.manifest)
}

/// Every `count`-th instance, starting with that at `index`.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    pub fn of(self, tasks: &[Task]) -> Vec<Task> {
        by_instance(tasks).skip(self.index).step_by(self.count).flatten().cloned().collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers = text.split_once('/').and_then(|(number, count)| {
            number.parse::<usize>().ok().zip(count.parse::<usize>().ok())
        });
        numbers
            .filter(|&(number, count)| (1..=count).contains(&number))
            .map(|(number, count)| Self { index: number - 1, count })
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}
