//! How a cell shrinks, and how far it may.

use glam::DMat3;

use super::collision::first_collision;
use super::plane::outer_square;
use super::solid::Solid;
use super::{Complex, Point};
use crate::parameters::{Shrinks, check_offsets};
use crate::{Error, Parameters};

/// Faces whose normals span less than this, squared, leave a vertex free to slide. Damping makes it stay.
const NEARLY_FLAT: f64 = 1e-7;
/// A ball smaller than this share of its cell is rounding error.
const LEAST_RADIUS: f64 = 1e-9;
/// The share of its collapsing offset that a cell takes by default.
const BALANCED_SHARE: f64 = 0.5;

/// The straight paths of a cell's vertices as its offset grows.
pub(super) struct Shrink {
    /// How far each vertex moves for each unit of offset.
    velocities: Vec<Point>,
    /// The least and the greatest share of its length that an edge loses for each unit of offset.
    losses: [f64; 2],
    collapse: f64,
}

impl Shrink {
    /// The mitered offset where that keeps the cell's shape, and otherwise a scaling.
    pub fn of(solid: &Solid, cell: usize) -> Result<Self, Error> {
        let is_simple = solid.degrees().iter().all(|&degree| degree == 3);
        let shrink = is_simple.then(|| Self::mitered(solid)).flatten().or_else(|| Self::scaled(solid));
        shrink.ok_or_else(|| Error::CannotShrink { cell, near: solid.centroid() })
    }

    /// The places of the vertices of a cell that a first transformation made, shrunk for the second.
    ///
    /// Such cells have warped faces already, so a near miter does for those with an apex.
    pub fn again(solid: &Solid) -> Vec<Point> {
        match Self::mitered(solid).or_else(|| Self::scaled(solid)) {
            Some(shrink) => shrink.points(solid, shrink.balanced_offset()),
            None => solid.points.iter().map(|point| point.lerp(solid.centroid(), BALANCED_SHARE)).collect(),
        }
    }

    /// Each vertex follows its faces inward: exactly if they are three, and otherwise by least squares.
    fn mitered(solid: &Solid) -> Option<Self> {
        let corners = solid.faces.iter().zip(&solid.planes);
        let mut corners = corners.flat_map(|(face, plane)| face.iter().map(|&vertex| (vertex as usize, plane.normal)));
        let mut pulls = vec![(DMat3::ZERO, Point::ZERO); solid.points.len()];
        for (vertex, normal) in corners.clone() {
            pulls[vertex].0 += outer_square(normal);
            pulls[vertex].1 -= normal;
        }
        let velocity = |&(stiffness, force): &(DMat3, Point)| {
            let damping = if stiffness.determinant() < NEARLY_FLAT { NEARLY_FLAT } else { 0.0 };
            (stiffness + DMat3::IDENTITY * damping).inverse() * force
        };
        let velocities: Vec<Point> = pulls.iter().map(velocity).collect();
        if !corners.all(|(vertex, normal)| normal.dot(velocities[vertex]) < 0.0) {
            return None;
        }
        let loss = |[a, b]: [usize; 2]| {
            let edge = solid.points[b] - solid.points[a];
            edge.dot(velocities[a] - velocities[b]) / edge.length_squared()
        };
        let losses = solid.edges().map(loss).fold([f64::INFINITY, 0.0], |[a, b], loss| [loss.min(a), loss.max(b)]);
        let collision = if solid.is_convex() { f64::INFINITY } else { first_collision(solid, &velocities) };
        let collapse = collision.min(1.0 / losses[1]);
        collapse.is_normal().then_some(Self { velocities, losses, collapse })
    }

    /// Each vertex moves toward the centre of the cell's ball. The faces that touch the ball move by the offset, and
    /// the others by more, so this is the mitered offset of a cell with an insphere.
    fn scaled(solid: &Solid) -> Option<Self> {
        let ball = Some(solid.ball()).filter(|ball| ball.radius > LEAST_RADIUS * solid.diameter())?;
        let velocities = solid.points.iter().map(|&point| (ball.centre - point) / ball.radius).collect();
        Some(Self { velocities, losses: [1.0 / ball.radius; 2], collapse: ball.radius })
    }

    pub fn points(&self, solid: &Solid, offset: f64) -> Vec<Point> {
        solid.points.iter().zip(&self.velocities).map(|(&point, &velocity)| point + offset * velocity).collect()
    }
}

impl Shrinks for Shrink {
    fn balanced_offset(&self) -> f64 {
        BALANCED_SHARE * self.collapse
    }

    fn collapsing_offset(&self) -> f64 {
        self.collapse
    }

    fn range_per_share(&self) -> Option<[f64; 2]> {
        (self.losses[0] > 0.0).then(|| [1.0 / self.losses[0], self.collapse])
    }
}

impl Complex {
    /// The offset of each cell, from the parameters that `of_cell` gives for its number.
    ///
    /// In space, a cell's balanced offset is half of the one that collapses it.
    ///
    /// # Errors
    /// Names a cell whose parameters are infeasible, and the range that works.
    pub fn offsets(&self, of_cell: impl Fn(usize) -> Parameters) -> Result<Vec<f64>, Error> {
        let (mut offsets, mut limits) = (Vec::new(), Vec::new());
        for (cell, solid) in self.solids().enumerate() {
            let shrink = Shrink::of(&solid, cell)?;
            offsets.push(of_cell(cell).choose(cell, &shrink)?);
            limits.push(shrink.collapse);
        }
        check_offsets(&offsets, limits.into_iter())?;
        Ok(offsets)
    }
}
