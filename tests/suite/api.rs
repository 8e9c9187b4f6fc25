//! Every name and signature of the first release. This file only compiles, and nothing may leave it.

#![expect(clippy::type_complexity, reason = "the signatures are spelt out")]

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use pickproof::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

macro_rules! fields {
    ($($type:ty { $($field:ident: $own:ty),+ })+) => {
        $(const _: fn($type) = |value| { $(let _: $own = value.$field;)+ };)+
    };
}

macro_rules! implements {
    ($($bound:path: $($type:ty),+);+) => {
        $(const _: () = {
            const fn holds<T: $bound>() {}
            $(holds::<$type>();)+
        };)+
    };
}
pub(crate) use {fields, implements};

/// Variants keep their numbers, so new ones come last.
macro_rules! variants {
    ($($type:ident { $($variant:ident = $number:literal),+ })+) => {
        $($(const _: () = assert!($type::$variant as usize == $number);)+)+
    };
}

macro_rules! functions {
    ($($type:ty { $($name:ident($($argument:ty),*) -> $result:ty;)+ })+) => {
        $($(const _: fn($($argument),*) -> $result = <$type>::$name;)+)+
    };
}

macro_rules! bounds {
    ($($name:ident = ($($bound:tt)+))+) => {
        $(pub trait $name: $($bound)+ {} impl<T: $($bound)+> $name for T {})+
    };
}

