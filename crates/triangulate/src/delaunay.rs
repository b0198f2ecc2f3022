//! A refined constrained Delaunay triangulation of a footprint.

use onebead_euler::Error;
use onebead_euler::planar::Complex;
use onebead_geom::{Point, Region, polyline};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use crate::{hull, seeds};

/// How many times the inner vertices are moved to even out their triangles.
const SMOOTHING_ROUNDS: usize = 8;
/// A mesh with a triangle of less inradius, in cell sizes, is tried again further out. Regular triangles have 0.29.
const SOUND_INRADIUS: f64 = 0.17;
const HULLS_TRIED: usize = 4;

/// Well-shaped triangles over a footprint, with edges about as long as `size` says for their place.
///
/// The mesh stands a little off the footprint, and spans holes and notches that are smaller than a cell.
/// No triangle has two edges on the boundary. `size` must be positive.
///
/// # Errors
/// If the footprint is empty.
pub fn delaunay(footprint: &Region, size: impl Fn(Point) -> f64) -> Result<Complex, Error> {
    if footprint.is_empty() {
        return Err(Error::Empty);
    }
    let (mut best, mut best_radius) = (Err(Error::Empty), 0.0);
    for hull in hull::hulls(footprint, &size).take(HULLS_TRIED) {
        let mesh = fill(&hull, &size);
        let radius = mesh.as_ref().map_or(0.0, |mesh| least_inradius(mesh, &size));
        if radius >= best_radius {
            (best, best_radius) = (mesh, radius);
        }
        if radius >= SOUND_INRADIUS {
            break;
        }
    }
    best
}

/// The inradius of the smallest triangle, over the cell size at its place.
fn least_inradius(mesh: &Complex, size: &impl Fn(Point) -> f64) -> f64 {
    let inradius =
        |[a, b, c]: [Point; 3]| (b - a).perp_dot(c - a) / polyline::perimeter(&[a, b, c]) / size((a + b + c) / 3.0);
    mesh.cells().map(|cell| inradius([0, 1, 2].map(|i| mesh.points()[cell[i] as usize]))).fold(f64::INFINITY, f64::min)
}

fn fill(hull: &Region, size: &impl Fn(Point) -> f64) -> Result<Complex, Error> {
    let mut mesh = Mesh::default();
    for ring in hull.rings() {
        let first = mesh.points.len();
        mesh.points.extend(hull::subdivide(ring, size));
        let end = mesh.points.len();
        mesh.boundary.extend((first..end).map(|i| [i, if i + 1 == end { first } else { i + 1 }]));
    }
    mesh.points.extend(seeds::fill(hull, &mesh.points, size));
    for round in 0..SMOOTHING_ROUNDS {
        let triangles = mesh.triangulate()?;
        mesh.smooth(&triangles, size);
        // New points need the later rounds to settle.
        if round % 2 == 1 && round + 2 < SMOOTHING_ROUNDS {
            mesh.refine_ears(&triangles);
        }
    }
    let triangles = mesh.triangulate()?;
    mesh.split_ears(&triangles)
}

#[derive(Default)]
struct Mesh {
    points: Vec<Point>,
    boundary: Vec<[usize; 2]>,
}

struct Triangle {
    corners: [usize; 3],
    /// Whether the side that starts at each corner is on the boundary.
    on_boundary: [bool; 3],
}

impl Triangle {
    fn is_ear(&self) -> bool {
        self.on_boundary.iter().filter(|&&on_boundary| on_boundary).count() > 1
    }
}

impl Mesh {
    /// The triangles inside the boundary. Points that coincide are merged, so the rest may be renumbered.
    fn triangulate(&mut self) -> Result<Vec<Triangle>, Error> {
        let points = self.points.iter().map(|point| point.to_array().into()).collect();
        let mesh =
            ConstrainedDelaunayTriangulation::<Point2<f64>>::try_bulk_load_cdt(points, self.boundary.clone(), drop)
                .map_err(|_| Error::Empty)?;
        self.points = mesh.vertices().map(|vertex| Point::from_array(vertex.position().into())).collect();
        let constraints = mesh.undirected_edges().filter(|edge| edge.is_constraint_edge());
        self.boundary = constraints.map(|edge| edge.vertices().map(|vertex| vertex.index())).collect();

        // Flood in from outside: each step over the boundary enters or leaves the material.
        let mut inside = vec![None; mesh.num_all_faces()];
        let mut front: Vec<_> = mesh.convex_hull().map(|edge| (edge, false)).collect();
        while let Some((edge, was_inside)) = front.pop() {
            let Some(face) = edge.rev().face().as_inner().filter(|face| inside[face.index()].is_none()) else {
                continue;
            };
            let is_inside = was_inside != edge.is_constraint_edge();
            inside[face.index()] = Some(is_inside);
            front.extend(face.adjacent_edges().map(|edge| (edge, is_inside)));
        }
        let faces = mesh.inner_faces().filter(|face| inside[face.index()] == Some(true));
        let triangles = faces.map(|face| face.adjacent_edges()).map(|sides| Triangle {
            corners: sides.map(|side| side.from().index()),
            on_boundary: sides.map(|side| side.is_constraint_edge()),
        });
        Ok(triangles.collect())
    }

    fn centroid(&self, triangle: &Triangle) -> Point {
        triangle.corners.iter().map(|&corner| self.points[corner]).sum::<Point>() / 3.0
    }

    /// Moves each inner vertex toward those of its triangles that are too large for their place.
    fn smooth(&mut self, triangles: &[Triangle], size: &impl Fn(Point) -> f64) {
        let mut pulls = vec![(Point::ZERO, 0.0); self.points.len()];
        for triangle in triangles {
            let ([a, b, c], centroid) = (triangle.corners.map(|corner| self.points[corner]), self.centroid(triangle));
            let weight = (b - a).perp_dot(c - a) / size(centroid).powi(3);
            for corner in triangle.corners {
                pulls[corner] = (pulls[corner].0 + weight * centroid, pulls[corner].1 + weight);
            }
        }
        self.boundary.iter().flatten().for_each(|&fixed| pulls[fixed].1 = 0.0);
        for (point, (pull, weight)) in self.points.iter_mut().zip(pulls).filter(|(_, pull)| pull.1 > 0.0) {
            *point = pull / weight;
        }
    }

    /// Adds a point on each ear's inner side, which the next triangulation joins to the ear's tip.
    fn refine_ears(&mut self, triangles: &[Triangle]) {
        for ear in triangles.iter().filter(|triangle| triangle.is_ear()) {
            if let Some(inner) = ear.on_boundary.iter().position(|&on_boundary| !on_boundary) {
                self.points.push(self.points[ear.corners[inner]].midpoint(self.points[ear.corners[(inner + 1) % 3]]));
            }
        }
    }

    /// The complex, with any ear that is left cut into three.
    fn split_ears(mut self, triangles: &[Triangle]) -> Result<Complex, Error> {
        let mut cells = Vec::new();
        for triangle in triangles {
            let [a, b, c] = triangle.corners.map(|corner| corner as u32);
            if triangle.is_ear() {
                let middle = self.points.len() as u32;
                self.points.push(self.centroid(triangle));
                cells.extend([[a, b, middle], [b, c, middle], [c, a, middle]]);
            } else {
                cells.push([a, b, c]);
            }
        }
        Complex::new(self.points, cells)
    }
}
