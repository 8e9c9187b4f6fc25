//! The report in GitHub's Markdown.

use super::Document;
use super::table::{Kind, Table, escape};

fn escaped(text: &str) -> String {
    let text =
        escape(text, |letter| "\\`*_[]<>#|~&$!:@".contains(letter).then(|| format!("\\{letter}")));
    // This too would start a link.
    text.replace("www.", "www\\.")
}

fn row(cells: impl Iterator<Item = String>) -> String {
    format!("| {} |\n", cells.collect::<Vec<_>>().join(" | "))
}

fn section(Table { title, note, columns, rows }: &Table) -> String {
    let mut text = format!("\n## {}\n\n", escaped(title));
    if rows.is_empty() {
        return text + "None.\n";
    }
    let rule = |kind| if kind == Kind::Number { "--:" } else { "---" }.to_owned();
    text += &row(columns.iter().map(|(name, _)| escaped(name)));
    text += &row(columns.iter().map(|&(_, kind)| rule(kind)));
    text.extend(rows.iter().map(|cells| row(cells.iter().map(|cell| escaped(cell)))));
    if note.is_empty() { text } else { format!("{text}\n{note}\n") }
}

pub fn page(Document { headline, figures, charts, lists }: &Document) -> String {
    let mut text = format!("# pickproof report\n\n{headline}\n");
    text.extend(figures.iter().map(section));
    for chart in charts {
        text += &format!("\n## {0}\n\n![{0}]({1})\n\n{2}\n", chart.title, chart.file, chart.note);
    }
    text.extend(lists.iter().map(section));
    text
}
