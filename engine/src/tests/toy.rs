//! A small random integer program that uses every feature of the engine: explicit variables,
//! several blocks, lazy rows, and branching on variables, counts, rules and expressions.

use pickproof_budget::Budget;
use pickproof_proof as check;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::*;

const VARIABLES: usize = 3;
const PER_BLOCK: usize = 4;
const COLUMNS: usize = 2 * PER_BLOCK;
const VARIABLE_RANGE: Range = (-1, 2);
/// Block 0 uses exactly one column, so that a column's use there can be a rule.
const BLOCKS: [Range; 2] = [(1, 1), (0, 3)];
const ROWS: usize = 3;
const LAZY_ROWS: usize = 2;

/// A value or a coefficient for each variable, and then for each column.
pub type Vector = [i64; VARIABLES + COLUMNS];

/// Rows `..ROWS` are the problem's, the next ones are lazy cuts, and the last ones are expressions:
/// the use of each column.
#[derive(Clone)]
pub struct Toy {
    costs: Vector,
    rows: Vec<(Vector, Option<i64>, Option<i64>)>,
    /// Whether to start without a solution.
    starts_cold: bool,
}

fn dot(a: &Vector, b: &Vector) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn columns_of(block: usize) -> std::ops::Range<usize> {
    block * PER_BLOCK..(block + 1) * PER_BLOCK
}

impl Toy {
    pub fn random(seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let costs = std::array::from_fn(|_| 2 * random.random_range(-10..40));
        let row = |_| {
            let coefficients = std::array::from_fn(|_| random.random_range(-3..=6));
            let side = random.random_range(2..14);
            match random.random_range(0..5) {
                0 => (coefficients, Some(side), Some(side)),
                1 => (coefficients, None, Some(side)),
                _ => (coefficients, Some(side), None),
            }
        };
        let mut rows: Vec<_> = (0..ROWS + LAZY_ROWS).map(row).collect();
        let usage =
            |column| (std::array::from_fn(|at| i64::from(at == VARIABLES + column)), None, None);
        rows.extend((0..COLUMNS).map(usage));
        Self { costs, rows, starts_cold: seed.is_multiple_of(2) }
    }

    fn violated(&self, values: &Vector) -> impl Iterator<Item = usize> {
        (0..self.rows.len()).filter(move |&index| {
            let (coefficients, lower, upper) = &self.rows[index];
            !(lower.unwrap_or(i64::MIN)..=upper.unwrap_or(i64::MAX))
                .contains(&dot(coefficients, values))
        })
    }

    fn is_feasible(&self, values: &Vector) -> bool {
        let counted = |(block, &(lower, upper)): (usize, &Range)| {
            (lower..=upper)
                .contains(&columns_of(block).map(|column| values[VARIABLES + column]).sum())
        };
        BLOCKS.iter().enumerate().all(counted) && self.violated(values).next().is_none()
    }

    /// Every feasible solution, cheapest first.
    pub fn solutions(&self) -> Vec<Vector> {
        let mut all = vec![[0; VARIABLES + COLUMNS]];
        for at in 0..VARIABLES + COLUMNS {
            let block = at.checked_sub(VARIABLES).map(|column| column / PER_BLOCK);
            let extend = |values: Vector| {
                let used =
                    |block| columns_of(block).map(|column| values[VARIABLES + column]).sum::<i64>();
                let (lower, upper) =
                    block.map_or(VARIABLE_RANGE, |block| (0, BLOCKS[block].1 - used(block)));
                (lower..=upper).map(move |value| {
                    std::array::from_fn(|i| if i == at { value } else { values[i] })
                })
            };
            all = all.into_iter().flat_map(extend).collect();
        }
        all.retain(|values| self.is_feasible(values));
        all.sort_by_key(|values| dot(&self.costs, values));
        all
    }

    fn values(point: &Point<Self>) -> [f64; VARIABLES + COLUMNS] {
        let mut values = [0.0; VARIABLES + COLUMNS];
        values[..VARIABLES].copy_from_slice(&point.variables);
        point.columns.iter().for_each(|(column, value)| values[VARIABLES + **column] = *value);
        values
    }

    fn rounded(point: &Point<Self>) -> Vector {
        Self::values(point).map(|value| value.round().clamp(-1e6, 1e6) as i64)
    }

