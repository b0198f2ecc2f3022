//! Picks the base mesh that the settings ask for.

use std::path::Path;

use onebead_geom::Warning;
use onebead_meshfile::{Mesh, MeshFile};
use onebead_settings::{InfillMesh, Settings};
use onebead_triangulate::{Honeycomb, Tiling};

use crate::flat::{Flat, Part};
use crate::spatial::Solid;
use crate::{Error, irregular, own, regular};

/// A base mesh, not yet transformed.
pub(crate) enum Design {
    /// The part has no interior, or it is empty or solid.
    Nothing,
    Flat(Box<Flat>),
    Honeycomb(Honeycomb),
    Solid(Solid),
}

impl Design {
    pub fn new(part: Part, settings: &Settings, warnings: &mut Vec<Warning>) -> Result<Self, Error> {
        let infill = &settings.infill;
        if part.bounds.is_empty() || infill.density <= 0.0 || infill.density >= 100.0 {
            return Ok(Self::Nothing);
        }
        if let Some(path) = &infill.file {
            return Self::from_file(read(path)?, part, settings, warnings);
        }
        if let Some(width) = infill.cell_size.filter(|&size| size < settings.bead.width) {
            return Err(Error::CellsTooSmall { width, bead: settings.bead.width });
        }
        let flat = match infill.mesh {
            InfillMesh::Cubes => return Ok(Self::Honeycomb(Honeycomb::Cubes)),
            InfillMesh::Tetrahedra => return Ok(Self::Honeycomb(Honeycomb::Tetrahedra)),
            InfillMesh::Squares => regular::design(Tiling::Squares, part.bounds, settings, warnings),
            InfillMesh::Hexagons => regular::design(Tiling::Hexagons, part.bounds, settings, warnings),
            InfillMesh::Triangles if !infill.is_graded() => {
                regular::design(Tiling::Triangles, part.bounds, settings, warnings)
            }
            _ => irregular::design(part, settings, warnings),
        };
        Ok(Self::Flat(Box::new(flat?)))
    }

    fn from_file(file: MeshFile, part: Part, settings: &Settings, warnings: &mut Vec<Warning>) -> Result<Self, Error> {
        match file.mesh {
            Mesh::Planar(mesh) => {
                let flat = own::design(&mesh, file.offsets.as_deref(), part.bounds, settings)?;
                warnings.extend(own::cover_warning(&flat.mesh, part, settings));
                Ok(Self::Flat(Box::new(flat)))
            }
            Mesh::Spatial(mesh) => {
                Ok(Self::Solid(Solid::place(&mesh, file.offsets.as_deref(), part.bounds, settings)?))
            }
        }
    }
}

pub(crate) fn read(path: &Path) -> Result<MeshFile, Error> {
    onebead_meshfile::read(path).map_err(|cause| Error::File { path: path.to_owned(), cause })
}
