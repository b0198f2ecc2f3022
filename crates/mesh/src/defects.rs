//! What was wrong with a mesh, and how to say so.

use serde::Serialize;

/// How many defects of each kind a mesh had. All have been repaired, as `docs/meshes.md` describes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Defects {
    /// Triangles that lay on another with the same corners.
    pub duplicate_facets: usize,
    /// Vertices that were joined to a vertex or an edge across a crack.
    pub cracked_vertices: usize,
    /// Triangles that faced the other way from their neighbours.
    pub flipped_facets: usize,
    /// Edges of more than two triangles.
    pub non_manifold_edges: usize,
    /// Holes that were filled.
    pub holes: usize,
    /// Solids that faced inward.
    pub inside_out_bodies: usize,
    /// Closed bodies that enclose nothing, and are not printed.
    pub flat_bodies: usize,
}

impl Defects {
    /// What was done about each kind of defect that the mesh had.
    pub(crate) fn repairs(&self) -> Vec<String> {
        [
            (self.duplicate_facets, "removed", "duplicate facet", "duplicate facets"),
            (self.cracked_vertices, "closed cracks at", "vertex", "vertices"),
            (self.flipped_facets, "turned over", "flipped facet", "flipped facets"),
            (self.non_manifold_edges, "separated", "non-manifold edge", "non-manifold edges"),
            (self.holes, "filled", "hole", "holes"),
            (self.inside_out_bodies, "turned", "inside-out body", "inside-out bodies"),
            (self.flat_bodies, "left out", "body with no volume", "bodies with no volume"),
        ]
        .into_iter()
        .filter(|&(count, ..)| count > 0)
        .map(|(count, done, one, many)| format!("{done} {count} {}", if count == 1 { one } else { many }))
        .collect()
    }
}
