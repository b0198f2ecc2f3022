//! Bead that is laid on air inside the part.

use onebead_geom::{Point, Region};

use super::cover::{Cover, SEAMLESS, Stretch};
use super::strokes::{Stroke, Strokes};

/// A centre line this many bead widths off the edge of the bead below still rests on it.
const FOOTHOLD: f64 = 0.05;

/// The length and the start of each unbroken stretch with no bead below. Only what is over `inside` counts, for the
/// part's own overhangs are no fault of the slicer.
pub(super) fn spans(strokes: &Strokes, below: &Strokes, inside: &Region, width: f64) -> Vec<(f64, Point)> {
    let sides: Vec<(Point, Point)> = inside.sides().collect();
    if sides.is_empty() {
        return Vec::new();
    }
    let mut cover = Cover::new(below, FOOTHOLD * width);
    let mut spans: Vec<(f64, Point)> = Vec::new();
    for bead in strokes.beads() {
        let mut arrives_on_air = false;
        for stroke in bead {
            let on_air = common(&cover.gaps(stroke.from, stroke.to), stroke, &sides);
            for &(start, end) in &on_air {
                match spans.last_mut() {
                    Some(span) if arrives_on_air && start < SEAMLESS => span.0 += end - start,
                    _ => spans.push((end - start, stroke.from + stroke.heading * start)),
                }
            }
            arrives_on_air = on_air.last().is_some_and(|&(_, end)| end > stroke.length - SEAMLESS);
        }
    }
    spans
}

/// What of some stretches of a stroke is in the region with these sides.
fn common(gaps: &[Stretch], stroke: &Stroke, sides: &[(Point, Point)]) -> Vec<Stretch> {
    if gaps.is_empty() {
        return Vec::new();
    }
    let crossing = |&(a, b): &(Point, Point)| {
        let (a, b) = (a - stroke.from, b - stroke.from);
        let (left_a, left_b) = (stroke.heading.perp_dot(a), stroke.heading.perp_dot(b));
        ((left_a > 0.0) != (left_b > 0.0)).then(|| stroke.heading.dot(a.lerp(b, left_a / (left_a - left_b))))
    };
    let mut borders: Vec<f64> = sides.iter().filter_map(crossing).collect();
    borders.sort_unstable_by(f64::total_cmp);
    let overlaps =
        |&(start, end): &Stretch| borders.chunks_exact(2).map(move |run| (start.max(run[0]), end.min(run[1])));
    gaps.iter().flat_map(overlaps).filter(|(start, end)| end > start).collect()
}
