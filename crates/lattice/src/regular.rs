//! Sizes and places a regular tiling.

use std::f64::consts::{PI, TAU};

use onebead_euler::planar::Complex;
use onebead_geom::{Bounds, Point, Warning};
use onebead_settings::Settings;
use onebead_triangulate::{Grid, Tiling};

use crate::density::{LONGEST_SIDE, SHORTEST_EDGE, junction_length, least_size, warn_if_too_sparse};
use crate::offsets::shared_parameters;
use crate::{Error, check_cell_count};

/// The tiling over `bounds` that the settings ask for.
pub(crate) fn mesh(
    tiling: Tiling,
    bounds: Bounds,
    settings: &Settings,
    warnings: &mut Vec<Warning>,
) -> Result<Complex, Error> {
    let infill = &settings.infill;
    let side = match infill.cell_size {
        Some(side) => side,
        None => side_for_density(tiling, settings, warnings)?,
    };
    check_cell_count(bounds.grown(side).size().element_product() / tiling.cell_area(side))?;
    // Half way between the turns that lay an edge along an axis or a diagonal, where walls and solid fill run.
    let clear_angle = if tiling == Tiling::Squares { 22.5 } else { 7.5 };
    let angle = infill.angle.unwrap_or(clear_angle).to_radians();
    Ok(tiling.cover(bounds, Grid { side, origin: infill.origin.map_or(bounds.centre(), Point::from), angle })?)
}

/// The edge length that gives the asked density, or the nearest that can be printed.
pub(crate) fn side_for_density(tiling: Tiling, settings: &Settings, warnings: &mut Vec<Warning>) -> Result<f64, Error> {
    let (infill, width) = (&settings.infill, settings.bead.width);
    let unit_offset = unit_cell(tiling)?.offsets(|_| {
        let mut parameters = shared_parameters(infill);
        if parameters.offset.take().is_some() {
            (parameters.lambda, parameters.mu) = (None, None);
        }
        parameters
    })?[0];
    let motif = |side: f64| Motif { tiling, side, offset: infill.offset.unwrap_or(unit_offset * side) };
    let is_printable = |side: f64| {
        let gap_is_wide = infill.offset.is_some() || 2.0 * motif(side).offset >= SHORTEST_EDGE * width;
        gap_is_wide && motif(side).shrunk_side() >= SHORTEST_EDGE * width
    };
    let finest = least_size([width, LONGEST_SIDE], is_printable);
    warn_if_too_sparse(motif(finest).density(width), infill.density, warnings);
    Ok(least_size([finest, LONGEST_SIDE], |side| motif(side).density(width) <= infill.density))
}

/// One cell, with edges of length 1.
fn unit_cell(tiling: Tiling) -> Result<Complex, Error> {
    let sides = tiling.sides() as u32;
    let radius = 0.5 / (PI / f64::from(sides)).sin();
    let points = (0..sides).map(|i| radius * Point::from_angle(TAU * f64::from(i) / f64::from(sides)));
    Ok(Complex::new(points.collect(), [Vec::from_iter(0..sides)])?)
}

/// What repeats in the transformation of a regular tiling. All its junctions are alike.
pub(crate) struct Motif {
    pub tiling: Tiling,
    pub side: f64,
    pub offset: f64,
}

impl Motif {
    fn shrunk_side(&self) -> f64 {
        self.side - 2.0 * self.offset * (PI / self.tiling.sides() as f64).tan()
    }

    /// The percentage of the plane that beads of this width cover.
    pub fn density(&self, width: f64) -> f64 {
        let sides = self.tiling.sides() as f64;
        let second = Point::from_angle(PI - TAU / sides);
        let (along, across) = (self.shrunk_side(), 2.0 * self.offset);
        let arms = [along * Point::X, along * second, across * second.perp(), across * Point::NEG_Y];
        100.0 * width * sides * junction_length(arms, width) / self.tiling.cell_area(self.side)
    }
}
