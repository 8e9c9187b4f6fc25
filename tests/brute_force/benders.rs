//! Scattered storage, facility location and network flow, by every method that they have.

use pickproof::{
    Arc, Article, BendersCut, Customer, Decimal, Instance, LpSolver, Method, MipSolver, Policy,
    Settings, Site, Solver, Status,
};
use pickproof_instances::Point;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{random_racks, solve_checked};

/// Solves by one of the given methods and rules, then under a limit, then as a MIP. Returns
/// whether the first run branched.
fn assert_solved(
    instance: &Instance,
    optimum: Option<f64>,
    seed: u64,
    method: Method,
    rules: &[BendersCut],
) -> bool {
    let turn = seed as usize;
    let with_cbc = cfg!(feature = "cbc") && seed % 3 == 1;
    let lp = if with_cbc {
        LpSolver::Clp
    } else {
        [LpSolver::Auto, LpSolver::Auto, LpSolver::Highs][turn % 3]
    };
    let settings =
        Settings::default().method(method).benders_cut(rules[turn % rules.len()]).lp(lp).seed(seed);
    let baseline = Settings::default().method(Method::Mip).mip(if with_cbc {
        MipSolver::Cbc
    } else {
        MipSolver::Highs
    });

    let full = solve_checked(instance, settings.clone());
    let limited = solve_checked(instance, settings.node_limit(seed % 3));
    let mip = (seed % 4 == 1).then(|| Solver::new(instance).settings(baseline).solve().unwrap());
    assert!(mip.iter().all(|mip| !mip.certified));
    let value = |bound: Option<Decimal>| bound.map_or(f64::INFINITY, Decimal::to_f64);
    let target = optimum.unwrap_or(f64::INFINITY);
    for report in [&full, &limited] {
        let (lower, upper) = (value(report.lower_bound), value(report.upper_bound));
        assert!(lower <= target * (1.0 + 1e-12) && target <= upper * (1.0 + 1e-12), "seed {seed}");
    }
    for report in mip.iter().chain([&full]) {
        let status = if optimum.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!(
            (report.status, report.reason.is_none()),
            (status, optimum.is_some()),
            "seed {seed}: {report:?}"
        );
        assert!(value(report.upper_bound) <= target * (1.0 + 1e-7) + 1e-9, "seed {seed}");
    }
    full.statistics.nodes > 1
}

const LP_RULES: [BendersCut; 4] = [
    BendersCut::Standard,
    BendersCut::MagnantiWong,
    BendersCut::NonDominated,
    BendersCut::CoreMaximal,
];

#[test]
fn scattered_storage_equals_the_best_tour_over_all_sets_of_cells() {
    let (mut branched, mut infeasible) = ([0; 2], 0);
    for seed in 0..250u64 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let blocks = if seed % 80 == 40 { 3 } else { [1, 1, 1, 2, 1, 1, 1][seed as usize % 7] };
        let racks = random_racks(&mut random, blocks);
        let cells: Vec<_> = (0..10)
            .map(|_| (random.random_range(0..racks.aisles), random.random_range(0..racks.cells)))
            .collect();
        let unit = if seed % 11 == 3 { 1_000_003 } else { 1 };
        let article = |_| {
            let stock: Vec<_> = (0..4)
                .map(|_| (random.random_range(0..10), unit * random.random_range(1..=3)))
                .collect();
            (random.random_range(1..=5 * unit), stock)
        };
        let articles: Vec<(i64, Vec<(usize, i64)>)> = (0..1 + seed % 6).map(article).collect();

        let (warehouse, ordinates) = racks.lay_out().unwrap();
        let points: Vec<_> =
            cells.iter().map(|&(aisle, cell)| [Point { aisle, y: ordinates[cell] }]).collect();
        let mut tours = pickproof_check::Tours::new(&warehouse, Policy::Optimal, &points);
        let supplies = |set: &Vec<usize>| {
            articles.iter().all(|(wanted, stock)| {
                stock
                    .iter()
                    .filter(|entry| set.contains(&entry.0))
                    .map(|entry| entry.1)
                    .sum::<i64>()
                    >= *wanted
            })
        };
        let sets = (0..1 << 10)
            .map(|set| (0..10).filter(|cell| set >> cell & 1 == 1).collect())
            .filter(supplies);
        let optimum = sets
            .map(|set| tours.length_with(&set))
            .min()
            .map(|best| warehouse.scale().to_decimal(best).to_f64());

        let built = articles.iter().zip(0u64..).map(|((wanted, stock), id)| {
            Article::new(
                id,
                *wanted,
                stock.iter().map(|&(at, units)| (cells[at].0, cells[at].1, units)),
            )
        });
        let instance = Instance::scattered_routing(&racks, built).unwrap();
        for (count, method) in branched.iter_mut().zip([Method::Flow, Method::Benders]) {
            *count += usize::from(assert_solved(&instance, optimum, seed, method, BendersCut::ALL));
        }
        infeasible += usize::from(optimum.is_none());
    }
    assert!(branched[0] > 0 && branched[1] > 3 && infeasible > 0, "{branched:?} {infeasible}");
}

/// The least cost of a whole flow, by trying every quantity on every arc `(tail, head, capacity)`.
fn cheapest_flow(
    demands: &mut [i64],
    arcs: &[(usize, usize, i64)],
    flows: &mut Vec<i64>,
    cost: &dyn Fn(&[i64]) -> f64,
) -> Option<f64> {
    let Some(&(tail, head, capacity)) = arcs.get(flows.len()) else {
        return demands.iter().all(|&demand| demand == 0).then(|| cost(flows));
    };
    let mut best = None;
    for flow in 0..=capacity {
        flows.push(flow);
        demands[tail] += flow;
        demands[head] -= flow;
        let is_last =
            |node: usize| arcs[flows.len()..].iter().all(|arc| arc.0 != node && arc.1 != node);
        if [tail, head].iter().all(|&node| demands[node] == 0 || !is_last(node)) {
            best =
                best.into_iter().chain(cheapest_flow(demands, arcs, flows, cost)).reduce(f64::min);
        }
        demands[tail] -= flow;
        demands[head] += flow;
        flows.pop();
    }
    best
}

