//! The largest empty cell of a layer.

use onebead_geom::{Point, Region, Ring};

use super::shapes::{difference, ribbon};
use super::strokes::Strokes;

/// Beads that come within twice this many bead widths of each other are welded.
const WELD: f64 = 0.01;
/// A point no farther out of a circle than this, in mm, is in it.
const ON_CIRCLE: f64 = 1e-3;

/// The diameter and centre of the smallest circle round the widest piece of `inside` that the beads leave empty.
pub(super) fn widest(inside: &Region, strokes: &Strokes, width: f64) -> Option<(f64, Point)> {
    let ribbons: Vec<Ring> = strokes.beads().map(|bead| ribbon(bead, WELD * width)).collect();
    let mut widest: Option<Circle> = None;
    for void in &difference(inside, &ribbons).polygons {
        let to_beat = widest.map_or(0.0, |circle| circle.radius);
        if void.bounds().size().length() / 2.0 > to_beat {
            widest = Some(Circle::round(&void.outer)).filter(|circle| circle.radius > to_beat).or(widest);
        }
    }
    widest.map(|circle| (2.0 * circle.radius, circle.centre))
}

#[derive(Clone, Copy)]
struct Circle {
    centre: Point,
    radius: f64,
}

impl Circle {
    /// Welzl's algorithm, which takes linear time on points in a scrambled order.
    fn round(ring: &Ring) -> Self {
        let mut order: Vec<usize> = (0..ring.len()).collect();
        order.sort_unstable_by_key(|index| index.reverse_bits());
        Self::through(&[], &order.into_iter().map(|index| ring[index]).collect::<Vec<_>>())
    }

    /// The smallest circle round the points that passes through those of `rim`.
    fn through(rim: &[Point], points: &[Point]) -> Self {
        let mut circle = match *rim {
            [] => Self { centre: Point::ZERO, radius: f64::NEG_INFINITY },
            [centre] => Self { centre, radius: 0.0 },
            [a, b] => Self { centre: a.midpoint(b), radius: a.distance(b) / 2.0 },
            [a, b, c, ..] => {
                let (b, c) = (b - a, c - a);
                let arm = (c * b.length_squared() - b * c.length_squared()).perp() / (2.0 * c.perp_dot(b));
                return Self { centre: a + arm, radius: arm.length() };
            }
        };
        for (index, &point) in points.iter().enumerate() {
            if point.distance(circle.centre) > circle.radius + ON_CIRCLE {
                circle = Self::through(&[rim, &[point]].concat(), &points[..index]);
            }
        }
        circle
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_acute_triangle_gets_its_circumcircle_and_an_obtuse_one_its_longest_side() {
        let round = |apex: f64| Circle::round(&vec![Point::new(-4.0, 0.0), Point::new(4.0, 0.0), Point::Y * apex]);
        assert_eq!((round(8.0).centre, round(8.0).radius), (Point::new(0.0, 3.0), 5.0));
        assert_eq!((round(1.0).centre, round(1.0).radius), (Point::ZERO, 4.0));
    }
}
