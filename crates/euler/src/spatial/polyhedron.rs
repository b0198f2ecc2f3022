//! One cell, as a caller describes it.

use super::lists::{Lists, pairs};

/// A cell's faces, as rings of vertex indices in either direction.
///
/// A vertex may repeat, as in the hexahedra that meshers collapse into prisms.
#[derive(Clone, Debug, PartialEq)]
pub struct Polyhedron {
    pub(super) faces: Lists,
}

impl Polyhedron {
    /// A cell with any faces.
    pub fn from_faces(faces: impl IntoIterator<Item = impl IntoIterator<Item = u32>>) -> Self {
        let mut lists = Lists::with_capacity(6, 24);
        for face in faces {
            lists.push_ring(face);
        }
        Self { faces: lists }
    }

    /// A pyramid, from the ring of its base and then its apex. Four vertices make a tetrahedron.
    pub fn pyramid(vertices: &[u32]) -> Self {
        let (&apex, base) = vertices.split_last().unwrap_or((&0, &[]));
        let mut cell = Self::from_faces(pairs(base).map(|[a, b]| [a, b, apex]));
        cell.faces.push_ring(base.iter().rev().copied());
        cell
    }

    /// A prism, from the ring of one end and then the matching ring of the other. Eight vertices make a hexahedron.
    pub fn prism(vertices: &[u32]) -> Self {
        let (bottom, top) = vertices.split_at(vertices.len() / 2);
        let mut cell = Self::from_faces(pairs(bottom).zip(pairs(top)).map(|([a, b], [c, d])| [a, b, d, c]));
        cell.faces.push_ring(bottom.iter().rev().copied());
        cell.faces.push_ring(top.iter().copied());
        cell
    }

    /// Turns all faces the way of the first. It is `None` unless they make one closed surface with no handle or pinch.
    pub(super) fn orient(&mut self) -> Option<()> {
        let edges = self.edges()?;
        let mut reversed = vec![None; self.faces.len()];
        *reversed.first_mut()? = Some(false);
        let mut spreading = true;
        while std::mem::take(&mut spreading) {
            for &([a, b], clash) in &edges {
                match (reversed[a], reversed[b]) {
                    (Some(a), Some(b)) if a ^ b != clash => return None,
                    (Some(known), None) => (reversed[b], spreading) = (Some(known ^ clash), true),
                    (None, Some(known)) => (reversed[a], spreading) = (Some(known ^ clash), true),
                    _ => {}
                }
            }
        }
        for (face, reversed) in reversed.into_iter().enumerate() {
            if reversed? {
                self.faces.reverse(face);
            }
        }
        let mut vertices = self.faces.items.clone();
        vertices.sort_unstable();
        vertices.dedup();
        (vertices.len() + self.faces.len() == edges.len() + 2).then_some(())
    }

    /// The two faces at each edge, and whether they run along it the same way. `None` unless each edge has two.
    fn edges(&self) -> Option<Vec<([usize; 2], bool)>> {
        let mut sides = Vec::with_capacity(self.faces.items.len());
        for (face, ring) in self.faces.iter().enumerate() {
            sides.extend(pairs(ring).map(|[a, b]| ([a.min(b), a.max(b)], face, a < b)));
        }
        sides.sort_unstable();
        let edge = |sides: &[(_, usize, bool)]| match *sides {
            [(_, a, a_rises), (_, b, b_rises)] if a != b => Some(([a, b], a_rises == b_rises)),
            _ => None,
        };
        sides.chunk_by(|a, b| a.0 == b.0).map(edge).collect()
    }
}
