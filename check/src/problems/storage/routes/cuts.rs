//! The cuts of the model `routes`.

use pickproof_proof::{Row, Terms, Total, cast, require_list};
use rustc_hash::FxHashMap;

use super::{Coefficients, RoutesModel};

const MAX_CROWDING_GROUPS: usize = 16;

impl RoutesModel {
    /// An article of the class lies in the places only if the group stops there, and no more of
    /// them can than the class has or the places hold.
    pub(super) fn linking(
        &self,
        group: usize,
        class: usize,
        places: Vec<usize>,
    ) -> Result<Row<Coefficients>, String> {
        self.require_visits(&[group], &places)?;
        let needed = self.merged.groups[group].needs.contains(&class);
        require!(needed, "group {group} does not need class {class}");
        let most = cast(self.merged.classes[class].size.min(self.room(&places)));
        let variables = places.iter().map(|&place| (self.variable(class, place), -1)).collect();
        let columns = Coefficients::Visits { weights: vec![(group, most)], places };
        Ok(Terms { variables, columns }.at_least(0))
    }

    /// The groups that do not visit the places have all their free articles in the other places.
    pub(super) fn crowding(
        &self,
        groups: Vec<usize>,
        places: Vec<usize>,
    ) -> Result<Row<Coefficients>, String> {
        self.require_visits(&groups, &places)?;
        let count = groups.len();
        require!(count <= MAX_CROWDING_GROUPS, "there are over {MAX_CROWDING_GROUPS} groups");

        // Subsets of the groups are bit sets. `only_in` counts the articles that no group outside
        // the subset has.
        let mut holders = FxHashMap::<usize, usize>::default();
        for (bit, &group) in groups.iter().enumerate() {
            for &article in &self.merged.groups[group].articles {
                *holders.entry(article).or_default() |= 1 << bit;
            }
        }
        let subsets = 0..checked!(1usize << count);
        let mut only_in = vec![0; subsets.len()];
        holders.values().for_each(|&subset| checked!(only_in[subset] += 1));
        for bit in 0..count {
            for subset in subsets.clone().filter(|subset| subset >> bit & 1 == 1) {
                checked!(only_in[subset] += only_in[subset ^ 1 << bit]);
            }
        }

        // The side is the least number of visitors, among the subsets that let the rest fit.
        let outside =
            checked!(self.places.iter().map(|place| place.room).total() - self.room(&places));
        let possible =
            subsets.filter(|&visitors| checked!(holders.len() - only_in[visitors]) <= outside);
        let side = possible.map(usize::count_ones).min().unwrap_or(0).into();
        let weights = groups.into_iter().map(|group| (group, 1)).collect();
        Ok(Terms::of_columns(Coefficients::Visits { weights, places }).at_least(side))
    }

    pub(super) fn require_visits(&self, groups: &[usize], places: &[usize]) -> Result<(), String> {
        require_list("group", groups, self.merged.groups.len())?;
        require_list("place", places, self.places.len())
    }

    fn room(&self, places: &[usize]) -> usize {
        places.iter().map(|&place| self.places[place].room).total()
    }
}
