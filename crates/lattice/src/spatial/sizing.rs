//! The size and the offset of a honeycomb's cells.

use onebead_euler::Parameters;
use onebead_geom::Warning;
use onebead_settings::Settings;
use onebead_triangulate::Honeycomb;

use super::motif::Motif;
use crate::density::{LONGEST_SIDE, least_size, warn_if_too_sparse};
use crate::offsets::shared_parameters;
use crate::{Error, crowding, warning};

/// The greatest density, in percent, past which sections are mostly slivers with no room for a junction.
const DENSEST: f64 = 50.0;
/// The least width of a shrunk cell, and of the gap between two, in bead widths. A section cuts most cells off centre,
/// so a solid needs more room than a polygon.
const NARROWEST_CELL: f64 = 2.5;

/// The period that the settings ask for.
pub(super) fn motif(honeycomb: Honeycomb, settings: &Settings, warnings: &mut Vec<Warning>) -> Result<Motif, Error> {
    let (side, offset) = side_and_offset(honeycomb, settings, warnings)?;
    let (motif, bead) = (Motif::new(honeycomb, side, offset)?, settings.bead.width);
    let crowded = crowding::check(vec![2.0 * offset, 2.0 * (side * inradius(honeycomb)? - offset)], bead)?;
    let is_too_dense = settings.infill.cell_size.is_some() && motif.density()(bead) > DENSEST + 1.0;
    let too_dense = || warning("infill.cell_size is so small that beads crowd each other; use larger cells");
    warnings.extend(crowded.or(is_too_dense.then(too_dense)));
    Ok(motif)
}

/// The length of the edges that the settings ask for, the offset, and the density that they give.
pub(crate) fn dimensions(honeycomb: Honeycomb, settings: &Settings) -> Result<(f64, f64, f64), Error> {
    let (side, offset) = side_and_offset(honeycomb, settings, &mut Vec::new())?;
    Ok((side, offset, Motif::new(honeycomb, side, offset)?.density()(settings.bead.width)))
}

fn side_and_offset(
    honeycomb: Honeycomb,
    settings: &Settings,
    warnings: &mut Vec<Warning>,
) -> Result<(f64, f64), Error> {
    let parameters = shared_parameters(&settings.infill);
    let side = match settings.infill.cell_size {
        Some(side) => side,
        None => side_for_density(honeycomb, parameters, settings, warnings)?,
    };
    Ok((side, offset(honeycomb, side, parameters)?))
}

fn offset(honeycomb: Honeycomb, side: f64, parameters: Parameters) -> Result<f64, Error> {
    Ok(honeycomb.patch(side)?.part([0]).offsets(|_| parameters)?[0])
}

/// That of a cell whose longest edge is 1.
fn inradius(honeycomb: Honeycomb) -> Result<f64, Error> {
    Ok(2.0 * offset(honeycomb, 1.0, Parameters::default())?)
}

/// The edge length that gives the asked density, or the nearest that can be printed.
fn side_for_density(
    honeycomb: Honeycomb,
    parameters: Parameters,
    settings: &Settings,
    warnings: &mut Vec<Warning>,
) -> Result<f64, Error> {
    let (width, asked) = (settings.bead.width, settings.infill.density);
    let inradius = inradius(honeycomb)?;
    let least_radius = NARROWEST_CELL * width / 2.0;
    let (finest, density): (_, Box<dyn Fn(f64) -> f64>) = match parameters.offset {
        Some(offset) => {
            let density = move |side| Motif::new(honeycomb, side, offset).map_or(0.0, |motif| motif.density()(width));
            ((offset + least_radius) / inradius, Box::new(density))
        }
        None => {
            let offset = offset(honeycomb, 1.0, parameters)?;
            let density = Motif::new(honeycomb, 1.0, offset)?.density();
            (least_radius / offset.min(inradius - offset), Box::new(move |side| density(width / side)))
        }
    };
    warn_if_too_sparse(density(finest).min(DENSEST), asked, warnings);
    Ok(least_size([finest, LONGEST_SIDE.max(finest)], |side| density(side) <= asked.min(DENSEST)))
}
