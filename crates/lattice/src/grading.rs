//! How the size of the cells varies over the bed.

use onebead_geom::{Bounds, Point, Region, Ring, polyline};
use onebead_settings::Infill;

use crate::raster::Raster;

/// How fast the cell size may change with distance. Any faster, and triangles become slivers.
const STEEPEST: f64 = 0.5;

/// The cell size that the settings ask for at each place. `side_for` gives the size for a density.
pub(crate) fn sizes(footprint: &Region, bounds: Bounds, infill: &Infill, side_for: impl Fn(f64) -> f64) -> Raster {
    let plain = side_for(infill.density);
    let walls = infill.wall_density.map(&side_for).map(|at_wall| (footprint.simplified(at_wall / 20.0), at_wall));
    let regions = infill.regions.iter().map(|region| (ring(&region.outline), side_for(region.density)));
    let regions: Vec<_> = regions.collect();
    Raster::new(bounds, |point| {
        let size = walls.as_ref().map_or(plain, |(walls, at_wall)| {
            let depth = if walls.contains(point) { distance(walls.sides(), point) } else { 0.0 };
            let past_band = (depth - infill.wall_distance.unwrap_or(at_wall / 2.0)).max(0.0);
            at_wall + (plain - at_wall).clamp(-STEEPEST * past_band, STEEPEST * past_band)
        });
        regions.iter().fold(size, |size, (ring, in_region)| {
            let slack = STEEPEST * distance(polyline::sides(ring), point);
            // The change of size takes its room from whichever side is sparser.
            match (*in_region < size, polyline::encloses(ring, point)) {
                (true, true) => *in_region,
                (true, false) => size.min(in_region + slack),
                (false, true) => in_region.min(size + slack),
                (false, false) => size,
            }
        })
    })
}

/// Two points stand for the rectangle between them.
fn ring(outline: &[[f64; 2]]) -> Ring {
    let points = outline.iter().copied().map(Point::from);
    if outline.len() == 2 { Bounds::of(points).corners().to_vec() } else { points.collect() }
}

fn distance(sides: impl Iterator<Item = (Point, Point)>, point: Point) -> f64 {
    sides
        .map(|(a, b)| polyline::nearest_on_segment(a, b, point).distance_squared(point))
        .fold(f64::MAX, f64::min)
        .sqrt()
}
