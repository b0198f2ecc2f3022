//! Random complexes of each kind, from a jittered grid.

use onebead_euler::planar::{Complex, Point};
use proptest::prelude::*;
use spade::{DelaunayTriangulation, Point2, Triangulation};

const GRID: usize = 9;

type Cells = Vec<Vec<u32>>;

fn jittered() -> impl Strategy<Value = DelaunayTriangulation<Point2<f64>>> {
    prop::collection::vec([-0.3..0.3, -0.3..0.3], GRID * GRID).prop_map(|jitter: Vec<[f64; 2]>| {
        let mut mesh = DelaunayTriangulation::new();
        for (i, [x, y]) in jitter.into_iter().enumerate() {
            let (column, row) = ((i % GRID) as f64, (i / GRID) as f64);
            mesh.insert(Point2::new(column + row / 2.0 + x, 0.87 * row + y)).unwrap();
        }
        mesh
    })
}

/// The grid's outermost points make slivers.
fn is_inner(vertex: usize) -> bool {
    [vertex % GRID, vertex / GRID].iter().all(|place| (1..GRID - 1).contains(place))
}

fn triangles() -> impl Strategy<Value = (Vec<Point>, Cells)> {
    jittered().prop_map(|mesh| {
        let faces = mesh.inner_faces().map(|face| face.vertices().map(|vertex| vertex.index()));
        let cells = faces.filter(|face| face.iter().any(|&v| is_inner(v))).map(|face| face.map(|v| v as u32).to_vec());
        (mesh.vertices().map(|vertex| Point::from_array(vertex.position().into())).collect(), cells.collect())
    })
}

fn voronoi_cells() -> impl Strategy<Value = (Vec<Point>, Cells)> {
    jittered().prop_map(|mesh| {
        let sites = mesh.vertices().filter(|site| is_inner(site.index()));
        let cells = sites.map(|site| site.out_edges().map(|edge| edge.face().index() as u32 - 1).collect());
        (mesh.inner_faces().map(|face| Point::from_array(face.circumcenter().into())).collect(), cells.collect())
    })
}

fn complex((points, cells): (Vec<Point>, Cells)) -> Complex {
    Complex::new(points, cells).unwrap()
}

pub fn delaunay() -> impl Strategy<Value = Complex> {
    triangles().prop_map(complex)
}

pub fn voronoi() -> impl Strategy<Value = Complex> {
    voronoi_cells().prop_map(complex)
}

/// Triangles, merged at random into polygons of many shapes.
pub fn non_convex() -> impl Strategy<Value = Complex> {
    (triangles(), prop::collection::vec(any::<[prop::sample::Index; 2]>(), 70)).prop_map(
        |((points, mut cells), picks)| {
            for [cell, side] in picks {
                let (cell, count) = (cell.index(cells.len()), cells.len());
                let side = side.index(cells[cell].len());
                let (a, b) = (cells[cell][side], cells[cell][(side + 1) % cells[cell].len()]);
                let is_across = |&other: &usize| {
                    other != cell && cells[other].len() == 3 && [a, b].iter().all(|v| cells[other].contains(v))
                };
                let Some(other) = (0..count).find(is_across) else { continue };
                if let Some(&tip) = cells[other].iter().find(|vertex| !cells[cell].contains(vertex)) {
                    cells[cell].insert(side + 1, tip);
                    cells.remove(other);
                }
            }
            complex((points, cells))
        },
    )
}

/// Triangles with some taken out. Holes may touch, and pieces may hang by a vertex or come off.
pub fn holed() -> impl Strategy<Value = Complex> {
    (triangles(), prop::collection::vec(any::<prop::sample::Index>(), 1..30)).prop_map(
        |((points, mut cells), holes)| {
            for hole in holes {
                cells.remove(hole.index(cells.len()));
            }
            complex((points, cells))
        },
    )
}
