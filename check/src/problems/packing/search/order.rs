//! The order in which the search takes the bundles.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::bundles::Bundle;
use crate::problems::packing::{PackingModel, Prices};

const MANY_COPIES: i64 = 5;

/// The key by which classes are ordered. Those that share a counter come first, because the table
/// is exact after them.
pub(super) fn class_rank(prices: &Prices, class: usize) -> (bool, usize) {
    (prices.class_counters[class].is_empty(), class)
}

/// A bundle stands with the last of its classes.
pub(super) fn home_class(prices: &Prices, bundle: &Bundle) -> Option<usize> {
    bundle.classes.iter().copied().max_by_key(|&class| class_rank(prices, class))
}

/// Sorts the bundles by due date, by class or by clique, of which an instance has at most one, and
/// then mostly by falling weight. Each comes with a number for its clique, whose members are
/// neighbours and exclude one another.
pub(super) fn sort(
    model: &PackingModel,
    prices: &Prices,
    bundles: Vec<Bundle>,
) -> Vec<(Bundle, usize)> {
    let cliques = cliques(&bundles, !model.conflicts.is_empty());
    // The size of each, and the greatest urgency of a member. The table misjudges counters most
    // where there are many copies, so those are settled first.
    let mut extents = vec![(0, (false, 0)); bundles.len()];
    for (bundle, &clique) in bundles.iter().zip(&cliques) {
        let is_misjudged = bundle.most >= MANY_COPIES && bundle.shares(prices).next().is_some();
        let (size, urgency) = extents[clique];
        extents[clique] = (checked!(size + 1), urgency.max((is_misjudged, bundle.weight)));
    }
    let mut sorted: Vec<_> = bundles.into_iter().zip(cliques).enumerate().collect();
    sorted.sort_by_cached_key(|(_, (bundle, clique))| {
        let class = home_class(prices, bundle).map(|class| class_rank(prices, class));
        let date = prices.dates_before(bundle.due);
        (date, class, Reverse(extents[*clique]), *clique, Reverse(bundle.weight))
    });
    let mut positions = vec![0; sorted.len()];
    sorted.iter().enumerate().for_each(|(position, &(number, _))| positions[number] = position);
    let renumber = |(_, (mut bundle, clique)): (usize, (Bundle, usize))| {
        bundle.rivals.iter_mut().for_each(|rival| *rival = positions[*rival]);
        (bundle, clique)
    };
    sorted.into_iter().map(renumber).collect()
}

/// For each bundle, the founder of its clique. Groups are cliques. With `among_rivals` each other
/// bundle, by falling number of rivals, joins the largest clique that consists of its rivals.
fn cliques(bundles: &[Bundle], among_rivals: bool) -> Vec<usize> {
    let mut cliques: Vec<_> = (0..bundles.len()).collect();
    let (mut sizes, mut founders) = (vec![0; bundles.len()], FxHashMap::default());
    let (mut is_placed, mut others) = (vec![false; bundles.len()], Vec::new());
    for (number, bundle) in bundles.iter().enumerate() {
        if let Some(group) = bundle.groups.first() {
            cliques[number] = *founders.entry(group).or_insert(number);
            checked!(sizes[cliques[number]] += 1);
            is_placed[number] = true;
        } else if among_rivals {
            others.push(number);
        }
    }
    others.sort_by_key(|&number| Reverse(bundles[number].rivals.len()));
    let (mut rivals_in, mut counted_for) = (vec![0; bundles.len()], vec![None; bundles.len()]);
    for number in others {
        let rivals = &bundles[number].rivals;
        for &rival in rivals.iter().filter(|&&rival| is_placed[rival]) {
            // A rule may repeat a conflict, and a rival must count once.
            if counted_for[rival].replace(number) != Some(number) {
                checked!(rivals_in[cliques[rival]] += 1);
            }
        }
        let met = rivals.iter().filter(|&&rival| is_placed[rival]).map(|&rival| cliques[rival]);
        let open = met.filter(|&clique| rivals_in[clique] == sizes[clique]);
        let clique = open.max_by_key(|&clique| sizes[clique]).unwrap_or(number);
        rivals.iter().for_each(|&rival| rivals_in[cliques[rival]] = 0);
        (cliques[number], is_placed[number]) = (clique, true);
        checked!(sizes[clique] += 1);
    }
    cliques
}
