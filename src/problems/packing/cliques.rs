//! Greedy cliques in a graph of conflicts, given by each vertex's rising neighbours.

use std::cmp::Reverse;

use pickproof_pricing::packing::KindIndex;

/// Smaller cliques would cost the pricer more, by spoiling the order by weight, than they bring.
const LEAST_SIZE: usize = 3;

/// Disjoint cliques among some vertices, the first of them grown from those of the highest degree.
pub fn partition(
    neighbours: &[Vec<KindIndex>],
    is_free: impl Fn(usize) -> bool,
) -> Vec<Vec<usize>> {
    let degree = |&vertex: &usize| Reverse(neighbours[vertex].len());
    let mut free: Vec<bool> = (0..neighbours.len()).map(is_free).collect();
    let mut seeds = Vec::from_iter(0..neighbours.len());
    seeds.sort_by_key(degree);
    let mut cliques = Vec::new();
    for seed in seeds {
        if !free[seed] {
            continue;
        }
        let around = neighbours[seed].iter().map(|&other| other as usize);
        let mut around: Vec<usize> = around.filter(|&other| free[other]).collect();
        around.sort_by_key(degree);
        let mut clique = vec![seed];
        for other in around {
            let meets =
                |&member: &usize| neighbours[other].binary_search(&(member as KindIndex)).is_ok();
            if clique.iter().all(meets) {
                clique.push(other);
            }
        }
        if clique.len() >= LEAST_SIZE {
            clique.iter().for_each(|&member| free[member] = false);
            cliques.push(clique);
        }
    }
    cliques
}
