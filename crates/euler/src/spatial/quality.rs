//! The aspect ratios of Classes 1 and 2, beside the paper's bounds.

use std::fmt;

use super::ball::Ball;
use super::complex::OUTSIDE;
use super::lists::pairs;
use super::plane::Plane;
use super::solid::Solid;
use super::{Class, Complex, Point, Transformed};
use crate::Scope;
use crate::figure;

/// Measures that differ by this share are the same.
const ROUNDING: f64 = 1e-6;

/// How well shaped a transformation's cells are. It displays as a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quality {
    /// Class 1, then Class 2. The paper has no bounds for the others.
    pub classes: [ClassQuality; 2],
    /// The shortest edge.
    pub shortest_edge: f64,
    /// The length of all edges.
    pub length: f64,
}

/// The worst cell of one class. Its aspect ratio is its diameter over the radius of the largest ball in it.
///
/// In a cell that is not convex, the ball is the largest behind the planes of all its faces.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ClassQuality {
    /// The number of cells.
    pub cells: usize,
    /// How many are left out of the figures, since no ball fits behind all their faces.
    pub unmeasured: usize,
    /// The largest aspect ratio.
    pub aspect_ratio: f64,
    /// The largest of the cells' bounds on it.
    pub aspect_bound: f64,
    /// How many cells exceed their own bound. The paper proves none for cells that are warped or not convex.
    pub over_bound: usize,
}

impl ClassQuality {
    fn add(&mut self, solid: &Solid, diameter_bound: f64, radius_bound: f64) {
        self.cells += 1;
        let radius = solid.ball().radius;
        if radius <= 0.0 || radius_bound <= 0.0 || radius_bound.is_nan() {
            self.unmeasured += 1;
            return;
        }
        let (ratio, bound) = (solid.diameter() / radius, diameter_bound / radius_bound);
        self.aspect_ratio = self.aspect_ratio.max(ratio);
        self.aspect_bound = self.aspect_bound.max(bound);
        self.over_bound += usize::from(ratio > bound * (1.0 + ROUNDING));
    }
}

impl Transformed<'_> {
    /// Measures the cells. After two transformations, the bounds are those of the second.
    pub fn quality(&self, scope: Scope) -> Quality {
        let (mut classes, mut diameters) = ([ClassQuality::default(); 2], Vec::new());
        let mut solids = self.complex.solids();
        for (base, shrunk) in self.base.solids().zip(solids.by_ref()) {
            let ball = base.ball();
            let moved = |(old, new): (&Plane, &Plane)| new.height(ball.centre) - old.height(ball.centre);
            let touches = |(old, _): &(&Plane, _)| -old.height(ball.centre) <= ball.radius * (1.0 + ROUNDING);
            let offset = base.planes.iter().zip(&shrunk.planes).filter(touches).map(moved).fold(0.0, f64::max);
            diameters.push(base.diameter());
            classes[0].add(&shrunk, base.diameter(), ball.radius - offset);
        }
        let slabs = solids.zip(&self.classes[diameters.len()..]).take_while(|(_, class)| **class == Class::Face);
        for (polygon, (slab, _)) in slabs.enumerate() {
            if scope == Scope::Interior && self.base.sides[polygon].contains(&OUTSIDE) {
                continue;
            }
            let cells = self.base.sides[polygon].into_iter().filter(|&cell| cell != OUTSIDE);
            let diameter = cells.map(|cell| diameters[cell as usize]).sum();
            classes[1].add(&slab, diameter, radius_between(&self.complex, [2 * polygon, 2 * polygon + 1]));
        }
        let is_left_out = self.complex.vertices_of(|cell| scope == Scope::Interior && cell == OUTSIDE);
        let edges = self.complex.edges().into_iter().filter(|edge| !edge.iter().any(|&end| is_left_out[end as usize]));
        let lengths = edges.map(|[a, b]| self.complex.point(a).distance(self.complex.point(b)));
        Quality { classes, shortest_edge: lengths.clone().fold(f64::INFINITY, f64::min), length: lengths.sum() }
    }
}

impl fmt::Display for Quality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "class    cells  aspect ratio (at most)")?;
        for (number, class) in (1..).zip(self.classes) {
            let [ratio, bound] = [class.aspect_ratio, class.aspect_bound].map(figure);
            write!(f, "{number:<5} {:>8}  {ratio} ({bound})", class.cells)?;
            for (count, remark) in [(class.over_bound, "over their bound"), (class.unmeasured, "not measured")] {
                if count > 0 {
                    write!(f, "; {count} {remark}")?;
                }
            }
            writeln!(f)?;
        }
        write!(f, "shortest edge: {}; total length: {}", figure(self.shortest_edge), figure(self.length))
    }
}

/// The paper's R: the radius of a ball in the slanted cylinder between the incircles of two polygons.
fn radius_between(complex: &Complex, polygons: [usize; 2]) -> f64 {
    let [(normal, a), (_, b)] = polygons.map(|polygon| incircle(&complex.outline(polygon).collect::<Vec<_>>()));
    let height = normal.dot(b.centre - a.centre);
    (height / 2.0).min(a.radius).min(b.radius) * height / a.centre.distance(b.centre)
}

/// A polygon's normal, and its largest circle.
fn incircle(outline: &[Point]) -> (Point, Ball) {
    let plane = Plane::of(outline.iter().copied());
    let wall = |[a, b]: [Point; 2]| Plane { through: a, normal: (b - a).cross(plane.normal).normalize_or_zero() };
    let ball = Ball::behind(&pairs(outline).map(wall).collect::<Vec<_>>(), plane.through);
    (plane.normal, Ball { centre: ball.centre - plane.normal * plane.height(ball.centre), ..ball })
}
