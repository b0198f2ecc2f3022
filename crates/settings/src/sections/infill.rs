//! The `[infill]` section.

use crate::declare::{PERCENT, choice, section};

section! {
    /// The lattice inside the walls.
    pub struct Infill {
        /// The share of the interior that bead covers. 0 gives walls only, and 100 a solid part.
        pub density: f64 = 25.0 => PERCENT.within(0..=100),
        /// The mesh whose Euler transformation is the lattice.
        pub mesh: InfillMesh = InfillMesh::Triangles,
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
