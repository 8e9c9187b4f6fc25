//! What the problems' tests of pictures share, and the tests of the chart of bounds.

use pickproof_instances::Sense;
use pickproof_instances::read::{ReadOptions, read_bytes};
use serde_json::{Value, json};

use super::{BoundsAt, Canvas, bounds, svg};

pub const HOSTILE: &str = "</text>&\u{0}\u{ffff}\"]]>";

pub fn warehouse() -> Value {
    json!({"aisles": 3, "cells": 4, "aisle_distance": 1, "cell_distance": 1})
}

/// A route to one pick in the first aisle.
pub fn out_and_back() -> Value {
    json!({"length": 4, "picks": [HOSTILE], "walk": [[0, 0], [0, 2], [0, 0]]})
}

/// A picture that has been checked to be well-formed and finite.
pub struct Picture(String);

impl Picture {
    fn new(text: String) -> Self {
        let document = roxmltree::Document::parse(&text).unwrap();
        for attribute in document.descendants().flat_map(|node| node.attributes()) {
            let value = attribute.value();
            assert!(!value.contains("NaN") && !value.contains("inf"), "{attribute:?}");
        }
        assert!(text.len() < 3_000_000);
        Self(text)
    }

    /// The picture of a solution as a result states it, for the keys of a native instance.
    pub fn of(problem: &str, mut data: Value, solution: Value) -> Self {
        (data["format_version"], data["problem"]) = (1.into(), problem.into());
        let (text, options) = (data.to_string(), ReadOptions::default());
        let instance = read_bytes("test".as_ref(), text.as_bytes(), &options).unwrap();
        let solution: Option<_> = serde_json::from_str(&solution.to_string()).unwrap();
        Self::new(svg(&instance, solution.as_ref(), HOSTILE, &[]))
    }

    pub fn count(&self, markup: &str) -> usize {
        self.0.matches(markup).count()
    }

    pub fn groups(&self, class: &str) -> usize {
        self.count(&format!(r#"<g class="{class}">"#))
    }

    pub fn says(&self, text: &str) -> bool {
        let document = roxmltree::Document::parse(&self.0).unwrap();
        document.descendants().filter_map(|node| node.text()).any(|own| own.contains(text))
    }
}

fn chart(history: &[BoundsAt], sense: Sense) -> Picture {
    let mut canvas = Canvas::with_caption("");
    bounds::draw(&mut canvas, history, sense);
    Picture::new(canvas.finish())
}

#[test]
fn a_maximum_has_its_solution_below_its_bound() {
    let history = [BoundsAt { seconds: 1.0, lower: Some(3.0), upper: Some(5.0) }];
    let [least, most] = [Sense::Minimise, Sense::Maximise].map(|sense| chart(&history, sense));
    assert!(least.says("best solution: 5") && least.says("lower bound: 3"));
    assert!(most.says("best solution: 3") && most.says("upper bound: 5"));
}

#[test]
fn any_history_can_be_drawn() {
    let at = |seconds, lower, upper| BoundsAt { seconds, lower, upper };
    let long = (0..500_000).map(|step| at(step.into(), Some(step.into()), Some(1e6)));
    let histories = [
        (vec![], 0),
        (vec![at(1.0, None, None), at(2.0, Some(f64::NAN), Some(f64::INFINITY))], 0),
        (vec![at(0.0, Some(0.0), Some(0.0))], 1),
        (vec![at(0.0, Some(1e18), Some(1e18))], 1),
        (vec![at(0.1, Some(-3.0), None), at(0.2, Some(-2.5), None)], 1),
        (long.collect(), 1),
    ];
    for (history, charts) in histories {
        assert_eq!(chart(&history, Sense::Minimise).groups("bounds"), charts);
    }
}
