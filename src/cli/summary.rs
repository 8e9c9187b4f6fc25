//! A result as text.

use super::progress::{bound_text, gap_text};
use crate::{
    Batch, Bin, Facility, Flow, Id, Instance, OrderTour, Report, Route, Sequence, Solution, Take,
};

/// The problem, the status and the bounds, on one line.
pub fn outline(report: &Report) -> String {
    let [lower, upper] = [report.lower_bound, report.upper_bound].map(bound_text);
    format!("{}, {}, cost {upper}, lower bound {lower}", report.problem, report.status)
}

fn bin_lines(bins: &[Bin]) -> Vec<(String, String)> {
    let item = |(id, copies): (&Id, i64)| {
        if copies == 1 { format!(" {id}") } else { format!(" {id}*{copies}") }
    };
    let lines = bins.iter().scan(0, |last, bin| {
        let first = *last + 1;
        *last += bin.count;
        let name =
            if bin.count == 1 { format!("bin {first}") } else { format!("bins {first}-{last}") };
        Some((
            name,
            format!("load {}, items{}", bin.load, bin.contents().map(item).collect::<String>()),
        ))
    });
    lines.collect()
}

fn solution_lines(instance: &Instance, solution: &Solution) -> Vec<(String, String)> {
    fn joined<T>(items: &[T], text: impl Fn(&T) -> String) -> String {
        items.iter().map(text).collect::<Vec<_>>().join(" ")
    }
    let line = |name: &str, text| (name.to_owned(), text);
    let walk = |route: &Route| line("walk", joined(&route.walk, |[x, y]| format!("({x}, {y})")));
    let batch = |(Batch { orders, weight, route, .. }, number): (&Batch, usize)| {
        let orders = joined(orders, Id::to_string);
        (
            format!("batch {number}"),
            format!("length {}, weight {weight}, orders {orders}", route.length),
        )
    };
    let take = |Take { article, aisle, cell, quantity, .. }: &Take| {
        let aisle = instance
            .data
            .warehouse()
            .map_or(Id::Number(*aisle as u64), |own| own.aisle_name(*aisle));
        line("take", format!("{quantity} of article {article} in aisle {aisle}, cell {cell}"))
    };
    let facility = |Facility { site, shipments, .. }: &Facility| {
        let shipments = joined(shipments, |(customer, quantity)| format!("{customer}:{quantity}"));
        (format!("site {site}"), format!("customer:quantity {shipments}"))
    };
    let flow = |Flow { arc, tail, head, flow, .. }: &Flow| {
        (format!("arc {arc}"), format!("{flow} from {tail} to {head}"))
    };
    match solution {
        Solution::Route(route) => {
            vec![line("picks", joined(&route.picks, Id::to_string)), walk(route)]
        }
        Solution::Batches(batches) => batches.iter().zip(1..).map(batch).collect(),
        Solution::Timetables(timetables) => {
            let jobs = timetables.iter().zip(1..).flat_map(|(timetable, picker)| {
                timetable.jobs.iter().map(move |job| (picker, job))
            });
            jobs.map(|(picker, job)| {
                (
                    format!("picker {picker}"),
                    format!("from {} to {}, {}", job.start, job.end, batch((&job.batch, 0)).1),
                )
            })
            .collect()
        }
        Solution::Picking(picking) => {
            picking.takes.iter().map(take).chain([walk(&picking.route)]).collect()
        }
        Solution::Storage(plan) => {
            let placements = plan.placements.iter().map(|placement| {
                (format!("article {}", placement.article), format!("at {}", placement.location))
            });
            let tour = |OrderTour { order, route, .. }: &OrderTour| {
                (
                    format!("order {order}"),
                    format!(
                        "length {}, picks {}",
                        route.length,
                        joined(&route.picks, Id::to_string)
                    ),
                )
            };
            placements.chain(plan.tours.iter().map(tour)).collect()
        }
        Solution::Facilities(facilities) => facilities.iter().map(facility).collect(),
        Solution::Flows(flows) => flows.iter().map(flow).collect(),
        Solution::Bins(bins) => bin_lines(bins),
        Solution::Sequence(Sequence { bins, lateness, trade_off, .. }) => {
            let points = trade_off.iter().flat_map(|curve| {
                let remark = if curve.complete { "" } else { " (not proven)" };
                curve.points.iter().map(move |point| {
                    let count: i64 = point.bins.iter().map(|bin| bin.count).sum();
                    line(
                        "trade-off",
                        format!("{count} bins at lateness {}{remark}", point.lateness),
                    )
                })
            });
            bin_lines(bins)
                .into_iter()
                .chain([line("lateness", lateness.to_string())])
                .chain(points)
                .collect()
        }
        _ => Vec::new(),
    }
}

pub fn summary(instance: &Instance, report: &Report) -> String {
    let mut lines =
        report.solution.as_ref().map(|own| solution_lines(instance, own)).unwrap_or_default();
    let benders_cuts = report.statistics.optimality_cuts + report.statistics.feasibility_cuts;
    let facts = [
        ("problem", Some(report.problem.to_string())),
        ("status", Some(report.status.to_string())),
        ("reason", report.reason.clone()),
        ("stop", Some(report.stop.to_string())),
        ("lower bound", Some(bound_text(report.lower_bound))),
        ("upper bound", Some(bound_text(report.upper_bound))),
        ("gap", Some(gap_text(report.gap))),
        ("nodes", Some(report.statistics.nodes.to_string())),
        ("Benders cuts", (benders_cuts > 0).then(|| benders_cuts.to_string())),
        ("certified", (!report.certified).then(|| "no".to_owned())),
        ("seconds", Some(format!("{:.3}", report.seconds))),
    ];
    lines.extend(facts.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))));
    lines.iter().map(|(name, value)| format!("{name:12} {value}\n")).collect()
}
