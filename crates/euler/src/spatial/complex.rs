//! A polyhedral complex: its polygons, and the cell on either side of each.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::lists::{Lists, pairs};
use super::{Point, Polyhedron};
use crate::Error;

/// Stands for the outside or a void. `Option<u32>` would double the largest arrays.
pub(super) const OUTSIDE: u32 = u32::MAX;
/// The most corners of polygons that go into a transformation. It takes a few gigabytes.
pub(super) const MOST_CORNERS: usize = 20_000_000;
/// A cell with less volume than this, against the cube of its size, is flat.
const FLAT: f64 = 1e-12;

/// Polyhedra that meet only in shared vertices, edges and whole faces.
#[derive(Clone, Debug, PartialEq)]
pub struct Complex {
    pub(super) points: Vec<Point>,
    pub(super) polygons: Lists,
    /// The cell behind each polygon and the cell before it. Seen from before, the polygon runs anticlockwise.
    pub(super) sides: Vec<[u32; 2]>,
    pub(super) cell_count: usize,
}

impl Complex {
    /// Joins the cells along the faces that they share.
    ///
    /// # Errors
    /// Names a cell that is not a closed polyhedron, or two that lie on the same side of a face.
    pub fn new(points: Vec<Point>, cells: impl IntoIterator<Item = Polyhedron>) -> Result<Self, Error> {
        let mut complex = Self { points, polygons: Lists::with_capacity(0, 0), sides: Vec::new(), cell_count: 0 };
        let mut by_corner = FxHashMap::default();
        for cell in cells {
            for face in complex.outward_faces(cell)?.iter() {
                match by_corner.entry(least_corner(face)) {
                    Entry::Occupied(polygon) => complex.join(*polygon.get() as usize, face)?,
                    Entry::Vacant(slot) => {
                        slot.insert(complex.sides.len() as u32);
                        complex.push(face.iter().copied(), [complex.cell_count as u32, OUTSIDE]);
                    }
                }
            }
            complex.cell_count += 1;
            if complex.polygons.items.len() > MOST_CORNERS {
                return Err(Error::TooLarge { most: MOST_CORNERS });
            }
        }
        if complex.cell_count == 0 { Err(Error::Empty) } else { Ok(complex) }
    }

    fn outward_faces(&self, mut polyhedron: Polyhedron) -> Result<Lists, Error> {
        let (cell, corners) = (self.cell_count, &polyhedron.faces.items);
        if !corners.iter().all(|&v| self.points.get(v as usize).is_some_and(|point| point.is_finite())) {
            return Err(Error::BadVertex { cell });
        }
        if corners.len() > 2 * crate::MOST_EDGES_OF_A_CELL {
            return Err(Error::TooManyEdges { cell, most: crate::MOST_EDGES_OF_A_CELL });
        }
        polyhedron.orient().ok_or(Error::NotPolyhedron { cell })?;
        let mut faces = polyhedron.faces;
        let origin = self.point(faces.items[0]);
        let size = faces.items.iter().map(|&v| self.point(v).distance_squared(origin)).fold(0.0, f64::max).sqrt();
        let volume: f64 = faces.iter().map(|face| self.cone_volume(origin, face)).sum();
        if !volume.is_normal() || volume.abs() <= FLAT * size.powi(3) {
            return Err(Error::NotPolyhedron { cell });
        }
        if volume < 0.0 {
            (0..faces.len()).for_each(|face| faces.reverse(face));
        }
        Ok(faces)
    }

    /// Puts the cell that is being added before a polygon, which must be its `face` run backwards.
    fn join(&mut self, polygon: usize, face: &[u32]) -> Result<(), Error> {
        let (ring, [behind, before]) = (&self.polygons[polygon], self.sides[polygon]);
        let backwards = face.iter().rev().cycle().skip_while(|&&v| v != ring[0]).take(face.len());
        if before != OUTSIDE || !face.contains(&ring[0]) || !backwards.eq(ring) {
            let other = if before == OUTSIDE { behind } else { before };
            return Err(Error::CellsOverlap { cells: [other as usize, self.cell_count], near: self.point(face[0]) });
        }
        self.sides[polygon][1] = self.cell_count as u32;
        Ok(())
    }

    /// The places of the vertices.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The vertices of each polygon.
    pub fn polygons(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        self.polygons.iter()
    }

    /// The cells behind and before a polygon, which runs anticlockwise when seen from before.
    pub fn cells_at(&self, polygon: usize) -> [Option<usize>; 2] {
        self.sides[polygon].map(|cell| (cell != OUTSIDE).then_some(cell as usize))
    }

    /// The number of polyhedra.
    pub fn cell_count(&self) -> usize {
        self.cell_count
    }

