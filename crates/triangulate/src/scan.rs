//! A region, one row at a time.

use onebead_geom::Region;

/// The stretches of X, from left to right, over which the line at `y` is inside the region.
pub fn spans(region: &Region, y: f64) -> Vec<[f64; 2]> {
    let crossing = region.sides().filter(|(a, b)| (a.y > y) != (b.y > y));
    let mut xs: Vec<f64> = crossing.map(|(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)).collect();
    xs.sort_by(f64::total_cmp);
    xs.as_chunks().0.to_vec()
}
