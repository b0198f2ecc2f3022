//! The measures of one cell's quality.

use std::f64::consts::PI;

use super::{Point, polygon};

/// Unit normals closer than this belong to sides in one line.
const PARALLEL: f64 = 1e-9;
/// The share by which a polygon that is not convex may have a larger inradius than is found.
const INRADIUS_TOLERANCE: f64 = 0.01;
/// A hairline of a cell would take squares without end to search.
const MOST_SQUARES: usize = 1 << 14;

/// The paper's aspect ratio: diameter over inradius. It is 2 for a circle, and 3.46 for an equilateral triangle.
pub(super) fn aspect_ratio(polygon: &[Point]) -> f64 {
    diameter(polygon) / inradius(polygon)
}

pub(super) fn shortest_edge(polygon: &[Point]) -> f64 {
    polygon::sides(polygon).map(|[a, b]| a.distance(b)).fold(f64::INFINITY, f64::min)
}

/// The interior angles, in radians.
pub(super) fn angles(polygon: &[Point]) -> impl Iterator<Item = f64> {
    let following = polygon::sides(polygon).cycle().skip(1);
    polygon::sides(polygon)
        .zip(following)
        .map(|([a, b], [_, c])| PI - (b - a).perp_dot(c - b).atan2((b - a).dot(c - b)))
}

pub(super) fn diameter(polygon: &[Point]) -> f64 {
    let spans = polygon.iter().enumerate().flat_map(|(i, a)| polygon[..i].iter().map(|&b| a.distance_squared(b)));
    spans.fold(0.0, f64::max).sqrt()
}

pub(super) fn inradius(polygon: &[Point]) -> f64 {
    let mut lines: Vec<Line> = polygon::sides(polygon).map(|side| Line::along(side, polygon[0])).collect();
    lines.dedup_by(|a, b| a.normal.distance(b.normal) < PARALLEL);
    if lines[0].normal.distance(lines[lines.len() - 1].normal) < PARALLEL {
        lines.pop();
    }
    let turns_left = |i: usize| lines[i].normal.perp_dot(lines[(i + 1) % lines.len()].normal) > 0.0;
    if lines.len() > 2 && (0..lines.len()).all(turns_left) {
        convex_inradius(lines)
    } else {
        searched_inradius(polygon)
    }
}

/// The points `p` with `normal · p = height`. The normal points into the polygon.
#[derive(Clone, Copy)]
struct Line {
    normal: Point,
    height: f64,
}

impl Line {
    fn along([a, b]: polygon::Segment, origin: Point) -> Self {
        let normal = (b - a).normalize().perp();
        Self { normal, height: normal.dot(a - origin) }
    }
}

/// Moves the sides inward, dropping each as it vanishes, until nothing is left between them.
fn convex_inradius(mut lines: Vec<Line>) -> f64 {
    loop {
        let n = lines.len();
        let vanishing = (0..n).map(|i| {
            let [a, b, c] = [i + n - 1, i, i + 1].map(|i| lines[i % n]);
            let weights = [b.normal.perp_dot(c.normal), c.normal.perp_dot(a.normal), a.normal.perp_dot(b.normal)];
            let offset = -(weights[0] * a.height + weights[1] * b.height + weights[2] * c.height);
            (offset / weights.iter().sum::<f64>(), i, weights[1] > -PARALLEL)
        });
        match vanishing.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((_, side, false)) if n > 3 => lines.remove(side),
            last => return last.map_or(0.0, |(offset, ..)| offset),
        };
    }
}

/// Quarters every square that could hold the centre of a larger circle than the best so far.
fn searched_inradius(polygon: &[Point]) -> f64 {
    let depth = |point: Point| {
        let distance = polygon::sides(polygon).map(|side| polygon::distance_to(side, point)).fold(f64::MAX, f64::min);
        if polygon::encloses(polygon, point) { distance } else { -distance }
    };
    // No simple polygon has an inradius under its area over its perimeter.
    let mut best = polygon::signed_area(polygon) / polygon::sides(polygon).map(|[a, b]| a.distance(b)).sum::<f64>();
    let (mut centres, mut half_side) = (vec![polygon[0]], diameter(polygon));
    while (1..MOST_SQUARES).contains(&centres.len()) {
        half_side /= 2.0;
        let quarters = [(-1., -1.), (1., -1.), (1., 1.), (-1., 1.)].map(|corner| half_side * Point::from(corner));
        let probes =
            centres.iter().flat_map(|&centre| quarters.map(|quarter| (centre + quarter, depth(centre + quarter))));
        let probes: Vec<_> = probes.collect();
        best = probes.iter().map(|probe| probe.1).fold(best, f64::max);
        let enough = best * (1.0 + INRADIUS_TOLERANCE) - quarters[0].length();
        centres = probes.into_iter().filter(|probe| probe.1 > enough).map(|probe| probe.0).collect();
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    fn inradius_of(corners: &[(f64, f64)]) -> f64 {
        inradius(&corners.iter().map(|&corner| corner.into()).collect::<Vec<Point>>())
    }

    #[test]
    fn inradii_match_those_worked_out_by_hand() {
        assert!((inradius_of(&[(0., 0.), (4., 0.), (0., 3.)]) - 1.0).abs() < 1e-12);
        assert!((inradius_of(&[(2., 0.), (9., 0.), (9., 2.), (0., 2.), (0., 0.)]) - 1.0).abs() < 1e-12);
        assert!((inradius_of(&[(0., 0.), (3.9, 0.), (3.9, 0.075), (0., 3.)]) - 1.0).abs() < 1e-12);
        let ell = inradius_of(&[(0., 0.), (5., 0.), (5., 1.), (1., 1.), (1., 5.), (0., 5.)]);
        assert!((ell / (2.0 - 2_f64.sqrt()) - 1.0).abs() < INRADIUS_TOLERANCE);
    }
}
