//! The three regular tilings of the plane.

use std::collections::HashMap;
use std::f64::consts::PI;

use onebead_euler::Error;
use onebead_euler::planar::Complex;
use onebead_geom::{Bounds, Point};

/// A tiling by one regular polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tiling {
    /// Equilateral triangles.
    Triangles,
    /// Squares.
    Squares,
    /// Regular hexagons.
    Hexagons,
}

/// Where a [`Tiling`] lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    /// The length of an edge.
    pub side: f64,
    /// One of the vertices.
    pub origin: Point,
    /// The direction of an edge from that vertex, in radians anticlockwise from the X axis.
    pub angle: f64,
}

/// A vertex, in edges along the two axes of a tiling.
type Node = [i64; 2];

impl Tiling {
    /// The number of sides of a cell.
    pub fn sides(self) -> usize {
        self.pattern().0[0].len()
    }

    /// The area of a cell with edges of this length.
    pub fn cell_area(self, side: f64) -> f64 {
        let sides = self.sides() as f64;
        sides * side * side / (4.0 * (PI / sides).tan())
    }

    /// The cells that meet `bounds`, and enough round them that the boundary's cells do not.
    ///
    /// # Errors
    /// If the grid is so fine, so far from its origin, that its vertices cannot be told apart.
    pub fn cover(self, bounds: Bounds, grid: Grid) -> Result<Complex, Error> {
        let between_axes = if self == Self::Squares { PI / 2.0 } else { PI / 3.0 };
        let axes = [0.0, between_axes].map(|turn| grid.side * Point::from_angle(grid.angle + turn));
        let place = |[i, j]: Node| grid.origin + i as f64 * axes[0] + j as f64 * axes[1];
        let (cells, steps) = self.pattern();
        let [u, v] = steps.map(|step| place(step) - grid.origin);

        let reach = bounds.grown(grid.side);
        let in_steps = |point: Point| Point::new(point.perp_dot(v), u.perp_dot(point)) / u.perp_dot(v);
        let repeats = Bounds::of(reach.corners().map(|corner| in_steps(corner - grid.origin))).grown(2.0);
        let (mut numbers, mut points, mut corners) = (HashMap::new(), Vec::new(), Vec::new());
        for row in repeats.min.y as i64..=repeats.max.y as i64 {
            for column in repeats.min.x as i64..=repeats.max.x as i64 {
                let shift =
                    |node: &Node| [0, 1].map(|axis| node[axis] + column * steps[0][axis] + row * steps[1][axis]);
                let in_reach = |cell: &&&[Node]| Bounds::of(cell.iter().map(shift).map(place)).overlaps(reach);
                for node in cells.iter().filter(in_reach).copied().flatten().map(shift) {
                    corners.push(*numbers.entry(node).or_insert_with(|| {
                        points.push(place(node));
                        points.len() as u32 - 1
                    }));
                }
            }
        }
        Complex::new(points, corners.chunks(self.sides()))
    }

    /// The cells that repeat, and the two steps by which they do.
    fn pattern(self) -> (&'static [&'static [Node]], [Node; 2]) {
        match self {
            Self::Triangles => (&[&[[0, 0], [1, 0], [0, 1]], &[[1, 0], [1, 1], [0, 1]]], [[1, 0], [0, 1]]),
            Self::Squares => (&[&[[0, 0], [1, 0], [1, 1], [0, 1]]], [[1, 0], [0, 1]]),
            Self::Hexagons => (&[&[[0, 0], [1, 0], [1, 1], [0, 2], [-1, 2], [-1, 1]]], [[1, 1], [-1, 2]]),
        }
    }
}
