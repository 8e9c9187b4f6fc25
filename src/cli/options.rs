//! The groups of options that `solve` and `bench` share.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use pickproof_instances::one_of;

use crate::run::certificate::reading_options;
use crate::{
    BendersCut, CutFamily, Decimal, Format, Instance, LpSolver, Method, MipSolver, Policy, Problem,
    ReadError, ReadOptions, Settings, UnknownName,
};

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// The file format [default: detected]
    #[arg(long, value_parser = one_of::<Format>(Format::NAMES))]
    format: Option<Format>,
    /// The problem [default: detected]
    #[arg(long, value_parser = one_of::<Problem>(Problem::NAMES))]
    problem: Option<Problem>,
    /// The routing policy [default: optimal]
    #[arg(long, value_parser = one_of::<Policy>(Policy::NAMES))]
    policy: Option<Policy>,
    /// Cut the aisles into N blocks
    #[arg(long, value_name = "N")]
    blocks: Option<usize>,
    /// Replace the capacity of the picker, of every site or of a bin
    #[arg(long, value_name = "X")]
    capacity: Option<Decimal>,
    /// Replace the distance from a cross aisle to the nearest cell
    #[arg(long, value_name = "X")]
    end_distance: Option<Decimal>,
    /// Replace the distance from the cross aisle to the depot
    #[arg(long, value_name = "X")]
    depot_distance: Option<Decimal>,
    /// The number of pickers, for deadlines and min-max batching
    #[arg(long, value_name = "N")]
    pickers: Option<usize>,
    /// With due dates in bin packing, let lateness cost X and a bin 1 - X
    #[arg(long, value_name = "X")]
    lateness_weight: Option<Decimal>,
    /// The warehouse or settings file, for formats that keep it apart
    #[arg(long, value_name = "FILE")]
    layout: Option<PathBuf>,
    /// The file of product locations, for formats that keep it apart
    #[arg(long, value_name = "FILE")]
    products: Option<PathBuf>,
}

impl Reading {
    /// Reads an instance. Without any option, it is read as a certificate of it says.
    pub fn instance(&self, file: &Path, certificate: Option<&Path>) -> Result<Instance, ReadError> {
        let given = self.options();
        let certificate = certificate.filter(|_| given == ReadOptions::default());
        let stored = certificate.and_then(|path| reading_options(path, file));
        Instance::read(file, &stored.unwrap_or(given))
    }

    pub fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.problem = self.problem;
        options.policy = self.policy;
        options.blocks = self.blocks;
        options.capacity = self.capacity;
        options.end_distance = self.end_distance;
        options.depot_distance = self.depot_distance;
        options.pickers = self.pickers;
        options.lateness_weight = self.lateness_weight;
        options.layout.clone_from(&self.layout);
        options.products.clone_from(&self.products);
        options
    }
}

#[derive(Args)]
pub struct Solving {
    /// Stop after this much wall time
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Limits")]
    time_limit: Option<Duration>,
    /// Stop after N nodes
    #[arg(long, value_name = "N", help_heading = "Limits")]
    node_limit: Option<u64>,
    /// Stop above this much resident memory, such as 500M or 2GiB
    #[arg(long, value_name = "SIZE", value_parser = bytes, help_heading = "Limits")]
    memory_limit: Option<u64>,
    /// Stop once (upper - lower) / upper is at most X, such as 0.01
    #[arg(long, value_name = "X", value_parser = share, help_heading = "Limits")]
    gap: Option<f64>,
    /// Stop before the first branch
    #[arg(long, help_heading = "Limits")]
    root_only: bool,
    /// The algorithm [default: auto]
    #[arg(long, value_parser = one_of::<Method>(Method::NAMES), help_heading = "Method")]
    method: Option<Method>,
    /// The rule for Benders cuts [default: core-maximal]
    #[arg(long, value_name = "RULE", value_parser = one_of::<BendersCut>(BendersCut::NAMES), help_heading = "Method")]
    benders_cut: Option<BendersCut>,
    /// The cuts to separate: `none`, or a list of `capacity`, `rank1`, `martello-toth`, `fekete-schepers`, `sl1`, `sl` and `crowding` [default: all]
    #[arg(long, value_name = "LIST", value_parser = cut_list, help_heading = "Method")]
    cuts: Option<CutList>,
    /// The solver for the master LP [default: auto]
    #[arg(long, value_name = "SOLVER", value_parser = one_of::<LpSolver>(LpSolver::NAMES), help_heading = "Method")]
    lp: Option<LpSolver>,
    /// The solver for --method mip [default: highs]
    #[arg(long, value_name = "SOLVER", value_parser = one_of::<MipSolver>(MipSolver::NAMES), help_heading = "Method")]
    mip: Option<MipSolver>,
    /// Search with N threads [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..=Settings::MAX_THREADS as u64), help_heading = "Method")]
    threads: Option<usize>,
    /// Seed the heuristics [default: 0]
    #[arg(long, value_name = "N", help_heading = "Method")]
    seed: Option<u64>,
    /// With due dates in bin packing, also find the fewest bins for every lateness
    #[arg(long, help_heading = "Method")]
    trade_off: bool,
}

