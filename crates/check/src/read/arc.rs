//! G2 and G3 as short straight moves.

use std::f64::consts::TAU;

use onebead_geom::{Point, Point3};

/// The farthest that a chord strays from its arc, in mm.
const SAG: f64 = 0.02;
/// The widest and the narrowest angle of a chord, in radians.
const WIDEST_STEP: f64 = TAU / 72.0;
const NARROWEST_STEP: f64 = TAU / 7200.0;
/// How much a radius may fall short of half its chord through rounding, in mm.
const RADIUS_SLACK: f64 = 0.01;

/// The ends of equal chords, the last of them `to` itself. An arc that ends where it starts is a whole circle.
pub(super) fn chords(from: Point3, to: Point3, centre: Point, clockwise: bool) -> Vec<Point3> {
    let (first, last) = (from.truncate() - centre, to.truncate() - centre);
    let sense = if clockwise { -1.0 } else { 1.0 };
    let sweep = (sense * first.perp_dot(last).atan2(first.dot(last))).rem_euclid(TAU);
    let sweep = if sweep == 0.0 { TAU } else { sweep };
    let steps = (sweep / (8.0 * SAG / first.length()).sqrt().clamp(NARROWEST_STEP, WIDEST_STEP)).ceil();
    let at = |share: f64| {
        (centre + Point::from_angle(sense * sweep * share).rotate(first)).extend(from.z + (to.z - from.z) * share)
    };
    (1..steps as u32).map(|step| at(f64::from(step) / steps)).chain([to]).collect()
}

/// The centre of an arc that is given by its radius. A negative one means more than half a turn.
pub(super) fn centre(from: Point, to: Point, radius: f64, clockwise: bool) -> Option<Point> {
    let (heading, half) = ((to - from).try_normalize()?, from.distance(to) / 2.0);
    let side = if clockwise == (radius < 0.0) { 1.0 } else { -1.0 };
    let aside = (radius * radius - half * half).max(0.0).sqrt();
    (radius.abs() + RADIUS_SLACK >= half).then(|| from.midpoint(to) + heading.perp() * side * aside)
}
