//! Sizes and places a regular tiling.

use std::f64::consts::{PI, TAU};

use onebead_euler::planar::Complex;
use onebead_geom::{Bounds, Point, Warning};
use onebead_settings::{Infill, Settings};
use onebead_triangulate::{Grid, Tiling};

use crate::density::{LONGEST_SIDE, SHORTEST_EDGE, junction_length, least_size, warn_if_too_sparse};
use crate::flat::Flat;
use crate::offsets::shared_parameters;
use crate::{Error, check_cell_count};

/// At their balanced offset, hexagons give the very lattice that triangles do. At this share of it, a honeycomb.
const HEXAGON_SCALE: f64 = 0.75;
/// Between these densities the honeycomb gives way to the balanced offset, before its small triangles close up.
const HONEYCOMB_FADES: [f64; 2] = [45.0, 65.0];
/// The side of the smallest light triangle, in bead widths, that leaves room for the junctions at its corners.
const SMALLEST_TRIANGLE: f64 = 1.95;
/// The same for a light square.
const SMALLEST_SQUARE: f64 = 1.7;

/// The tiling over `bounds` that the settings ask for.
pub(crate) fn design(
    tiling: Tiling,
    bounds: Bounds,
    settings: &Settings,
    warnings: &mut Vec<Warning>,
) -> Result<Flat, Error> {
    let (sizing, infill) = (Sizing::new(tiling, settings)?, infill_for(tiling, settings));
    let side = infill.cell_size.unwrap_or_else(|| sizing.side_for(infill.density));
    if infill.cell_size.is_none() {
        warn_if_too_sparse(sizing.density(sizing.finest()), infill.density, warnings);
    }
    check_cell_count(bounds.grown(side).size().element_product() / tiling.cell_area(side))?;
    // Half way between the turns that lay an edge along an axis or a diagonal, where walls and solid fill run.
    let clear_angle = if tiling == Tiling::Squares { 22.5 } else { 7.5 };
    let angle = infill.angle.unwrap_or(clear_angle).to_radians();
    let mesh =
        tiling.cover(bounds, Grid { side, origin: infill.origin.map_or(bounds.centre(), Point::from), angle })?;
    Ok(Flat { mesh, cell_size: Some(side), density: Some(sizing.density(side)), own_offsets: None, infill })
}

fn infill_for(tiling: Tiling, settings: &Settings) -> Infill {
    let mut infill = settings.infill.clone();
    if tiling == Tiling::Hexagons {
        let [from, to] = HONEYCOMB_FADES;
        let faded = ((infill.density - from) / (to - from)).clamp(0.0, 1.0);
        infill.offset_scale *= HEXAGON_SCALE + (1.0 - HEXAGON_SCALE) * faded;
    }
    infill
}

/// How the transformation of a regular tiling depends on the length of its edges. All its junctions are alike.
pub(crate) struct Sizing {
    tiling: Tiling,
    width: f64,
    offset: Offset,
}

#[derive(Clone, Copy)]
enum Offset {
    Fixed(f64),
    ShareOfSide(f64),
}

impl Sizing {
    pub fn new(tiling: Tiling, settings: &Settings) -> Result<Self, Error> {
        let parameters = shared_parameters(&infill_for(tiling, settings));
        let offset = match parameters.offset {
            Some(offset) => Offset::Fixed(offset),
            None => Offset::ShareOfSide(unit_cell(tiling)?.offsets(|_| parameters)?[0]),
        };
        Ok(Self { tiling, width: settings.bead.width, offset })
    }

    /// Triangles at their balanced offset.
    pub fn balanced(width: f64) -> Self {
        Self { tiling: Tiling::Triangles, width, offset: Offset::ShareOfSide(1.0 / (2.0 + 12_f64.sqrt())) }
    }

    /// The shortest side that leaves the light cells open between their beads, as far as the side has a say.
    pub fn finest(&self) -> f64 {
        let [shrunk, gap] = match self.tiling {
            Tiling::Triangles => [SMALLEST_TRIANGLE, SHORTEST_EDGE],
            Tiling::Squares => [SMALLEST_SQUARE; 2],
            Tiling::Hexagons => [SHORTEST_EDGE, SMALLEST_TRIANGLE],
        };
        least_size([self.width, LONGEST_SIDE], |side| {
            self.shrunk_side(side) >= shrunk * self.width
                && (matches!(self.offset, Offset::Fixed(_)) || self.gap(side) >= gap * self.width)
        })
    }

    /// The side that gives a density, or the nearest that can be printed.
    pub fn side_for(&self, density: f64) -> f64 {
        least_size([self.finest(), LONGEST_SIDE], |side| self.density(side) <= density)
    }

    /// The distance between two shrunk cells.
    fn gap(&self, side: f64) -> f64 {
        match self.offset {
            Offset::Fixed(offset) => 2.0 * offset,
            Offset::ShareOfSide(share) => 2.0 * share * side,
        }
    }

    fn shrunk_side(&self, side: f64) -> f64 {
        side - self.gap(side) * (PI / self.tiling.sides() as f64).tan()
    }

    /// The percentage of the plane that the beads cover.
    fn density(&self, side: f64) -> f64 {
        let sides = self.tiling.sides() as f64;
        let second = Point::from_angle(PI - TAU / sides);
        let (along, across) = (self.shrunk_side(side), self.gap(side));
        let arms = [along * Point::X, along * second, across * second.perp(), across * Point::NEG_Y];
        100.0 * self.width * sides * junction_length(arms, self.width) / self.tiling.cell_area(side)
    }
}

/// One cell, with edges of length 1.
fn unit_cell(tiling: Tiling) -> Result<Complex, Error> {
    let sides = tiling.sides() as u32;
    let radius = 0.5 / (PI / f64::from(sides)).sin();
    let points = (0..sides).map(|i| radius * Point::from_angle(TAU * f64::from(i) / f64::from(sides)));
    Ok(Complex::new(points.collect(), [Vec::from_iter(0..sides)])?)
}
