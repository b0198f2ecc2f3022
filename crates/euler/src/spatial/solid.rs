//! The geometry of one cell.

use super::ball::Ball;
use super::lists::{Lists, pairs};
use super::plane::{Plane, mean};
use super::{Complex, Point};

/// A cell on its own, with its vertices numbered from 0.
pub(super) struct Solid {
    /// The complex's number for each vertex, in ascending order.
    pub vertices: Vec<u32>,
    pub points: Vec<Point>,
    /// Anticlockwise when seen from outside.
    pub faces: Lists,
    pub planes: Vec<Plane>,
}

impl Solid {
    /// The cell with these faces of [`Complex::faces_by_cell`].
    pub fn new(complex: &Complex, faces: &[u32]) -> Self {
        let mut rings = Lists::with_capacity(faces.len(), 4 * faces.len());
        faces.iter().for_each(|&face| rings.push(complex.face(face)));
        let planes = rings.iter().map(|ring| Plane::of(ring.iter().map(|&v| complex.point(v)))).collect();
        let mut vertices = rings.items.clone();
        vertices.sort_unstable();
        vertices.dedup();
        rings.items.iter_mut().for_each(|v| *v = vertices.partition_point(|other| other < v) as u32);
        Self { points: vertices.iter().map(|&v| complex.point(v)).collect(), vertices, faces: rings, planes }
    }

    pub fn edges(&self) -> impl Iterator<Item = [usize; 2]> + Clone {
        self.faces.iter().flat_map(pairs).filter(|[a, b]| a < b).map(|ends| ends.map(|end| end as usize))
    }

    /// The number of edges at each vertex.
    pub fn degrees(&self) -> Vec<usize> {
        let mut degrees = vec![0; self.points.len()];
        self.faces.items.iter().for_each(|&vertex| degrees[vertex as usize] += 1);
        degrees
    }

    pub fn centroid(&self) -> Point {
        mean(self.points.iter().copied())
    }

    /// The largest ball from all of which the whole cell is in sight. In a convex cell that is the largest of all.
    pub fn ball(&self) -> Ball {
        Ball::behind(&self.planes, self.centroid())
    }

    pub fn diameter(&self) -> f64 {
        let from = |i: usize| self.points[..i].iter().map(move |point| point.distance_squared(self.points[i]));
        (0..self.points.len()).flat_map(from).fold(0.0, f64::max).sqrt()
    }

    /// Whether no vertex stands before the plane of a face that it is not on.
    pub fn is_convex(&self) -> bool {
        self.faces.iter().zip(&self.planes).all(|(face, plane)| {
            (0..).zip(&self.points).all(|(vertex, &point)| plane.height(point) < 0.0 || face.contains(&vertex))
        })
    }
}

impl Complex {
    pub(super) fn solids(&self) -> impl ExactSizeIterator<Item = Solid> {
        let faces = self.faces_by_cell();
        (0..self.cell_count).map(move |cell| Solid::new(self, &faces[cell]))
    }
}
