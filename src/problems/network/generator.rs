//! The recipes of `pickproof generate` for network flow.

crate::instance::generator::recipes! {
    /// Fixed-charge network flow on a random graph
    Network(Network),
}
