//! Which stretches of a line have material on them.

use std::f64::consts::FRAC_1_SQRT_2;

use onebead_geom::Point;

use super::strokes::{Stroke, Strokes};
use super::tally::Share;

/// A gap shorter than this, in mm, is rounding.
pub(super) const SEAMLESS: f64 = 1e-6;

/// From one distance along a line to another.
pub(super) type Stretch = (f64, f64);

/// The covered share of some segments, with every bead grown by `margin`.
pub(super) fn share(segments: &[(Point, Point)], strokes: &Strokes, margin: f64) -> Share {
    let mut cover = Cover::new(strokes, margin);
    let share = |&(from, to): &(Point, Point)| {
        let bare: f64 = cover.gaps(from, to).iter().map(|(start, end)| end - start).sum();
        Share { part: from.distance(to) - bare, whole: from.distance(to) }
    };
    segments.iter().map(share).fold(Share::default(), |sum, share| sum + share)
}

/// The beads of a layer, grown by a margin: a rectangle for each stroke and a disc for each joint.
pub(super) struct Cover<'a> {
    strokes: &'a Strokes,
    margin: f64,
    near: Vec<u32>,
    covered: Vec<Stretch>,
}

impl<'a> Cover<'a> {
    pub fn new(strokes: &'a Strokes, margin: f64) -> Self {
        Self { strokes, margin, near: Vec::new(), covered: Vec::new() }
    }

    /// The bare stretches of a segment, in order.
    pub fn gaps(&mut self, from: Point, to: Point) -> Vec<Stretch> {
        let (heading, length) = (to - from).normalize_and_length();
        self.strokes.near(from, to, &mut self.near);
        self.covered.clear();
        for &index in &self.near {
            for (start, end) in self.stretches_under(index as usize, from, heading) {
                if start <= 0.0 && end >= length {
                    return Vec::new();
                } else if start < end && start < length && end > 0.0 {
                    self.covered.push((start, end));
                }
            }
        }
        self.covered.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut gaps, mut reached) = (Vec::new(), 0.0);
        for &(start, end) in self.covered.iter().chain([&(length, length)]) {
            if start > reached + SEAMLESS {
                gaps.push((reached, start));
            }
            reached = end.max(reached);
        }
        gaps
    }

    /// Where an endless line is under a stroke, and under the joint at its end. A miss runs backward.
    fn stretches_under(&self, index: usize, origin: Point, heading: Point) -> [Stretch; 2] {
        let stroke = &self.strokes[index];
        let next = self.strokes.get(index + 1).filter(|next| next.bead == stroke.bead);
        let onward = next.or(stroke.closes.then_some(stroke));
        let radius = onward.map_or(0.0, |onward| stroke.width.min(onward.width) / 2.0 + self.margin);
        let (abreast, aside) = (heading.dot(stroke.to - origin), heading.perp_dot(stroke.to - origin));
        let half_chord = if aside.abs() < radius { (radius * radius - aside * aside).sqrt() } else { -1.0 };
        [under_rectangle(stroke, self.margin, origin, heading), (abreast - half_chord, abreast + half_chord)]
    }
}

/// Where an endless line is within `margin` of a stroke's rectangle, taking the round corners for an octagon's.
fn under_rectangle(stroke: &Stroke, margin: f64, origin: Point, heading: Point) -> Stretch {
    let local = |way: Point| Point::new(stroke.heading.dot(way), stroke.heading.perp_dot(way));
    let (start, rate) = (local(origin - stroke.from.midpoint(stroke.to)), local(heading));
    let half = Point::new(stroke.length, stroke.width) / 2.0;
    let mut under = (f64::NEG_INFINITY, f64::INFINITY);
    for normal in [Point::Y, Point::X, Point::splat(FRAC_1_SQRT_2), Point::splat(FRAC_1_SQRT_2).perp()] {
        let (enters, leaves) = within(normal.dot(start), normal.dot(rate), normal.abs().dot(half) + margin);
        under = (under.0.max(enters), under.1.min(leaves));
        if under.0 > under.1 {
            break;
        }
    }
    under
}

/// The values of `t` for which `start + rate * t` is within `reach` of 0.
fn within(start: f64, rate: f64, reach: f64) -> Stretch {
    if rate == 0.0 {
        let far = if start.abs() <= reach { f64::INFINITY } else { f64::NEG_INFINITY };
        return (-far, far);
    }
    let (a, b) = ((-reach - start) / rate, (reach - start) / rate);
    (a.min(b), a.max(b))
}
