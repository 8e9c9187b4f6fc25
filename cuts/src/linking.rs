//! The strengthened linking (SL) inequalities of Prunet, Absi and Cattaruzza.
//!
//! An article lies in a set of places only if the tour of each of its orders visits that set.

use pickproof_pricing::storage::{Place, PlaceSet};

/// Smaller amounts are rounding noise.
const NEGLIGIBLE: f64 = 1e-7;

/// The stops of one order's tours in an LP solution, each with its value.
pub type Tours<'a> = [(&'a [Place], f64)];

/// The value of the tours that visit a set.
pub fn visits(tours: &Tours, places: &PlaceSet) -> f64 {
    tours.iter().filter(|(stops, _)| places.meets(stops)).map(|(_, value)| value).sum()
}

/// The sets on which an article's `shares`, one for each place, exceed the visits, each with that
/// excess. No tour visits two of them, and their union is a set of the greatest excess.
///
/// Choosing places earns their shares and costs the values of their tours, which is a maximum
/// closure. So shares are sent to tours in a maximum flow, and what cannot be sent marks the sets.
pub fn violated_sets(shares: &[f64], tours: &Tours) -> Vec<(f64, PlaceSet)> {
    let places: Vec<Place> =
        (0..).zip(shares).filter(|entry| *entry.1 > NEGLIGIBLE).map(|entry| entry.0).collect();
    let stopping = |place| (0..tours.len()).filter(|&tour| tours[tour].0.contains(place)).collect();
    let mut flow = Flow {
        unsent: places.iter().map(|&place| shares[usize::from(place)]).collect(),
        spare: tours.iter().map(|tour| tour.1).collect(),
        tours_at: places.iter().map(stopping).collect(),
        sent: vec![vec![0.0; places.len()]; tours.len()],
    };
    let mut stuck = vec![false; places.len()];
    for place in 0..places.len() {
        while flow.unsent[place] > NEGLIGIBLE {
            let mut seen = stuck.clone();
            let amount = flow.send(place, flow.unsent[place], &mut seen);
            flow.unsent[place] -= amount;
            if amount == 0.0 {
                stuck = seen;
                break;
            }
        }
    }

    let mut sets = Vec::new();
    while let Some(first) = stuck.iter().position(|&stuck| stuck) {
        let (mut linked, mut next) = (vec![first], 0);
        stuck[first] = false;
        while let Some(&place) = linked.get(next) {
            let shares_a_tour = |other: usize| {
                flow.tours_at[other].iter().any(|tour| flow.tours_at[place].contains(tour))
            };
            linked.extend((0..places.len()).filter(|&other| stuck[other] && shares_a_tour(other)));
            linked[next..].iter().for_each(|&other| stuck[other] = false);
            next += 1;
        }
        let excess = linked.iter().map(|&place| flow.unsent[place]).sum();
        sets.push((excess, linked.iter().map(|&place| places[place]).collect()));
    }
    sets
}

struct Flow {
    unsent: Vec<f64>,
    spare: Vec<f64>,
    tours_at: Vec<Vec<usize>>,
    /// For each tour, from each place.
    sent: Vec<Vec<f64>>,
}

impl Flow {
    /// Sends up to `most` from a place along one augmenting path, and returns how much that is.
    fn send(&mut self, place: usize, most: f64, seen: &mut [bool]) -> f64 {
        seen[place] = true;
        let open = self.tours_at[place].iter().find(|&&tour| self.spare[tour] > NEGLIGIBLE);
        if let Some(&tour) = open {
            let amount = most.min(self.spare[tour]);
            self.spare[tour] -= amount;
            self.sent[tour][place] += amount;
            return amount;
        }
        for index in 0..self.tours_at[place].len() {
            let tour = self.tours_at[place][index];
            for other in 0..seen.len() {
                if !seen[other] && self.sent[tour][other] > NEGLIGIBLE {
                    let amount = self.send(other, most.min(self.sent[tour][other]), seen);
                    if amount > 0.0 {
                        self.sent[tour][other] -= amount;
                        self.sent[tour][place] += amount;
                        return amount;
                    }
                }
            }
        }
        0.0
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn the_sets_have_the_greatest_excess_of_all() {
        let mut random = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut violated = 0;
        for _ in 0..1000 {
            let shares: Vec<f64> =
                (0..7).map(|_| f64::from(random.random_range(0..4)) / 10.0).collect();
            let stops: Vec<[Place; 2]> =
                (0..6).map(|_| [0; 2].map(|_| random.random_range(0..7))).collect();
            let tours: Vec<_> =
                stops.iter().map(|stops| (&stops[..], random.random_range(0.0..0.6))).collect();
            let excess = |set: &PlaceSet| {
                set.iter().map(|place| shares[place as usize]).sum::<f64>() - visits(&tours, set)
            };
            let all = (0..128).map(|bits| (0..7).filter(|place| bits >> place & 1 == 1).collect());
            let greatest = all.map(|set| excess(&set)).fold(0.0, f64::max);
            let sets = violated_sets(&shares, &tours);
            assert!(sets.iter().all(|(stated, set)| (stated - excess(set)).abs() < 1e-6));
            assert!((sets.iter().map(|set| set.0).sum::<f64>() - greatest).abs() < 1e-6);
            violated += usize::from(greatest > 0.01);
        }
        assert!(violated > 300);
    }
}
