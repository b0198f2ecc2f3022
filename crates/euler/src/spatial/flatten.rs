//! The paper's remedy for the warped polygons between Classes 3 and 4.

use glam::DMat3;

use super::complex::OUTSIDE;
use super::plane::{Plane, outer_square};
use super::{Class, Complex, Point, Transformed};

/// Each round holds the vertices back this much less than the last. The planes are fitted anew as they go, so no
/// vertex leaps to where three early, nearly parallel planes happen to meet.
const EASING: f64 = 0.8;
const ROUNDS: i32 = 48;
/// A polygon is flat if no vertex is off its plane by this share of its size.
const FLAT: f64 = 1e-6;

impl Transformed<'_> {
    /// Moves each vertex onto the best-fit planes of the Class 3 cells' ends that it is on. The boundary stays put.
    ///
    /// The other polygons are flat before this, if those of the base complex are, and need not be after it. Returns the
    /// number of ends that stay warped, as do those whose flattening would turn a cell inside out.
    pub fn flatten(&mut self) -> usize {
        let complex = &mut self.complex;
        let is_gap = |&cell: &u32| matches!(self.classes.get(cell as usize), Some(Class::Edge | Class::Vertex));
        let is_end = |&polygon: &usize| complex.sides[polygon].iter().all(is_gap);
        let ends: Vec<usize> = (0..complex.sides.len()).filter(is_end).collect();
        let pinned = complex.vertices_of(|cell| cell == OUTSIDE);
        let (points, volumes) = (complex.points.clone(), complex.volumes());

        let mut chosen: Vec<usize> = ends.iter().copied().filter(|&end| complex.polygons[end].len() > 3).collect();
        loop {
            (0..ROUNDS).for_each(|round| move_to_planes(complex, &chosen, &pinned, EASING.powi(round)));
            let after = complex.volumes();
            let is_inverted = |cell: usize| after.get(cell).is_some_and(|&after| after <= 0.0 && volumes[cell] > 0.0);
            let frozen = complex.vertices_of(|cell| is_inverted(cell as usize));
            let count = chosen.len();
            chosen.retain(|&end| !complex.polygons[end].iter().any(|&v| frozen[v as usize] && !pinned[v as usize]));
            if chosen.len() == count {
                return ends.into_iter().filter(|&end| !is_flat(complex.outline(end))).count();
            }
            complex.points.clone_from(&points);
        }
    }
}

fn is_flat(mut outline: impl Iterator<Item = Point> + Clone) -> bool {
    let plane = Plane::of(outline.clone());
    outline.all(|point| plane.height(point).abs() <= FLAT * point.distance(plane.through))
}

/// Each vertex takes the shortest step to its planes, by least squares.
fn move_to_planes(complex: &mut Complex, polygons: &[usize], pinned: &[bool], damping: f64) {
    let mut pulls = vec![(DMat3::IDENTITY * damping, Point::ZERO); complex.points.len()];
    for &polygon in polygons {
        let ring = &complex.polygons[polygon];
        let pivot = ring.iter().find(|&&vertex| pinned[vertex as usize]).map(|&vertex| complex.point(vertex));
        let plane = Plane::best_fit(complex.outline(polygon), pivot);
        for &vertex in ring.iter().filter(|&&vertex| !pinned[vertex as usize]) {
            let (stiffness, force) = &mut pulls[vertex as usize];
            *stiffness += outer_square(plane.normal);
            *force -= plane.normal * plane.height(complex.point(vertex));
        }
    }
    for (point, (stiffness, force)) in complex.points.iter_mut().zip(pulls) {
        *point += stiffness.inverse() * force;
    }
}
