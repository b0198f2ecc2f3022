//! The parts of a cross-section that the figures are shares of.

use onebead_geom::{Outline, Point, Polygon, Region, Ring, Sheet, polyline};

use super::shapes::{difference, intersection, offset, offset_ring};
use crate::Nominal;

// All in bead widths.
/// Detail that no figure can feel.
const FINE_DETAIL: f64 = 0.001;
/// Just under a half, so that a wall of exactly one bead can hold it.
const NOZZLE_CLEARANCE: f64 = 0.499;
/// How far material may stand out of the part.
const SPILL: f64 = 0.1;

pub(super) struct Zones {
    pub islands: usize,
    /// The edge of what a bead can fill, and the sheets.
    pub outline: Vec<(Point, Point)>,
    /// Rings that wind anticlockwise round where material may be.
    pub allowed: Vec<Ring>,
    /// What is more than a bead behind the walls.
    pub interior: Region,
    /// What faces up or down, where that is two beads wide or more.
    pub exposed: Region,
}

impl Zones {
    pub fn new(outline: &Outline, reachable: &Region, [below, above]: [&Region; 2], nominal: Nominal) -> Self {
        let (Outline { region, sheets }, width) = (outline, nominal.width);
        let printable = offset(reachable, width / 2.0);
        let uncovered = difference(&printable, intersection(below, above).rings());
        let round_solids = region.rings().map(|ring| offset_ring(ring, SPILL * width));
        let round_sheets = sheets.iter().map(|sheet| offset_ring(&there_and_back(sheet), (0.5 + SPILL) * width));
        Self {
            islands: reachable.polygons.iter().map(|piece| islands(piece, width)).sum::<usize>() + sheets.len(),
            outline: printable.sides().chain(sheets.iter().flat_map(sides)).collect(),
            allowed: round_solids.chain(round_sheets).collect(),
            interior: offset(region, -(nominal.walls as f64 + 1.0) * width),
            exposed: offset(&offset(&uncovered, -width), width),
        }
    }
}

pub(super) fn without_fine_detail(outline: &Outline, width: f64) -> Outline {
    Outline { region: outline.region.simplified(FINE_DETAIL * width), sheets: outline.sheets.clone() }
}

/// Where the middle of a bead can be.
pub(super) fn reachable(region: &Region, width: f64) -> Region {
    offset(region, -NOZZLE_CLEARANCE * width)
}

/// A speck is no island, and a neck with no room for a bead out and back makes two.
fn islands(piece: &Polygon, width: f64) -> usize {
    if piece.rings().map(|ring| polyline::perimeter(ring)).sum::<f64>() <= width {
        return 0;
    }
    offset(&piece.clone().into(), -width / 2.0).polygons.len().max(1)
}

fn sides(sheet: &Sheet) -> impl Iterator<Item = (Point, Point)> {
    polyline::sides(&sheet.points).take(sheet.points.len().saturating_sub(usize::from(!sheet.closed)))
}

fn there_and_back(sheet: &Sheet) -> Ring {
    let back: Ring = sides(sheet).map(|(_, to)| to).collect();
    sides(sheet).map(|(from, _)| from).chain(back.into_iter().rev()).collect()
}
