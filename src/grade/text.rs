//! Plain text, as any script can print it.

use super::line::Line;
use crate::spreadsheet::LineFault;

/// Brackets separate too, so that printed lists and tuples are read.
fn separates(letter: char) -> bool {
    letter.is_whitespace() || ",;[]()".contains(letter)
}

/// The lines that say anything.
pub fn lines(text: &str) -> Result<Vec<Line>, LineFault> {
    let numbered = text.lines().zip(1..).map(|(text, number)| {
        line(text, number).map_err(|cause| LineFault { line: number, cause })
    });
    numbered.filter(|line| !line.as_ref().is_ok_and(|line| line.words.is_empty())).collect()
}

fn line(mut rest: &str, number: usize) -> Result<Line, String> {
    let mut line = Line { number: Some(number), ..Line::default() };
    loop {
        rest = rest.trim_start_matches(separates);
        let mut word = match rest.chars().next() {
            None | Some('#') => return Ok(line),
            Some(quote @ ('"' | '\'')) => {
                let (inside, after) = rest[1..].split_once(quote).ok_or("a quote is not closed")?;
                rest = after;
                inside.to_owned()
            }
            Some(_) => String::new(),
        };
        let bare;
        (bare, rest) = rest.split_at(rest.find(separates).unwrap_or(rest.len()));
        let name = bare.strip_suffix(':').filter(|_| line.label.is_none());
        word += name.unwrap_or(bare);
        line.words.push(word);
        if name.is_some() {
            line.label = Some(std::mem::take(&mut line.words).join(" ").trim().to_owned());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_quotes_lists_and_comments_are_read() {
        let read =
            lines("# two batches\n\npicker 1: ['a b', 7]  # first\n3:tea;\"#2\"*4\n").unwrap();
        let words = |words: [&str; 2]| words.map(String::from).to_vec();
        assert_eq!(
            read,
            [
                Line {
                    number: Some(3),
                    label: Some("picker 1".into()),
                    words: words(["a b", "7"])
                },
                Line { number: Some(4), label: None, words: words(["3:tea", "#2*4"]) },
            ]
        );
        assert_eq!(
            lines("1\n'2"),
            Err(LineFault { line: 2, cause: "a quote is not closed".to_owned() })
        );
    }
}
