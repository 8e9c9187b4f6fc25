//! What a study changes about the bounds that its manifests know.

use super::results::Results;
use super::table::Kind::{Name, Number, Prose};
use super::table::Table;
use crate::spreadsheet::cell;
use crate::study::Record;

const NOTE: &str = "Closed and improved need an accepted certificate, and a bound in the manifest to \
    compare with.";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Finding {
    Contradicted,
    Closed,
    Improved,
}

impl Finding {
    fn of(record: &Record) -> Option<Self> {
        let (result, known) = (record.result.as_ref()?, &record.entry);
        if record.contradiction().is_some() {
            Some(Self::Contradicted)
        } else if !record.is_accepted() || known.lower == known.upper {
            None
        } else if record.solved().is_some() {
            Some(Self::Closed)
        } else {
            known
                .is_improved_by(result.lower_bound, result.upper_bound)
                .contains(&true)
                .then_some(Self::Improved)
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Contradicted => "contradicted",
            Self::Closed => "closed",
            Self::Improved => "improved",
        }
    }
}

pub fn table(results: &Results) -> Table {
    let columns = [
        ("finding", Name),
        ("manifest", Prose),
        ("instance", Prose),
        ("configuration", Name),
        ("known lower", Number),
        ("known upper", Number),
        ("lower", Number),
        ("upper", Number),
        ("certified", Name),
        ("source", Prose),
    ];
    let rows = results.records().filter_map(|(instance, configuration, record)| {
        let (finding, result, known) =
            (Finding::of(record)?, record.result.as_ref()?, &record.entry);
        let row = vec![
            finding.name().to_owned(),
            instance.manifest.clone(),
            known.label(),
            configuration.to_owned(),
            cell(known.lower),
            cell(known.upper),
            result.lower_bound.map_or("infeasible".to_owned(), |bound| bound.to_string()),
            cell(result.upper_bound),
            if record.is_accepted() { "yes" } else { "no" }.to_owned(),
            known.source.clone(),
        ];
        Some((finding, row))
    });
    let mut rows: Vec<_> = rows.collect();
    rows.sort_by_key(|&(finding, _)| finding);
    let rows = rows.into_iter().map(|(_, row)| row).collect();
    Table { rows, ..Table::new("Newly closed, improved or contradicted", NOTE, &columns) }
}
