//! The report as one page, with no script and nothing to fetch.

use super::Document;
use super::table::{Kind, Table};
use crate::output::plot::text::escaped;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>pickproof report</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1f2328; background: #fff; max-width: 1120px; margin: 2em auto; padding: 0 1em }
h2 { font-size: 1.15em; margin: 1.8em 0 .4em; overflow-wrap: anywhere }
p { color: #57606a; margin: .4em 0; max-width: 52em }
svg { max-width: 100%; height: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .25em .7em; text-align: left; vertical-align: top; border-bottom: 1px solid #e1e4e8 }
th { border-bottom-color: #57606a; position: sticky; top: 0; background: #fff }
.number { text-align: right }
.scroll { overflow: auto; max-height: 90vh }
.charts { display: flex; flex-wrap: wrap; gap: 0 2em }
.charts section { flex: 0 1 540px; min-width: 0 }
@media print { .scroll { max-height: none } }
</style>
</head>
<body>
<h1>pickproof report</h1>
"#;

fn paragraph(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("<p>{}</p>\n", escaped(text)) }
}

fn row<'a>(tag: &str, columns: &[(&str, Kind)], cells: impl Iterator<Item = &'a str>) -> String {
    let cells = columns.iter().zip(cells).map(|(&(_, kind), cell)| {
        let class = if kind == Kind::Number { " class=\"number\"" } else { "" };
        format!("<{tag}{class}>{}</{tag}>", escaped(cell))
    });
    format!("<tr>{}</tr>\n", cells.collect::<String>())
}

fn section(Table { title, note, columns, rows }: &Table) -> String {
    let heading = format!("<h2>{}</h2>\n", escaped(title));
    if rows.is_empty() {
        return heading + &paragraph(&format!("None. {note}"));
    }
    let head = row("th", columns, columns.iter().map(|&(name, _)| name));
    let body = rows.iter().map(|cells| row("td", columns, cells.iter().map(String::as_str)));
    format!(
        "{heading}<div class=\"scroll\"><table>\n<thead>{head}</thead>\n<tbody>\n{}</tbody>\n</table></div>\n{}",
        body.collect::<String>(),
        paragraph(note)
    )
}

pub fn page(Document { headline, figures, charts, lists }: &Document) -> String {
    let charts = charts.iter().map(|chart| {
        let (title, note) = (chart.title, paragraph(chart.note));
        format!("<section>\n<h2>{title}</h2>\n{}{note}</section>\n", chart.svg())
    });
    let (overall, by_manifest) = figures.split_at(1);
    format!(
        "{HEAD}{}{}<div class=\"charts\">\n{}</div>\n{}</body>\n</html>\n",
        paragraph(headline),
        overall.iter().map(section).collect::<String>(),
        charts.collect::<String>(),
        by_manifest.iter().chain(lists).map(section).collect::<String>(),
    )
}
