//! How to solve.

use std::time::Duration;

use pickproof_engine::lp::Vendor;
use pickproof_instances::named_choices;
use serde::{Deserialize, Serialize};

named_choices! {
    /// A family of cuts that can be switched off. A problem ignores those that it does not have.
    CutFamily {
        /// The batches that meet a set of orders must be enough to carry it.
        Capacity = "capacity",
        /// Rank-1 Chvátal-Gomory cuts on three to five rows.
        Rank1 = "rank1",
        /// The batches due by a deadline must fit onto the pickers, by the dual-feasible function of
        /// Martello and Toth.
        MartelloToth = "martello-toth",
        /// The same by that of Fekete and Schepers.
        FeketeSchepers = "fekete-schepers",
        /// The strengthened linking inequalities of storage assignment, on single locations.
        Sl1 = "sl1",
        /// Those on any set of locations, single ones included.
        Sl = "sl",
        /// The orders that stay within some locations must fit into them.
        Crowding = "crowding",
    }
}

named_choices! {
    /// The solver for the master LP.
    #[derive(Default)]
    LpSolver {
        /// A dense simplex method while the LP has at most 500 rows, and then HiGHS.
        #[default]
        Auto = "auto",
        /// HiGHS throughout.
        Highs = "highs",
        /// Clp throughout. Needs the cargo feature `cbc`.
        Clp = "clp",
    }
}

named_choices! {
    /// The solver for [`Method::Mip`].
    #[derive(Default)]
    MipSolver {
        /// HiGHS.
        #[default]
        Highs = "highs",
        /// CBC. Needs the cargo feature `cbc`.
        Cbc = "cbc",
    }
}

impl LpSolver {
    pub(crate) fn vendor(self) -> Vendor {
        if self == Self::Clp { Vendor::CoinOr } else { Vendor::Highs }
    }
}

named_choices! {
    /// The algorithm. Not every problem has every one.
    #[derive(Default)]
    Method {
        /// The fastest that gives a certificate.
        #[default]
        Auto = "auto",
        /// Benders decomposition.
        Benders = "benders",
        /// Branching on the flow model of scattered storage.
        Flow = "flow",
        /// Storage assignment with a column for each tour of an order.
        Routes = "routes",
        /// Storage assignment with a column for each filling of an aisle. For few orders.
        Aisles = "aisles",
        /// Storage assignment by a recursion over subsets. For few free articles.
        Subsets = "subsets",
        /// The compact model in a MIP solver, as a baseline. Its bound is not certified.
        Mip = "mip",
    }
}

named_choices! {
    /// Which of the subproblem's optimal duals gives a Benders cut.
    #[derive(Default)]
    BendersCut {
        /// Any.
        Standard = "standard",
        /// The best at a core point, found after the subproblem's value.
        MagnantiWong = "magnanti-wong",
        /// That of one solve, perturbed towards a core point.
        NonDominated = "non-dominated",
        /// The one with the largest constant, and then the largest sum of coefficients.
        #[default]
        CoreMaximal = "core-maximal",
        /// One found greedily, without an LP. Scattered storage only.
        Direct = "direct",
    }
}

/// Limits and choices of method. The same instance and settings take the same path, unless the
/// time limit, the memory limit or a cancellation ends the run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub(crate) time_limit: Option<f64>,
    pub(crate) node_limit: Option<u64>,
    pub(crate) memory_limit: Option<u64>,
    pub(crate) gap: f64,
    pub(crate) root_only: bool,
    pub(crate) cuts: Vec<CutFamily>,
    pub(crate) method: Method,
    pub(crate) benders_cut: BendersCut,
    pub(crate) lp: LpSolver,
    pub(crate) mip: MipSolver,
    pub(crate) threads: usize,
    pub(crate) seed: u64,
    pub(crate) trade_off: bool,
}

impl Default for Settings {
    /// No limits, all cuts, one thread, and the seed 0.
    fn default() -> Self {
        Self {
            time_limit: None,
            node_limit: None,
            memory_limit: None,
            gap: 0.0,
            root_only: false,
            cuts: CutFamily::ALL.to_vec(),
            method: Method::default(),
            benders_cut: BendersCut::default(),
            lp: LpSolver::default(),
            mip: MipSolver::default(),
            threads: 1,
            seed: 0,
            trade_off: false,
        }
    }
}

impl Settings {
    /// The most threads of one run.
    pub const MAX_THREADS: usize = pickproof_check::MAX_THREADS;

    /// Stops after this much wall time.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit.as_secs_f64()), ..self }
    }

    /// Stops after this many nodes.
    #[must_use]
    pub fn node_limit(self, nodes: u64) -> Self {
        Self { node_limit: Some(nodes), ..self }
    }

    /// Stops once the process has more than this many bytes resident.
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Stops once `(upper - lower) / upper` is at most this. Values are clamped to `0..=1`.
    #[must_use]
    pub fn gap(self, gap: f64) -> Self {
        Self { gap: if gap > 0.0 { gap.min(1.0) } else { 0.0 }, ..self }
    }

    /// Stops before the first branch.
    #[must_use]
    pub fn root_only(self, root_only: bool) -> Self {
        Self { root_only, ..self }
    }

    /// Separates only these families of cuts.
    #[must_use]
    pub fn cuts(self, families: impl IntoIterator<Item = CutFamily>) -> Self {
        Self { cuts: families.into_iter().collect(), ..self }
    }

    /// Chooses the algorithm.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses the rule for Benders cuts.
    #[must_use]
    pub fn benders_cut(self, benders_cut: BendersCut) -> Self {
        Self { benders_cut, ..self }
    }

    /// Chooses the solver for [`Method::Mip`].
    #[must_use]
    pub fn mip(self, mip: MipSolver) -> Self {
        Self { mip, ..self }
    }

    /// Chooses the solver for the master LP.
    #[must_use]
    pub fn lp(self, lp: LpSolver) -> Self {
        Self { lp, ..self }
    }

    /// In bin packing with due dates, also finds the fewest bins for every lateness.
    #[must_use]
    pub fn trade_off(self, trade_off: bool) -> Self {
        Self { trade_off, ..self }
    }

    /// Searches with this many threads. Values are clamped to `1..=MAX_THREADS`. The path depends
    /// on the number, but not on the machine or its load.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.clamp(1, Self::MAX_THREADS), ..self }
    }

    /// Seeds the heuristics.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }
}
