//! Builds the infill lattice that the settings ask for.
//!
//! The lattice is the Euler transformation of a base mesh, sized so that its beads cover the asked share of the
//! interior. It is built once for the whole part, so beads stack. It knows nothing of walls: trimming comes later.

mod board;
mod density;
mod error;
mod offsets;
mod regular;
mod spatial;

use std::borrow::Cow;

pub use error::Error;
pub use offsets::{offsets, parameters};
use onebead_geom::{Bounds, Checkerboard, Concern, Outline, Warning};
use onebead_settings::{InfillMesh, Settings};
use onebead_triangulate::{Honeycomb, Tiling};

/// The most cells that a base mesh may have.
const MOST_CELLS: f64 = 1e6;

/// The infill lattice of a whole part.
#[derive(Clone, Debug, Default)]
pub struct Lattice {
    kind: Kind,
    warnings: Vec<Warning>,
}

#[derive(Clone, Debug)]
enum Kind {
    Flat(Checkerboard),
    Spatial(Box<spatial::Lattice>),
}

impl Default for Kind {
    fn default() -> Self {
        Self::Flat(Checkerboard::default())
    }
}

impl Lattice {
    /// The lattice that covers all these layers.
    ///
    /// # Errors
    /// If the settings ask for too many cells, or for offsets that the cells cannot take.
    pub fn new(outlines: &[Outline], settings: &Settings) -> Result<Self, Error> {
        let bounds = outlines.iter().map(|outline| outline.region.bounds()).fold(Bounds::EMPTY, Bounds::union);
        if bounds.is_empty() || settings.infill.density <= 0.0 || settings.infill.density >= 100.0 {
            return Ok(Self::default());
        }
        let tiling = match settings.infill.mesh {
            InfillMesh::Squares => Tiling::Squares,
            InfillMesh::Hexagons => Tiling::Hexagons,
            InfillMesh::Cubes => return spatial::regular(Honeycomb::Cubes, bounds, settings),
            InfillMesh::Tetrahedra => return spatial::regular(Honeycomb::Tetrahedra, bounds, settings),
            _ => Tiling::Triangles,
        };
        let mut warnings = Vec::new();
        let base = regular::mesh(tiling, bounds, settings, &mut warnings)?;
        let board = board::paint(&base.transform_once(&offsets(&base, &settings.infill)?)?, bounds);
        Ok(Self { kind: Kind::Flat(board), warnings })
    }

    /// The lattice as the layer at this height sees it. It is borrowed if all layers see the same.
    ///
    /// It has no cells at a density of 0 or 100 %.
    pub fn at(&self, z: f64) -> Cow<'_, Checkerboard> {
        match &self.kind {
            Kind::Flat(board) => Cow::Borrowed(board),
            Kind::Spatial(lattice) => Cow::Owned(lattice.at(z)),
        }
    }

    /// The ways in which the lattice differs from the one that was asked for.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

fn warning(message: impl Into<String>) -> Warning {
    Warning::new(Concern::Lattice, message)
}

/// Refuses a base mesh of this many cells before it is built.
fn check_cell_count(cells: f64) -> Result<(), Error> {
    if cells <= MOST_CELLS { Ok(()) } else { Err(Error::TooManyCells { cells }) }
}
