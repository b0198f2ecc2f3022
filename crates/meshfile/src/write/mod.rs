//! From a transformation to a file.

mod svg;
mod text;

use std::borrow::Cow;

use glam::{DVec2, DVec3};
use onebead_euler::{planar, spatial};

use crate::Plane;

/// A transformation, or a section of one, ready to be written.
#[derive(Clone, Debug)]
pub struct Figure<'a>(Content<'a>);

#[derive(Clone, Debug)]
enum Content<'a> {
    Flat(Tiles),
    Solid(&'a spatial::Transformed<'a>),
}

#[derive(Clone, Debug)]
struct Tiles {
    plane: Plane,
    points: Vec<DVec2>,
    /// Each polygon's class, from 1, and its vertices.
    cells: Vec<(u8, Vec<u32>)>,
}

impl Tiles {
    fn section(euler: &spatial::Transformed, z: Option<f64>) -> Self {
        let sweep = spatial::Sweep::new(euler.complex().clone(), DVec3::Z);
        let [bottom, top] = sweep.extent();
        let height = z.unwrap_or(bottom.midpoint(top));
        let section = sweep.section(height);
        let cells = section.polygons.into_iter().map(|(cell, ring)| (euler.classes()[cell] as u8, ring)).collect();
        Self { plane: Plane { height, ..Plane::default() }, points: section.points, cells }
    }
}

impl<'a> Figure<'a> {
    /// A flat transformation that lies in this plane.
    pub fn planar(euler: &planar::Transformed, plane: Plane) -> Self {
        let cells = euler.cells().map(|(class, ring)| (class as u8, ring.to_vec())).collect();
        Self(Content::Flat(Tiles { plane, points: euler.complex().points().to_vec(), cells }))
    }

    /// A solid transformation.
    pub fn spatial(euler: &'a spatial::Transformed) -> Self {
        Self(Content::Solid(euler))
    }

    /// The level section of a solid transformation at a height, or `None` if that misses it.
    pub fn section(euler: &spatial::Transformed, z: f64) -> Option<Self> {
        Some(Tiles::section(euler, Some(z))).filter(|tiles| !tiles.cells.is_empty()).map(Content::Flat).map(Self)
    }

    fn points(&self) -> Cow<'_, [DVec3]> {
        match &self.0 {
            Content::Flat(tiles) => tiles.points.iter().map(|&point| tiles.plane.lift(point)).collect(),
            Content::Solid(euler) => euler.complex().points().into(),
        }
    }

    /// Every polygon, with its class. In a solid, that is the lesser class of the cells on either side.
    fn polygons(&self) -> Box<dyn Iterator<Item = (u8, &[u32])> + '_> {
        match &self.0 {
            Content::Flat(tiles) => Box::new(tiles.cells.iter().map(|(class, ring)| (*class, &ring[..]))),
            Content::Solid(euler) => Box::new(euler.complex().polygons().enumerate().map(|(polygon, ring)| {
                let cells = euler.complex().cells_at(polygon).into_iter().flatten();
                (cells.map(|cell| euler.classes()[cell] as u8).min().unwrap_or_default(), ring)
            })),
        }
    }
}
