//! Whether the light cells leave room between the beads round them.

use onebead_geom::{Checkerboard, Shade, Warning, polyline};

use crate::{Error, warning};

/// The least width, in beads, of a light cell whose junctions all have room: a triangle's height, if its sides are 1.8.
const ROOMY: f64 = 1.55;
/// Any uneven mesh has a few small cells. More than this share of them that are not roomy is worth a warning...
const SOME: f64 = 0.05;
/// ...and more than this share that are narrower than the bead leaves no lattice to print.
const MANY: f64 = 0.25;

/// Refuses or warns of a lattice whose light cells have these widths.
pub(crate) fn check(mut widths: Vec<f64>, bead: f64) -> Result<Option<Warning>, Error> {
    let count = widths.len();
    if count == 0 {
        return Ok(None);
    }
    let mut width_at = |share: f64| *widths.select_nth_unstable_by((share * count as f64) as usize, f64::total_cmp).1;
    let (many, some) = (width_at(MANY), width_at(SOME));
    if many < bead {
        return Err(Error::CellsTooSmall { width: many, bead });
    }
    Ok((some < ROOMY * bead).then(|| {
        warning(format!(
            "the infill has cells only {some:.1} mm across, where the {bead} mm bead is crowded and may break up; \
             use larger cells, more even offsets or a lower density"
        ))
    }))
}

/// The width of each light cell, were it regular: a square's side, a triangle's height, a hexagon's across its flats.
pub(crate) fn light_widths(board: &Checkerboard) -> Vec<f64> {
    let mut ring = Vec::new();
    let light = board.cells.iter().filter(|cell| cell.shade == Shade::Light);
    light
        .map(|cell| {
            ring.clear();
            ring.extend(board.outline(cell));
            polyline::perimeter(&ring) / if ring.len() == 4 { 4.0 } else { 12_f64.sqrt() }
        })
        .collect()
}
