//! The lists of the problem families and of the file formats.
//!
//! `Problem`, `Instance`, `Solution`, `Format`, `dispatch!` and this crate's exports are generated
//! from them. Only append: the order of the variants is public, and seeds the soundness trials.

/// Calls a macro with an entry `folder::Data [problems] [solutions]` for each family.
///
/// The folder of `problems/` has the modules `data`, `solution` and `generate`, and the data type
/// implements `Family`. If a family has several forms of solution, `as` names the variant of its
/// own `Family::Solution` that each becomes.
#[macro_export]
macro_rules! families {
    ($callback:ident) => {
        $callback! {
            routing::PickerRouting [
                /// The shortest tour through a list of picks.
                PickerRouting = "picker-routing",
            ] [
                /// The solution of picker routing.
                Route(Route),
            ]
            batching::OrderBatching [
                /// The split of orders into batches with the shortest tours in total.
                OrderBatching = "order-batching",
                /// The batches and timetables that meet all deadlines in the least total time.
                DeadlineBatching = "deadline-batching",
                /// One batch for each picker, so that the last to finish does so earliest.
                MinMaxBatching = "min-max-batching",
            ] [
                /// The solution of order batching.
                Batches(Vec<Batch>) as BatchingSolution::Batches,
                /// The solution of batching with deadlines, and of min-max batching. Idle pickers are left out.
                Timetables(Vec<Timetable>) as BatchingSolution::Timetables,
            ]
            scattered::ScatteredRouting [
                /// The shortest tour when articles lie in several places.
                ScatteredRouting = "scattered-routing",
            ] [
                /// The solution of routing with scattered storage.
                Picking(ScatteredTour),
            ]
            facility::FacilityLocation [
                /// The cheapest choice of sites with limited capacity to serve customers from.
                FacilityLocation = "facility-location",
            ] [
                /// The solution of facility location.
                Facilities(Vec<Facility>),
            ]
            network::NetworkFlow [
                /// The cheapest flow when using an arc has a fixed cost.
                NetworkFlow = "network-flow",
            ] [
                /// The solution of network flow.
                Flows(Vec<Flow>),
            ]
            storage::StorageAssignment [
                /// The locations for articles that make the orders' tours shortest in total.
                StorageAssignment = "storage-assignment",
            ] [
                /// The solution of storage assignment.
                Storage(StoragePlan),
            ]
            packing::BinPacking [
                /// The fewest bins that hold all items. With copies of items, this is cutting stock.
                BinPacking = "bin-packing",
                /// The fewest bins when some items must not share one.
                ConflictPacking = "conflict-packing",
                /// The cheapest bins when a bin's cost is concave in the number of its items.
                ConcavePacking = "concave-packing",
                /// The cheapest bins when each class in a bin takes room and has a cost.
                SetupPacking = "setup-packing",
                /// The sequence of bins with the least weighted sum of their number and the lateness.
                LatenessPacking = "lateness-packing",
            ] [
                /// The solution of bin packing, also with conflicts, concave costs or setups.
                Bins(Vec<Bin>) as PackingSolution::Bins,
                /// The solution of bin packing with due dates.
                Sequence(BinSequence) as PackingSolution::Sequence,
            ]
        }
    };
}

/// Calls a macro with each format: its name, its reader, and the options that name its other files.
///
/// The reader is a module with `PROBLEMS`, `evidence` and `read`. Formats have a list of their own,
/// since some hold several families.
macro_rules! formats {
    ($callback:ident) => {
        $callback! {
            /// The text format of the Mainz benchmark sets, by Heßler and Irnich.
            Mainz = "mainz" in read::mainz,
            /// The OR-Library format for capacitated facility location, by Beasley.
            OrLibrary = "or-library" in problems::facility::or_library,
            /// Plain numbers for fixed-charge network flow.
            Fcnf = "fcnf" in problems::network::fcnf,
            /// The storage assignment files of Silva et al.: one block.
            Silva = "silva" in problems::storage::formats::silva,
            /// The storage assignment files of Guo et al.: two blocks, and articles that are fixed.
            Guo = "guo" in problems::storage::formats::guo,
            /// The Foodmart order files of Valle et al., with a warehouse file and a products file.
            Foodmart = "foodmart" in problems::batching::formats::foodmart + Layout + Products,
            /// The graph files of Briant et al., for order batching with or without deadlines.
            Briant = "briant" in problems::batching::formats::briant,
            /// The order files of Henn and Wäscher, with a settings file.
            Henn = "henn" in problems::batching::formats::henn + Layout,
            /// The bin packing files of BPPLIB, by Delorme, Iori and Martello: a weight for each item.
            Bpplib = "bpplib" in problems::packing::formats::bpplib,
            /// The cutting stock files of BPPLIB: a weight and a demand for each item.
            CuttingStock = "cutting-stock" in problems::packing::formats::cutting_stock,
            /// The files of Muritiba et al. for bin packing with conflicts.
            Conflicts = "conflicts" in problems::packing::formats::conflicts,
            /// The files of Baldacci et al. for bin packing with setups.
            Setups = "setups" in problems::packing::formats::setups,
            /// The native format of pickproof.
            Json = "json" in read::native,
            /// A table from a spreadsheet: order lines, a pick list, or items to pack.
            Csv = "csv" in read::csv + Layout + Products,
        }
    };
}
pub(crate) use {families, formats};
