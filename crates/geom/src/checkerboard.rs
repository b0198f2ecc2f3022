//! The infill lattice as one layer sees it.

use crate::Point;

/// How far apart two passes lie at a junction, in bead widths: close enough to weld.
pub const WELD: f64 = 0.96;
/// The most of an edge that the junction at one of its ends takes.
pub const MOST_OF_AN_EDGE: f64 = 0.45;

/// The two colours of a [`Checkerboard`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shade {
    /// A cell whose outline is printed: Class 2, and in space Class 4 too.
    Dark,
    /// A cell between the dark ones.
    Light,
}

/// One polygon of a [`Checkerboard`].
#[derive(Clone, Debug, PartialEq)]
pub struct Cell {
    /// The cell's colour.
    pub shade: Shade,
    /// Indices into [`Checkerboard::points`], anticlockwise. The polygon is simple.
    pub corners: Vec<u32>,
}

/// A plane tiling in which no two dark cells share an edge, and at most two share a vertex.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Checkerboard {
    /// The vertices. One that two dark cells share is a junction.
    pub points: Vec<Point>,
    /// The cells of both shades.
    pub cells: Vec<Cell>,
}

impl Checkerboard {
    /// The places of a cell's corners.
    #[inline]
    pub fn outline(&self, cell: &Cell) -> impl Iterator<Item = Point> + Clone {
        cell.corners.iter().map(|&corner| self.points[corner as usize])
    }
}
