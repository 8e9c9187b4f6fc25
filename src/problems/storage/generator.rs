//! The recipes of `pickproof generate` for storage assignment.

crate::instance::generator::recipes! {
    /// Storage assignment in one block, with two articles for each location
    Silva(Silva),
    /// Storage assignment in two blocks, with most of 40 articles fixed
    Guo(Guo),
}
