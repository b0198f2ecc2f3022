//! Planes through polygons that need not be flat.

use glam::DMat3;

use super::Point;

/// Each step divides the normal's error by the squared ratio of the polygon's width to its warp.
const FITTING_STEPS: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Plane {
    pub through: Point,
    /// Of unit length, or zero for a polygon with no area.
    pub normal: Point,
}

impl Plane {
    /// The plane through a ring's mean on which its shadow is largest. The ring runs anticlockwise round the normal.
    pub fn of(ring: impl Iterator<Item = Point> + Clone) -> Self {
        let through = mean(ring.clone());
        let spokes = ring.map(|point| point - through);
        let area: Point = spokes.clone().zip(spokes.cycle().skip(1)).map(|(a, b)| a.cross(b)).sum();
        Self { through, normal: area.normalize_or_zero() }
    }

    /// The plane of least squares, among those through `pivot` if there is one.
    pub fn best_fit(ring: impl Iterator<Item = Point> + Clone, pivot: Option<Point>) -> Self {
        let guess = Self::of(ring.clone());
        let through = pivot.unwrap_or(guess.through);
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = ring.map(|point| outer_square(point - through)).sum();
        // Inverse iteration, by the adjugate, which a flat polygon has too.
        let adjugate = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
        let normal = (0..FITTING_STEPS).fold(guess.normal, |normal, _| (adjugate * normal).normalize_or(normal));
        Self { through, normal }
    }

    /// How far a point is before the plane. Behind it, that is negative.
    pub fn height(self, point: Point) -> f64 {
        self.normal.dot(point - self.through)
    }
}

pub(super) fn mean(points: impl Iterator<Item = Point>) -> Point {
    let (sum, count) = points.fold((Point::ZERO, 0.0), |(sum, count), point| (sum + point, count + 1.0));
    sum / count
}

/// The matrix v vᵀ.
pub(super) fn outer_square(v: Point) -> DMat3 {
    DMat3::from_cols(v * v.x, v * v.y, v * v.z)
}
