//! Booleans and offsets, by Clipper on a grid of micrometres.

use geo::{Coord, LineString, MultiPolygon};
use geo_clipper::{ClipperInt, EndType, JoinType};

use crate::{Point, Polygon, Region, Ring};

const STEPS_PER_MM: f64 = 1000.0;
/// A kilometre: far past any machine, and far short of the coordinates that abort Clipper.
const FARTHEST_STEP: f64 = 1e9;

impl Region {
    /// The area that the rings wind round, by the non-zero rule. They may cross and overlap.
    pub fn from_rings<'a>(rings: impl IntoIterator<Item = &'a Ring>) -> Self {
        from_grid(to_grid(rings).union(&MultiPolygon::<i64>::new(Vec::new())))
    }

    /// What is in either region.
    pub fn union(&self, other: &Self) -> Self {
        Self::from_rings(self.rings().chain(other.rings()))
    }

    /// What is in both regions.
    pub fn intersection(&self, other: &Self) -> Self {
        self.within(other.rings())
    }

    /// The part of this region that the rings wind round, by the non-zero rule.
    pub fn within<'a>(&self, rings: impl IntoIterator<Item = &'a Ring>) -> Self {
        if self.is_empty() {
            return Self::default();
        }
        from_grid(to_grid(self.rings()).intersection(&to_grid(rings)))
    }

    /// What is in this region and not in the other.
    pub fn difference(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return self.clone();
        }
        from_grid(to_grid(self.rings()).difference(&to_grid(other.rings())))
    }

    /// The region grown by `distance`, or shrunk if that is negative. New corners are round, within `tolerance`.
    pub fn offset(&self, distance: f64, tolerance: f64) -> Self {
        self.offset_with(distance, JoinType::Round(tolerance * STEPS_PER_MM))
    }

    /// Like [`Region::offset`], but corners stay sharp unless they would reach out twice the distance.
    pub fn offset_mitered(&self, distance: f64) -> Self {
        self.offset_with(distance, JoinType::Miter(2.0))
    }

    fn offset_with(&self, distance: f64, join: JoinType) -> Self {
        if self.is_empty() {
            return Self::default();
        }
        let steps = (distance * STEPS_PER_MM).clamp(-FARTHEST_STEP, FARTHEST_STEP);
        from_grid(to_grid(self.rings()).offset(steps, join, EndType::ClosedPolygon))
    }
}

/// Clipper goes by each ring's winding alone, so holes need not be filed under their polygons.
fn to_grid<'a>(rings: impl IntoIterator<Item = &'a Ring>) -> MultiPolygon<i64> {
    let step = |mm: f64| (mm * STEPS_PER_MM).round().clamp(-FARTHEST_STEP, FARTHEST_STEP) as i64;
    let polygon = |ring: &Ring| {
        let closed = ring.iter().chain(ring.first()).map(|point| Coord { x: step(point.x), y: step(point.y) });
        geo::Polygon::new(closed.collect(), Vec::new())
    };
    rings.into_iter().map(polygon).collect()
}

fn from_grid(polygons: MultiPolygon<i64>) -> Region {
    let ring = |line: &LineString<i64>| -> Ring {
        line.0.iter().skip(1).map(|step| Point::new(step.x as f64, step.y as f64) / STEPS_PER_MM).collect()
    };
    polygons
        .iter()
        .map(|p| Polygon { outer: ring(p.exterior()), holes: p.interiors().iter().map(ring).collect() })
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::{Bounds, Point, Region, Ring};

    fn square(min: f64, max: f64) -> Ring {
        Bounds { min: Point::splat(min), max: Point::splat(max) }.corners().to_vec()
    }

    #[test]
    fn overlapping_rings_unite_and_a_reversed_one_is_a_hole() {
        let hole: Ring = square(1.0, 2.0).into_iter().rev().collect();
        let region = Region::from_rings([&square(0.0, 10.0), &square(5.0, 15.0), &hole]);
        assert_eq!((region.polygons.len(), region.area()), (1, 174.0));
        assert!(!region.contains(Point::splat(1.5)));
    }

    #[test]
    fn an_inset_past_the_middle_leaves_nothing() {
        let region = Region::from_rings([&square(0.0, 10.0)]);
        assert_eq!(region.offset(-2.0, 0.1).area(), 36.0);
        assert!(region.offset(-6.0, 0.1).is_empty());
    }
}
