//! Plain text, as any script can print it.

use pickproof_instances::csv::LineFault;

use super::entry::Entry;

/// Brackets separate too, so that printed lists and tuples are read.
fn separates(letter: char) -> bool {
    letter.is_whitespace() || ",;[]()".contains(letter)
}

/// An entry for each line that says anything.
pub fn entries(text: &str) -> Result<Vec<Entry>, LineFault> {
    let numbered = text.lines().zip(1..).map(|(text, number)| {
        entry(text, number).map_err(|cause| LineFault { line: number, cause })
    });
    numbered.filter(|entry| !entry.as_ref().is_ok_and(|entry| entry.words.is_empty())).collect()
}

fn entry(mut rest: &str, number: usize) -> Result<Entry, String> {
    let mut entry = Entry { line: Some(number), ..Entry::default() };
    loop {
        rest = rest.trim_start_matches(separates);
        let mut word = match rest.chars().next() {
            None | Some('#') => return Ok(entry),
            Some(quote @ ('"' | '\'')) => {
                let (inside, after) = rest[1..].split_once(quote).ok_or("a quote is not closed")?;
                rest = after;
                inside.to_owned()
            }
            Some(_) => String::new(),
        };
        let bare;
        (bare, rest) = rest.split_at(rest.find(separates).unwrap_or(rest.len()));
        let name = bare.strip_suffix(':').filter(|_| entry.label.is_none());
        word += name.unwrap_or(bare);
        entry.words.push(word);
        if name.is_some() {
            entry.label = Some(std::mem::take(&mut entry.words).join(" ").trim().to_owned());
        }
    }
}

#[test]
fn labels_quotes_lists_and_comments_are_read() {
    let read = entries("# two batches\n\npicker 1: ['a b', 7]  # first\n3:tea;\"#2\"*4\n").unwrap();
    let words = |words: [&str; 2]| words.map(String::from).to_vec();
    let first = Entry { line: Some(3), label: Some("picker 1".into()), words: words(["a b", "7"]) };
    let second = Entry { line: Some(4), label: None, words: words(["3:tea", "#2*4"]) };
    assert_eq!(read, [first, second]);
    let unclosed = LineFault { line: 2, cause: "a quote is not closed".to_owned() };
    assert_eq!(entries("1\n'2"), Err(unclosed));
}
