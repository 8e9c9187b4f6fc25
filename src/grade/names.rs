//! From the words of a solution to the things of an instance.

use pickproof_instances::Id;
use rustc_hash::FxHashMap;

/// The positions of an instance's things of one sort, by the text of their identifiers.
pub struct Names {
    pub sort: &'static str,
    positions: FxHashMap<String, Vec<usize>>,
}

impl Names {
    pub fn new<'a>(sort: &'static str, ids: impl Iterator<Item = &'a Id>) -> Self {
        let mut positions = FxHashMap::<String, Vec<usize>>::default();
        ids.enumerate()
            .for_each(|(position, id)| positions.entry(id.to_string()).or_default().push(position));
        Self { sort, positions }
    }

    /// Those that have the word as their identifier, or else its [`plain`] form.
    pub fn all(&self, word: &str) -> &[usize] {
        let found = self.positions.get(word).or_else(|| self.positions.get(plain(word)));
        found.map_or(&[], |positions| positions)
    }
}

/// A word without spaces around it, and `7` for `7.0` or `7,0`.
pub fn plain(word: &str) -> &str {
    let word = word.trim();
    let is_whole = |&(whole, fraction): &(&str, &str)| {
        // Three zeros may be those of a thousand.
        whole.parse::<u64>().is_ok()
            && !matches!(fraction.len(), 0 | 3)
            && fraction.bytes().all(|digit| digit == b'0')
    };
    word.split_once(['.', ',']).filter(is_whole).map_or(word, |(whole, _)| whole)
}

#[test]
fn an_exact_identifier_wins_over_a_plain_one() {
    let ids = [Id::Number(7), Id::from("7.0"), Id::from(" a"), Id::from("a")];
    let names = Names::new("item", ids.iter());
    let found = ["7", "7.0", "7,00", " 7", " a", "a ", "7.5", "7.000"]
        .map(|word| names.all(word).first().copied());
    assert_eq!(found, [Some(0), Some(1), Some(0), Some(0), Some(2), Some(3), None, None]);
}