#[test]
fn network_flow_equals_the_cheapest_of_all_flows() {
    let (mut branched, mut infeasible) = (0, 0);
    for seed in 0..300u64 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let mut demands: Vec<i64> = (0..3).map(|_| random.random_range(-2..=2)).collect();
        demands.push(-demands.iter().sum::<i64>());
        let arc =
            |_| (random.random_range(0..4), random.random_range(0..4), random.random_range(0..=3));
        let ends: Vec<_> = (0..seed.min(11)).map(arc).collect();
        let costs: Vec<[i64; 2]> =
            ends.iter().map(|_| [random.random_range(0..40), random.random_range(0..9)]).collect();
        let cost = |flows: &[i64]| {
            flows
                .iter()
                .zip(&costs)
                .map(|(&flow, [fixed, unit])| (fixed * flow.min(1) + unit * flow) as f64)
                .sum()
        };
        let optimum = cheapest_flow(&mut demands, &ends, &mut Vec::new(), &cost);

        let arc =
            |(&(tail, head, capacity), &[fixed, unit]): (&(usize, usize, i64), &[i64; 2])| Arc {
                tail,
                head,
                fixed_cost: fixed.into(),
                unit_cost: unit.into(),
                capacity: Decimal::from(capacity),
            };
        let arcs: Vec<_> = ends.iter().zip(&costs).map(arc).collect();
        let instance =
            Instance::network_flow(&Vec::from_iter(demands.into_iter().map(Decimal::from)), &arcs)
                .unwrap();
        branched +=
            usize::from(assert_solved(&instance, optimum, seed, Method::Benders, &LP_RULES));
        infeasible += usize::from(optimum.is_none());
    }
    assert!(branched > 0 && (30..270).contains(&infeasible), "{branched} {infeasible}");
}

#[test]
fn facility_location_equals_the_cheapest_of_all_shipments() {
    let (mut branched, mut infeasible) = (0, 0);
    for seed in 0..300u64 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (site_count, customer_count) = (1 + seed.min(3) as usize, 1 + seed as usize % 3);
        let mut draw = |least: i64, most: i64| random.random_range(least..=most);
        let sites: Vec<[i64; 2]> = (0..site_count).map(|_| [draw(0, 5), draw(0, 30)]).collect();
        let customers: Vec<(i64, Vec<i64>)> = (0..customer_count)
            .map(|_| (draw(1, 3), sites.iter().map(|_| draw(0, 25)).collect()))
            .collect();

        // Node 0 supplies the sites, and each site the customers.
        let mut demands = vec![0; 1 + site_count];
        demands.extend(customers.iter().map(|customer| customer.0));
        demands[0] = -demands.iter().sum::<i64>();
        let served = |customer: usize| {
            (0..site_count).map(move |site| (1 + site, 1 + site_count + customer, 3))
        };
        let supplied = sites.iter().zip(1..).map(|(site, node)| (0, node, site[0]));
        let arcs: Vec<_> = (0..customer_count).flat_map(served).chain(supplied).collect();
        let cost = |flows: &[i64]| {
            let rates = customers
                .iter()
                .flat_map(|(demand, costs)| costs.iter().map(|&cost| cost as f64 / *demand as f64));
            let fixed = flows[site_count * customer_count..]
                .iter()
                .zip(&sites)
                .map(|(flow, site)| (flow.min(&1) * site[1]) as f64);
            rates.zip(flows).map(|(rate, &flow)| rate * flow as f64).chain(fixed).sum()
        };
        let optimum = cheapest_flow(&mut demands, &arcs, &mut Vec::new(), &cost);

        let sites: Vec<_> = sites
            .iter()
            .map(|site| Site { capacity: site[0].into(), fixed_cost: site[1].into() })
            .collect();
        let customer = |(demand, costs): &(i64, Vec<i64>)| Customer {
            demand: (*demand).into(),
            costs: costs.iter().map(|&cost| cost.into()).collect(),
        };
        let instance =
            Instance::facility_location(&sites, &Vec::from_iter(customers.iter().map(customer)))
                .unwrap();
        branched +=
            usize::from(assert_solved(&instance, optimum, seed, Method::Benders, &LP_RULES));
        infeasible += usize::from(optimum.is_none());
    }
    assert!(branched > 3 && infeasible > 3, "{branched} {infeasible}");
}

/// A small site on the way must not limit each shift of the large customer.
#[test]
fn demands_of_very_different_sizes_are_shipped() {
    let site =
        |(capacity, cost): (i64, i64)| Site { capacity: capacity.into(), fixed_cost: cost.into() };
    let customer = |(demand, costs): (i64, [i64; 4])| Customer {
        demand: demand.into(),
        costs: costs.map(Decimal::from).into(),
    };
    let sites = [(3, 1), (10_000_000_000, 3), (9, 5), (1, 2)].map(site);
    let customers = [(6, [1, 5, 4, 0]), (9_000_000_000, [1, 5, 2, 9])].map(customer);
    let instance = Instance::facility_location(&sites, &customers).unwrap();
    let report = solve_checked(&instance, Settings::default().node_limit(100));
    assert_eq!((report.status, report.upper_bound), (Status::Optimal, Some(12.into())));
}
