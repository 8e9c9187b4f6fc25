//! Submitted bins. `item*3` stands for three copies, and the label `5x:` for five such bins.

use std::collections::BTreeMap;

use pickproof_instances::solution::{Bin, BinSequence, PackingSolution, Solution};
use pickproof_instances::{BinPacking, Decimal, Scale};

use crate::grade::{AMOUNT_LIMIT, Entry, Gradable, Graded, Names, ViolationList};

impl Gradable for BinPacking {
    fn entries(&self, solution: PackingSolution) -> Vec<Entry> {
        let entries = super::table::bins(solution).iter().map(|bin| Entry {
            label: Some(format!("{}x", bin.count)),
            ..Entry::of(bin.contents().map(|(id, copies)| format!("{id}*{copies}")))
        });
        entries.collect()
    }

    fn grade(&self, entries: &[Entry], violations: &mut ViolationList) -> Graded {
        let (items, mut bins) = (self.items(), Vec::new());
        let names = Names::new("item", items.iter().map(|item| &item.id));
        for entry in entries {
            let count = entry.label.as_ref().and_then(|label| label.strip_suffix('x'));
            let count = count.filter(|count| count.parse::<Decimal>().is_ok()).unwrap_or("1");
            let (count, mut contents) = (entry.amount(count, Scale::default())?, BTreeMap::new());
            for word in &entry.words {
                let split = word.rsplit_once('*').filter(|_| names.all(word).is_empty());
                let (name, copies) = split.unwrap_or((word, "1"));
                let copies = entry.amount(copies, Scale::default())?;
                if let Some(item) = violations.find(&names, entry, name)?.filter(|_| copies > 0) {
                    let total = contents.entry(item).or_insert(0);
                    *total = AMOUNT_LIMIT.min(*total + copies);
                }
            }
            if !contents.is_empty() && count > 0 {
                violations.next_part(entry);
                bins.push((contents, count));
            }
        }
        let (cost, (loads, lateness)) = violations.evaluate(self, &bins)?;
        let bins = bins.into_iter().zip(loads).map(|((contents, count), load)| {
            let contents = contents.into_iter().map(|(at, copies)| (items[at].id.clone(), copies));
            Bin::new(contents, load, count)
        });
        let solution = match lateness {
            Some(lateness) => Solution::Sequence(BinSequence::new(bins.collect(), lateness)),
            None => Solution::Bins(bins.collect()),
        };
        Ok((cost, Some(solution)))
    }
}
