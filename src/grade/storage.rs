//! The location of each article.

use pickproof_instances::StorageAssignment;

use super::Assessed;
use super::line::Line;
use super::names::Names;
use super::review::Review;
use crate::Solution;
use crate::problems::storage_plan;

/// Fixed articles may be left out.
pub fn assess(instance: &StorageAssignment, lines: &[Line], review: &mut Review) -> Assessed {
    let (articles, locations) = (instance.articles(), instance.locations());
    let names = [
        Names::new("article", articles.iter().map(|own| &own.id)),
        Names::new("location", locations.iter().map(|own| &own.id)),
    ];
    let mut located = vec![None; articles.len()];
    for line in lines {
        let [name, place] = review.fields(line, ["article", "location"])?;
        let (Some(article), Some(location)) =
            (review.find(&names[0], line, name)?, review.find(&names[1], line, place)?)
        else {
            continue;
        };
        if located[article].replace(location).is_some() {
            review.at(line, format!("article {name} has a location already"));
        }
        if let Some(fixed) = articles[article].fixed_at.filter(|&fixed| fixed != location) {
            review.at(line, format!("article {name} is fixed at location {}", locations[fixed].id));
        }
    }
    let mut held = vec![0; locations.len()];
    for (article, location) in articles.iter().zip(&mut located) {
        *location = location.or(article.fixed_at);
        location.iter().for_each(|&at| held[at] += 1);
        review.count("article", &article.id, (location.is_some().into(), 1));
    }
    for (location, held) in
        locations.iter().zip(held).filter(|(location, held)| *held > location.capacity)
    {
        review.overall(format!(
            "location {} has {held} articles, but holds {}",
            location.id, location.capacity
        ));
    }
    let plan = storage_plan(instance, &located);
    let lengths =
        plan.tours.iter().filter_map(|tour| instance.layout().scale().to_units(tour.route.length));
    Ok((lengths.map(i128::from).sum(), Some(Solution::Storage(plan))))
}