    fn obeying(&self, request: &PricingRequest<Self>) -> Vec<(i64, usize)> {
        let obeys = |column: &usize| {
            request.rules.iter().all(|(rule, holds)| rule.admits(self, *holds, column))
        };
        let columns =
            columns_of(request.block).filter(obeys).map(|column| (request.duals[column], column));
        columns.filter(|(reduced_cost, _)| *reduced_cost < request.limit).collect()
    }

    fn terms(&self, row: usize) -> check::Terms<usize> {
        check::Terms { variables: row.row(self).terms, columns: row }
    }

    fn checked_row(&self, row: usize) -> check::Row<usize> {
        check::Row { terms: self.terms(row), lower: self.rows[row].1, upper: self.rows[row].2 }
    }
}

impl MasterProblem for Toy {
    type Column = usize;
    type Constraint = usize;
    /// The use of a column of block 0.
    type Rule = usize;
    type Solution = Vector;

    fn program(&self) -> Program {
        let variable = |&cost: &i64| Variable { cost, integer: true };
        Program {
            variables: self.costs[..VARIABLES].iter().map(variable).collect(),
            ranges: vec![VARIABLE_RANGE; VARIABLES],
            rows: (0..ROWS).map(|row| row.row(self)).collect(),
            blocks: BLOCKS.to_vec(),
            grid: 2,
            largest_cost: 80,
            ..Program::default()
        }
    }

    fn initial_duals(&mut self, scale: i64) -> InitialDuals {
        InitialDuals { scale, multipliers: vec![0; ROWS], least: vec![-20 * scale; 2] }
    }

    fn decode(&mut self, point: &Point<Self>, _: &Budget) -> Option<Vector> {
        Some(Self::rounded(point)).filter(|values| self.is_feasible(values))
    }

    fn cost(&self, values: &Vector) -> i64 {
        dot(&self.costs, values)
    }

    fn columns(&self, values: &Vector) -> Vec<usize> {
        (0..COLUMNS).filter(|column| values[VARIABLES + column] > 0).collect()
    }
}

impl Column<Toy> for usize {
    /// The reduced cost of each column.
    type Duals = [i64; COLUMNS];

    fn duals(toy: &Toy, scale: i64, rows: &[i64], cuts: &[(&usize, i64)]) -> [i64; COLUMNS] {
        std::array::from_fn(|column| {
            let all =
                rows.iter().copied().enumerate().chain(cuts.iter().map(|&(&row, y)| (row, y)));
            scale * column.cost(toy)
                - all.map(|(row, y)| y * row.coefficient(toy, &column)).sum::<i64>()
        })
    }

    fn reduced_cost(&self, _: &Toy, duals: &[i64; COLUMNS], _: i64) -> i64 {
        duals[*self]
    }

    fn cost(&self, toy: &Toy) -> i64 {
        toy.costs[VARIABLES + self]
    }

    fn entries(&self, toy: &Toy, mut visit: impl FnMut(usize, i64)) {
        (0..ROWS).for_each(|row| visit(row, row.coefficient(toy, self)));
    }

    fn block(&self) -> usize {
        self / PER_BLOCK
    }
}

impl Constraint<Toy> for usize {
    type Record = Self;

    fn row(&self, toy: &Toy) -> Row {
        let (coefficients, lower, upper) = toy.rows[*self];
        Row {
            lower,
            upper,
            terms: coefficients[..VARIABLES].iter().copied().enumerate().collect(),
            ..Row::default()
        }
    }

    fn coefficient(&self, toy: &Toy, column: &usize) -> i64 {
        toy.rows[*self].0[VARIABLES + column]
    }

    fn from_record(_: &mut Toy, row: usize, _: &Budget) -> Option<usize> {
        Some(row)
    }
}

impl BranchingRule<Toy> for usize {
    fn admits(&self, _: &Toy, holds: bool, column: &usize) -> bool {
        *column >= PER_BLOCK || (column == self) == holds
    }
}

#[derive(Clone)]
struct Exhaustive;

impl Pricer<Toy> for Exhaustive {
    fn price(
        &mut self,
        toy: &mut Toy,
        request: &PricingRequest<Toy>,
    ) -> PluginResult<Priced<usize>> {
        toy.price(request)
    }

