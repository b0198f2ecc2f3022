//! Points that fill a region, about a cell apart.

use onebead_geom::{Point, Region};
use spade::{DelaunayTriangulation, Point2, Triangulation};

use crate::spans;

/// The least distance between points, in cell sizes. The mean comes out near 1.
const SPACING: f64 = 0.9;
/// How many places are tried across the smallest cell.
const TRIES_PER_CELL: f64 = 4.0;

/// Sweeps the region row by row, and drops a point wherever there is room. That packs them nearly as hexagons do.
pub(crate) fn fill(region: &Region, boundary: &[Point], size: &impl Fn(Point) -> f64) -> Vec<Point> {
    let mut placed = DelaunayTriangulation::<Point2<f64>>::new();
    let mut seeds = Vec::new();
    for point in boundary {
        placed.insert(point.to_array().into()).ok();
    }
    let bounds = region.bounds();
    let mut y = bounds.min.y;
    while y < bounds.max.y {
        let mut finest = size(Point::new(bounds.min.x, y));
        for [mut x, end] in spans(region, y) {
            while x < end {
                let (point, at) = (Point::new(x, y), Point2::new(x, y));
                let nearest = placed.nearest_neighbor(at).map_or(at, |vertex| vertex.position());
                let lack = SPACING * size(point) - point.distance(Point::new(nearest.x, nearest.y));
                if lack <= 0.0 && placed.insert(at).is_ok() {
                    seeds.push(point);
                }
                finest = finest.min(size(point));
                x += lack.max(size(point) / TRIES_PER_CELL / 2.0);
            }
        }
        y += finest / TRIES_PER_CELL;
    }
    seeds
}
