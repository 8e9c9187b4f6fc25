//! Our own results, as JSON or as a plan in CSV, reduced to the decisions in them.

use std::fmt::Display;

use pickproof_instances::Instance;

use super::candidate::Line;
use crate::spreadsheet::unguarded;
use crate::{Batch, Bin, Problem, Solution};

pub fn line<T: Display>(label: Option<String>, words: impl IntoIterator<Item = T>) -> Line {
    Line { number: None, label, words: words.into_iter().map(|word| word.to_string()).collect() }
}

fn fields(words: &[&dyn Display]) -> Line {
    line(None, words)
}

/// `None` for the solution of another problem.
pub fn solution_lines(solution: &Solution, instance: &Instance) -> Option<Vec<Line>> {
    let aisle =
        |aisle| instance.warehouse().map_or(String::new(), |own| own.aisle_name(aisle).to_string());
    let batch = |label, batch: &Batch| line(label, &batch.orders);
    let bin = |bin: &Bin| {
        line(
            Some(format!("{}x", bin.count)),
            bin.contents().map(|(id, copies)| format!("{id}*{copies}")),
        )
    };
    let lines = match solution {
        Solution::Route(route) => vec![line(None, &route.picks)],
        Solution::Batches(batches) => batches.iter().map(|own| batch(None, own)).collect(),
        Solution::Timetables(timetables) => {
            let jobs = timetables
                .iter()
                .zip(1..)
                .flat_map(|(own, picker)| own.jobs.iter().map(move |job| (picker, job)));
            jobs.map(|(picker, job)| batch(Some(format!("picker {picker}")), &job.batch)).collect()
        }
        Solution::Picking(picking) => picking
            .takes
            .iter()
            .map(|take| fields(&[&take.article, &aisle(take.aisle), &take.cell, &take.quantity]))
            .collect(),
        Solution::Storage(plan) => {
            plan.placements.iter().map(|own| fields(&[&own.article, &own.location])).collect()
        }
        Solution::Bins(bins) => bins.iter().map(bin).collect(),
        Solution::Sequence(sequence) => sequence.bins.iter().map(bin).collect(),
        Solution::Facilities(facilities) => {
            let lines = facilities.iter().flat_map(|own| {
                let shipments = own
                    .shipments
                    .iter()
                    .map(|(customer, quantity)| fields(&[&own.site, customer, quantity]));
                shipments.chain([fields(&[&own.site])])
            });
            lines.collect()
        }
        Solution::Flows(flows) => {
            flows.iter().map(|flow| fields(&[&flow.arc, &flow.flow])).collect()
        }
        _ => return None,
    };
    let kind = match solution {
        Solution::Route(_) => Problem::PickerRouting,
        Solution::Batches(_) | Solution::Timetables(_) => Problem::OrderBatching,
        Solution::Picking(_) => Problem::ScatteredRouting,
        Solution::Storage(_) => Problem::StorageAssignment,
        Solution::Facilities(_) => Problem::FacilityLocation,
        Solution::Flows(_) => Problem::NetworkFlow,
        _ => Problem::BinPacking,
    };
    (columns(kind) == columns(instance.problem())).then_some(lines)
}

/// The columns of a plan that hold its decisions.
fn columns(problem: Problem) -> &'static [&'static str] {
    match problem {
        Problem::PickerRouting => &["stop", "sku"],
        Problem::OrderBatching | Problem::DeadlineBatching | Problem::MinMaxBatching => {
            &["batch", "order"]
        }
        Problem::ScatteredRouting => &["sku", "aisle", "cell", "quantity"],
        Problem::StorageAssignment => &["sku", "location"],
        Problem::FacilityLocation => &["site", "customer", "quantity"],
        Problem::NetworkFlow => &["arc", "flow"],
        _ => &["bin", "item"],
    }
}

fn reader(text: &str) -> csv::Reader<&[u8]> {
    let header = text.lines().next().unwrap_or("");
    let delimiter =
        [b';', b'\t'].into_iter().find(|&own| header.as_bytes().contains(&own)).unwrap_or(b',');
    csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .trim(csv::Trim::Headers)
        .from_reader(text.as_bytes())
}

fn position(header: &csv::StringRecord, name: &str) -> Option<usize> {
    header.iter().position(|own| own.eq_ignore_ascii_case(name))
}

/// Whether the first line names the columns of some plan.
pub fn is_table(text: &str) -> bool {
    reader(text).headers().is_ok_and(|header| {
        Problem::ALL
            .iter()
            .any(|&problem| columns(problem).iter().all(|name| position(header, name).is_some()))
    })
}

/// The lines of a plan, or the place of a fault and its cause.
pub fn table_lines(text: &str, problem: Problem) -> Result<Vec<Line>, (Option<usize>, String)> {
    let number = |at: Option<&csv::Position>| at.map(|at| at.line() as usize);
    let fault = |error: csv::Error| (number(error.position()), error.to_string());
    let (mut reader, names) = (reader(text), columns(problem));
    let header = reader.headers().map_err(fault)?.clone();
    if let Some(name) = names.iter().find(|name| position(&header, name).is_none()) {
        return Err((Some(1), format!("a plan for {problem} needs the column {name}")));
    }
    let (mut lines, mut groups) = (Vec::<Line>::new(), rustc_hash::FxHashMap::default());
    for row in reader.records() {
        let row = row.map_err(fault)?;
        let cell = |name: &str| {
            Some(unguarded(row.get(position(&header, name)?)?)).filter(|cell| !cell.is_empty())
        };
        let mut own = Line {
            number: number(row.position()),
            ..line(None, names.iter().filter_map(|name| cell(name)))
        };
        match (names[0], &own.words[..]) {
            (_, []) => {}
            ("batch" | "bin", [group, member]) => {
                let label = cell("count")
                    .map(|count| format!("{count}x"))
                    .or(cell("picker").map(|name| format!("picker {name}")));
                let at = *groups
                    .entry((cell("picker").map(String::from), group.clone()))
                    .or_insert(lines.len());
                lines.resize_with(lines.len().max(at + 1), || Line {
                    number: own.number,
                    label: label.clone(),
                    words: Vec::new(),
                });
                // An order has a row for each of its picks.
                if names[0] == "bin" {
                    lines[at].words.push(format!("{member}*{}", cell("copies").unwrap_or("1")));
                } else if !lines[at].words.contains(member) {
                    lines[at].words.push(member.clone());
                }
            }
            ("batch" | "bin" | "stop", [_]) => {
                return Err((own.number, format!("{} or {} is empty", names[0], names[1])));
            }
            (first, _) => {
                own.words.drain(..usize::from(first == "stop"));
                lines.push(own);
            }
        }
    }
    Ok(lines)
}
