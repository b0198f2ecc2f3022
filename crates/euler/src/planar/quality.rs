//! The quality of a transformation, beside the paper's bounds.

use std::fmt;

use super::bounds::Bounds;
use super::{Class, Complex, Scope, Transformed, shape};
use crate::figure;

/// The share by which rounding may take a measure past a bound that it meets exactly.
const ROUNDING: f64 = 1e-9;

/// How well shaped a transformation's cells are. It displays as a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Quality {
    /// The classes that have cells, in order.
    pub classes: Vec<ClassQuality>,
    /// The total length of all edges, over that of the base complex.
    pub length_ratio: Measure,
}

/// The worst measures among the cells of one class.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ClassQuality {
    /// The class.
    pub class: Class,
    /// The number of cells measured.
    pub cells: usize,
    /// Diameter over inradius.
    pub aspect_ratio: Measure,
    /// The length of the shortest edge.
    pub shortest_edge: Measure,
    /// The widest interior angle, in degrees.
    pub widest_angle: Measure,
}

/// A measure, and what the paper says of it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measure {
    /// The worst value of any cell.
    pub worst: f64,
    /// The loosest bound of any cell. There is none if a base cell is not convex, or has too large an offset.
    pub bound: Option<f64>,
    /// Whether each cell that has a bound keeps to it.
    pub holds: bool,
}

impl Measure {
    fn at_most(worst: f64, bound: Option<f64>) -> Self {
        Self { worst, bound, holds: bound.is_none_or(|bound| worst <= bound * (1.0 + ROUNDING)) }
    }

    fn at_least(worst: f64, bound: Option<f64>) -> Self {
        Self { worst, bound, holds: bound.is_none_or(|bound| worst >= bound * (1.0 - ROUNDING)) }
    }

    fn merge(&mut self, other: Self, worse: fn(f64, f64) -> f64) {
        self.worst = worse(self.worst, other.worst);
        self.bound = self.bound.zip(other.bound).map(|(a, b)| worse(a, b));
        self.holds &= other.holds;
    }
}

impl Transformed<'_> {
    /// Measures the cells. After two transformations, the bounds are those of the second.
    pub fn quality(&self, scope: Scope) -> Quality {
        let (bounds, mut buffer) = (Bounds::new(self), Vec::new());
        let mut classes: Vec<ClassQuality> = Vec::new();
        for (cell, (class, vertices)) in self.cells().enumerate().filter(|(_, cell)| self.is_in(scope, cell.1)) {
            let outline = self.complex().outline(cell, &mut buffer);
            let [aspect, edge, angle] = bounds.of_cell(class, vertices);
            let aspect_ratio = Measure::at_most(shape::aspect_ratio(outline), aspect);
            let shortest_edge = Measure::at_least(shape::shortest_edge(outline), edge);
            let widest = shape::angles(outline).fold(0.0, f64::max);
            let widest_angle = Measure::at_most(widest.to_degrees(), angle.map(f64::to_degrees));
            match classes.last_mut().filter(|so_far| so_far.class == class) {
                None => classes.push(ClassQuality { class, cells: 1, aspect_ratio, shortest_edge, widest_angle }),
                Some(so_far) => {
                    so_far.cells += 1;
                    so_far.aspect_ratio.merge(aspect_ratio, f64::max);
                    so_far.shortest_edge.merge(shortest_edge, f64::min);
                    so_far.widest_angle.merge(widest_angle, f64::max);
                }
            }
        }
        let length_ratio = total_length(self.complex()) / total_length(&self.base);
        Quality { classes, length_ratio: Measure::at_most(length_ratio, bounds.length_ratio()) }
    }

    /// The length of the shortest edge. It is far quicker to find than the whole [`Quality`].
    pub fn shortest_edge(&self, scope: Scope) -> f64 {
        let mut buffer = Vec::new();
        let cells = self.complex().cells().enumerate().filter(|(_, vertices)| self.is_in(scope, vertices));
        cells
            .map(|(cell, _)| shape::shortest_edge(self.complex().outline(cell, &mut buffer)))
            .fold(f64::INFINITY, f64::min)
    }

    pub(super) fn is_in(&self, scope: Scope, cell: &[u32]) -> bool {
        scope == Scope::Whole || cell.iter().all(|&vertex| (vertex as usize) < self.base.corners.len())
    }
}

fn total_length(complex: &Complex) -> f64 {
    complex.edges().iter().map(|&[a, b]| complex.points[a as usize].distance(complex.points[b as usize])).sum()
}

impl fmt::Display for Measure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bound = self.bound.map_or("none".to_owned(), |bound| figure(bound).to_string());
        f.pad(&format!("{} ({bound}{})", figure(self.worst), if self.holds { "" } else { ", broken" }))
    }
}

impl fmt::Display for Quality {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "class    cells  aspect ratio (at most)  shortest edge (at least)  widest angle (at most)")?;
        for ClassQuality { class, cells, aspect_ratio, shortest_edge, widest_angle } in &self.classes {
            writeln!(f, "{:<5} {cells:>8}  {aspect_ratio:<23} {shortest_edge:<25} {widest_angle}", *class as u8)?;
        }
        write!(f, "total length over the base mesh's (at most): {}", self.length_ratio)
    }
}
