//! The recipes of `pickproof generate` for scattered storage.

crate::instance::generator::recipes! {
    /// Picker routing with scattered storage, in 10 aisles of 50 cells
    Scattered(ScatteredStorage),
}
