//! Two regular fillings of space, turned so that their faces hold themselves up.

use std::collections::HashMap;
use std::f64::consts::TAU;

use onebead_euler::Error;
use onebead_euler::spatial::{Complex, Polyhedron};
use onebead_geom::Point3;

/// A filling of space by copies of one polyhedron.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Honeycomb {
    /// Cubes that stand on a corner.
    Cubes,
    /// The tetrahedra of the body-centred cubic lattice. No face is flatter than 45°.
    Tetrahedra,
}

/// A vertex, in half edges along the three axes of the cubes.
type Node = [i32; 3];

impl Honeycomb {
    /// The steps by which it repeats when its longest edge is 1: two level ones, then one straight up.
    pub fn period(self) -> [Point3; 3] {
        let steps = match self {
            Self::Cubes => [[2, -2, 0], [2, 0, -2], [2, 2, 2]],
            Self::Tetrahedra => [[2, 0, 0], [0, 2, 0], [0, 0, 2]],
        };
        steps.map(|step| self.place(step))
    }

    /// The level run, for each unit of rise, of the flattest face of its transformation that is not quite level.
    pub fn flattest_run(self) -> f64 {
        match self {
            Self::Cubes => 0.5_f64.sqrt(),
            Self::Tetrahedra => 2_f64.sqrt(),
        }
    }

    /// The cells round the vertex at the origin, with longest edges of length `side`. They reach far enough that the
    /// period centred there has no part in their boundary.
    ///
    /// # Errors
    /// If `side` is not a positive length.
    pub fn patch(self, side: f64) -> Result<Complex, Error> {
        let (mut numbers, mut points, mut cells) = (HashMap::new(), Vec::new(), Vec::new());
        let mut number = |node: Node| {
            *numbers.entry(node).or_insert_with(|| {
                points.push(side * self.place(node));
                points.len() as u32 - 1
            })
        };
        for centre in (0..64).map(|i| [i % 4, i / 4 % 4, i / 16].map(|step| 2 * step - 3)) {
            let near = |axis: usize, offset: Node| [0, 1, 2].map(|i| centre[i] + offset[(i + 3 - axis) % 3]);
            let square = |axis, side| [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(|[a, b]| near(axis, [side, a, b]));
            if self == Self::Cubes {
                cells.push(Polyhedron::prism([-1, 1].map(|side| square(0, side).map(&mut number)).as_flattened()));
                continue;
            }
            for (axis, i) in (0..3).filter(|&axis| centre[axis] < 3).flat_map(|axis| (0..4).map(move |i| (axis, i))) {
                let corners = [centre, near(axis, [2, 0, 0]), square(axis, 1)[i], square(axis, 1)[(i + 1) % 4]];
                cells.push(Polyhedron::pyramid(&corners.map(&mut number)));
            }
        }
        Complex::new(points, cells)
    }

    fn place(self, node: Node) -> Point3 {
        let tilted = |axis: usize| {
            let (y, x) = (TAU * axis as f64 / 3.0).sin_cos();
            Point3::new(x, y, 0.5_f64.sqrt()).normalize()
        };
        let direction = |axis: usize| if self == Self::Cubes { tilted(axis) } else { Point3::AXES[axis] };
        (0..3).map(|axis| f64::from(node[axis]) / 2.0 * direction(axis)).sum()
    }
}
