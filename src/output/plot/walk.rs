//! Draws a walk with arrows, and with a lane for each pass where it covers a stretch again.

use std::collections::HashMap;

use super::{Canvas, Spot};

/// Shorter stretches get no arrow.
const MIN_ARROW_STRETCH: f64 = 26.0;

/// Draws the walk through distinct neighbouring corners. Lanes lie `2 * lane` apart.
pub fn draw(canvas: &mut Canvas, corners: &[Spot], marks: &[Spot], colour: &str, lane: f64) {
    let shifts = shifts(corners, lane);
    let arrow = (1.3 * lane).clamp(2.5, 4.5).min(5.0 * lane);
    let (mut line, mut arrows) = (Vec::<Spot>::new(), Vec::new());
    let mut heading = [0.0; 2];
    for (pair, shift) in corners.windows(2).zip(shifts) {
        let (ahead, length) = direction(pair[0], pair[1]);
        let right = [-ahead[1], ahead[0]];
        let mut start = moved(pair[0], right, shift);
        if let Some(last) = line.last_mut().filter(|_| dot(heading, ahead).abs() < 1e-9) {
            // At a right angle, the two lanes meet in one corner.
            *last = moved(*last, right, shift);
            start = *last;
        } else {
            line.push(start);
        }
        let end = moved(pair[1], right, shift);
        line.push(end);
        heading = ahead;
        if length >= MIN_ARROW_STRETCH
            && let Some(centre) = clear_of(marks, start, end, 2.4 * arrow)
        {
            let base = moved(centre, ahead, -arrow);
            let tip = moved(centre, ahead, 1.2 * arrow);
            arrows.push([moved(base, right, arrow), tip, moved(base, right, -arrow)]);
        }
    }
    canvas.lines(&[line], colour, (0.6 * lane).clamp(0.8, 2.0).min(lane.max(0.1)));
    canvas.triangles(&arrows, colour);
}

/// How far to its right each stretch is drawn: 0 if no other overlaps it.
fn shifts(corners: &[Spot], lane: f64) -> Vec<f64> {
    struct Pass {
        index: usize,
        forward: bool,
        span: [f64; 2],
    }
    let mut by_line: HashMap<[i64; 2], Vec<Pass>> = HashMap::new();
    for (index, pair) in corners.windows(2).enumerate() {
        let forward = pair[0] < pair[1];
        let [from, to] = if forward { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
        let (ahead, _) = direction(from, to);
        let line = [ahead[1], dot(from, [-ahead[1], ahead[0]])].map(|n| (n * 1e4).round() as i64);
        let span = [dot(from, ahead), dot(to, ahead)];
        by_line.entry(line).or_default().push(Pass { index, forward, span });
    }
    let mut shifts = vec![0.0; corners.len().saturating_sub(1)];
    for passes in by_line.values() {
        for pass in passes {
            let overlaps = |other: &&Pass| {
                other.index != pass.index
                    && other.span[0].max(pass.span[0]) + 1e-6 < other.span[1].min(pass.span[1])
            };
            for other in passes.iter().filter(overlaps) {
                let is_followed = other.forward == pass.forward && other.index < pass.index;
                let least = if is_followed { shifts[other.index] + 2.0 * lane } else { lane };
                shifts[pass.index] = least.max(shifts[pass.index]);
            }
        }
    }
    shifts
}

/// A spot near the middle of a stretch that no mark covers.
fn clear_of(marks: &[Spot], start: Spot, end: Spot, room: f64) -> Option<Spot> {
    let (ahead, length) = direction(start, end);
    let spots = [0.58, 0.66, 0.42, 0.74, 0.34, 0.5, 0.82, 0.26, 0.18]
        .map(|at| moved(start, ahead, at * length));
    let is_clear = |spot: &Spot| marks.iter().all(|&mark| direction(mark, *spot).1 >= room);
    spots.into_iter().find(is_clear)
}

/// The unit vector from one spot to another, and their distance.
fn direction(from: Spot, to: Spot) -> (Spot, f64) {
    let way = [to[0] - from[0], to[1] - from[1]];
    let length = dot(way, way).sqrt();
    (way.map(|part| part / length.max(f64::MIN_POSITIVE)), length)
}

fn dot(a: Spot, b: Spot) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn moved([x, y]: Spot, direction: Spot, distance: f64) -> Spot {
    [x + direction[0] * distance, y + direction[1] * distance]
}

#[cfg(test)]
#[test]
fn only_stretches_that_are_walked_again_get_lanes() {
    let corners = [[0.0, 0.0], [9.0, 0.0], [9.0, 5.0], [9.0, 0.0], [9.0, 5.0]];
    assert_eq!(shifts(&corners, 1.0), [0.0, 1.0, 1.0, 3.0]);
}
