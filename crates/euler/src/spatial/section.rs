//! Slicing a complex by parallel planes.

use glam::DVec2;
use rustc_hash::FxHashMap;

use super::complex::OUTSIDE;
use super::lists::pairs;
use super::plane::Plane;
use super::{Complex, Point};

/// A plane keeps this share of the complex's height away from every vertex.
const CLEARANCE: f64 = 1e-7;

/// A complex, made ready for slicing at any height along one direction.
#[derive(Clone, Debug)]
pub struct Sweep {
    complex: Complex,
    /// The section's X and Y, and the normal.
    axes: [Point; 3],
    heights: Vec<f64>,
    sorted_heights: Vec<f64>,
    /// The least and greatest height of each polygon.
    spans: Vec<[f64; 2]>,
}

/// Where a plane cuts a complex.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Section {
    /// The vertices, in the plane's own coordinates. In a level plane, these are X and Y.
    pub points: Vec<DVec2>,
    /// The edge of the complex that each vertex lies on.
    pub edges: Vec<[u32; 2]>,
    /// The cell that each polygon is cut from, and its vertices. They run anticlockwise, unless round a hole.
    pub polygons: Vec<(usize, Vec<u32>)>,
}

impl Sweep {
    /// Prepares for planes square to `normal`. With no direction there, they are level.
    pub fn new(complex: Complex, normal: Point) -> Self {
        let normal = normal.normalize_or(Point::Z);
        let (x, y) = normal.any_orthonormal_pair();
        let heights: Vec<f64> = complex.points.iter().map(|point| point.dot(normal)).collect();
        let widen = |[low, high]: [f64; 2], &v: &u32| [low.min(heights[v as usize]), high.max(heights[v as usize])];
        let spans = complex.polygons().map(|ring| ring.iter().fold([f64::MAX, f64::MIN], widen)).collect();
        let mut sorted_heights = heights.clone();
        sorted_heights.sort_unstable_by(f64::total_cmp);
        Self { complex, axes: [x, y, normal], heights, sorted_heights, spans }
    }

    /// The complex that is sliced.
    pub fn complex(&self) -> &Complex {
        &self.complex
    }

    /// The least and the greatest height of the complex.
    pub fn extent(&self) -> [f64; 2] {
        [self.sorted_heights[0], self.sorted_heights[self.sorted_heights.len() - 1]]
    }

    /// The section at a height. A plane through a vertex moves a hair toward the middle, so that it cuts only edges.
    pub fn section(&self, height: f64) -> Section {
        let height = self.clear_of_vertices(height);
        let mut cutter = Cutter { sweep: self, height, section: Section::default(), by_edge: FxHashMap::default() };
        let mut sides = Vec::new();
        for (polygon, _) in self.spans.iter().enumerate().filter(|(_, span)| span[0] < height && height < span[1]) {
            let [behind, before] = self.complex.sides[polygon];
            for [from, to] in cutter.segments(polygon) {
                sides.extend([[behind, from, to], [before, to, from]].into_iter().filter(|side| side[0] != OUTSIDE));
            }
        }
        sides.sort_unstable();
        let polygons = sides.chunk_by(|a, b| a[0] == b[0]).flat_map(rings).collect();
        Section { polygons, ..cutter.section }
    }

    fn clear_of_vertices(&self, height: f64) -> f64 {
        let [low, high] = self.extent();
        let clearance = CLEARANCE * (high - low).max(low.abs()).max(high.abs());
        let step = 2.0 * clearance.copysign(low.midpoint(high) - height);
        let is_clear = |height: f64| {
            let next = self.sorted_heights.partition_point(|&vertex| vertex < height - clearance);
            !self.sorted_heights.get(next).is_some_and(|&vertex| vertex <= height + clearance)
        };
        let mut tries = (0..=self.heights.len()).map(|steps| height + steps as f64 * step);
        tries.find(|&height| is_clear(height)).unwrap_or(height)
    }
}

struct Cutter<'a> {
    sweep: &'a Sweep,
    height: f64,
    section: Section,
    by_edge: FxHashMap<[u32; 2], u32>,
}

impl Cutter<'_> {
    /// Where the plane cuts a polygon. The cell behind it lies to the left of each segment.
    fn segments(&mut self, polygon: usize) -> impl Iterator<Item = [u32; 2]> + use<> {
        let Sweep { complex, heights, axes: [x, y, normal], .. } = self.sweep;
        let (mut falling, mut rising) = (Vec::new(), Vec::new());
        for [a, b] in pairs(&complex.polygons[polygon]) {
            match [a, b].map(|vertex| heights[vertex as usize] > self.height) {
                [true, false] => falling.push(self.vertex_on([b, a])),
                [false, true] => rising.push(self.vertex_on([a, b])),
                _ => {}
            }
        }
        if falling.len() > 1 {
            let along = normal.cross(Plane::of(complex.outline(polygon)).normal);
            let position =
                |vertex: &u32| self.section.points[*vertex as usize].dot(DVec2::new(along.dot(*x), along.dot(*y)));
            for ends in [&mut falling, &mut rising] {
                ends.sort_by(|a, b| position(a).total_cmp(&position(b)));
            }
        }
        falling.into_iter().zip(rising).map(<[u32; 2]>::from)
    }

    fn vertex_on(&mut self, edge @ [below, above]: [u32; 2]) -> u32 {
        let Sweep { complex, heights, axes: [x, y, _], .. } = self.sweep;
        *self.by_edge.entry(edge).or_insert_with(|| {
            let [low, high] = edge.map(|vertex| heights[vertex as usize]);
            let point = complex.point(below).lerp(complex.point(above), (self.height - low) / (high - low));
            self.section.points.push(DVec2::new(point.dot(*x), point.dot(*y)));
            self.section.edges.push(edge);
            self.section.edges.len() as u32 - 1
        })
    }
}

/// Chains one cell's sides, each `[cell, from, to]` and in order, into rings.
fn rings(sides: &[[u32; 3]]) -> Vec<(usize, Vec<u32>)> {
    let (mut rings, mut used) = (Vec::new(), vec![false; sides.len()]);
    for first in 0..sides.len() {
        let (mut ring, mut side) = (Vec::new(), first);
        while used.get(side) == Some(&false) {
            used[side] = true;
            ring.push(sides[side][1]);
            side = sides.partition_point(|other| other[1] < sides[side][2]);
        }
        if !ring.is_empty() {
            rings.push((sides[first][0] as usize, ring));
        }
    }
    rings
}
