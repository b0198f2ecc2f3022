//! The `[infill]` section.

use crate::declare::{COORDINATE, DEGREES, MM, NUMBER, PERCENT, choice, section};

section! {
    /// The lattice inside the walls.
    pub struct Infill {
        /// The share of the interior that bead covers. 0 gives walls only, and 100 a solid part.
        pub density: f64 = 25.0 => PERCENT.within(0..=100),
        /// The mesh whose Euler transformation is the lattice.
        pub mesh: InfillMesh = InfillMesh::Triangles,
        /// The length of the mesh's edges. Unset, it follows from the density; set, it overrides the density.
        pub cell_size: Option<f64> = None => MM.within(0.1..=100_000.0),
        /// The turn of a regular mesh about the vertical. Unset, it keeps edges off the axes and their diagonals.
        pub angle: Option<f64> = None => DEGREES.within(-360..=360),
        /// X and Y on the bed of one vertex of a regular mesh. Unset, it is the middle of the part.
        pub origin: Option<[f64; 2]> = None => COORDINATE,
        /// b, the distance by which each cell of the mesh shrinks. Unset, each cell gets one that suits its size.
        pub offset: Option<f64> = None => MM.within(0.01..=100_000.0),
        /// A factor on the offset that each cell gets when `offset` is unset.
        pub offset_scale: f64 = 1.0 => NUMBER.within(0.1..=3.0),
        /// λ, the least share of its length that an edge of a flat mesh keeps when its cell shrinks.
        pub lambda: Option<f64> = None => NUMBER.within(0..=1),
        /// μ, the greatest share of its length that an edge of a flat mesh keeps when its cell shrinks.
        pub mu: Option<f64> = None => NUMBER.within(0..=1),
        /// Offset parameters for single cells of a flat mesh.
        pub cells: Vec<InfillCell> = Vec::new(),
    }
}

section! {
    /// The offset parameters of one cell. Those that are unset are the whole mesh's.
    pub struct InfillCell {
        /// The cell's place in the mesh, counting from 0.
        pub cell: usize = 0 => NUMBER.within(0..=100_000_000),
        /// b, the distance by which the cell shrinks.
        pub offset: Option<f64> = None => MM.within(0.01..=100_000.0),
        /// λ, the least share of its length that an edge keeps.
        pub lambda: Option<f64> = None => NUMBER.within(0..=1),
        /// μ, the greatest share of its length that an edge keeps.
        pub mu: Option<f64> = None => NUMBER.within(0..=1),
    }
}

choice! {
    /// The meshes that a lattice can be made from.
    pub enum InfillMesh {
        /// Regular triangles.
        Triangles,
        /// Triangles that follow the footprint and its holes.
        Delaunay,
        /// Squares.
        Squares,
        /// Regular hexagons.
        Hexagons,
        /// Cubes that stand on a corner.
        Cubes,
        /// The tetrahedra of a body-centred cubic lattice.
        Tetrahedra,
    }
}
