//! Cracks: edges that should be shared, but whose vertices differ a little or lie part way along one another.
//!
//! A file's unit is not known yet, so every tolerance is a share of the part's size or of an edge's length.

use onebead_geom::Point3;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};
use rustc_hash::FxHashMap;

use crate::limits;
use crate::surface::{OPEN, Surface, bounds, next_side};

/// The widest crack, as a share of the part's diagonal.
const WIDEST: f64 = 0.005;
/// Narrow cracks are closed first, so that the fine detail beside them is out of reach by the time wide ones are.
pub(super) const WIDTHS: [f64; 3] = [2e-6, 1e-4, WIDEST];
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
    fn new(surface: &Surface, lone: &[u32], width: f64) -> Self {
        let mut vertices: Vec<u32> = lone.iter().flat_map(|&side| [surface.tail(side), surface.head(side)]).collect();
        vertices.sort_unstable();
        vertices.dedup();
        let [min, max] = bounds(surface.vertices.iter().copied());
        Self {
            tree: RTree::bulk_load(vertices.iter().map(|&v| GeomWithData::new(surface.point(v).into(), v)).collect()),
            widest: width * min.distance(max),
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
pub(super) fn weld(surface: &mut Surface, lone: &[u32], width: f64) -> usize {
    let shore = Shore::new(surface, lone, width);
    let mut reach = vec![0.0; surface.vertices.len()];
    shore.tree.iter().for_each(|found| reach[found.data as usize] = f64::INFINITY);
    // Every edge at a vertex limits how far it moves, so that no thin triangle collapses.
    for side in 0..surface.twins.len() as u32 {
        for vertex in [surface.tail(side), surface.head(side)].map(|vertex| vertex as usize) {
            if reach[vertex] > 0.0 {
                reach[vertex] = shore.reach(surface.ends(side)).min(reach[vertex]);
            }
        }
    }
    let (mut groups, mut merged) = (UnionFind::new(surface.vertices.len()), 0);
    for (vertex, &own) in (0..).zip(&reach).filter(|&(_, &reach)| reach > 0.0) {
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
    // A heap of loose triangles is past mending, and the search along their long sides is slow.
    if surface.twins.as_chunks().0.iter().filter(|&&twins| twins == [OPEN; 3]).count() > limits::OPEN_SURFACES {
        return 0;
    }
    let shore = Shore::new(surface, lone, WIDEST);
    let mut stitches: Vec<Stitch> = lone.par_iter().flat_map_iter(|&side| beside(surface, &shore, side)).collect();
    stitches.sort_by(|a, b| a.vertex.cmp(&b.vertex).then(a.gap.total_cmp(&b.gap)));
    stitches.dedup_by_key(|stitch| stitch.vertex);
    stitches.sort_by(|a, b| a.side.cmp(&b.side).then(a.along.total_cmp(&b.along)));
    let seams = stitches.chunk_by(|a, b| a.side == b.side).map(|seam| {
        let between = seam.iter().map(|stitch| stitch.vertex);
        [surface.tail(seam[0].side)].into_iter().chain(between).chain([surface.head(seam[0].side)]).collect()
    });
    let before = surface.triangles.len();
    for seam in closing(surface, seams.collect()) {
        let (end, way) = (seam[seam.len() - 1], &seam[..seam.len() - 1]);
        surface.triangles.extend(way.array_windows().map(|&[from, to]| [end, from, to]));
    }
    surface.triangles.len() - before
}

/// The seams that close a crack: most of their links would have two sides, and none more.
/// The others only pass near a vertex, as across a thin triangle.
fn closing(surface: &Surface, mut seams: Vec<Vec<u32>>) -> Vec<Vec<u32>> {
    let edge = |&[a, b]: &[u32; 2]| [a.min(b), a.max(b)];
    let mut sides: FxHashMap<[u32; 2], usize> = FxHashMap::default();
    for link in seams.iter().flat_map(|seam| seam.array_windows()) {
        *sides.entry(edge(link)).or_default() += 1;
    }
    for side in 0..surface.twins.len() as u32 {
        sides.entry(edge(&[surface.tail(side), surface.head(side)])).and_modify(|count| *count += 1);
    }
    seams.retain(|seam| {
        let counts = || seam.array_windows().map(|link| sides[&edge(link)]);
        counts().all(|count| count <= 2) && 2 * counts().filter(|&count| count == 2).count() >= seam.len() - 1
    });
    seams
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