    /// The faces of each cell, anticlockwise when seen from outside it.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Vec<Vec<u32>>> {
        let faces = self.faces_by_cell();
        (0..self.cell_count).map(move |cell| faces[cell].iter().map(|&face| self.face(face).collect()).collect())
    }

    /// These cells alone, numbered in the order given. The vertices keep their numbers.
    ///
    /// # Panics
    /// If a cell is not in the complex, or is given twice.
    pub fn part(&self, cells: impl IntoIterator<Item = usize>) -> Self {
        let (points, polygons) = (self.points.clone(), Lists::with_capacity(0, 0));
        let mut part = Self { points, polygons, sides: Vec::new(), cell_count: 0 };
        let mut numbers = vec![OUTSIDE; self.cell_count];
        for cell in cells {
            assert_eq!(numbers[cell], OUTSIDE, "cell {cell} is given twice");
            numbers[cell] = part.cell_count as u32;
            part.cell_count += 1;
        }
        for (ring, sides) in self.polygons().zip(&self.sides) {
            let sides = sides.map(|cell| numbers.get(cell as usize).copied().unwrap_or(OUTSIDE));
            if sides != [OUTSIDE; 2] {
                part.push(ring.iter().copied(), sides);
            }
        }
        part
    }

    /// Each edge once, as its two vertices, in ascending order.
    pub fn edges(&self) -> Vec<[u32; 2]> {
        let sides = self.polygons().flat_map(pairs).map(|[a, b]| (a.min(b), a.max(b)));
        let mut edges = Vec::new();
        for (from, ends) in (0..).zip(Lists::grouped(self.points.len(), sides).iter()) {
            let mut ends = ends.to_vec();
            ends.sort_unstable();
            ends.dedup();
            edges.extend(ends.into_iter().map(|to| [from, to]));
        }
        edges
    }

    /// The volume of each cell. A warped polygon counts as a fan of triangles round the mean of its vertices.
    pub fn volumes(&self) -> Vec<f64> {
        let faces = self.faces_by_cell();
        let volume = |faces: &[u32]| {
            let origin = self.point(self.polygons[faces[0] as usize / 2][0]);
            let sign = |face: u32| if face.is_multiple_of(2) { 1.0 } else { -1.0 };
            faces.iter().map(|&face| sign(face) * self.cone_volume(origin, &self.polygons[face as usize / 2])).sum()
        };
        faces.iter().map(volume).collect()
    }

    fn cone_volume(&self, apex: Point, ring: &[u32]) -> f64 {
        let middle = ring.iter().map(|&v| self.point(v) - apex).sum::<Point>() / ring.len() as f64;
        pairs(ring).map(|[a, b]| (self.point(a) - apex).cross(self.point(b) - apex).dot(middle)).sum::<f64>() / 6.0
    }

    pub(super) fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    pub(super) fn outline(&self, polygon: usize) -> impl Iterator<Item = Point> + Clone {
        self.polygons[polygon].iter().map(|&vertex| self.point(vertex))
    }

    /// Marks the vertices of some cells, of which the outside may be one.
    pub(super) fn vertices_of(&self, is_chosen: impl Fn(u32) -> bool) -> Vec<bool> {
        let mut marked = vec![false; self.points.len()];
        for (ring, _) in self.polygons().zip(&self.sides).filter(|(_, sides)| sides.iter().any(|&cell| is_chosen(cell)))
        {
            ring.iter().for_each(|&vertex| marked[vertex as usize] = true);
        }
        marked
    }

    /// Adds a polygon, unless fewer than three of its vertices differ.
    pub(super) fn push(&mut self, ring: impl IntoIterator<Item = u32>, sides: [u32; 2]) {
        if self.polygons.push_ring(ring) {
            self.sides.push(sides);
        }
    }

    /// The faces of each cell. Face `2 * polygon + side` is that polygon as the cell on that side has it.
    pub(super) fn faces_by_cell(&self) -> Lists {
        let faces = self.sides.as_flattened().iter().copied().zip(0..);
        Lists::grouped(self.cell_count, faces.filter(|&(cell, _)| cell != OUTSIDE))
    }

    /// A face's vertices, anticlockwise when seen from outside its cell.
    pub(super) fn face(&self, face: u32) -> impl Iterator<Item = u32> {
        let ring = &self.polygons[face as usize / 2];
        (0..ring.len()).map(move |i| ring[if face.is_multiple_of(2) { i } else { ring.len() - 1 - i }])
    }
}

/// A ring's least vertex and its two neighbours: the same wherever the ring starts and whichever way it runs.
fn least_corner(ring: &[u32]) -> [u32; 3] {
    let least = (0..ring.len()).min_by_key(|&i| ring[i]).unwrap_or(0);
    let [a, b] = [ring.len() - 1, 1].map(|step| ring[(least + step) % ring.len()]);
    [ring[least], a.min(b), a.max(b)]
}
