//! The recipes of `pickproof generate` for picker routing.

crate::instance::generator::recipes! {
    /// Picker routing with uniformly spread picks
    PickList(PickList),
}
