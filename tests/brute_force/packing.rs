//! Every variant of bin packing.

use pickproof::{
    Consignment, CutFamily, Decimal, Id, Instance, Settings, Setup, Solution, Solver, Status,
};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::solve_checked;

struct Items {
    capacity: i64,
    /// The weight and the copies of each.
    list: Vec<(i64, i64)>,
}

impl Items {
    fn random(random: &mut impl Rng, most_copies: i64) -> Self {
        let capacity = [12, 30, 1000, 3_000_000_000][random.random_range(0..4)];
        let (least, most) = [(0, 50), (20, 45), (22, 70), (5, 20)][random.random_range(0..4)];
        let (mut list, mut left) = (
            Vec::new(),
            random.random_range(1..=most_copies).max(random.random_range(1..=most_copies)),
        );
        while left > 0 {
            let copies =
                if random.random_bool(0.6) { 1 } else { random.random_range(1..=left.min(4)) };
            list.push((
                random.random_range(capacity * least / 100..=capacity * most / 100),
                copies,
            ));
            left -= copies;
        }
        Self { capacity, list }
    }

    fn consignment(&self) -> Consignment {
        let add = |all: Consignment, (&(weight, copies), id): (&(i64, i64), u64)| {
            all.item(id, weight.into(), copies)
        };
        self.list.iter().zip(0..).fold(Consignment::new(self.capacity.into()), add)
    }

    /// The items of each subset of the copies.
    fn subsets(&self) -> Vec<Vec<usize>> {
        let copies: Vec<usize> = self
            .list
            .iter()
            .enumerate()
            .flat_map(|(item, own)| vec![item; own.1 as usize])
            .collect();
        let members = |set: usize| {
            (0..copies.len()).filter(|bit| set >> bit & 1 == 1).map(|bit| copies[bit]).collect()
        };
        (0..1 << copies.len()).map(members).collect()
    }

    fn weight(&self, bin: &[usize]) -> i64 {
        bin.iter().map(|&item| self.list[item].0).sum()
    }

    /// The least cost, given that of each feasible bin.
    fn optimum(&self, cost: impl Fn(&[usize]) -> Option<i64>) -> Option<i64> {
        let costs: Vec<Option<i64>> = self
            .subsets()
            .iter()
            .map(|bin| cost(bin).filter(|_| self.weight(bin) <= self.capacity))
            .collect();
        let mut best = vec![Some(0)];
        for set in 1..costs.len() {
            best.push(parts(set).filter_map(|part| Some(costs[part]? + best[set ^ part]?)).min());
        }
        best.pop().unwrap()
    }
}

fn parts(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |part| Some((part - 1) & set).filter(|&next| next > 0))
}

fn id(position: usize) -> Id {
    Id::Number(position as u64)
}

/// Solves with and without cuts and under a limit. Returns whether any of that branched.
fn assert_optimum(instance: &Instance, optimum: Option<i64>) -> bool {
    let optimum = optimum.map(Decimal::from);
    let limited = solve_checked(instance, Settings::default().node_limit(2));
    assert!(optimum.is_none() || limited.lower_bound <= optimum && optimum <= limited.upper_bound);
    let nodes = [CutFamily::ALL, &[]].map(|cuts| {
        let report = solve_checked(instance, Settings::default().cuts(cuts.iter().copied()));
        assert_eq!((report.lower_bound, report.upper_bound), (optimum, optimum), "{instance:?}");
        report.statistics.nodes
    });
    nodes != [1, 1]
}

#[test]
fn classic_and_concave_costs() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut branched = 0;
    for _ in 0..200 {
        let items = Items::random(&mut random, 11);
        assert_optimum(&items.consignment().classic().unwrap(), items.optimum(|_| Some(1)));
        let (mut costs, mut step) = (vec![], random.random_range(1..20));
        for _ in 0..random.random_range(1..7) {
            costs.push(costs.last().unwrap_or(&0) + step);
            step = random.random_range(step / 2..=step);
        }
        let instance = items
            .consignment()
            .with_concave_costs(&Vec::from_iter(costs.iter().map(|&cost: &i64| cost.into())));
        let optimum = items.optimum(|bin| Some(costs[bin.len().clamp(1, costs.len()) - 1]));
        branched += usize::from(assert_optimum(&instance.unwrap(), optimum));
    }
    assert!(branched > 5, "{branched}");
}

