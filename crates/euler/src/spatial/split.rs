//! Splitting the cells that would call for a second transformation.

use super::complex::OUTSIDE;
use super::solid::Solid;
use super::{Complex, Polyhedron};
use crate::Error;

impl Complex {
    /// Splits each cell that has more than one face on the boundary into pyramids, one on each of its faces.
    /// That makes far fewer cells than a second transformation. Returns, too, the cell that each new one is part of.
    ///
    /// # Errors
    /// Names such a cell that has no point from which all its faces are in sight.
    pub fn split_ears(&self) -> Result<(Self, Vec<usize>), Error> {
        let (mut points, mut cells, mut parents) = (self.points.clone(), Vec::new(), Vec::new());
        for (cell, faces) in self.faces_by_cell().iter().enumerate() {
            if faces.iter().filter(|&&face| self.sides[face as usize / 2].contains(&OUTSIDE)).count() < 2 {
                cells.push(Polyhedron::from_faces(faces.iter().map(|&face| self.face(face))));
            } else {
                let (ball, apex) = (Solid::new(self, faces).ball(), points.len() as u32);
                if ball.radius <= 0.0 {
                    return Err(Error::CannotShrink { cell, near: ball.centre });
                }
                points.push(ball.centre);
                let pyramid = |&face: &u32| Polyhedron::pyramid(&self.face(face).chain([apex]).collect::<Vec<_>>());
                cells.extend(faces.iter().map(pyramid));
            }
            parents.resize(cells.len(), cell);
        }
        Ok((Self::new(points, cells)?, parents))
    }
}
