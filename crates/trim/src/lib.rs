//! Trims the lattice to a layer.
//!
//! Cutting the lattice at a region's boundary leaves odd vertices round each ring. Paired along the dark stretches,
//! they close the dark cells again, and move only as the wall moves. So the trimmed graph is just the outlines of the
//! dark cells, clipped; and a cell wholly inside needs no clipping.

mod opening;

use onebead_geom::{Bounds, Checkerboard, Locator, Point, Region, Ring, polyline::perimeter};

pub use opening::WELD;
use opening::{OpenCell, OpenJunction};

/// The shortest outline that is worth printing, in bead widths.
const SHORTEST_OUTLINE: f64 = 2.5;

/// A lattice whose junctions have been opened for a bead of one width.
#[derive(Clone, Debug)]
pub struct Trimmer {
    cells: Vec<OpenCell>,
    junctions: Vec<OpenJunction>,
    width: f64,
}

/// The lattice inside one region.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Trimmed {
    /// The outlines of the dark cells, with the dark side on the left. No two touch.
    pub rings: Vec<Ring>,
    /// How many of them, from the first, are whole cells with room all round for a bead of the full width.
    pub roomy: usize,
    /// Where two of them meet, in the lattice's own order.
    pub junctions: Vec<Junction>,
}

/// A vertex of the lattice, opened so that its two dark cells pass side by side.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Junction {
    /// The vertex.
    pub at: Point,
    /// The unit vector from one pass to the other.
    pub across: Point,
    /// The ring and the side of each pass, if both rings are roomy.
    pub passes: Option<[(usize, usize); 2]>,
}

/// What trimming does to a cell.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Gone,
    Roomy(usize),
    Changed,
}

impl Trimmer {
    /// Opens the lattice's junctions for a bead of this width.
    pub fn new(lattice: &Checkerboard, width: f64) -> Self {
        let (cells, junctions) = opening::open(lattice, width);
        Self { cells, junctions, width }
    }

    /// The lattice inside the region, closed along the dark stretches of its boundary.
    pub fn trim(&self, region: &Region) -> Trimmed {
        if region.is_empty() || self.cells.is_empty() {
            return Trimmed::default();
        }
        let (locator, bounds) = (Locator::new(region), region.bounds());
        let (mut rings, mut cramped, mut cut) = (Vec::new(), Vec::new(), Vec::new());
        let mut fate_of = |cell: &'_ OpenCell, index: usize| {
            if !cell.bounds.overlaps(bounds) {
                Fate::Gone
            } else if is_cut(cell.bounds, &cell.ring, region, &locator) {
                cut.push(index);
                Fate::Changed
            } else if !locator.contains(cell.ring[0]) {
                Fate::Gone
            } else if cell.is_roomy {
                rings.push(cell.ring.clone());
                Fate::Roomy(rings.len() - 1)
            } else {
                cramped.push(cell.ring.clone());
                Fate::Changed
            }
        };
        let fates: Vec<Fate> = self.cells.iter().enumerate().map(|(index, cell)| fate_of(cell, index)).collect();
        let roomy = rings.len();
        let pieces = region.within(cut.iter().map(|&cell| &self.cells[cell].ring)).polygons;
        let clipped = pieces.into_iter().flat_map(|piece| std::iter::once(piece.outer).chain(piece.holes));
        rings.extend(cramped.into_iter().chain(clipped).filter(|ring| perimeter(ring) > SHORTEST_OUTLINE * self.width));
        let junctions = self.junctions.iter().filter_map(|junction| kept(junction, &fates, &locator)).collect();
        Trimmed { rings, roomy, junctions }
    }
}

/// Whether the region's boundary runs through a cell, or lies inside it.
fn is_cut(bounds: Bounds, ring: &Ring, region: &Region, locator: &Locator) -> bool {
    let is_inside =
        |own: &Ring| bounds.overlaps(Bounds::between(own[0], own[0])) && onebead_geom::polyline::encloses(ring, own[0]);
    locator.passes_through(bounds) && (locator.meets(ring) || region.rings().any(is_inside))
}

fn kept(junction: &OpenJunction, fates: &[Fate], locator: &Locator) -> Option<Junction> {
    let [(first, first_side), (second, second_side)] = junction.passes;
    let passes = match (fates[first], fates[second]) {
        (Fate::Gone, _) | (_, Fate::Gone) => return None,
        (Fate::Roomy(first), Fate::Roomy(second)) => Some([(first, first_side), (second, second_side)]),
        _ if locator.contains(junction.at) => None,
        _ => return None,
    };
    Some(Junction { at: junction.at, across: junction.across, passes })
}

#[cfg(test)]
mod tests {
    use onebead_geom::{Cell, Shade, polyline::sides};

    use super::*;

    /// Ten by ten squares of 50 mm.
    fn chessboard() -> Checkerboard {
        let points = (0..121).map(|i| Point::new((i % 11) as f64, (i / 11) as f64) * 50.0).collect();
        let cell = |i: u32| {
            let corner = i / 10 * 11 + i % 10;
            let shade = if (i / 10 + i % 10).is_multiple_of(2) { Shade::Dark } else { Shade::Light };
            Cell { shade, corners: vec![corner, corner + 1, corner + 12, corner + 11] }
        };
        Checkerboard { points, cells: (0..100).map(cell).collect() }
    }

    fn square(min: f64, max: f64) -> Region {
        Region::from_rings([&Bounds::between(Point::splat(min), Point::splat(max)).corners().to_vec()])
    }

    #[test]
    fn cut_cells_close_along_the_boundary_and_whole_ones_pass_side_by_side() {
        let trimmed = Trimmer::new(&chessboard(), 10.0).trim(&square(25.0, 225.0));
        assert_eq!((trimmed.rings.len(), trimmed.roomy, trimmed.junctions.len()), (13, 5, 16));
        for passes in trimmed.junctions.iter().filter_map(|junction| junction.passes) {
            let [(a, b), (c, d)] = passes.map(|(ring, side)| sides(&trimmed.rings[ring]).nth(side).unwrap());
            assert!((a.midpoint(b).distance(c.midpoint(d)) - WELD * 10.0).abs() < 0.01);
        }
    }

    #[test]
    fn a_region_inside_one_cell_is_kept_only_if_the_cell_is_dark() {
        let trimmer = Trimmer::new(&chessboard(), 10.0);
        let light = Bounds::between(Point::new(65.0, 15.0), Point::new(85.0, 35.0)).corners().to_vec();
        assert_eq!(trimmer.trim(&square(15.0, 35.0)).rings.len(), 1);
        assert!(trimmer.trim(&Region::from_rings([&light])).rings.is_empty());
    }
}
