//! Lattices in space, which each layer slices anew.

mod motif;
mod sizing;

use glam::DMat2;
use motif::Motif;
use onebead_euler::spatial::Class;
use onebead_geom::{Bounds, Checkerboard, Point, Shade};
use onebead_settings::Settings;
use onebead_triangulate::Honeycomb;

use crate::{Error, Kind, check_cell_count};

/// The farthest that a bead may lie beside the one below it, in bead widths.
const WIDEST_STEP: f64 = 0.45;

#[derive(Clone, Debug)]
pub(crate) struct Lattice {
    motif: Motif,
    bounds: Bounds,
    origin: Point,
    turn: DMat2,
    /// How much taller it stands than its mesh.
    stretch: f64,
}

/// The lattice of a honeycomb, over `bounds`.
pub(crate) fn regular(honeycomb: Honeycomb, bounds: Bounds, settings: &Settings) -> Result<crate::Lattice, Error> {
    let (infill, bead, mut warnings) = (&settings.infill, &settings.bead, Vec::new());
    let motif = sizing::motif(honeycomb, settings, &mut warnings)?;
    check_cell_count(bounds.size().element_product() / motif.area())?;
    // Half way between the turns that lay a level line of the lattice along an axis or a diagonal.
    let clear_angle = if honeycomb == Honeycomb::Cubes { 7.5 } else { 22.5 };
    let lattice = Lattice {
        motif,
        bounds,
        origin: infill.origin.map_or(bounds.centre(), Point::from),
        turn: DMat2::from_angle(infill.angle.unwrap_or(clear_angle).to_radians()),
        stretch: (honeycomb.flattest_run() * bead.height / (WIDEST_STEP * bead.width)).max(1.0),
    };
    Ok(crate::Lattice { kind: Kind::Spatial(Box::new(lattice)), warnings })
}

impl Lattice {
    pub fn at(&self, z: f64) -> Checkerboard {
        self.motif.tile(z / self.stretch).repeat(self.bounds, self.origin, self.turn)
    }
}

fn shade(class: Class) -> Shade {
    if matches!(class, Class::Face | Class::Vertex) { Shade::Dark } else { Shade::Light }
}
