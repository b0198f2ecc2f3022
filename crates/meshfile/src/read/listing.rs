//! What a file lists, whatever its format, and the complex that this makes.

use glam::DVec3;
use onebead_euler::spatial::Polyhedron;
use onebead_euler::{Error, planar, spatial};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::ReadError;
use crate::{Mesh, MeshFile, Plane};

/// A mesh thinner than this share of its size is flat. It covers the rounding of six decimals or of a `float`.
const FLAT: f64 = 1e-5;

pub(super) enum Shape {
    Polygon,
    Pyramid,
    Prism,
    /// The corners are those of one face after another, of these lengths.
    Faces(Vec<u32>),
}

pub(super) struct Element {
    shape: Shape,
    corners: Vec<u32>,
    offset: Option<f64>,
    line: usize,
}

#[derive(Default)]
pub(super) struct Listing {
    pub points: Vec<DVec3>,
    pub elements: Vec<Element>,
    /// The offset of the elements that are added next.
    pub offset: Option<f64>,
}

impl Listing {
    /// Adds an element, unless it is only a point or a line.
    pub fn add(&mut self, shape: Shape, corners: Vec<u32>, line: usize) {
        if corners.len() >= 3 || !matches!(shape, Shape::Polygon) {
            self.elements.push(Element { shape, corners, offset: self.offset, line });
        }
    }

    pub fn assemble(mut self) -> Result<MeshFile, ReadError> {
        self.check_indices()?;
        // Meshers list a solid's boundary polygons beside its polyhedra.
        if self.elements.iter().any(Element::is_solid) {
            self.elements.retain(Element::is_solid);
        } else if let Some(plane) = self.plane() {
            self.weld();
            let points = self.points.iter().map(|&point| plane.project(point)).collect();
            let complex = planar::Complex::new(points, self.elements.iter().map(Element::ring))?;
            return Ok(MeshFile { mesh: Mesh::Planar(complex), offsets: self.offsets(), plane });
        } else {
            self.gather_shells();
            return self.into_solid().map_err(|error| match error {
                Error::NotPolyhedron { .. } => ReadError::Surface,
                other => other.into(),
            });
        }
        Ok(self.into_solid()?)
    }

    fn into_solid(mut self) -> Result<MeshFile, Error> {
        self.weld();
        let offsets = self.offsets();
        let complex = spatial::Complex::new(self.points, self.elements.into_iter().map(Element::polyhedron))?;
        Ok(MeshFile { mesh: Mesh::Spatial(complex), offsets, plane: Plane::default() })
    }

    fn check_indices(&self) -> Result<(), ReadError> {
        let count = self.points.len();
        match self.elements.iter().find(|element| element.corners.iter().any(|&corner| corner as usize >= count)) {
            Some(&Element { line, .. }) => {
                Err(ReadError::Syntax { line, message: format!("this cell uses a point beyond the file's {count}") })
            }
            None if self.elements.is_empty() => Err(Error::Empty.into()),
            None => Ok(()),
        }
    }

    fn offsets(&self) -> Option<Vec<f64>> {
        self.elements.iter().map(|element| element.offset).collect()
    }

    fn plane(&self) -> Option<Plane> {
        let used = self.elements.iter().flat_map(|element| &element.corners).map(|&v| self.points[v as usize]);
        let (min, max) = used.fold((DVec3::MAX, DVec3::MIN), |(min, max), point| (min.min(point), max.max(point)));
        let axis = (0..3).rfind(|&axis| (max - min)[axis] <= FLAT * (max - min).max_element())?;
        Some(Plane { axis, height: min[axis].midpoint(max[axis]) })
    }

    /// Makes one vertex of points in the same place, as exporters that write each cell on its own leave them.
    fn weld(&mut self) {
        let mut first_at = FxHashMap::default();
        // Adding zero turns -0 into 0.
        let first = |(index, point): (u32, &DVec3)| {
            *first_at.entry((*point + 0.0).to_array().map(f64::to_bits)).or_insert(index)
        };
        let welded: Vec<u32> = (0..).zip(&self.points).map(first).collect();
        let corners = self.elements.iter_mut().flat_map(|element| &mut element.corners);
        corners.for_each(|corner| *corner = welded[*corner as usize]);
    }

    /// Turns each connected set of polygons into one polyhedron.
    fn gather_shells(&mut self) {
        let mut shells = UnionFind::new(self.points.len());
        for pair in self.elements.iter().flat_map(|element| element.corners.windows(2)) {
            shells.union(pair[0], pair[1]);
        }
        let mut numbers = FxHashMap::default();
        for face in std::mem::take(&mut self.elements) {
            let number = *numbers.entry(shells.find_mut(face.corners[0])).or_insert_with(|| {
                self.elements.push(Element { shape: Shape::Faces(Vec::new()), corners: Vec::new(), ..face });
                self.elements.len() - 1
            });
            if let Element { shape: Shape::Faces(lengths), corners, .. } = &mut self.elements[number] {
                lengths.push(face.corners.len() as u32);
                corners.extend(face.corners);
            }
        }
    }
}

impl Element {
    fn is_solid(&self) -> bool {
        !matches!(self.shape, Shape::Polygon)
    }

    /// A polygon's corners, with a repeated one taken once: some meshers write a triangle as a quadrilateral.
    fn ring(&self) -> Vec<u32> {
        let next = self.corners.iter().cycle().skip(1);
        self.corners.iter().zip(next).filter(|(corner, next)| corner != next).map(|(&corner, _)| corner).collect()
    }

    fn polyhedron(self) -> Polyhedron {
        let mut corners = self.corners.iter().copied();
        match self.shape {
            Shape::Polygon => Polyhedron::from_faces([corners]),
            Shape::Pyramid => Polyhedron::pyramid(&self.corners),
            Shape::Prism => Polyhedron::prism(&self.corners),
            Shape::Faces(lengths) => Polyhedron::from_faces(
                lengths.into_iter().map(|length| Vec::from_iter(corners.by_ref().take(length as usize))),
            ),
        }
    }
}