bounds! {
    Plain = (Clone + Debug + Send + Sync + Unpin + 'static)
    Value = (Plain + Eq)
    Stored = (Plain + PartialEq + Serialize + DeserializeOwned)
    Data = (Stored + Eq)
    Choice = (Data + Copy + Display + FromStr<Err = UnknownName>)
    Key = (Data + Ord + Hash + Display)
    Failure = (Error + Send + Sync + 'static)
}

implements! {
    Plain: Instance, Candidate, Consignment, Grade, Progress;
    Value: Article, Assortment, Order, Pick, Pickers, Racks, Verified, Arc, Customer, Setup, Site,
        CandidateError, InvalidInstance, ParseDecimalError, ReadError, Rejection, UnknownName;
    Stored: Report, Settings, Statistics;
    Data: Batch, Bin, Flow, Job, OrderTour, Picking, Placement, Route, Sequence, Solution,
        StoragePlan, Take, Timetable, TradeOff, ReadOptions, Status, Stop;
    Choice: BendersCut, CutFamily, Format, LpSolver, Method, MipSolver, Policy, Problem;
    Key: Decimal, Id;
    Failure: CandidateError, CheckError, InvalidInstance, ParseDecimalError, ReadError, Rejection,
        SolveError, UnknownName;
    Default: Assortment, BendersCut, Decimal, LpSolver, Method, MipSolver, Policy, ReadOptions,
        Route, Settings, Statistics;
    Copy: Arc, Decimal, Site, Status, Stop;
    Display: Status, Stop;
    PartialEq: Grade, Progress;
    Serialize: Grade;
    FromStr<Err = ParseDecimalError>: Decimal
}

variants! {
    Status { Optimal = 0, Feasible = 1, Infeasible = 2, Unknown = 3 }
    Stop { Finished = 0, TimeLimit = 1, NodeLimit = 2, MemoryLimit = 3, Gap = 4, RootOnly = 5,
        Interrupted = 6, Stalled = 7 }
    BendersCut { Standard = 0, MagnantiWong = 1, NonDominated = 2, CoreMaximal = 3, Direct = 4 }
    CutFamily { Capacity = 0, Rank1 = 1, MartelloToth = 2, FeketeSchepers = 3, Sl1 = 4, Sl = 5,
        Crowding = 6 }
    LpSolver { Auto = 0, Highs = 1, Clp = 2 }
    MipSolver { Highs = 0, Cbc = 1 }
    Method { Auto = 0, Benders = 1, Flow = 2, Routes = 3, Aisles = 4, Subsets = 5, Mip = 6 }
    Policy { Optimal = 0, Return = 1, SShape = 2, Midpoint = 3, LargestGap = 4, Combined = 5,
        NoReversal = 6 }
    Format { Mainz = 0, OrLibrary = 1, Fcnf = 2, Silva = 3, Guo = 4, Foodmart = 5, Briant = 6,
        Henn = 7, Bpplib = 8, CuttingStock = 9, Conflicts = 10, Setups = 11, Json = 12, Csv = 13 }
    Problem { PickerRouting = 0, OrderBatching = 1, DeadlineBatching = 2, MinMaxBatching = 3,
        ScatteredRouting = 4, NetworkFlow = 6, StorageAssignment = 7, BinPacking = 8,
        ConflictPacking = 9, ConcavePacking = 10, SetupPacking = 11, LatenessPacking = 12 }
}

type Bound = Option<Decimal>;
type Built = Result<Instance, InvalidInstance>;

fields! {
    Report { format_version: u32, problem: Problem, status: Status, stop: Stop, lower_bound: Bound,
        upper_bound: Bound, gap: Option<f64>, certified: bool, seconds: f64, reason: Option<String>,
        solution: Option<Solution>, statistics: Statistics }
    Statistics { nodes: u64, root_bound: Bound, lp_solves: u64, lp_iterations: u64, columns: u64,
        pricing_rounds: u64, cuts: u64, enumerated_columns: u64, optimality_cuts: u64,
        feasibility_cuts: u64, peak_memory_bytes: u64, certificate_seconds: f64 }
    Progress { seconds: f64, nodes: u64, open_nodes: usize, lower_bound: Bound, upper_bound: Bound,
        gap: Option<f64> }
    Verified { problem: Problem, lower_bound: Bound, upper_bound: Bound, options: ReadOptions }
    Grade { problem: Problem, feasible: bool, objective: Decimal, violations: Vec<String> }
    ReadOptions { format: Option<Format>, problem: Option<Problem>, policy: Option<Policy>,
        blocks: Option<usize>, capacity: Bound, end_distance: Bound, depot_distance: Bound,
        pickers: Option<usize>, lateness_weight: Bound, layout: Option<PathBuf>,
        products: Option<PathBuf> }
    Racks { aisles: usize, cells: usize, blocks: usize, aisle_distance: Decimal,
        cell_distance: Decimal, front_distance: Decimal, back_distance: Decimal,
        depot_aisle: Decimal, depot_cross_aisle: usize, depot_distance: Decimal }
    ReadError { file: PathBuf, line: Option<usize>, cause: String }
    CandidateError { file: PathBuf, line: Option<usize>, cause: String }
    Rejection { line: u64, step: String, cause: String }
    Route { length: Decimal, picks: Vec<Id>, walk: Vec<[Decimal; 2]> }
    Batch { orders: Vec<Id>, weight: Decimal, route: Route }
    Job { start: Decimal, end: Decimal, batch: Batch }
    Timetable { jobs: Vec<Job> }
    Take { article: Id, aisle: usize, cell: usize, quantity: i64 }
    Picking { takes: Vec<Take>, route: Route }
    Flow { arc: usize, tail: usize, head: usize, flow: Decimal }
    Placement { article: Id, location: Id }
    OrderTour { order: Id, route: Route }
    StoragePlan { placements: Vec<Placement>, tours: Vec<OrderTour> }
    Bin { items: Vec<Id>, copies: Vec<i64>, load: Decimal, count: i64 }
    Sequence { bins: Vec<Bin>, lateness: i64, trade_off: Option<TradeOff> }
    TradeOff { points: Vec<Sequence>, complete: bool }
}

functions! {
    Instance {
        read(PathBuf, &ReadOptions) -> Result<Instance, ReadError>;
        picker_routing(&Racks, Policy, Vec<Pick>) -> Built;
        order_batching(&Racks, Policy, Decimal, Vec<Order>) -> Built;
        deadline_batching(&Racks, Policy, Decimal, &Pickers, Vec<Order>) -> Built;
        min_max_batching(&Racks, Policy, &Pickers, Vec<Order>) -> Built;
        scattered_routing(&Racks, Vec<Article>) -> Built;
        storage_assignment(&Racks, Policy, &[(usize, usize)], &Assortment) -> Built;
        storage_assignment_by_distances(&[Vec<Decimal>], &Assortment) -> Built;
        network_flow(&[Decimal], &[Arc<Decimal>]) -> Built;
        problem(&Instance) -> Problem;
        sha256(&Instance) -> String;
    }
    Assortment {
        location(Assortment, u64, usize) -> Assortment;
        article(Assortment, u64) -> Assortment;
        fixed_article(Assortment, u64, Id) -> Assortment;
        order(Assortment, Id, Vec<u64>) -> Assortment;
    }
    Consignment {
        new(Decimal) -> Consignment;
        item(Consignment, u64, Decimal, i64) -> Consignment;
        classic(Consignment) -> Built;
        with_conflicts(Consignment, &[Vec<Id>], &[[Id; 2]]) -> Built;
        with_concave_costs(Consignment, &[Decimal]) -> Built;
        with_setups(Consignment, Decimal, &[Setup<Decimal>], &[Id]) -> Built;
        with_due_dates(Consignment, Decimal, Decimal, &[i64]) -> Built;
    }
    Order {
        new(u64, Decimal, Vec<Pick>) -> Order;
        picking_time(Order, Decimal) -> Order;
        due(Order, Decimal) -> Order;
    }
    Pickers {
        new(usize) -> Pickers;
        setup_time(Pickers, Decimal) -> Pickers;
        travel_time(Pickers, Decimal) -> Pickers;
    }
    Decimal {
        from(i64) -> Decimal;
        to_integer(Decimal) -> Option<i64>;
        to_f64(Decimal) -> f64;
        checked_add(Decimal, Decimal) -> Bound;
        checked_mul(Decimal, Decimal) -> Bound;
    }
    Candidate {
        from(Solution) -> Candidate;
        read(PathBuf) -> Result<Candidate, CandidateError>;
        from_text(&str) -> Result<Candidate, CandidateError>;
    }
    Solution {
        Route(Route) -> Solution;
        Batches(Vec<Batch>) -> Solution;
        Timetables(Vec<Timetable>) -> Solution;
        Picking(Picking) -> Solution;
        Flows(Vec<Flow>) -> Solution;
        Storage(StoragePlan) -> Solution;
        Bins(Vec<Bin>) -> Solution;
        Sequence(Sequence) -> Solution;
    }
    Report { instance_sha256(&Report) -> &str; settings(&Report) -> &Settings; }
    Grade { gap(&Grade, &Instance, Decimal) -> Option<f64>; }
    SolveError { Unsupported(String) -> SolveError; from(CandidateError) -> SolveError; }
    CheckError { from(ReadError) -> CheckError; from(Rejection) -> CheckError; }
    CheckError { exit_status(&CheckError) -> u8; }
    InvalidInstance { new(String) -> InvalidInstance; }
    Id { from(u64) -> Id; from(&'static str) -> Id; }
    Policy { is_general(Policy) -> bool; }
    Racks { new(usize, usize) -> Racks; }
    Pick { new(u64, usize, usize) -> Pick; }
    Article { new(u64, i64, Vec<(usize, usize, i64)>) -> Article; }
    Route { new(Decimal, Vec<Id>, Vec<[Decimal; 2]>) -> Route; }
    Batch { new(Vec<Id>, Decimal, Route) -> Batch; }
    Job { new(Decimal, Decimal, Batch) -> Job; }
    Timetable { new(Vec<Job>) -> Timetable; }
    Take { new(Id, usize, usize, i64) -> Take; }
    Picking { new(Vec<Take>, Route) -> Picking; }
    Flow { new(usize, usize, usize, Decimal) -> Flow; }
    Placement { new(Id, Id) -> Placement; }
    OrderTour { new(Id, Route) -> OrderTour; }
    StoragePlan { new(Vec<Placement>, Vec<OrderTour>) -> StoragePlan; }
    Bin { new(Vec<(Id, i64)>, Decimal, i64) -> Bin; }
    Sequence { new(Vec<Bin>, i64) -> Sequence; }
    TradeOff { new(Vec<Sequence>, bool) -> TradeOff; }
}

const _: fn(&Instance, &Candidate) -> Result<Grade, CandidateError> = grade;
const _: fn(&Instance, &'static [u8]) -> Result<Verified, CheckError> = check;
const _: fn(&Path, &Path) -> Result<Verified, CheckError> = check_files;
const _: fn(&Path, &Path, usize) -> Result<Verified, CheckError> = check_files_with_threads;
const _: fn(&Bin) -> Option<(&Id, i64)> = |bin| bin.contents().next();
const _: fn(&Racks) -> Result<Vec<i64>, InvalidInstance> = |racks| Ok(racks.lay_out()?.1);
const _: (&[Problem], &[&str], usize) = (Problem::ALL, Problem::NAMES, Settings::MAX_THREADS);

const _: fn(Settings, Duration) -> Settings = |own, limit| {
    let own = own.time_limit(limit).node_limit(0u64).memory_limit(0u64).gap(0f64).root_only(true);
    let own = own.cuts([CutFamily::Sl]).method(Method::Auto).benders_cut(BendersCut::Direct);
    own.lp(LpSolver::Auto).mip(MipSolver::Cbc).trade_off(true).threads(1usize).seed(0u64)
};

const _: fn(&Instance, &AtomicBool, Solution) -> Result<Report, SolveError> = |own, flag, start| {
    let solver: Solver<'_> = Solver::new(own).settings(Settings::default()).cancel_on(flag);
    let solver = solver.certificate("").checkpoint_every(Duration::ZERO).resume(Path::new(""));
    solver.start(start).on_progress(|_: &Progress| {}).solve()
};

// Users write these out in full, so they can gain no field or variant.
const _: Arc = Arc { tail: 0usize, head: 0usize, fixed_cost: 0i64, unit_cost: 0, capacity: 0 };
const _: Site = Site { capacity: 0i64, fixed_cost: 0 };
const _: fn(Vec<i64>) -> Customer = |costs| Customer { demand: 0, costs };
const _: fn(Id) -> Setup = |id| Setup { id, weight: 0i64, cost: 0 };
const _: fn(Id) -> Result<u64, String> = |id| match id {
    Id::Number(number) => Ok(number),
    Id::Text(text) => Err(text),
};

const _: fn(SolveError) -> Option<(PathBuf, CheckError, Option<Box<Report>>)> = |own| match own {
    SolveError::Resume { path, source, .. } => Some((path, source, None)),
    SolveError::Certificate { path, source: cause, report, .. } => {
        Some((path, CheckError::Open { file: PathBuf::new(), cause }, report))
    }
    SolveError::Start(CandidateError { .. }) => None,
    _ => None,
};
const _: (fn(ReadError) -> CheckError, fn(Rejection) -> CheckError) =
    (CheckError::Instance, CheckError::Rejected);
