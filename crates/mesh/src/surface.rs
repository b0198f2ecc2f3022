//! Triangles that know their neighbours.
//!
//! Side `3t + k` runs from corner `k` of triangle `t` to its next corner. Its twin is the side of the neighbouring
//! triangle that lies along the same edge.

use onebead_geom::Point3;

/// The twin of a side that has none yet. No side is left so once a mesh is repaired.
pub(crate) const OPEN: u32 = u32::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Surface {
    pub vertices: Vec<Point3>,
    pub triangles: Vec<[u32; 3]>,
    pub twins: Vec<u32>,
}

/// The side that follows this one round their triangle.
#[inline]
pub(crate) fn next_side(side: u32) -> u32 {
    if side % 3 == 2 { side - 2 } else { side + 1 }
}

/// The least and the greatest coordinates of some points.
pub(crate) fn bounds(points: impl IntoIterator<Item = Point3>) -> [Point3; 2] {
    points.into_iter().fold([Point3::INFINITY, Point3::NEG_INFINITY], |[min, max], p| [min.min(p), max.max(p)])
}

/// What a side's number becomes when its triangle is flipped.
pub(crate) fn flipped_side(side: u32) -> u32 {
    side + 2 - 2 * (side % 3)
}

impl Surface {
    /// The vertex that a side leaves.
    #[inline]
    pub fn tail(&self, side: u32) -> u32 {
        self.triangles.as_flattened()[side as usize]
    }

    /// The vertex that a side reaches.
    #[inline]
    pub fn head(&self, side: u32) -> u32 {
        self.tail(next_side(side))
    }

    #[inline]
    pub fn point(&self, vertex: u32) -> Point3 {
        self.vertices[vertex as usize]
    }

    pub fn ends(&self, side: u32) -> [Point3; 2] {
        [self.point(self.tail(side)), self.point(self.head(side))]
    }

    #[inline]
    pub fn corners(&self, triangle: usize) -> [Point3; 3] {
        let [a, b, c] = self.triangles[triangle];
        [self.point(a), self.point(b), self.point(c)]
    }

    /// A triangle's outward normal, as long as its area.
    #[inline]
    pub fn area_vector(&self, triangle: usize) -> Point3 {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(c - a) / 2.0
    }

    pub fn join(&mut self, side: u32, twin: u32) {
        self.twins[side as usize] = twin;
        self.twins[twin as usize] = side;
    }

    /// Turns the chosen triangles over. They keep their neighbours.
    pub fn flip(&mut self, chosen: impl Fn(usize) -> bool) {
        let with_twins = self.triangles.iter_mut().zip(self.twins.as_chunks_mut::<3>().0);
        for (index, (triangle, twins)) in with_twins.enumerate() {
            for twin in twins.iter_mut().filter(|twin| **twin != OPEN && chosen(**twin as usize / 3)) {
                *twin = flipped_side(*twin);
            }
            if chosen(index) {
                triangle.swap(1, 2);
                twins.swap(0, 2);
            }
        }
    }
}
