//! The paper's bounds on the quality of each cell.
//!
//! A cell's λ and μ are taken as the closest pair whose feasible range still holds its offset.

use std::f64::consts::{PI, SQRT_2, TAU};

use super::{Class, Complex, Point, Transformed, offset, shape};

/// The most aspect ratio, the least edge length and the widest angle, in radians, that the paper allows a cell.
pub(super) type Limits = [Option<f64>; 3];

/// What the bounds need to know of the base complex.
pub(super) struct Bounds<'a> {
    base: &'a Complex,
    offsets: &'a [f64],
    points: &'a [Point],
    /// `None` for a cell that is not convex, where no bound is claimed.
    cells: Vec<Option<BaseCell>>,
}

#[derive(Clone, Copy)]
struct BaseCell {
    lambda: f64,
    mu: f64,
    sharpest: f64,
}

impl<'a> Bounds<'a> {
    pub fn new(euler: &'a Transformed) -> Self {
        let mut buffer = Vec::new();
        let cells = euler.offsets.iter().enumerate().map(|(cell, offset)| {
            let outline = euler.base.outline(cell, &mut buffer);
            let [floor, ceiling] = offset::range_per_share(outline)?;
            let sharpest = shape::angles(outline).fold(PI, f64::min);
            Some(BaseCell { lambda: (1.0 - offset / ceiling).max(0.0), mu: 1.0 - offset / floor, sharpest })
        });
        Self { base: &euler.base, offsets: &euler.offsets, points: euler.complex().points(), cells: cells.collect() }
    }

    /// The most that the total length of the edges may be, over that of the base complex.
    pub fn length_ratio(&self) -> Option<f64> {
        let BaseCell { lambda, mu, .. } = self.loosest(0..self.cells.len())?;
        Some(2.0 * mu + 5_f64.sqrt() * (1.0 - lambda))
    }

    /// The bounds on a cell of the transformation.
    pub fn of_cell(&self, class: Class, vertices: &[u32]) -> Limits {
        // On the boundary, a cell starts with the vertices that did not move.
        let moved = &vertices[vertices.iter().take_while(|&&v| v as usize >= self.base.corners.len()).count()..];
        let Some(around) = self.loosest(moved.iter().map(|&corner| self.base.cell_of(corner))) else {
            return [None; 3];
        };
        let on_boundary = moved.len() < vertices.len();
        let limits = match class {
            Class::Cell => self.of_shrunk_cell(self.base.cell_of(moved[0]), around),
            Class::Edge => self.of_edge_cell(moved, on_boundary, around),
            Class::Vertex => self.of_vertex_cell(moved, on_boundary, around),
        };
        limits.map(|limit| limit.is_normal().then_some(limit))
    }

    fn loosest(&self, cells: impl Iterator<Item = usize>) -> Option<BaseCell> {
        cells.map(|cell| self.cells[cell]).reduce(|a, b| {
            let (a, b) = (a?, b?);
            Some(BaseCell { lambda: a.lambda.min(b.lambda), mu: a.mu.max(b.mu), sharpest: a.sharpest.min(b.sharpest) })
        })?
    }

    fn of_shrunk_cell(&self, cell: usize, BaseCell { lambda, .. }: BaseCell) -> [f64; 3] {
        let mut buffer = Vec::new();
        let original = self.base.outline(cell, &mut buffer);
        [
            shape::diameter(original) / (shape::inradius(original) - self.offsets[cell]),
            lambda * shape::shortest_edge(original),
            shape::angles(original).fold(0.0, f64::max),
        ]
    }

    fn of_edge_cell(&self, moved: &[u32], on_boundary: bool, BaseCell { lambda, mu, sharpest }: BaseCell) -> [f64; 3] {
        let length = self.base.point_at(moved[0]).distance(self.base.point_at(moved[1]));
        // The paper claims the same bound on the boundary, but there the cell has only one of its two halves.
        let halves = if on_boundary { 0.5 } else { 1.0 };
        [
            4.0 * ((1.0 - lambda) * SQRT_2 + 1.0) / ((1.0 - mu) * lambda * lambda),
            halves * (1.0 - mu) * lambda * length,
            PI - sharpest / 2.0,
        ]
    }

    fn of_vertex_cell(&self, moved: &[u32], on_boundary: bool, BaseCell { sharpest, .. }: BaseCell) -> [f64; 3] {
        let spokes: Vec<Point> = moved.iter().map(|&v| self.points[v as usize] - self.base.point_at(v)).collect();
        let pairs = spokes.iter().zip(spokes.iter().cycle().skip(1)).take(spokes.len() - usize::from(on_boundary));
        let [beta, alpha] = extremes(pairs.map(|(&a, &b)| a.perp_dot(b).atan2(a.dot(b))));
        let [near, far] = extremes(spokes.iter().map(|spoke| spoke.length()));
        let chord = 2.0 * near * (beta / 2.0).sin();
        let isosceles_inradius = |apex: f64| near * apex.sin() / (2.0 + 2.0 * (apex / 2.0).sin());
        match on_boundary {
            true => [2.0 * far / isosceles_inradius(beta), chord.min(near), TAU - sharpest],
            false => [2.0 * far / (near * (alpha / 2.0).cos()), chord, TAU - sharpest],
        }
    }
}

fn extremes(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], value| [least.min(value), most.max(value)])
}
