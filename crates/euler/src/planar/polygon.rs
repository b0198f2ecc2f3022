//! The geometry of one polygon, given as its corners in anticlockwise order.

use super::Point;

/// Segments closer than this share of their length touch. Far above rounding, and far below any real feature.
const TOUCHING: f64 = 1e-9;

/// A straight piece between two points.
pub(super) type Segment = [Point; 2];

/// The side that starts at corner `i`.
pub(super) fn side(polygon: &[Point], i: usize) -> Segment {
    [polygon[i], polygon[if i + 1 == polygon.len() { 0 } else { i + 1 }]]
}

pub(super) fn sides(polygon: &[Point]) -> impl Iterator<Item = Segment> + Clone {
    (0..polygon.len()).map(|i| side(polygon, i))
}

pub(super) fn signed_area(polygon: &[Point]) -> f64 {
    sides(polygon).map(|[a, b]| (a - polygon[0]).perp_dot(b - polygon[0])).sum::<f64>() / 2.0
}

pub(super) fn distance_to([a, b]: Segment, point: Point) -> f64 {
    point.distance(a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)))
}

/// What a segment adds to the number of times that its ring winds round a point.
pub(super) fn winding([a, b]: Segment, point: Point) -> i32 {
    match (a.y > point.y, b.y > point.y, (b - a).perp_dot(point - a) > 0.0) {
        (false, true, true) => 1,
        (true, false, false) => -1,
        _ => 0,
    }
}

pub(super) fn encloses(polygon: &[Point], point: Point) -> bool {
    sides(polygon).map(|side| winding(side, point)).sum::<i32>() != 0
}

fn lies_on(segment: Segment, point: Point) -> bool {
    distance_to(segment, point) <= TOUCHING * segment[0].distance(segment[1])
}

/// Whether two segments have a point in common.
pub(super) fn meet(first: Segment, second: Segment) -> bool {
    let straddles = |[a, b]: Segment, [c, d]: Segment| {
        let (left, right) = ((b - a).perp_dot(c - a), (b - a).perp_dot(d - a));
        left * right < 0.0 && left.abs().min(right.abs()) > TOUCHING * a.distance_squared(b)
    };
    (straddles(first, second) && straddles(second, first))
        || second.iter().any(|&end| lies_on(first, end))
        || first.iter().any(|&end| lies_on(second, end))
}

/// Whether the segments from `joint` to `a` and to `b` run along each other.
pub(super) fn fold(joint: Point, a: Point, b: Point) -> bool {
    let (a, b) = (a - joint, b - joint);
    a.dot(b) >= 0.0 && a.perp_dot(b).abs() <= TOUCHING * a.dot(b)
}

pub(super) fn is_simple(polygon: &[Point]) -> bool {
    let n = polygon.len();
    let folds = |i: usize| fold(polygon[i], polygon[(i + n - 1) % n], polygon[(i + 1) % n]);
    let meets_later = |i: usize| (i + 2..n - usize::from(i == 0)).any(|j| meet(side(polygon, i), side(polygon, j)));
    n >= 3 && !(0..n).any(|i| folds(i) || meets_later(i))
}

/// How corner `i` moves for each unit of mitered offset.
pub(super) fn miter(polygon: &[Point], i: usize) -> Point {
    let normal = |[a, b]: Segment| (b - a).normalize().perp();
    let before = if i == 0 { polygon.len() - 1 } else { i - 1 };
    let sum = normal(side(polygon, before)) + normal(side(polygon, i));
    2.0 * sum / sum.length_squared()
}

/// Each side's length, and how much each of its ends takes from it for each unit of offset: cot(θ/2).
pub(super) fn shrinkage(polygon: &[Point]) -> impl Iterator<Item = (f64, [f64; 2])> {
    let mut at_start = miter(polygon, 0);
    sides(polygon).enumerate().map(move |(i, [a, b])| {
        let (along, length) = (b - a).normalize_and_length();
        let at_end = miter(polygon, (i + 1) % polygon.len());
        (length, [std::mem::replace(&mut at_start, at_end).dot(along), -at_end.dot(along)])
    })
}

/// The offset at which a side shrinks to a point, or the polygon splits.
pub(super) fn collapsing_offset(polygon: &[Point]) -> f64 {
    let vanishes = |(length, [p, q]): (f64, [f64; 2])| if p + q > 0.0 { length / (p + q) } else { f64::INFINITY };
    shrinkage(polygon).map(vanishes).fold(splitting_offset(polygon), f64::min)
}

/// The offset at which a reflex corner runs into a side. It is infinite for a convex polygon.
pub(super) fn splitting_offset(polygon: &[Point]) -> f64 {
    let n = polygon.len();
    let is_reflex =
        |&i: &usize| (polygon[i] - polygon[(i + n - 1) % n]).perp_dot(polygon[(i + 1) % n] - polygon[i]) < 0.0;
    let hits = |corner: usize| (1..n - 1).filter_map(move |step| collision(polygon, corner, (corner + step) % n));
    (0..n).filter(is_reflex).flat_map(hits).fold(f64::INFINITY, f64::min)
}

/// The offset at which a corner lands on the side that starts at corner `wall`, if it ever does.
fn collision(polygon: &[Point], corner: usize, wall: usize) -> Option<f64> {
    let [a, b] = side(polygon, wall);
    let (along, length) = (b - a).normalize_and_length();
    let offset = (polygon[corner] - a).dot(along.perp()) / (1.0 - miter(polygon, corner).dot(along.perp()));
    let position = |i: usize| (polygon[i] - a + offset * miter(polygon, i)).dot(along);
    let slack = TOUCHING * length;
    let lands = || (position(wall) - slack..=position((wall + 1) % polygon.len()) + slack).contains(&position(corner));
    (offset > slack && lands()).then_some(offset)
}
