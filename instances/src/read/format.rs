//! The formats, and the reader of each.

use std::path::Path;

use super::fault::Fault;
use super::packing::{bpplib, conflicts, cutting_stock, setups};
use super::{
    ReadOptions, briant, csv, fcnf, foodmart, guo, henn, mainz, native, or_library, silva,
};
use crate::{Instance, Problem, named_choices};

named_choices! {
    /// The file formats.
    Format {
        /// The text format of the Mainz benchmark sets, by Heßler and Irnich.
        Mainz = "mainz",
        /// The OR-Library format for capacitated facility location, by Beasley.
        OrLibrary = "or-library",
        /// Plain numbers for fixed-charge network flow.
        Fcnf = "fcnf",
        /// The storage assignment files of Silva et al.: one block.
        Silva = "silva",
        /// The storage assignment files of Guo et al.: two blocks, and articles that are fixed.
        Guo = "guo",
        /// The Foodmart order files of Valle et al., with a warehouse file and a products file.
        Foodmart = "foodmart",
        /// The graph files of Briant et al., for order batching with or without deadlines.
        Briant = "briant",
        /// The order files of Henn and Wäscher, with a settings file.
        Henn = "henn",
        /// The bin packing files of BPPLIB, by Delorme, Iori and Martello: a weight for each item.
        Bpplib = "bpplib",
        /// The cutting stock files of BPPLIB: a weight and a demand for each item.
        CuttingStock = "cutting-stock",
        /// The files of Muritiba et al. for bin packing with conflicts.
        Conflicts = "conflicts",
        /// The files of Baldacci et al. for bin packing with setups.
        Setups = "setups",
        /// The native format of pickproof.
        Json = "json",
        /// A table from a spreadsheet: order lines, a pick list, or items to pack.
        Csv = "csv",
    }
}

impl Format {
    pub(super) fn holds(self, problem: Problem) -> bool {
        use Problem::*;
        match self {
            Self::Mainz => {
                matches!(problem, OrderBatching | MinMaxBatching | PickerRouting | ScatteredRouting)
            }
            Self::Foodmart | Self::Henn => matches!(problem, OrderBatching | MinMaxBatching),
            Self::Briant => matches!(problem, OrderBatching | MinMaxBatching | DeadlineBatching),
            Self::OrLibrary => problem == FacilityLocation,
            Self::Fcnf => problem == NetworkFlow,
            Self::Silva | Self::Guo => problem == StorageAssignment,
            Self::Bpplib | Self::CuttingStock => problem == BinPacking,
            Self::Conflicts => problem == ConflictPacking,
            Self::Setups => problem == SetupPacking,
            Self::Json => true,
            Self::Csv => !matches!(problem, FacilityLocation | NetworkFlow | ConcavePacking),
        }
    }

    pub(super) fn read(
        self,
        name: &Path,
        text: &str,
        options: &ReadOptions,
    ) -> Result<Instance, Fault> {
        let takes_products = matches!(self, Self::Foodmart | Self::Csv);
        let companions = [
            ("--layout", options.layout.is_some() && !takes_products && self != Self::Henn),
            ("--products", options.products.is_some() && !takes_products),
        ];
        if let Some((flag, _)) = companions.into_iter().find(|(_, stray)| *stray) {
            return Err(Fault::in_file(format!("{flag} does not apply to the {self} format")));
        }
        let instance = match self {
            Self::Mainz => mainz::read(text, options),
            Self::OrLibrary => or_library::read(text, options),
            Self::Fcnf => fcnf::read(text),
            Self::Silva => silva::read(text, options),
            Self::Guo => guo::read(text, options),
            Self::Foodmart => foodmart::read(text, options),
            Self::Briant => briant::read(text, options),
            Self::Henn => henn::read(name, text, options),
            Self::Bpplib => bpplib::read(text, options),
            Self::CuttingStock => cutting_stock::read(text, options),
            Self::Conflicts => conflicts::read(text, options),
            Self::Setups => setups::read(text, options),
            Self::Json => native::read(text, options),
            Self::Csv => csv::read(text, options),
        }?;
        options.check_against(&instance)?;
        Ok(instance)
    }
}
