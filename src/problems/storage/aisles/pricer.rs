//! Pricing: fillings by their recursion, and outlines by inspection.

use pickproof_budget::Stopped;
use pickproof_check::problems::storage::{AisleExpression, AisleRule};
use pickproof_engine::{BranchingRule, Column as _, PluginResult, Priced, PricingRequest};
use pickproof_instances::{Length, Policy};
use pickproof_pricing::storage::{Filling, FillingCosts, RULED_OUT};

use super::branching::allows;
use super::floor::Mode;
use super::{Aisles, Column, Inequality};

type Request<'r, 'a> = PricingRequest<'r, Aisles<'a>>;

/// For each block and round.
const MOST_COLUMNS: usize = 6;

impl Aisles<'_> {
    pub(super) fn price(&mut self, request: &PricingRequest<Self>) -> PluginResult<Priced<Column>> {
        Ok(match request.block.checked_sub(self.aisles()) {
            None => self.price_fillings(request)?,
            Some(group) => self.price_outlines(group, request)?,
        })
    }

    fn price_fillings(&mut self, request: &Request) -> Result<Priced<Column>, Stopped> {
        let counts = 0..=self.floor.aisles[request.block].slots.len();
        let depths = |group| {
            counts.clone().map(|count| self.turn_cost(request, group, Some(count))).collect()
        };
        let crossing = |group| self.turn_cost(request, group, None);
        let costs = FillingCosts {
            classes: [false, true].map(|all_cross| self.class_costs(request, all_cross)),
            depths: (0..self.groups()).map(depths).collect(),
            crossings: (0..self.groups()).map(crossing).collect(),
        };
        let (least, fillings) =
            self.fillings.search(&costs, request.limit, MOST_COLUMNS, request.budget)?;
        let columns =
            fillings.into_iter().map(|filling| (filling.cost, self.column(request.block, filling)));
        Ok(Priced { columns: columns.collect(), least: Some(least.min(request.limit)) })
    }

    /// The mode, the reach and the length of a group that crosses, or has its turn at a count.
    fn turn(
        &self,
        aisle: usize,
        group: usize,
        count: Option<usize>,
    ) -> (Mode, Option<Length>, Length) {
        let Some(count) = count else { return (Mode::Crosses, None, 0) };
        let Some(reach) = self.floor.aisles[aisle].reach(group, count) else {
            return (Mode::Skips, None, 0);
        };
        (Mode::Returns, Some(reach), 2 * reach * self.storage.weight(&self.merged.groups[group]))
    }

    /// What a group's turn adds to a filling's reduced cost.
    fn turn_cost(&self, request: &Request, group: usize, count: Option<usize>) -> i64 {
        let PricingRequest { block: aisle, duals, rules, .. } = *request;
        let (mode, reach, length) = self.turn(aisle, group, count);
        let never =
            mode == Mode::Crosses && self.storage.instance.layout().policy() == Policy::Return;
        if never || !rules.iter().all(|&(rule, holds)| allows(rule, holds, (group, aisle), mode)) {
            return RULED_OUT;
        }
        let reached = duals.further.iter().filter(|(row, _)| match *row {
            Inequality::Expression(AisleExpression::Reaching { aisle: own, depth }) => {
                own == aisle && reach >= Some(depth)
            }
            _ => false,
        });
        let links: i64 = duals.rows[self.links(group, aisle, mode)].iter().sum();
        duals.scale * length + links - reached.map(|(_, y)| y).sum::<i64>()
    }

    /// What each count of each class adds.
    fn class_costs(&self, request: &Request, all_cross: bool) -> Vec<Vec<i64>> {
        let PricingRequest { block: aisle, duals, rules, .. } = *request;
        let mut prizes = duals.rows[..self.users.len()].to_vec();
        for (row, y) in &duals.further {
            if let Inequality::Cut(cut) = row
                && if all_cross { cut.crossed } else { cut.front } >> aisle & 1 == 1
            {
                prizes[cut.class] -= y;
            }
        }
        let by_count = |(class, prize): (&Vec<usize>, i64)| {
            (0..=class.len() as i64).map(|count| -prize * count).collect()
        };
        let mut costs: Vec<Vec<i64>> =
            self.merged.classes.iter().zip(prizes).map(by_count).collect();
        for &(rule, holds) in rules {
            if let AisleRule::Holds { class, aisle: own, count } = rule
                && own == aisle
            {
                let (fewer, more) = costs[class].split_at_mut(count);
                if holds { fewer } else { more }.fill(RULED_OUT);
            }
        }
        costs
    }

    fn column(&self, aisle: usize, Filling { articles, counts, .. }: Filling) -> Column {
        let mut column = Column { block: aisle, articles, ..Column::default() };
        for (group, count) in counts.into_iter().enumerate() {
            let (mode, reach, length) = self.turn(aisle, group, count);
            column.modes.set(group, mode);
            column.reaches.extend(reach);
            column.cost += length;
        }
        column
    }

    fn price_outlines(&self, group: usize, request: &Request) -> Result<Priced<Column>, Stopped> {
        let PricingRequest { block, duals, rules, limit, budget, .. } = *request;
        let is_own = |(row, _): &&(Inequality, i64)| !matches!(row, Inequality::Cut(cut) if cut.group != group);
        let further = duals.further.iter().filter(is_own).copied().collect();
        let duals = super::Duals { scale: duals.scale, rows: duals.rows.clone(), further };
        budget.spend(self.floor.outlines.len() * (20 + 3 * duals.further.len()))?;

        let weight = self.storage.weight(&self.merged.groups[group]);
        let mut columns = Vec::new();
        for &(modes, length) in &self.floor.outlines {
            let column = Column { block, cost: weight * length, modes, ..Column::default() };
            let reduced_cost = column.reduced_cost(self, &duals, limit);
            if reduced_cost < limit
                && rules.iter().all(|(rule, holds)| rule.admits(self, *holds, &column))
            {
                columns.push((reduced_cost, column));
            }
        }
        columns.sort_by_key(|entry| entry.0);
        columns.truncate(MOST_COLUMNS);
        Ok(Priced { least: Some(columns.first().map_or(limit, |entry| entry.0)), columns })
    }
}