#[test]
fn conflicts_and_groups() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..300 {
        let items = Items::random(&mut random, 11);
        let (count, density) = (items.list.len(), random.random_range(0.0..0.7));
        let group_of: Vec<usize> = (0..count).map(|_| random.random_range(0..6)).collect();
        let all = (0..count).flat_map(|a| (0..a).map(move |b| [a, b]));
        let pairs: Vec<[usize; 2]> = all.filter(|_| random.random_bool(density)).collect();
        let optimum = items.optimum(|bin| {
            let crowded =
                (0..2).any(|group| bin.iter().filter(|&&item| group_of[item] == group).count() > 1);
            (!crowded && !pairs.iter().any(|pair| pair.iter().all(|item| bin.contains(item))))
                .then_some(1)
        });
        let groups = [0, 1]
            .map(|group| (0..count).filter(|&item| group_of[item] == group).map(id).collect());
        let pairs = Vec::from_iter(pairs.iter().map(|pair| pair.map(id)));
        assert_optimum(&items.consignment().with_conflicts(&groups, &pairs).unwrap(), optimum);
    }
}

/// Its fractional chromatic number is 2.9, and it needs 4 colours, however many copies it has.
#[test]
fn the_groetzsch_graph_needs_branching_on_items_and_on_copies() {
    let pairs = (0..5)
        .flat_map(|v| [[v, (v + 1) % 5], [v + 5, (v + 1) % 5], [v + 5, (v + 4) % 5], [v + 5, 10]]);
    let pairs = Vec::from_iter(pairs.map(|pair| pair.map(id)));
    for copies in [1, 2] {
        let items = Items { capacity: 100, list: vec![(1, copies); 11] };
        assert!(assert_optimum(&items.consignment().with_conflicts(&[], &pairs).unwrap(), Some(4)));
    }
}

fn with_setups(
    items: &Items,
    bin_cost: i64,
    classes: &[(i64, i64)],
    class_of: &[usize],
) -> Instance {
    let setup = |(class, &(weight, cost)): (usize, &(i64, i64))| Setup {
        id: id(class),
        weight: weight.into(),
        cost: cost.into(),
    };
    let classes = Vec::from_iter(classes.iter().enumerate().map(setup));
    items
        .consignment()
        .with_setups(bin_cost.into(), &classes, &Vec::from_iter(class_of.iter().copied().map(id)))
        .unwrap()
}

#[test]
fn setups() {
    let mut random = ChaCha8Rng::seed_from_u64(3);
    let (mut branched, mut infeasible) = (0, 0);
    for _ in 0..300 {
        let items = Items::random(&mut random, 11);
        let (bin_cost, dearest) = (random.random_range(1..12), random.random_range(0..6));
        let setup =
            |_| (random.random_range(0..=items.capacity * 2 / 5), random.random_range(0..=dearest));
        let classes: Vec<(i64, i64)> = (0..4).map(setup).collect();
        let class_of: Vec<usize> = items.list.iter().map(|_| random.random_range(0..4)).collect();
        let optimum = items.optimum(|bin| {
            let active = (0..4).filter(|&class| bin.iter().any(|&item| class_of[item] == class));
            let (load, cost) = active.fold((items.weight(bin), bin_cost), |sum, class| {
                (sum.0 + classes[class].0, sum.1 + classes[class].1)
            });
            (load <= items.capacity).then_some(cost)
        });
        branched += usize::from(assert_optimum(
            &with_setups(&items, bin_cost, &classes, &class_of),
            optimum,
        ));
        infeasible += usize::from(optimum.is_none());
    }
    assert!(branched > 10 && infeasible > 0, "{branched} {infeasible}");
}

