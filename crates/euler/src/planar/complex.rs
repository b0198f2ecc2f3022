//! A polygonal complex, in flat arrays.

use std::ops::Range;

use super::links::Links;
use super::{Error, Point, assumptions, polygon};
use crate::MOST_EDGES_OF_A_CELL;

/// Two transformations multiply the corners by up to 64, and they are counted in 32 bits.
const MOST_CORNERS: usize = 60_000_000;

/// Simple polygons, each anticlockwise, that meet only in shared vertices and whole edges.
#[derive(Clone, Debug, PartialEq)]
pub struct Complex {
    pub(super) points: Vec<Point>,
    /// The vertex at each corner, cell after cell.
    pub(super) corners: Vec<u32>,
    /// Where each cell starts in `corners`, and where the last one ends.
    pub(super) starts: Vec<u32>,
}

impl Complex {
    /// Checks that the cells form a complex. Each lists indices into `points`, in either direction.
    ///
    /// # Errors
    /// Names a cell that is not a simple polygon, or two that overlap or meet in part of an edge.
    pub fn new(points: Vec<Point>, cells: impl IntoIterator<Item = impl AsRef<[u32]>>) -> Result<Self, Error> {
        let mut complex = Self { points, corners: Vec::new(), starts: vec![0] };
        let mut outline = Vec::new();
        for (cell, vertices) in cells.into_iter().enumerate() {
            let vertices = vertices.as_ref();
            if !vertices.iter().all(|&v| complex.points.get(v as usize).is_some_and(|point| point.is_finite())) {
                return Err(Error::BadVertex { cell });
            }
            if vertices.len() > MOST_EDGES_OF_A_CELL {
                return Err(Error::TooManyEdges { cell, most: MOST_EDGES_OF_A_CELL });
            }
            if complex.corners.len() + vertices.len() > MOST_CORNERS {
                return Err(Error::TooLarge { most: MOST_CORNERS });
            }
            complex.push(vertices.iter().copied());
            let area = polygon::signed_area(complex.outline(cell, &mut outline));
            if !area.is_normal() || !polygon::is_simple(&outline) {
                return Err(Error::NotSimple { cell });
            }
            if area < 0.0 {
                let span = complex.span(cell);
                complex.corners[span].reverse();
            }
        }
        if complex.corners.is_empty() {
            return Err(Error::Empty);
        }
        assumptions::check_tiling(&complex, &Links::new(&complex)?)?;
        Ok(complex)
    }

    /// The places of the vertices.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The vertices of each cell, anticlockwise.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.starts.len() - 1).map(|cell| &self.corners[self.span(cell)])
    }

    /// Each edge once, as its two vertices, in ascending order.
    pub fn edges(&self) -> Vec<[u32; 2]> {
        let mut edges = Vec::with_capacity(self.corners.len());
        for cell in self.cells() {
            edges.extend(cell.iter().zip(cell.iter().cycle().skip(1)).map(|(&a, &b)| [a.min(b), a.max(b)]));
        }
        edges.sort_unstable();
        edges.dedup();
        edges
    }

    /// The vertices round the outside, anticlockwise, and round each hole, clockwise.
    pub fn boundary(&self) -> Vec<Vec<u32>> {
        let rings = Links::new(self).map(|links| assumptions::rings(&links)).unwrap_or_default();
        rings.iter().map(|ring| ring.iter().map(|&side| self.vertex_at(side)).collect()).collect()
    }

    /// The area that the cells cover.
    pub fn area(&self) -> f64 {
        let mut outline = Vec::new();
        (0..self.cells().len()).map(|cell| polygon::signed_area(self.outline(cell, &mut outline))).sum()
    }

    pub(super) fn push(&mut self, vertices: impl IntoIterator<Item = u32>) {
        self.corners.extend(vertices);
        self.starts.push(self.corners.len() as u32);
    }

    /// The corners that belong to a cell.
    pub(super) fn span(&self, cell: usize) -> Range<usize> {
        self.starts[cell] as usize..self.starts[cell + 1] as usize
    }

    /// The cell that a corner belongs to.
    pub(super) fn cell_of(&self, corner: u32) -> usize {
        self.starts.partition_point(|&start| start <= corner) - 1
    }

    pub(super) fn vertex_at(&self, corner: u32) -> u32 {
        self.corners[corner as usize]
    }

    pub(super) fn point_at(&self, corner: u32) -> Point {
        self.points[self.vertex_at(corner) as usize]
    }

    /// A cell's polygon, in a buffer that the caller reuses.
    pub(super) fn outline<'a>(&self, cell: usize, buffer: &'a mut Vec<Point>) -> &'a [Point] {
        buffer.clear();
        buffer.extend(self.corners[self.span(cell)].iter().map(|&vertex| self.points[vertex as usize]));
        buffer
    }
}
