//! From a layer's contours to its outline.

use onebead_geom::{Bounds, Concern, Outline, Point, Region, Ring, Sheet, Warning, polyline};
use onebead_mesh::Facet;
use onebead_settings::{OpenSurfaces, Settings};

use crate::sheets;
use crate::sweep::Contour;

/// How far a simplified contour may stray, in bead widths. The rest of a hundredth is for Clipper's grid.
const TOLERANCE: f64 = 0.009;
/// A point this close to the line through its neighbours, in millimetres, only marks a flat face's diagonal.
const STRAIGHT: f64 = 1e-6;
/// A hole that leaves a gap in the outline of fewer bead widths than this leaves no doubt of its shape.
const PLAIN_GAP: f64 = 0.5;

/// A layer's simplified contours. Equal tracings give equal outlines.
#[derive(Default, PartialEq)]
pub(crate) struct Tracing {
    rings: Vec<Ring>,
    sheets: Vec<Sheet>,
    /// A place where a solid's contour crosses a hole.
    gap: Option<Point>,
    /// The middles of solids that are too thin to leave a ring.
    films: Vec<Point>,
}

impl Tracing {
    pub fn add(&mut self, contour: &Contour, settings: &Settings) {
        let (width, tolerance) = (settings.bead.width, TOLERANCE * settings.bead.width);
        if matches!(contour.facets[0], Facet::Sheet | Facet::Opening) {
            return self.sheets.extend(sheets::along(contour, tolerance));
        }
        if self.gap.is_none() && contour.facets.contains(&Facet::Patch) {
            let mut gaps = contour.runs(|facet| facet == Facet::Patch).into_iter();
            self.gap = gaps.find(|gap| sheets::length(gap) > PLAIN_GAP * width).map(|gap| gap.points[0]);
        }
        let ring = polyline::simplify_ring(&corners(&contour.points), tolerance);
        match ring[..] {
            [_, _, _, ..] => self.rings.push(ring),
            [from, to] if from.distance(to) > width => self.films.push(from.midpoint(to)),
            _ => {}
        }
    }

    /// The outline, and what to warn of.
    pub fn outline(&self, settings: &Settings) -> (Outline, Vec<Warning>) {
        let width = settings.bead.width;
        let region = unite(&self.rings, TOLERANCE * width);
        let (sheets, scraps): (Vec<_>, Vec<_>) =
            sheets::outside(&self.sheets, &region, width).into_iter().partition(|sheet| sheets::length(sheet) >= width);
        let film = self.films.iter().copied().find(|&middle| !region.contains(middle));
        let unasked = |sheet: &&Sheet| !sheet.closed && settings.part.open_surfaces != OpenSurfaces::Wall;
        let concerns = [
            (
                self.gap,
                Concern::OpenOutline,
                "the outline would not close at a hole in the mesh, and was closed across it",
            ),
            (
                sheets.iter().find(unasked).map(|sheet| sheet.points[0]),
                Concern::OpenOutline,
                "the outline would not close, and prints as a single wall with two ends",
            ),
            (
                film.or(scraps.first().map(|scrap| scrap.points[0])),
                Concern::TooSmall,
                "a scrap of the mesh is too small for the bead, and is left out",
            ),
        ];
        let warn =
            |(place, concern, message): (Option<Point>, _, &str)| Some(Warning::new(concern, message).near(place?));
        (Outline { region, sheets }, concerns.into_iter().filter_map(warn).collect())
    }
}

/// The ring without the points that lie straight between their neighbours. Those slide from layer to layer,
/// and would make the layers of an upright wall differ.
fn corners(ring: &[Point]) -> Ring {
    let mut kept = Vec::with_capacity(ring.len());
    let mut before = ring[ring.len() - 1];
    for (point, after) in polyline::sides(ring) {
        let after = if after == ring[0] { kept.first().copied().unwrap_or(after) } else { after };
        let (arriving, chord) = (point - before, after - before);
        let is_straight = arriving.perp_dot(chord).powi(2) <= STRAIGHT.powi(2) * chord.length_squared();
        if !is_straight || arriving.dot(after - point) < 0.0 {
            kept.push(point);
            before = point;
        }
    }
    kept
}

/// The area within the rings.
fn unite(rings: &[Ring], tolerance: f64) -> Region {
    let region = Region::from_rings(rings);
    if !may_abut(rings, tolerance) {
        return region;
    }
    // Bodies that share a face are simplified apart, which leaves slits between them. Walls must not run along those.
    let closed = region.offset_mitered(tolerance).offset_mitered(-tolerance);
    let shape = |region: &Region| (region.polygons.len(), region.rings().count());
    let length = |region: &Region| region.rings().map(|ring| polyline::perimeter(ring)).sum::<f64>();
    let had_slits = shape(&closed) != shape(&region) || length(&closed) < length(&region) - tolerance / TOLERANCE;
    if had_slits { closed.simplified(tolerance / 10.0) } else { region }
}

/// Whether the boxes round any two outer rings come within `reach` of each other.
fn may_abut(rings: &[Ring], reach: f64) -> bool {
    let outer = rings.iter().filter(|ring| polyline::signed_area(ring) > 0.0);
    let mut boxes: Vec<Bounds> = outer.map(|ring| Bounds::of(ring.iter().copied()).grown(reach)).collect();
    boxes.sort_by(|a, b| a.min.x.total_cmp(&b.min.x));
    boxes.iter().enumerate().any(|(i, left)| {
        boxes[i + 1..].iter().take_while(|right| right.min.x <= left.max.x).any(|right| right.overlaps(*left))
    })
}
