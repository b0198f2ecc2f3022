//! The connected pieces of a mesh, and which of them are solid.

use onebead_geom::Point3;
use onebead_settings::OpenSurfaces;

use crate::repair::Cap;
use crate::surface::Surface;

/// Openings larger than this share of a body's area are no accident. A hemisphere's is a half.
const WIDE_OPEN: f64 = 0.35;
/// A vase's mouth reaches within this share of its height from its top, which allows for a rolled lip.
const LIP: f64 = 0.05;
/// A vase's mouth is no slit: its area is more than this share of its rim's length squared, as a 100 by 1 rectangle's is...
const LEAST_ROUNDNESS: f64 = 0.0025;
/// ...and it is more than this share of the body's area.
const LEAST_MOUTH: f64 = 0.001;
/// A triangle is level if this much of its normal is upward. Those round a hole in a part's top are.
const LEVEL: f64 = 0.85;
/// Less than this share of the rim of a vase's mouth is on level triangles.
const MOST_LEVEL_RIM: f64 = 0.1;
/// A hole that this many triangles cap is a lost triangle or quadrilateral.
const LOST_FACETS: usize = 2;
/// In a wall with no thickness such a hole is filled, unless it has this share of the wall's area and may be a window.
const LOST_AREA: f64 = 0.02;
/// A body whose volume is less than this share of its area to the power 1.5 encloses nothing.
const NO_VOLUME: f64 = 1e-9;

/// What a triangle of a [`Mesh`](crate::Mesh) stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Facet {
    /// The boundary of a solid, as the file has it.
    Solid,
    /// The boundary of a solid, added over a hole.
    Patch,
    /// A surface with no thickness.
    Sheet,
    /// Nothing: it spans an opening of a surface with no thickness.
    Opening,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Body {
    /// The area without the caps.
    pub area: f64,
    /// The volume within the caps. A cavity's is negative.
    pub volume: f64,
    pub was_inside_out: bool,
    pub is_sheet: bool,
}

impl Body {
    pub fn encloses_nothing(&self) -> bool {
        self.volume.abs() <= NO_VOLUME * self.area.powf(1.5)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Bodies {
    pub each: Vec<Body>,
    /// The body of each triangle.
    pub of: Vec<u32>,
    /// Their triangles come after all others.
    pub caps: Vec<Cap>,
}

impl Bodies {
    pub fn measure(surface: &Surface, of: Vec<u32>, count: usize, caps: Vec<Cap>) -> Self {
        let mut bodies = Self { each: vec![Body::default(); count], of, caps };
        let (uncapped, mut origins) = (bodies.uncapped(), vec![None; count]);
        for (triangle, &body) in bodies.of.iter().enumerate() {
            let (corner, normal) = (surface.corners(triangle)[0], surface.area_vector(triangle));
            let origin = *origins[body as usize].get_or_insert(corner);
            let body = &mut bodies.each[body as usize];
            body.volume += (corner - origin).dot(normal) / 3.0;
            body.area += if triangle < uncapped { normal.length() } else { 0.0 };
        }
        bodies
    }

    /// How many triangles there are before the first cap.
    pub fn uncapped(&self) -> usize {
        self.caps.first().map_or(self.of.len(), |cap| cap.triangles.start)
    }

    /// Decides which open bodies are surfaces with no thickness, as the part now stands, and marks every triangle.
    pub fn classify(&mut self, surface: &Surface, wanted: OpenSurfaces) -> Vec<Facet> {
        if self.caps.is_empty() {
            return vec![Facet::Solid; self.of.len()];
        }
        let shapes = self.shapes(surface);
        for (body, shape) in self.each.iter_mut().zip(&shapes).filter(|(_, shape)| shape.is_open) {
            body.is_sheet = match wanted {
                OpenSurfaces::Wall => true,
                OpenSurfaces::Solid => body.encloses_nothing(),
                _ => body.encloses_nothing() || shape.openings > WIDE_OPEN * shape.area || shape.has_mouth,
            };
        }
        let own = |&body: &u32| if self.each[body as usize].is_sheet { Facet::Sheet } else { Facet::Solid };
        let mut facets: Vec<Facet> = self.of.iter().map(own).collect();
        for cap in &self.caps {
            let is_lost = cap.triangles.len() <= LOST_FACETS && area(surface, cap) < LOST_AREA * shapes[cap.body].area;
            facets[cap.triangles.clone()].fill(match (self.each[cap.body].is_sheet, is_lost) {
                (false, _) => Facet::Patch,
                (true, true) => Facet::Sheet,
                (true, false) => Facet::Opening,
            });
        }
        facets
    }

    fn shapes(&self, surface: &Surface) -> Vec<Shape> {
        let blank = Shape { bottom: f64::INFINITY, top: f64::NEG_INFINITY, ..Shape::default() };
        let (mut shapes, uncapped) = (vec![blank; self.each.len()], self.uncapped());
        for (triangle, &body) in self.of[..uncapped].iter().enumerate() {
            let shape = &mut shapes[body as usize];
            let heights = Point3::from(surface.corners(triangle).map(|corner| corner.z));
            shape.triangles += 1;
            shape.area += surface.area_vector(triangle).length();
            shape.bottom = shape.bottom.min(heights.min_element());
            shape.top = shape.top.max(heights.max_element());
        }
        for cap in &self.caps {
            let shape = &mut shapes[cap.body];
            shape.is_open = true;
            // A lost face is an accident however large it is, as long as most of the faces remain.
            if cap.triangles.len() > LOST_FACETS || shape.triangles <= 2 * cap.triangles.len() {
                shape.openings += area(surface, cap);
            }
            shape.has_mouth |= shape.is_mouth(surface, cap, uncapped);
        }
        shapes
    }
}

fn area(surface: &Surface, cap: &Cap) -> f64 {
    cap.triangles.clone().map(|triangle| surface.area_vector(triangle).length()).sum()
}

/// A body as it stands on the bed.
#[derive(Clone, Copy, Default)]
struct Shape {
    bottom: f64,
    top: f64,
    area: f64,
    triangles: usize,
    is_open: bool,
    openings: f64,
    has_mouth: bool,
}

impl Shape {
    /// Whether the cap covers the top of upright walls.
    fn is_mouth(&self, surface: &Surface, cap: &Cap, uncapped: usize) -> bool {
        let (mut reach, mut seen_from_above, mut rim, mut level_rim) = (self.bottom, 0.0, 0.0, 0.0);
        for triangle in cap.triangles.clone() {
            let heights = Point3::from(surface.corners(triangle).map(|corner| corner.z));
            if heights.min_element() < self.bottom.midpoint(self.top) {
                continue;
            }
            reach = reach.max(heights.max_element());
            seen_from_above += surface.area_vector(triangle).z;
            for &twin in surface.twins[3 * triangle..][..3].iter().filter(|&&twin| twin as usize / 3 < uncapped) {
                let [from, to] = surface.ends(twin);
                rim += from.distance(to);
                if surface.area_vector(twin as usize / 3).normalize_or_zero().z > LEVEL {
                    level_rim += from.distance(to);
                }
            }
        }
        reach >= self.top - LIP * (self.top - self.bottom)
            && seen_from_above > f64::max(LEAST_MOUTH * self.area, LEAST_ROUNDNESS * rim * rim)
            && level_rim < MOST_LEVEL_RIM * rim
    }
}
