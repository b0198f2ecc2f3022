//! A honeycomb's lattice, over a part of any size.

use glam::DMat2;
use onebead_geom::{Bounds, Checkerboard, Point, Warning};
use onebead_settings::Settings;
use onebead_triangulate::Honeycomb;

use super::motif::Motif;
use super::{sizing, specks};
use crate::{Error, check_cell_count, warning};

/// The farthest that a bead may lie beside the one below it, in bead widths.
const WIDEST_STEP: f64 = 0.45;
/// The most base cells that a level plane cuts in one period.
const CELLS_IN_A_SECTION: f64 = 8.0;

#[derive(Clone, Debug)]
pub(crate) struct Regular {
    motif: Motif,
    bounds: Bounds,
    origin: Point,
    turn: DMat2,
    /// How much taller it stands than its mesh.
    stretch: f64,
    bead_width: f64,
}

impl Regular {
    pub fn new(
        honeycomb: Honeycomb,
        bounds: Bounds,
        settings: &Settings,
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, Error> {
        let (infill, bead) = (&settings.infill, &settings.bead);
        let motif = sizing::motif(honeycomb, settings, warnings)?;
        check_cell_count(bounds.size().element_product() / motif.area() * CELLS_IN_A_SECTION)?;
        if !infill.cells.is_empty() {
            warnings.push(warning("infill.cells is not used: the cubes or tetrahedra of a lattice are all alike"));
        }
        // Half way between the turns that lay a level line of the lattice along an axis or a diagonal.
        let clear_angle = if honeycomb == Honeycomb::Cubes { 7.5 } else { 22.5 };
        Ok(Self {
            motif,
            bounds,
            origin: infill.origin.map_or(bounds.centre(), Point::from),
            turn: DMat2::from_angle(infill.angle.unwrap_or(clear_angle).to_radians()),
            stretch: (honeycomb.flattest_run() * bead.height / (WIDEST_STEP * bead.width)).max(1.0),
            bead_width: bead.width,
        })
    }

    pub fn at(&self, z: f64) -> Checkerboard {
        let board = self.motif.tile(z / self.stretch).repeat(self.bounds, self.origin, self.turn);
        specks::absorb(board, self.bead_width)
    }
}
