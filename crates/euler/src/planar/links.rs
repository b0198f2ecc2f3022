//! Which corners of a complex lie next to which. A corner also stands for the side that starts at it.

use super::{Complex, Error};

/// The neighbours of each corner.
pub(super) struct Links {
    next: Vec<u32>,
    previous: Vec<u32>,
    /// A side on the boundary is its own twin.
    twin: Vec<u32>,
}

impl Links {
    /// Pairs up the sides. Two that run the same way between the same vertices belong to cells that overlap.
    pub fn new(complex: &Complex) -> Result<Self, Error> {
        let corners = 0..complex.corners.len() as u32;
        let (mut next, mut previous) = (Vec::with_capacity(corners.len()), Vec::with_capacity(corners.len()));
        for (&first, &end) in complex.starts.iter().zip(&complex.starts[1..]) {
            next.extend((first + 1..end).chain([first]));
            previous.extend([end - 1].into_iter().chain(first..end - 1));
        }
        let ends = |side: u32| [side, next[side as usize]].map(|corner| complex.vertex_at(corner));
        let edge = |[a, b]: [u32; 2]| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
        let mut sides: Vec<(u64, u32)> = corners.clone().map(|side| (edge(ends(side)), side)).collect();
        sides.sort_unstable();

        let mut twin: Vec<u32> = corners.collect();
        for shared in sides.chunk_by(|a, b| a.0 == b.0) {
            for (i, &(_, side)) in shared.iter().enumerate() {
                for &(_, other) in &shared[..i] {
                    if ends(side) == ends(other) {
                        let cells = [other, side].map(|side| complex.cell_of(side));
                        return Err(Error::Overlap { cells, near: complex.point_at(side) });
                    }
                    (twin[side as usize], twin[other as usize]) = (other, side);
                }
            }
        }
        Ok(Self { next, previous, twin })
    }

    pub fn corners(&self) -> std::ops::Range<u32> {
        0..self.next.len() as u32
    }

    /// The next corner of the same cell.
    pub fn next(&self, corner: u32) -> u32 {
        self.next[corner as usize]
    }

    /// The corner before, in the same cell.
    pub fn previous(&self, corner: u32) -> u32 {
        self.previous[corner as usize]
    }

    /// The side of the neighbouring cell that runs the other way.
    pub fn twin(&self, side: u32) -> Option<u32> {
        Some(self.twin[side as usize]).filter(|&twin| twin != side)
    }

    /// The sides that have no neighbour.
    pub fn boundary(&self) -> impl Iterator<Item = u32> {
        self.corners().filter(|&side| self.twin(side).is_none())
    }

    /// The corners round a vertex, anticlockwise from `first`, as far as the boundary or all the way round.
    pub fn fan(&self, first: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(first), move |&corner| {
            self.twin(self.previous(corner)).filter(|&next| next != first)
        })
    }

    /// The first corner of each fan: those on the boundary, then the closed ones.
    pub fn fans(&self) -> Vec<u32> {
        let mut seen = vec![false; self.next.len()];
        let mut firsts = Vec::new();
        for first in self.boundary().chain(self.corners()) {
            if !seen[first as usize] {
                firsts.push(first);
                self.fan(first).for_each(|corner| seen[corner as usize] = true);
            }
        }
        firsts
    }

    /// Whether the vertex at the first corner of a fan has only two edges in that fan.
    pub fn has_two_edges(&self, first: u32) -> bool {
        self.fan(first).nth(if self.twin(first).is_none() { 1 } else { 2 }).is_none()
    }
}
