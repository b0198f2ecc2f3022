//! Offsets and booleans of regions, by i_overlay: on purpose not the library that the planner clips with.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use onebead_geom::{Point, Polygon, Region, Ring, polyline};

use super::strokes::Stroke;

const STEPS_PER_MM: f64 = 1000.0;
/// Half a kilometre, which is as far as i_overlay's 32-bit coordinates go.
const FARTHEST_STEP: f64 = 5e8;
/// The most that a round corner turns from one vertex to the next, in radians.
const ARC_STEP: f64 = 0.3;

/// The region grown by `distance`, or shrunk if that is negative, with round corners.
pub(super) fn offset(region: &Region, distance: f64) -> Region {
    let rings: Vec<Ring> = region.rings().map(|ring| offset_ring(ring, distance)).collect();
    overlay(&rings, [], OverlayRule::Subject)
}

pub(super) fn intersection(a: &Region, b: &Region) -> Region {
    overlay(a.rings(), b.rings(), OverlayRule::Intersect)
}

/// The region, less what the rings wind round anticlockwise.
pub(super) fn difference<'a>(region: &'a Region, rings: impl IntoIterator<Item = &'a Ring>) -> Region {
    overlay(region.rings(), rings, OverlayRule::Difference)
}

fn overlay<'a>(
    subject: impl IntoIterator<Item = &'a Ring>,
    clip: impl IntoIterator<Item = &'a Ring>,
    rule: OverlayRule,
) -> Region {
    let step = |mm: f64| (mm * STEPS_PER_MM).round().clamp(-FARTHEST_STEP, FARTHEST_STEP) as i32;
    let mut overlay = Overlay::<i32>::new(0);
    let mut add =
        |ring: &Ring, kind| overlay.add_path_iter(ring.iter().map(|p| IntPoint::new(step(p.x), step(p.y))), kind);
    subject.into_iter().for_each(|ring| add(ring, ShapeType::Subject));
    clip.into_iter().for_each(|ring| add(ring, ShapeType::Clip));
    let ring = |path: &Vec<IntPoint>| path.iter().map(|p| Point::new(p.x.into(), p.y.into()) / STEPS_PER_MM).collect();
    let polygon =
        |paths: &Vec<Vec<IntPoint>>| Polygon { outer: ring(&paths[0]), holes: paths[1..].iter().map(ring).collect() };
    overlay.overlay(rule, FillRule::Positive).iter().map(polygon).collect()
}

/// A ring moved to its right. It may cross itself: what counts is where it winds anticlockwise.
pub(super) fn offset_ring(ring: &[Point], distance: f64) -> Ring {
    let leg = |(from, to): (Point, Point)| {
        let (heading, length) = (to - from).normalize_and_length();
        Leg { to, heading, length, offset: distance }
    };
    let legs: Vec<Leg> = polyline::sides(ring).map(leg).filter(|leg| leg.length > 0.0).collect();
    let mut moved = Vec::with_capacity(legs.len());
    legs.iter().zip(legs.iter().cycle().skip(1)).for_each(|(before, after)| join(before, after, &mut moved));
    moved
}

/// A ring that winds anticlockwise round all that some joined strokes cover, grown by `margin`. Its ends are flat.
pub(super) fn ribbon(strokes: &[Stroke], margin: f64) -> Ring {
    let leg =
        |stroke: &Stroke, to, heading| Leg { to, heading, length: stroke.length, offset: stroke.width / 2.0 + margin };
    // Going over a loop's first stroke again covers nothing new but the joint.
    let again = strokes.first().filter(|first| strokes.last().is_some_and(|last| last.closes && last.to == first.from));
    let course = strokes.iter().chain(again);
    let forth: Vec<Leg> = course.clone().map(|stroke| leg(stroke, stroke.to, stroke.heading)).collect();
    let back: Vec<Leg> = course.rev().map(|stroke| leg(stroke, stroke.from, -stroke.heading)).collect();
    let mut ring = Vec::with_capacity(4 * strokes.len() + 4);
    for side in [forth, back] {
        side.windows(2).for_each(|pair| join(&pair[0], &pair[1], &mut ring));
        if let Some(last) = side.last() {
            let tip = last.to + last.heading * margin;
            ring.extend([tip + last.aside(), tip - last.aside()]);
        }
    }
    ring
}

/// A straight piece of a line, to be moved to its right.
struct Leg {
    to: Point,
    heading: Point,
    length: f64,
    offset: f64,
}

impl Leg {
    fn aside(&self) -> Point {
        -self.heading.perp() * self.offset
    }
}

/// Adds the moved corner between two legs.
fn join(before: &Leg, after: &Leg, ring: &mut Ring) {
    /// Offsets that differ by less, in mm, share one corner.
    const SAME_OFFSET: f64 = 0.005;
    let corner = before.to;
    let (sin, cos) = (before.heading.perp_dot(after.heading), before.heading.dot(after.heading));
    let opens = sin * before.offset >= 0.0;
    // Where the legs close in, their meeting point stands for the corner only if it leaves both of them whole.
    let room = before.length.min(after.length) / before.offset.abs();
    let mitre_fits = if opens { cos > ARC_STEP.cos() } else { 2.0 * sin.abs() < room * (1.0 + cos) };
    if mitre_fits && (before.offset - after.offset).abs() < SAME_OFFSET {
        ring.push(corner + (before.aside() + after.aside()) / (1.0 + cos));
        return;
    }
    ring.push(corner + before.aside());
    if opens {
        let turn = sin.abs().atan2(cos).copysign(before.offset);
        let steps = (turn.abs() / ARC_STEP).ceil();
        let spoke = -before.heading.perp() * before.offset.abs().min(after.offset.abs()).copysign(before.offset);
        ring.extend(
            (1..steps as u32).map(|step| corner + Point::from_angle(turn * f64::from(step) / steps).rotate(spoke)),
        );
    } else {
        ring.push(corner);
    }
    ring.push(corner + after.aside());
}

#[cfg(test)]
mod tests {
    use onebead_geom::Bounds;

    use super::*;

    #[test]
    fn a_square_grows_round_corners_and_shrinks_to_nothing() {
        let outer = Bounds { min: Point::ZERO, max: Point::splat(10.0) }.corners().to_vec();
        let square = Region::from(Polygon { outer, holes: Vec::new() });
        assert!((offset(&square, 1.0).area() - (140.0 + std::f64::consts::PI)).abs() < 0.05);
        assert_eq!(offset(&square, -2.0).area(), 36.0);
        for too_far in [-5.5, -7.0, -12.0, -100.0] {
            assert!(offset(&square, too_far).is_empty(), "{too_far}");
        }
    }
}
