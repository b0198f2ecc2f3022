//! Cracks: edges that should be shared, but whose vertices differ a little or lie part way along one another.
//!
//! A file's unit is not known yet, so every tolerance is a share of the part's size or of an edge's length.

use onebead_geom::Point3;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use crate::surface::{Surface, bounds, next_side};

/// The widest crack, as a share of the part's diagonal.
const WIDEST: f64 = 0.005;
/// The widest crack, as a share of an edge beside it. A chord of 45° stands about this far from its arc.
const WIDEST_PER_EDGE: f64 = 0.1;
/// Vertices looked at in all, so that a heap of long loose triangles cannot take quadratic time.
const SEARCH_BUDGET: usize = 20_000_000;
const LEAST_SEARCH: usize = 32;

/// The vertices along the open edges.
struct Shore {
    tree: RTree<GeomWithData<[f64; 3], u32>>,
    widest: f64,
    search: usize,
}

impl Shore {
    fn new(surface: &Surface, lone: &[u32]) -> Self {
        let mut vertices: Vec<u32> = lone.iter().flat_map(|&side| [surface.tail(side), surface.head(side)]).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let [min, max] = bounds(surface.vertices.iter().copied());
        Self {
            tree: RTree::bulk_load(vertices.iter().map(|&v| GeomWithData::new(surface.point(v).into(), v)).collect()),
            widest: WIDEST * min.distance(max),
            search: (SEARCH_BUDGET / lone.len()).max(LEAST_SEARCH),
        }
    }

    fn reach(&self, [a, b]: [Point3; 2]) -> f64 {
        self.widest.min(WIDEST_PER_EDGE * a.distance(b))
    }

    /// The vertices in the box round a segment.
    fn near(&self, [a, b]: [Point3; 2], reach: f64) -> impl Iterator<Item = u32> {
        let window = AABB::from_corners((a.min(b) - reach).into(), (a.max(b) + reach).into());
        self.tree.locate_in_envelope(window).take(self.search).map(|found| found.data)
    }
}

/// Merges the vertices of open edges that nearly coincide, and returns how many went. The twins are then stale.
pub(super) fn weld(surface: &mut Surface, lone: &[u32]) -> usize {
    let shore = Shore::new(surface, lone);
    let mut reach = vec![f64::INFINITY; surface.vertices.len()];
    for &side in lone {
        for vertex in [surface.tail(side), surface.head(side)] {
            reach[vertex as usize] = shore.reach(surface.ends(side)).min(reach[vertex as usize]);
        }
    }
    let (mut groups, mut merged) = (UnionFind::new(surface.vertices.len()), 0);
    for (vertex, &own) in (0..).zip(&reach).filter(|(_, reach)| reach.is_finite()) {
        let point = surface.point(vertex);
        for other in shore.near([point; 2], own) {
            let close = surface.point(other).distance(point) <= own.min(reach[other as usize]);
            merged += usize::from(close && groups.union(vertex, other));
        }
    }
    if merged > 0 {
        surface.triangles.as_flattened_mut().iter_mut().for_each(|vertex| *vertex = groups.find_mut(*vertex));
        surface.triangles.retain(|[a, b, c]| a != b && b != c && c != a);
    }
    merged
}

/// A vertex that lies beside an open side.
struct Stitch {
    vertex: u32,
    side: u32,
    along: f64,
    gap: f64,
}

/// Bends open edges through the vertices beside them, by adding slivers, and returns how many. The twins are then stale.
pub(super) fn stitch(surface: &mut Surface, lone: &[u32]) -> usize {
    let shore = Shore::new(surface, lone);
    let mut stitches: Vec<Stitch> = lone.par_iter().flat_map_iter(|&side| beside(surface, &shore, side)).collect();
    stitches.sort_by(|a, b| a.vertex.cmp(&b.vertex).then(a.gap.total_cmp(&b.gap)));
    stitches.dedup_by_key(|stitch| stitch.vertex);
    stitches.sort_by(|a, b| a.side.cmp(&b.side).then(a.along.total_cmp(&b.along)));
    for seam in stitches.chunk_by(|a, b| a.side == b.side) {
        let (mut from, to) = (surface.tail(seam[0].side), surface.head(seam[0].side));
        for stitch in seam {
            surface.triangles.push([to, from, stitch.vertex]);
            from = stitch.vertex;
        }
    }
    stitches.len()
}

fn beside(surface: &Surface, shore: &Shore, side: u32) -> impl Iterator<Item = Stitch> {
    let own = [surface.tail(side), surface.head(side), surface.head(next_side(side))];
    let [a, b] = surface.ends(side);
    let reach = shore.reach([a, b]);
    shore.near([a, b], reach).filter(move |vertex| !own.contains(vertex)).filter_map(move |vertex| {
        let along = (surface.point(vertex) - a).dot(b - a) / a.distance_squared(b);
        let gap = a.lerp(b, along).distance(surface.point(vertex));
        (along > 0.0 && along < 1.0 && gap <= reach).then_some(Stitch { vertex, side, along, gap })
    })
}
