//! A lattice that is the same in every layer.

use onebead_euler::planar::{Complex, Transformed};
use onebead_euler::{Parameters, Scope};
use onebead_geom::{Bounds, Checkerboard, Outline, Warning};
use onebead_settings::{Infill, Settings};

use crate::density::short_edge_warning;
use crate::{Error, board, parameters};

/// The layers that a lattice is for.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub outlines: &'a [Outline],
    pub bounds: Bounds,
}

impl<'a> Part<'a> {
    pub fn new(outlines: &'a [Outline]) -> Self {
        let bounds = outlines.iter().map(|outline| outline.region.bounds()).fold(Bounds::EMPTY, Bounds::union);
        Self { outlines, bounds }
    }
}

/// A base mesh on the bed, and what sets its offsets.
pub(crate) struct Flat {
    pub mesh: Complex,
    /// The `infill.cell_size` that builds this mesh, unless it is the user's own.
    pub cell_size: Option<f64>,
    /// The percentage that the beads cover, if it is the same everywhere.
    pub density: Option<f64>,
    /// The offsets that came with the user's own mesh.
    pub own_offsets: Option<Vec<f64>>,
    pub infill: Infill,
}

impl Flat {
    pub fn parameters(&self) -> Result<impl Fn(usize) -> Parameters, Error> {
        parameters(self.mesh.cells().len(), &self.infill, self.own_offsets.as_deref())
    }

    /// Transforming twice would double the density everywhere for the sake of a few cells on the boundary.
    pub fn transform(&self) -> Result<Transformed<'_>, Error> {
        Ok(self.mesh.transform_once(&self.mesh.offsets(self.parameters()?)?)?)
    }

    /// The cells that are printed. A mesh of our own making overhangs the part.
    pub fn scope(&self) -> Scope {
        if self.cell_size.is_some() { Scope::Interior } else { Scope::Whole }
    }

    pub fn board(&self, part: Part, settings: &Settings, warnings: &mut Vec<Warning>) -> Result<Checkerboard, Error> {
        let euler = self.transform()?;
        // A regular tiling has been judged by one of its cells.
        if self.density.is_none() {
            warnings.extend(short_edge_warning(euler.shortest_edge(self.scope()), settings.bead.width));
        }
        Ok(board::paint(&euler, part.bounds))
    }
}
