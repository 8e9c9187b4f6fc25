//! A plan in CSV, reduced to the decisions in it by the roles of its columns.

use pickproof_instances::csv::{Column, LineFault, Row, Sheet, unguarded};
use pickproof_instances::{Problem, families};
use rustc_hash::{FxHashMap, FxHashSet};

use super::entry::Entry;
use super::names::plain;
use crate::output::table::{self, Role, Tabulate};

fn is_required((_, role): &&table::Column) -> bool {
    !matches!(role, Role::Owner | Role::Count | Role::Copies | Role::Derived)
}

/// The table of a text in which some row names two required columns of any problem, or more.
pub fn find(text: &str) -> Result<Option<Sheet>, LineFault> {
    macro_rules! all_columns {
        ($($folder:ident::$family:ident $problems:tt $solutions:tt)+) => {
            [$(pickproof_instances::$family::COLUMNS),+].concat()
        };
    }
    let columns = families!(all_columns);
    let names = FxHashSet::from_iter(columns.iter().filter(is_required).map(|&(name, _)| name));
    Sheet::find(text, |row| {
        // Plain text may name its values in a comment. A lone `#` heads the numbers of rows.
        let first = row.cells().next().unwrap_or_default();
        let is_comment = first.starts_with('#') && first != "#";
        let named = names.iter().filter(|name| row.names(name)).count();
        (named >= 2 && !is_comment).then_some(named)
    })
}

/// An entry for each row, or for each group in the order of their first rows.
pub fn entries<P: Tabulate>(sheet: &Sheet, problem: Problem) -> Result<Vec<Entry>, LineFault> {
    let required = P::COLUMNS.iter().filter(is_required).map(|&(name, role)| {
        let cause = || sheet.header.fault(format!("a plan for {problem} needs the column {name}"));
        Ok((sheet.column(name)?.ok_or_else(cause)?, role))
    });
    let required = required.collect::<Result<Vec<_>, _>>()?;
    let rows = sheet.rows.iter().map(|row| Ok((row, values(row, &required)?)));
    let rows = rows.collect::<Result<Vec<_>, _>>()?;

    let declared = |role| P::COLUMNS.iter().find(|column| column.1 == role).map(|column| column.0);
    let optional = |role| declared(role).map_or(Ok(None), |name| sheet.column(name));
    let (owners, counts) = (optional(Role::Owner)?, optional(Role::Count)?);
    let copies = optional(Role::Copies)?;
    let (mut entries, mut groups) = (Vec::new(), FxHashMap::default());
    for (row, mut words) in rows.into_iter().filter(|(_, words)| !words.is_empty()) {
        let (line, role) = (Some(row.line), required[0].1);
        let first = matches!(role, Role::Group | Role::Serial).then(|| words.remove(0));
        let Some(group) = first.filter(|_| role == Role::Group) else {
            entries.push(Entry { line, label: None, words });
            continue;
        };
        let owner = declared(Role::Owner).zip(value(row, owners, Role::Owner)?);
        let owner = owner.map(|(sort, owner)| format!("{sort} {}", plain(&owner)));
        let at = *groups.entry((owner.clone(), plain(&group).to_owned())).or_insert(entries.len());
        if at == entries.len() {
            let count = value(row, counts, Role::Count)?.map(|count| format!("{count}x"));
            entries.push(Entry { line, label: owner.or(count), words: Vec::new() });
        }
        let (word, members) = (words.join(" "), &mut entries[at].words);
        if declared(Role::Copies).is_some() {
            let copies = value(row, copies, Role::Copies)?;
            members.push(format!("{word}*{}", copies.as_deref().unwrap_or("1")));
        } else if !members.contains(&word) {
            members.push(word);
        }
    }
    Ok(entries)
}

/// `None` for an empty cell, or without the column.
fn value(row: &Row, column: Option<Column>, role: Role) -> Result<Option<String>, LineFault> {
    let Some(column) = column.filter(|column| !column.text(row).is_empty()) else {
        return Ok(None);
    };
    if matches!(role, Role::Number | Role::Heading | Role::Count | Role::Copies) {
        return Ok(column.number(row)?.map(|number| number.to_string()));
    }
    Ok(Some(unguarded(column.written(row)).to_owned()))
}

/// A row has a value in every required column, in none, or in its heading alone.
fn values(row: &Row, columns: &[(Column, Role)]) -> Result<Vec<String>, LineFault> {
    let (mut values, mut empty) = (Vec::new(), None);
    for (at, &(column, role)) in columns.iter().enumerate() {
        match value(row, Some(column), role)? {
            Some(value) => values.push(value),
            None => empty = empty.or(Some(at)),
        }
    }
    match (empty, values.len(), columns[0].1) {
        (None, ..) | (_, 0, _) | (Some(1), 1, Role::Heading) => Ok(values),
        (Some(at), ..) => Err(row.fault(format!("column {} is empty", columns[at].0.name))),
    }
}
