//! Checks of what the paper assumes about its input.

use std::fmt;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::links::Links;
use super::polygon::{self, Segment};
use super::{Complex, Error};

/// How far inside a side, as a share of its length, to look for a second cell.
const PROBE_DEPTH: f64 = 1e-7;

/// An assumption of the paper that a complex breaks, and that the transformation gets round.
///
/// Each names the first cell that breaks it, counting from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// The cell has two adjacent edges on the boundary.
    AdjacentBoundaryEdges(usize),
    /// The cell shares two adjacent edges with one neighbour.
    TwoEdgesShared(usize),
    /// The boundary touches itself at a corner of the cell: at an articulation vertex, or where holes touch.
    BoundaryTouches(usize),
    /// The cell has two edges on the same hole.
    MeetsHoleTwice(usize),
    /// The cell is not connected to cell 0.
    Disconnected(usize),
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const TWICE: &str = "which would leave odd vertices, so the mesh is transformed twice";
        match self {
            Self::AdjacentBoundaryEdges(cell) => write!(f, "cell {cell} has adjacent boundary edges, {TWICE}"),
            Self::TwoEdgesShared(cell) => write!(f, "cell {cell} shares adjacent edges with one neighbour, {TWICE}"),
            Self::BoundaryTouches(cell) => {
                write!(f, "the boundary touches itself at cell {cell}; that vertex gets an even degree above 4")
            }
            Self::MeetsHoleTwice(cell) => {
                write!(f, "cell {cell} meets one hole in two edges, which the paper rules out; degrees are still even")
            }
            Self::Disconnected(cell) => write!(f, "cell {cell} is not connected to cell 0, so no one tour covers both"),
        }
    }
}

/// Checks that anticlockwise cells with paired sides cover no place twice. They do only if their boundary does.
pub(super) fn check_tiling(complex: &Complex, links: &Links) -> Result<(), Error> {
    let segment = |side: u32| [side, links.next(side)].map(|corner| complex.point_at(corner));
    let overlap = |cells: [usize; 2], side: u32| Err(Error::Overlap { cells, near: complex.point_at(side) });
    let mut boundary: Vec<(Segment, u32)> = links.boundary().map(|side| (segment(side), side)).collect();
    boundary.sort_by(|([a, b], _), ([c, d], _)| a.x.min(b.x).total_cmp(&c.x.min(d.x)));
    for (i, &([a, b], side)) in boundary.iter().enumerate() {
        let in_reach = boundary[i + 1..].iter().take_while(|([c, d], _)| c.x.min(d.x) <= a.x.max(b.x));
        let mut level = in_reach.filter(|([c, d], _)| c.y.min(d.y) <= a.y.max(b.y) && a.y.min(b.y) <= c.y.max(d.y));
        if let Some(&(_, other)) = level.find(|&&(_, other)| clash(complex, links, [side, other])) {
            return overlap([side, other].map(|side| complex.cell_of(side)), other);
        }
    }
    for ring in rings(links).iter().filter(|ring| !is_hole(complex, ring)) {
        let [a, b] = segment(ring[0]);
        let probe = a.midpoint(b) + PROBE_DEPTH * (b - a).perp();
        if boundary.iter().map(|&(segment, _)| polygon::winding(segment, probe)).sum::<i32>() > 1 {
            let (cell, mut outline) = (complex.cell_of(ring[0]), Vec::new());
            let under = (0..complex.cells().len())
                .find(|&other| other != cell && polygon::encloses(complex.outline(other, &mut outline), probe));
            return overlap([under.unwrap_or(cell), cell], ring[0]);
        }
    }
    Ok(())
}

/// Whether two sides meet anywhere but in one shared vertex.
fn clash(complex: &Complex, links: &Links, sides: [u32; 2]) -> bool {
    let [first, second] = sides.map(|side| [side, links.next(side)]);
    let point = |corner| complex.point_at(corner);
    for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        if complex.vertex_at(first[i]) == complex.vertex_at(second[j]) {
            return polygon::fold(point(first[i]), point(first[1 - i]), point(second[1 - j]));
        }
    }
    polygon::meet(first.map(point), second.map(point))
}

/// The boundary's sides, as closed rings with the cells on their left.
pub(super) fn rings(links: &Links) -> Vec<Vec<u32>> {
    let mut following = FxHashMap::default();
    for side in links.boundary() {
        following.insert(links.previous(links.fan(side).last().unwrap_or(side)), side);
    }
    let rings = links.boundary().map(|first| {
        let ring = std::iter::successors(following.remove(&first), |side| following.remove(side));
        ring.collect::<Vec<_>>()
    });
    rings.filter(|ring| !ring.is_empty()).collect()
}

fn is_hole(complex: &Complex, ring: &[u32]) -> bool {
    polygon::signed_area(&ring.iter().map(|&side| complex.point_at(side)).collect::<Vec<_>>()) < 0.0
}

/// The first vertex with only two edges in a fan. One transformation leaves its copies with degree 3.
pub(super) fn odd_vertex(complex: &Complex, links: &Links) -> Option<Notice> {
    let first = links.fans().into_iter().find(|&first| links.has_two_edges(first))?;
    let notice = if links.twin(first).is_none() { Notice::AdjacentBoundaryEdges } else { Notice::TwoEdgesShared };
    Some(notice(complex.cell_of(first)))
}

/// The first cell that breaks each assumption.
pub(super) fn notices(complex: &Complex, links: &Links) -> Vec<Notice> {
    let odd = odd_vertex(complex, links);
    let mut visited = vec![false; complex.points.len()];
    let touch = links.boundary().find(|&side| std::mem::replace(&mut visited[complex.vertex_at(side) as usize], true));
    let met_twice = rings(links).iter().filter(|ring| odd.is_none() && is_hole(complex, ring)).find_map(|ring| {
        let mut cells: Vec<usize> = ring.iter().map(|&side| complex.cell_of(side)).collect();
        cells.sort_unstable();
        cells.windows(2).find(|pair| pair[0] == pair[1]).map(|pair| pair[0])
    });
    let mut pieces = UnionFind::new(complex.points.len());
    for side in links.corners() {
        pieces.union(complex.vertex_at(side), complex.vertex_at(links.next(side)));
    }
    let apart = complex.cells().position(|cell| !pieces.equiv(cell[0], complex.vertex_at(0)));
    let touch = touch.map(|side| Notice::BoundaryTouches(complex.cell_of(side)));
    [odd, touch, met_twice.map(Notice::MeetsHoleTwice), apart.map(Notice::Disconnected)].into_iter().flatten().collect()
}
