//! Loops round the first layer.

use onebead_geom::{Region, Ring, Widths};

/// The rings of a brim of `count` beads round the outside of `footprint`, innermost first.
pub fn brim(footprint: &Region, count: usize, widths: Widths) -> Vec<Ring> {
    let outsides = |bead: usize| {
        let grown = footprint.offset((bead as f64 + 0.5) * widths.nominal, widths.tolerance());
        grown.polygons.into_iter().map(|piece| piece.outer)
    };
    (0..count).flat_map(outsides).collect()
}
