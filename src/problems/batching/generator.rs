//! The recipes of `pickproof generate` for order batching.

crate::instance::generator::recipes! {
    /// Order batching in 10 aisles of 45 cells, with 5 to 25 items an order
    HennWaescher(HennWaescher),
    /// Order batching in 10 aisles of 10 cells, with 2 to 10 items an order
    MuterOencan(MuterOencan),
    /// Order batching with deadlines in two blocks
    VanGils(VanGils),
}
