//! Small random instances through the library, against brute force and the checker.

mod batching;
mod benders;
mod packing;
mod storage;
mod timed;

use std::fs::File;
use std::io::BufReader;

use pickproof::{Decimal, Instance, Racks, Report, Settings, Solver, Stop};
use rand::Rng;

/// Solves, and asserts that the certificate proves the bounds. A complete search that has branched
/// must give the same result on three threads.
fn solve_checked(instance: &Instance, settings: Settings) -> Report {
    let certified = |settings| {
        let file = tempfile::NamedTempFile::new().unwrap();
        let report =
            Solver::new(instance).settings(settings).certificate(file.path()).solve().unwrap();
        let verified =
            pickproof::check(instance, BufReader::new(File::open(file.path()).unwrap())).unwrap();
        assert_eq!(
            (verified.lower_bound, verified.upper_bound),
            (report.lower_bound, report.upper_bound)
        );
        report
    };
    let report = certified(settings.clone());
    if report.statistics.nodes > 1 && report.stop == Stop::Finished {
        let shared = certified(settings.threads(3));
        let is_below = |lower: Option<Decimal>, upper: Option<Decimal>| {
            upper.is_none() || lower.is_some() && lower <= upper
        };
        assert!(
            is_below(shared.lower_bound, report.upper_bound)
                && is_below(report.lower_bound, shared.upper_bound)
        );
        assert!(shared.status == report.status || shared.stop != Stop::Finished);
        assert_ne!(shared.stop, Stop::Stalled);
    }
    report
}

fn random_racks(random: &mut impl Rng, blocks: usize) -> Racks {
    let mut racks = Racks::new(random.random_range(1..=7), random.random_range(blocks..=14));
    let mut one_of =
        |texts: &[&str]| texts[random.random_range(0..texts.len())].parse::<Decimal>().unwrap();
    racks.aisle_distance = one_of(&["1", "2.4", "5", "0.001", "70000"]);
    racks.front_distance = one_of(&["0", "1", "1.5"]);
    racks.back_distance = one_of(&["0.5", "1"]);
    racks.depot_distance = one_of(&["0", "0", "3.5"]);
    racks.depot_aisle =
        format!("{}e-1", 5 * random.random_range(0..2 * racks.aisles - 1)).parse().unwrap();
    racks.depot_cross_aisle = random.random_range(0..=blocks);
    racks.blocks = blocks;
    racks
}
