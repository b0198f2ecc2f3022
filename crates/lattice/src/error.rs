//! Why a lattice cannot be built.

use crate::MOST_CELLS;

/// A lattice that cannot be built.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The mesh would take too long to transform.
    #[error(
        "the infill mesh would have about {cells:.0} cells, and the limit is {MOST_CELLS}; \
         lower infill.density, or raise infill.cell_size or bead.width"
    )]
    TooManyCells {
        /// An estimate of their number.
        cells: f64,
    },
    /// The user's own solid mesh would take too much memory.
    #[error("infill.file has {cells} polyhedra, and the limit is {most}; use a coarser mesh")]
    TooManySolids {
        /// How many it has.
        cells: usize,
        /// How many it may have.
        most: usize,
    },
    /// The beads round the cells would close them.
    #[error(
        "the infill would have cells only {width:.2} mm across, less than the {bead} mm bead; \
         raise or unset infill.cell_size and infill.offset, or give infill.file larger cells, in the part's unit"
    )]
    CellsTooSmall {
        /// The width of the small cells.
        width: f64,
        /// The bead's width.
        bead: f64,
    },
    /// The settings give parameters for a cell that is not there.
    #[error("infill.cells names cell {cell}, but the mesh has {cells} cells, numbered from 0")]
    NoSuchCell {
        /// The number in the settings.
        cell: usize,
        /// How many cells the mesh has.
        cells: usize,
    },
    /// The user's own mesh cannot be read.
    #[error("cannot use the mesh {path:?}: {cause}")]
    File {
        /// The file.
        path: std::path::PathBuf,
        /// What is wrong with it.
        cause: onebead_meshfile::ReadError,
    },
    /// There is nothing to tune.
    #[error("there is no lattice to tune: the part has no solid body, or infill.density is 0 or 100")]
    NoLattice,
    /// The mesh, or its offsets, cannot be transformed.
    #[error("infill: {0}")]
    Euler(onebead_euler::Error),
}

impl From<onebead_euler::Error> for Error {
    fn from(error: onebead_euler::Error) -> Self {
        Self::Euler(error)
    }
}
