//! Which stretches of a line have material on them.

use onebead_geom::Point;

use super::strokes::Strokes;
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

    /// Where an endless line is under a stroke's rectangle, and under the disc at its end. A miss runs backward.
    fn stretches_under(&self, index: usize, origin: Point, heading: Point) -> [Stretch; 2] {
        let stroke = &self.strokes[index];
        let joined = |index: usize| self.strokes.get(index).filter(|other| other.bead == stroke.bead);
        let (previous, next) = (joined(index.wrapping_sub(1)), joined(index + 1));
        let [back, forth] = [previous, next].map(|joint| if joint.is_some() { 0.0 } else { self.margin });
        let (offset, reach) = (origin - stroke.from, stroke.width / 2.0 + self.margin);
        let along = within(stroke.heading.dot(offset), stroke.heading.dot(heading), -back, stroke.length + forth);
        let across = within(stroke.heading.perp_dot(offset), stroke.heading.perp_dot(heading), -reach, reach);

        let onward = next.or(stroke.closes.then_some(stroke));
        let radius = onward.map_or(0.0, |onward| stroke.width.min(onward.width) / 2.0 + self.margin);
        let (abreast, aside) = (heading.dot(stroke.to - origin), heading.perp_dot(stroke.to - origin));
        let half_chord = if aside.abs() < radius { (radius * radius - aside * aside).sqrt() } else { -1.0 };
        [(along.0.max(across.0), along.1.min(across.1)), (abreast - half_chord, abreast + half_chord)]
    }
}

/// The values of `t` for which `start + rate * t` is between `low` and `high`.
fn within(start: f64, rate: f64, low: f64, high: f64) -> Stretch {
    if rate == 0.0 {
        let far = if (low..=high).contains(&start) { f64::INFINITY } else { f64::NEG_INFINITY };
        return (-far, far);
    }
    let (a, b) = ((low - start) / rate, (high - start) / rate);
    (a.min(b), a.max(b))
}
