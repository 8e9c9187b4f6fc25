//! Where effort pays in a search.

/// The settings of the engine that suit a problem. None of them bears on validity.
#[derive(Clone, Copy)]
pub struct Tuning {
    /// At the root, a round of cuts is weak if it closes less than this share of the gap, and so
    /// many weak rounds end the cutting.
    pub root_cuts: (f64, u32),
    /// The same at other nodes.
    pub node_cuts: (f64, u32),
    /// For how many rounds a slack cut stays in the LP.
    pub idle_rounds: u32,
    /// The candidates that strong branching tries at the root, and at least.
    pub trials: (usize, usize),
    /// The rounds of pricing for each side of such a trial.
    pub trial_pricing: u32,
    /// The columns that the LP may hold beyond three for each row.
    pub spare_columns: usize,
    /// The share of the work for the primal heuristic's rounding.
    pub rounding: f64,
    /// Whether to dive, with pricing and over restricted masters.
    pub dives: bool,
    /// The share of the work for dives that price.
    pub diving: f64,
    /// The work of the search before the first such dive, if there is a solution.
    pub first_dive: u64,
    /// Whether a dive fixes the whole parts of all columns before it rounds any up.
    pub takes_whole: bool,
    /// The share of a step of the grid by which an LP value must exceed it to be worth a proof.
    /// Multipliers are made fine enough for that.
    pub resolution: f64,
    /// Whether to keep a pool of generated columns, and to enumerate.
    pub keeps_columns: bool,
    /// When pricing takes smoothed duals.
    pub smoothing: Smoothing,
}

/// When pricing takes smoothed duals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Smoothing {
    /// It takes the LP's own.
    Never,
    /// In every round.
    Always,
    /// For the first LP only, whose duals start far out. They are drawn towards the initial duals.
    FirstLp,
}

impl Default for Tuning {
    /// For costly pricing over many rows.
    fn default() -> Self {
        Self {
            root_cuts: (0.02, 2),
            node_cuts: (0.15, 1),
            idle_rounds: 1,
            trials: (24, 6),
            trial_pricing: 0,
            spare_columns: 200,
            rounding: 0.05,
            dives: true,
            diving: 0.02,
            first_dive: 0,
            takes_whole: false,
            resolution: 0.01,
            keeps_columns: true,
            smoothing: Smoothing::Always,
        }
    }
}
