//! Reads and writes cell complexes as OFF, OBJ, VTK, SVG and CSV.
//!
//! [`read`] gives a checked complex, flat or solid, whatever the file holds. A [`Figure`] writes a transformation.
//!
//! ```
//! use onebead_meshfile::{Figure, Format, Mesh};
//!
//! let file = Format::Off.parse(b"OFF\n3 1 0\n0 0 0\n4 0 0\n0 3 0\n3 0 1 2\n")?;
//! let Mesh::Planar(triangle) = &file.mesh else { panic!("a triangle is flat") };
//! let mut picture = Vec::new();
//! Figure::planar(&triangle.transform(&[0.5])?, file.plane).write_svg(&mut picture)?;
//! assert!(picture.starts_with(b"<svg"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod read;
mod write;

use glam::{DVec2, DVec3};
use onebead_euler::{planar, spatial};
pub use read::{Format, ReadError, read};
pub use write::Figure;

/// A complex of either dimension.
#[derive(Clone, Debug, PartialEq)]
pub enum Mesh {
    /// Polygons in a plane.
    Planar(planar::Complex),
    /// Polyhedra.
    Spatial(spatial::Complex),
}

/// What a mesh file holds.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshFile {
    /// The cells of the highest dimension, in the file's order.
    pub mesh: Mesh,
    /// Each cell's offset, from the cell data named `offset` in a VTK file.
    pub offsets: Option<Vec<f64>>,
    /// Where a flat mesh lies in the file's coordinates.
    pub plane: Plane,
}

/// A plane square to an axis. The default is Z = 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    axis: usize,
    height: f64,
}

impl Default for Plane {
    fn default() -> Self {
        Self { axis: 2, height: 0.0 }
    }
}

impl Plane {
    /// The two axes that lie in the plane.
    fn axes(self) -> [usize; 2] {
        [[1, 2], [0, 2], [0, 1]][self.axis]
    }

    fn project(self, point: DVec3) -> DVec2 {
        self.axes().map(|axis| point[axis]).into()
    }

    fn lift(self, point: DVec2) -> DVec3 {
        let (mut lifted, [x, y]) = (DVec3::splat(self.height), self.axes());
        (lifted[x], lifted[y]) = point.into();
        lifted
    }
}
