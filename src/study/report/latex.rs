//! The report's tables in LaTeX, to be included in a paper.

use super::Document;
use super::table::{Kind, Table, escape};

const HEAD: &str = "% Tables from pickproof report. They need \\usepackage{booktabs,longtable}.\n";
/// A table with more columns than this is set smaller, to fit the page.
const MANY_COLUMNS: usize = 9;

fn escaped(text: &str) -> String {
    let text = escape(text, |letter| {
        let command = match letter {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => return Some(format!("\\{letter}")),
            // After the end of a row, these would be read as its arguments.
            '[' | ']' | '*' => return Some(format!("{{{letter}}}")),
            '/' => return Some("/\\allowbreak{}".to_owned()),
            '"' => return Some("\\texttt{\\char34}".to_owned()),
            '\\' => "textbackslash",
            '^' => "textasciicircum",
            '~' => "textasciitilde",
            '<' => "textless",
            '>' => "textgreater",
            '|' => "textbar",
            '`' => "textasciigrave",
            '\'' => "textquotesingle",
            _ => return None,
        };
        Some(format!("\\{command}{{}}"))
    });
    // Twice, since the pairs in a run of hyphens overlap.
    text.replace("--", "-{}-").replace("--", "-{}-")
}

fn row<'a>(cells: impl Iterator<Item = &'a str>) -> String {
    format!("{} \\\\\n", cells.map(escaped).collect::<Vec<_>>().join(" & "))
}

fn table(Table { title, note, columns, rows }: &Table) -> String {
    let (size, prose) = if columns.len() > MANY_COLUMNS {
        ("scriptsize", "p{0.10\\linewidth}")
    } else {
        ("small", "p{0.28\\linewidth}")
    };
    let layout = columns.iter().map(|(_, kind)| match kind {
        Kind::Name => "l",
        Kind::Number => "r",
        Kind::Prose => prose,
    });
    let head = format!("\\toprule\n{}\\midrule\n", row(columns.iter().map(|&(name, _)| name)));
    let body = rows.iter().map(|cells| row(cells.iter().map(String::as_str)));
    format!(
        "\n\\begingroup\\{size}\\setlength{{\\tabcolsep}}{{3pt}}\n\\begin{{longtable}}{{{}}}\n\
         \\caption{{{}}} \\\\\n{head}\\endfirsthead\n{head}\\endhead\n{}\\bottomrule\n\
         \\end{{longtable}}\n\\endgroup\n",
        layout.collect::<String>(),
        escaped(format!("{title}. {note}").trim_end()),
        body.collect::<String>(),
    )
}

pub fn tables(document: &Document) -> String {
    let filled =
        document.figures.iter().chain(&document.lists).filter(|each| !each.rows.is_empty());
    HEAD.to_owned() + &filled.map(table).collect::<String>()
}
