//! When a cell that is not convex runs into itself as it shrinks.

use super::Point;
use super::lists::pairs;
use super::solid::Solid;

/// Parts that miss each other by this share of an edge still meet.
const TOUCHING: f64 = 1e-9;

/// The least offset at which a vertex meets a face, or an edge another edge. It is infinite if none ever does.
pub(super) fn first_collision(solid: &Solid, velocities: &[Point]) -> f64 {
    let motion = Motion { solid, velocities };
    let vertices = 0..solid.points.len();
    let on_faces =
        vertices.flat_map(|vertex| (0..solid.faces.len()).filter_map(move |face| motion.lands(vertex, face)));
    let later = |(i, edge)| solid.edges().skip(i + 1).filter_map(move |other| motion.cross(edge, other));
    on_faces.chain(solid.edges().enumerate().flat_map(later)).fold(f64::INFINITY, f64::min)
}

#[derive(Clone, Copy)]
struct Motion<'a> {
    solid: &'a Solid,
    velocities: &'a [Point],
}

impl Motion<'_> {
    fn at(self, vertex: usize, offset: f64) -> Point {
        self.solid.points[vertex] + offset * self.velocities[vertex]
    }

    /// When two vertices come level along a direction. Faces and edges keep their directions, so this is linear.
    fn level(self, a: usize, b: usize, direction: Point) -> Option<f64> {
        let gap = self.solid.points[b] - self.solid.points[a];
        let offset = direction.dot(gap) / direction.dot(self.velocities[a] - self.velocities[b]);
        (offset.is_finite() && offset > TOUCHING * gap.length()).then_some(offset)
    }

    fn lands(self, vertex: usize, face: usize) -> Option<f64> {
        let (ring, normal) = (&self.solid.faces[face], self.solid.planes[face].normal);
        let offset = self.level(vertex, ring[0] as usize, normal).filter(|_| !ring.contains(&(vertex as u32)))?;
        let turn = |ends: [u32; 2]| {
            let [a, b] = ends.map(|end| self.at(end as usize, offset) - self.at(vertex, offset));
            a.cross(b).dot(normal).atan2(a.dot(b))
        };
        (pairs(ring).map(turn).sum::<f64>() > std::f64::consts::PI).then_some(offset)
    }

    fn cross(self, [a, b]: [usize; 2], [c, d]: [usize; 2]) -> Option<f64> {
        let direction = |from: usize, to: usize| (self.solid.points[to] - self.solid.points[from]).normalize();
        let normal = direction(a, b).cross(direction(c, d));
        if normal.length() < TOUCHING || [c, d].contains(&a) || [c, d].contains(&b) {
            return None;
        }
        let offset = self.level(a, c, normal)?;
        let [a, b, c, d] = [a, b, c, d].map(|vertex| self.at(vertex, offset));
        let fraction = |along: Point| (c - a).cross(along).dot(normal) / (b - a).cross(d - c).dot(normal);
        [d - c, b - a].iter().all(|&along| (-TOUCHING..=1.0 + TOUCHING).contains(&fraction(along))).then_some(offset)
    }
}
