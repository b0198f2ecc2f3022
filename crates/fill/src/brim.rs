//! Loops round the first layer.

use onebead_geom::{Region, Ring, Widths};

/// How far the brim is pressed into the wall, in bead widths, so that the two weld.
const PRESS: f64 = 0.05;

/// The rings of a brim of `count` beads round the outside of the region that the outer wall bounds, innermost first.
pub fn brim(walled: &Region, count: usize, widths: Widths) -> Vec<Ring> {
    let outsides = |bead: usize| {
        let grown = walled.offset((bead as f64 + 1.0 - PRESS) * widths.nominal, widths.tolerance());
        grown.polygons.into_iter().map(|piece| piece.outer)
    };
    (0..count).flat_map(outsides).collect()
}
