//! Submitted placements: the location of each article.

use pickproof_instances::StorageAssignment;
use pickproof_instances::solution::{Solution, StoragePlan};

use crate::grade::{Entry, Gradable, Graded, Names, ViolationList};

impl Gradable for StorageAssignment {
    fn entries(&self, plan: &StoragePlan) -> Vec<Entry> {
        plan.placements.iter().map(|own| Entry::of([&own.article, &own.location])).collect()
    }

    fn grade(&self, entries: &[Entry], violations: &mut ViolationList) -> Graded {
        let articles = Names::new("article", self.articles().iter().map(|own| &own.id));
        let locations = Names::new("location", self.locations().iter().map(|own| &own.id));
        let mut placements = Vec::new();
        for entry in entries {
            let [article, location] = entry.fields(["article", "location"])?;
            let article = violations.find(&articles, entry, article)?;
            if let Some(placement) = article.zip(violations.find(&locations, entry, location)?) {
                violations.next_part(entry);
                placements.push(placement);
            }
        }
        let (cost, (located, _)) = violations.evaluate(self, &placements)?;
        Ok((cost, Some(Solution::Storage(super::storage_plan(self, &located)))))
    }
}