    fn enumerate(
        &mut self,
        toy: &mut Toy,
        request: &PricingRequest<Toy>,
        _: usize,
    ) -> PluginResult<Option<Enumerated<usize>>> {
        Ok(Some(Enumerated { columns: toy.obeying(request), limit: request.limit }))
    }
}

impl PrimalHeuristic<Toy> for Exhaustive {
    fn start(&mut self, toy: &mut Toy, _: &Budget) -> PluginResult<Option<Vector>> {
        Ok(toy.solutions().pop().filter(|_| !toy.starts_cold))
    }
}

impl Toy {
    pub fn plugins<'a>() -> Plugins<'a, Self> {
        let lazy = |toy: &mut Self, point: &Point<Self>, _, _: &Budget| {
            Ok(toy.violated(&Self::rounded(point)).filter(|&row| row >= ROWS).collect())
        };
        Plugins::new(Tuning::default())
            .pricer(Exhaustive)
            .lazy(lazy)
            .brancher(Self::candidates)
            .heuristic(Exhaustive)
    }

    /// The heuristic sees only the even columns.
    pub fn price(&self, request: &PricingRequest<Self>) -> PluginResult<Priced<usize>> {
        let exact = request.effort == Effort::Exact;
        let best =
            self.obeying(request).into_iter().filter(|(_, column)| exact || column % 2 == 0).min();
        Ok(Priced {
            columns: Vec::from_iter(best),
            least: exact.then(|| best.map_or(request.limit, |best| best.0)),
        })
    }

    fn candidates(&self, point: &Point<Self>) -> Vec<Candidate<Self>> {
        let values = &Self::values(point)[VARIABLES..];
        let split = |column| match column < PER_BLOCK {
            true => Split::Rule(column),
            false => Split::Expression(ROWS + LAZY_ROWS + column),
        };
        let count = Candidate::fractional(Split::Count(1), values[columns_of(1)].iter().sum());
        let columns = (0..COLUMNS).filter(|&column| column >= PER_BLOCK || values[column] < 1.0);
        count
            .into_iter()
            .chain(
                columns.filter_map(|column| Candidate::fractional(split(column), values[column])),
            )
            .collect()
    }
}

impl check::Model for Toy {
    type Cut = usize;
    type Rule = usize;
    type Expression = usize;
    type Column = usize;
    type Coefficients = usize;

    fn grid(&self) -> i64 {
        2
    }

    fn variables(&self) -> Vec<check::Variable> {
        let range = check::Interval { lower: VARIABLE_RANGE.0, upper: VARIABLE_RANGE.1 };
        let variable = |&cost: &i64| check::Variable { cost, range, integer: true };
        self.costs[..VARIABLES].iter().map(variable).collect()
    }

    fn blocks(&self) -> Vec<check::Interval> {
        BLOCKS.map(|(lower, upper)| check::Interval { lower, upper }).to_vec()
    }

    fn rows(&self) -> Vec<check::Row<usize>> {
        (0..ROWS).map(|row| self.checked_row(row)).collect()
    }

    fn cut(&self, row: usize) -> Result<check::Row<usize>, String> {
        Ok(self.checked_row(row))
    }

    fn expression(&self, row: usize) -> Result<check::Terms<usize>, String> {
        Ok(self.terms(row))
    }

    fn rule(&self, &column: &usize) -> Result<(), String> {
        (column < PER_BLOCK).then_some(()).ok_or("not in block 0".to_owned())
    }

    fn reduced_costs(
        &self,
        pricing: &check::Pricing<Self>,
    ) -> Result<impl FnMut(&usize) -> Option<i128>, String> {
        let duals = usize::duals(self, pricing.scale, &[], pricing.rows);
        let obeys = |column: &usize| {
            pricing.rules.iter().all(|&(rule, holds)| rule.admits(self, holds, column))
        };
        Ok(move |column: &usize| obeys(column).then(|| duals[*column].into()))
    }

    fn search(
        &self,
        pricing: &check::Pricing<Self>,
        _: i128,
        visit: impl FnMut(usize) -> Result<(), String>,
    ) -> Result<(), String> {
        columns_of(pricing.block).try_for_each(visit)
    }
}