/// The checker derives the cut's side by itself, so a solver that claims more is rejected.
#[test]
fn many_classes_are_bounded_by_their_components() {
    let (mut random, mut used) = (ChaCha8Rng::seed_from_u64(4), 0);
    let file = tempfile::NamedTempFile::new().unwrap();
    for _ in 0..60 {
        let unit = [1, 1 << 32][random.random_range(0..2)];
        let list = (0..24).map(|_| (unit * random.random_range(0..16), random.random_range(1..3)));
        let items = Items { capacity: 100 * unit, list: list.collect() };
        let classes = Vec::from_iter(
            (0..7).map(|_| (unit * random.random_range(5..25), random.random_range(0..6))),
        );
        let class_of = Vec::from_iter((0..24).map(|_| random.random_range(0..7)));
        let instance = with_setups(&items, 10, &classes, &class_of);
        let solver = Solver::new(&instance).settings(Settings::default().root_only(true));
        let report = solver.certificate(file.path()).solve().unwrap();
        let proof = std::fs::read_to_string(file.path()).unwrap();
        assert_eq!(
            pickproof::check(&instance, proof.as_bytes()).unwrap().lower_bound,
            report.lower_bound
        );
        used += usize::from(proof.contains("components"));
    }
    assert!(used > 10, "{used}");
}

/// The pairs `(lateness, bins)` that no solution beats, by rising lateness.
fn trade_off(items: &Items, due: &[i64]) -> Vec<(i64, i64)> {
    let subsets = items.subsets();
    let bin = |bin: &Vec<usize>| {
        bin.iter().map(|&item| due[item]).min().filter(|_| items.weight(bin) <= items.capacity)
    };
    let earliest: Vec<Option<i64>> = subsets.iter().map(bin).collect();
    let (mut least, mut points) = (vec![None; subsets.len()], Vec::<(i64, i64)>::new());
    least[0] = Some(i64::MIN);
    for period in 1..=subsets.len().ilog2().into() {
        let next = |set: usize| {
            parts(set)
                .filter_map(|part| Some((period - earliest[part]?).max(least[set ^ part]?)))
                .min()
        };
        least = [None].into_iter().chain((1..subsets.len()).map(next)).collect();
        let late =
            least[subsets.len() - 1].filter(|&late| points.last().is_none_or(|last| late < last.0));
        points.extend(late.map(|late| (late, period)));
    }
    points.into_iter().rev().collect()
}

fn assert_trade_off(instance: &Instance, expected: &[(i64, i64)]) {
    let report = solve_checked(instance, Settings::default().trade_off(true));
    let Some(Solution::Sequence(sequence)) = report.solution else { panic!("no sequence") };
    let curve = sequence.trade_off.unwrap();
    let points = curve
        .points
        .iter()
        .map(|point| (point.lateness, point.bins.iter().map(|bin| bin.count).sum()));
    assert_eq!(
        (curve.complete, &Vec::from_iter(points)[..], report.status),
        (true, expected, Status::Optimal)
    );
}

#[test]
fn due_dates_and_their_trade_off() {
    let mut random = ChaCha8Rng::seed_from_u64(4);
    let (mut negative, mut conflicting) = (0, 0);
    for _ in 0..300 {
        let items = Items::random(&mut random, 9);
        let (first, span) = (random.random_range(0..4), random.random_range(0..9));
        // Light items that are due first make the two goals conflict.
        let date = |&(weight, _): &(i64, i64)| {
            first + if 5 * weight < 2 * items.capacity { random.random_range(0..2) } else { span }
        };
        let due: Vec<i64> = items.list.iter().map(date).collect();
        let [bin, late]: [i64; 2] =
            [[1, 1], [1, 0], [0, 1], [2, 7], [9, 2]][random.random_range(0..5)];
        let points = trade_off(&items, &due);
        let instance = items.consignment().with_due_dates(bin.into(), late.into(), &due).unwrap();
        assert_optimum(&instance, points.iter().map(|point| late * point.0 + bin * point.1).min());
        assert_trade_off(&instance, &points);
        negative += usize::from(points[0].0 < 0);
        conflicting += usize::from(points.len() > 1);
    }
    assert!(negative > 10 && conflicting > 5, "{negative} {conflicting}");
}

