//! The recipes of `pickproof generate` for facility location.

crate::instance::generator::recipes! {
    /// Capacitated facility location in a square
    Facilities(Facilities),
}
