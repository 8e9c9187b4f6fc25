//! Solutions in JSON: a result, its `solution` alone, or a list of lists.

use pickproof_instances::csv::LineFault;
use pickproof_instances::{Id, solution::Solution};
use serde::Deserialize;

use super::entry::Entry;

/// `None` for a result without a solution.
pub fn solution(text: &str) -> Result<Option<Solution>, LineFault> {
    #[derive(Deserialize)]
    struct Report {
        #[serde(deserialize_with = "Option::deserialize")]
        solution: Option<Solution>,
    }
    let text = without_zero_fractions(text);
    let as_report = match serde_json::from_str::<Report>(&text) {
        Ok(report) => return Ok(report.solution),
        Err(error) => error,
    };
    serde_json::from_str(&text)
        .map_err(|alone| fault(if text.contains("\"solution\"") { as_report } else { alone }))
}

pub fn lists(text: &str) -> Result<Vec<Entry>, LineFault> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected an identifier: a string, or a whole number from 0")]
    enum Word {
        Id(Id),
    }
    let lists: Vec<Vec<Word>> =
        serde_json::from_str(&without_zero_fractions(text)).map_err(fault)?;
    Ok(lists.iter().map(|list| Entry::of(list.iter().map(|Word::Id(id)| id))).collect())
}

fn fault(error: serde_json::Error) -> LineFault {
    LineFault { line: error.line(), cause: error.to_string() }
}

/// Writes `1.0` as `1`, which the parser needs for a whole number.
fn without_zero_fractions(json: &str) -> String {
    let (mut plain, mut letters, mut in_string) = (String::new(), json.chars(), false);
    while let Some(letter) = letters.next() {
        if letter == '.' && !in_string && letters.as_str().starts_with('0') {
            let after = letters.as_str().trim_start_matches('0');
            if !after.starts_with(|next: char| next.is_ascii_digit()) {
                letters = after.chars();
                continue;
            }
        }
        plain.push(letter);
        match letter {
            '"' => in_string = !in_string,
            '\\' => plain.extend(letters.next()),
            _ => {}
        }
    }
    plain
}

#[test]
fn only_numbers_lose_their_zero_fractions() {
    let plain = without_zero_fractions(r#"[1.0, 2.00e1, 3.05, 4.50, "5.0", "\"6.0", 7.0]"#);
    assert_eq!(plain, r#"[1, 2e1, 3.05, 4.50, "5.0", "\"6.0", 7]"#);
}