#[test]
fn the_families_of_the_papers() {
    // Doron-Arad, Kulik and Shachnai: one group of N light items among lone ones.
    for (q, n) in [(3, 4), (10, 50)] {
        let items = Items { capacity: 5 * q, list: vec![(q, 4 * n), (1, n * (q - 1)), (1, n)] };
        assert_optimum(&items.consignment().with_conflicts(&[vec![id(2)]], &[]).unwrap(), Some(n));
    }
    // Epstein and Levin: the fewest bins cost K^2.
    for k in [3, 12] {
        let items = Items { capacity: k * k, list: vec![(k * k - k, k), (1, k * k)] };
        let costs = Vec::from_iter((1..=k).map(Decimal::from));
        assert_optimum(&items.consignment().with_concave_costs(&costs).unwrap(), Some(2 * k));
    }
    // Baldacci and others.
    let items = Items { capacity: 6, list: vec![(3, 4), (1, 4)] };
    for (bin_cost, optimum) in [(10, 60), (1, 16)] {
        assert_optimum(&with_setups(&items, bin_cost, &[(1, 2), (1, 3)], &[0, 1]), Some(optimum));
    }
    let items = Items { capacity: 40, list: vec![(1, 40)] };
    assert_optimum(&with_setups(&items, 3, &[(39, 2)], &[0]), Some(200));
    // Arbib and Marinelli: one more bin removes all lateness.
    for h in [4, 9] {
        let capacity = h * (h + 1) / 2;
        let items = Items {
            capacity,
            list: (1..=h).flat_map(|weight| [(weight, 1), (capacity - weight, 1)]).collect(),
        };
        let instance = items
            .consignment()
            .with_due_dates(1.into(), 1.into(), &[1, h + 1].repeat(h as usize))
            .unwrap();
        assert_optimum(&instance, Some(h + 1));
        assert_trade_off(&instance, &[(0, h + 1), (h - 1, h)]);
    }
}

#[test]
fn an_item_that_fits_no_bin_is_named() {
    let items = Items { capacity: 10, list: vec![(4, 2), (11, 1)] };
    let dated = items.consignment().with_due_dates(1.into(), 1.into(), &[1, 2]);
    for instance in [
        items.consignment().classic().unwrap(),
        dated.unwrap(),
        with_setups(&items, 1, &[(0, 0)], &[0, 0]),
    ] {
        let report = solve_checked(&instance, Settings::default());
        assert_eq!(report.status, Status::Infeasible);
        assert_eq!(
            report.reason.unwrap(),
            "item 1 fits no bin: it weighs 11, and the capacity is 10"
        );
    }
}

#[test]
fn nothing_and_a_billion_copies_are_packed() {
    assert_optimum(&Consignment::new(5.into()).classic().unwrap(), Some(0));
    // Each bin takes 5 + 3 + 2, or 5 + 5, or 3 + 3 + 2 + 2: none need have waste.
    let items =
        Items { capacity: 10, list: vec![(5, 300_000_000), (3, 350_000_000), (2, 350_000_000)] };
    assert_optimum(&items.consignment().classic().unwrap(), Some(325_000_000));
}

#[test]
fn a_total_cost_that_no_result_could_state_is_refused() {
    let items = Items { capacity: 1, list: vec![(1, 1_000_000_000)] };
    let costing = |cost: i64| items.consignment().with_concave_costs(&[cost.into()]);
    assert!(costing(1_000_000_000).unwrap_err().to_string().contains("10^18"));
    assert_optimum(&costing(999_999_999).unwrap(), Some(999_999_999_000_000_000));
}
