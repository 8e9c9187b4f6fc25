//! Writes the steps of the proof as they happen.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use pickproof_proof::format::{self, DualBound, Step};

use super::domain::Branch;
use super::lagrangian::{ColumnSet, DualProof};
use crate::model::{MasterProblem, Range, Split};

type Record<'a, M> = Step<
    &'a <M as MasterProblem>::Constraint,
    &'a <M as MasterProblem>::Rule,
    &'a <M as MasterProblem>::Constraint,
>;

/// Cuts and column sets are written only when a bound first uses them, so the checker never
/// works on the many that lead nowhere.
pub struct Recorder<'a> {
    /// `None` if no proof is wanted, or once writing has failed.
    output: Option<&'a mut (dyn Write + Send)>,
    error: Option<io::Error>,
    next_row: u64,
    next_set: u64,
    /// The time spent on writing, which is only reported.
    pub spent: Duration,
}

impl<'a> Recorder<'a> {
    pub fn new(output: Option<&'a mut (dyn Write + Send)>, rows: usize) -> Self {
        Self { output, error: None, next_row: rows as u64, next_set: 0, spent: Duration::ZERO }
    }

    /// The first write error. The search goes on after one, so that its result is not lost.
    pub fn finish(self) -> io::Result<()> {
        self.error.map_or(Ok(()), Err)
    }

    pub fn leaf<M: MasterProblem>(&mut self, node: u64, proof: &DualProof<M>, unfinished: bool) {
        if self.output.is_some() {
            let bound = self.dual_bound(proof);
            self.write::<M>(&Step::Leaf { node, unfinished, bound });
        }
    }

    /// The steps that would end the proof now. The proof itself goes on as if they were not asked for.
    pub fn open_leaves<'n, M: MasterProblem + 'n>(
        &self,
        nodes: impl Iterator<Item = (u64, &'n DualProof<M>)> + Clone,
    ) -> Vec<u8> {
        let mut steps = Vec::new();
        let Self { next_row, next_set, .. } = *self;
        let mut aside = Recorder { next_row, next_set, ..Recorder::new(Some(&mut steps), 0) };
        nodes.clone().for_each(|(node, proof)| aside.leaf(node, proof, true));
        for (_, own) in nodes {
            for proof in
                std::iter::successors(Some(own), |proof| Some(&*proof.within.as_ref()?.proof))
            {
                let rows =
                    proof.multipliers.added.iter().map(|(row, ..)| (&row.number, self.next_row));
                for (number, next) in
                    rows.chain(proof.within.iter().map(|set| (&set.number, self.next_set)))
                {
                    number.set(number.get().filter(|&own| own < next));
                }
            }
        }
        steps
    }

    pub fn fix<M: MasterProblem>(
        &mut self,
        node: u64,
        proof: &DualProof<M>,
        ranges: &[(usize, Range)],
    ) {
        if self.output.is_some() {
            let ranges =
                ranges.iter().map(|&(variable, (lower, upper))| (variable, lower, upper)).collect();
            let bound = self.dual_bound(proof);
            self.write::<M>(&Step::Fix { node, ranges, bound });
        }
    }

    pub fn branch<M: MasterProblem>(&mut self, node: u64, branch: &Branch<M>, children: [u64; 2]) {
        let on = match &branch.split {
            Split::Variable(variable) => format::Split::Variable(*variable),
            Split::Count(block) => format::Split::Count(*block),
            Split::Rule(rule) => format::Split::Rule(rule),
            Split::Expression(added) => {
                let row = take(&mut self.next_row);
                added.number.set(Some(row));
                format::Split::Expression { row, of: &added.constraint }
            }
        };
        self.write::<M>(&Step::Branch { node, on, at: branch.at, children });
    }

    /// States a proof, after writing the cuts and sets that it needs.
    fn dual_bound<M: MasterProblem>(&mut self, proof: &DualProof<M>) -> DualBound {
        let own = (0..).zip(proof.multipliers.rows.iter().copied());
        let mut multipliers: Vec<(u64, i64)> = own.filter(|&(_, y)| y != 0).collect();
        for (added, y, _) in &proof.multipliers.added {
            let row = added.number.get().unwrap_or_else(|| {
                let row = take(&mut self.next_row);
                added.number.set(Some(row));
                self.write::<M>(&Step::Cut { row, inequality: &added.constraint });
                row
            });
            multipliers.push((row, *y));
        }
        multipliers.sort_unstable();
        let within = proof.within.as_deref().map(|set| self.set_number(set));
        let (scale, least) = (proof.multipliers.scale, proof.least.clone());
        DualBound { scale, multipliers, least, within }
    }

    fn set_number<M: MasterProblem>(&mut self, columns: &ColumnSet<M>) -> u64 {
        columns.number.get().unwrap_or_else(|| {
            let bound = self.dual_bound(&columns.proof);
            let set = take(&mut self.next_set);
            columns.number.set(Some(set));
            self.write::<M>(&Step::Enumerate { node: columns.node, set, bound });
            set
        })
    }

    fn write<M: MasterProblem>(&mut self, step: &Record<M>) {
        let Some(output) = &mut self.output else { return };
        let start = Instant::now();
        let line = serde_json::to_vec(step).map_err(io::Error::from);
        if let Err(error) =
            line.and_then(|line| output.write_all(&line).and(output.write_all(b"\n")))
        {
            (self.output, self.error) = (None, Some(error));
        }
        self.spent += start.elapsed();
    }
}

fn take(counter: &mut u64) -> u64 {
    *counter += 1;
    *counter - 1
}
