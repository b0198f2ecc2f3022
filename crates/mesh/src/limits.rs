//! The largest input that is taken. Each limit is far above real use, and `docs/meshes.md` lists them.

use onebead_geom::Point3;

/// Triangles in a mesh, and vertices in an OBJ or 3MF file.
pub(crate) const TRIANGLES: usize = 50_000_000;
/// The size of a coordinate in a file, in the file's unit.
pub(crate) const COORDINATE: f64 = 1e12;
/// The size of a placed part, and its distance from the machine's origin, in millimetres.
pub(crate) const REACH: f64 = 100_000.0;
/// Bytes that a gzip file or a 3MF package unpacks to.
pub(crate) const UNPACKED_BYTES: u64 = 4 << 30;
/// How many times its own size a packed file unpacks to. Meshes manage about ten, and a run of one byte a thousand.
pub(crate) const PACKING_RATIO: u64 = 200;
/// Bytes in one line, facet or XML tag.
pub(crate) const RECORD_BYTES: usize = 16 << 20;
/// Levels of components in a 3MF, and of elements in its XML.
pub(crate) const NESTING: usize = 64;
/// Separate surfaces with no thickness. More than this is a heap of loose triangles.
pub(crate) const OPEN_SURFACES: usize = 10_000;
/// Objects that a 3MF's build places, counting every component.
pub(crate) const INSTANCES: usize = 1_000_000;

/// Whether a file's vertex is within range. One that is not a number is not.
#[inline]
pub(crate) fn admits(vertex: &Point3) -> bool {
    vertex.abs().cmple(Point3::splat(COORDINATE)).all()
}

/// How many bytes a packed file of this length may unpack to.
pub(crate) fn unpacked_bytes(length: u64) -> u64 {
    const ALWAYS_ALLOWED: u64 = 64 << 20;
    length.saturating_mul(PACKING_RATIO).clamp(ALWAYS_ALLOWED, UNPACKED_BYTES)
}