/// Under this name, clap takes the list as one value.
type CutList = Vec<CutFamily>;

impl Solving {
    pub fn settings(&self) -> Settings {
        let default = Settings::default();
        Settings {
            time_limit: self.time_limit.map(|limit| limit.as_secs_f64()),
            node_limit: self.node_limit,
            memory_limit: self.memory_limit,
            gap: self.gap.unwrap_or(default.gap),
            root_only: self.root_only,
            cuts: self.cuts.clone().unwrap_or(default.cuts),
            method: self.method.unwrap_or(default.method),
            benders_cut: self.benders_cut.unwrap_or(default.benders_cut),
            lp: self.lp.unwrap_or(default.lp),
            mip: self.mip.unwrap_or(default.mip),
            threads: self.threads.unwrap_or(default.threads),
            seed: self.seed.unwrap_or(default.seed),
            trade_off: self.trade_off,
        }
    }

    /// The options that were given, as `solve` takes them.
    pub fn flags(&self) -> Vec<String> {
        let names = |families: &CutList| match &families[..] {
            [] => "none".to_owned(),
            _ => families.iter().map(CutFamily::to_string).collect::<Vec<_>>().join(","),
        };
        let flags = [
            self.time_limit.map(|limit| format!("--time-limit={}", limit.as_secs_f64())),
            self.node_limit.map(|nodes| format!("--node-limit={nodes}")),
            self.memory_limit.map(|bytes| format!("--memory-limit={bytes}")),
            self.gap.map(|gap| format!("--gap={gap}")),
            self.root_only.then(|| "--root-only".to_owned()),
            self.cuts.as_ref().map(|list| format!("--cuts={}", names(list))),
            self.method.map(|method| format!("--method={method}")),
            self.benders_cut.map(|rule| format!("--benders-cut={rule}")),
            self.lp.map(|lp| format!("--lp={lp}")),
            self.mip.map(|mip| format!("--mip={mip}")),
            self.threads.map(|threads| format!("--threads={threads}")),
            self.seed.map(|seed| format!("--seed={seed}")),
            self.trade_off.then(|| "--trade-off".to_owned()),
        ];
        flags.into_iter().flatten().collect()
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, 0 or more")
}

fn share(text: &str) -> Result<f64, &'static str> {
    let share = text.parse().ok().filter(|share| (0.0..=1.0).contains(share));
    share.ok_or("expected a number from 0 to 1")
}

/// All suffixes are powers of 1024.
fn bytes(text: &str) -> Result<u64, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_uppercase();
    let prefix = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(&unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|known| *known == prefix);
    let number = number.trim().parse::<f64>().ok().filter(|number| *number > 0.0);
    let size =
        number.zip(power).map(|(number, power)| (number * 1024f64.powi(power as i32)) as u64);
    size.ok_or("expected a size such as 500M or 2GiB")
}

fn cut_list(text: &str) -> Result<CutList, UnknownName> {
    if text.eq_ignore_ascii_case("none") {
        return Ok(Vec::new());
    }
    text.split(',').map(|name| name.trim().parse()).collect()
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;

    #[test]
    fn sizes_take_binary_suffixes() {
        assert_eq!(
            ["1000", "2k", "1.5 MiB", "1GB"].map(bytes),
            [1000, 2048, 3 << 19, 1 << 30].map(Ok)
        );
        assert!(["", "G", "-1G", "0", "5 parsecs", "nan"].iter().all(|text| bytes(text).is_err()));
    }

    #[test]
    fn the_flags_passed_on_give_the_same_settings() {
        #[derive(Parser)]
        struct Line {
            #[command(flatten)]
            solving: Solving,
        }
        let given = "_ --time-limit 0.25 --node-limit 7 --memory-limit 1G --gap 0.01 --root-only --cuts rank1 --method benders --benders-cut direct --mip cbc --lp highs --threads 2 --seed 3 --trade-off";
        let Line { solving } = Line::parse_from(given.split(' '));
        let Line { solving: again } =
            Line::parse_from(["_".to_owned()].into_iter().chain(solving.flags()));
        assert_eq!(again.settings(), solving.settings());
        assert_eq!(solving.settings().cuts, [CutFamily::Rank1]);
    }
}
