//! Trims the lattice to a layer.
//!
//! Cutting the lattice at a region's boundary leaves odd vertices round each ring. Paired along the dark stretches,
//! they close the dark cells again, and move only as the wall moves. So the trimmed graph is just the outlines of the
//! dark cells, clipped; and a cell wholly inside needs no clipping.

mod opening;

use std::iter::once;

use onebead_geom::polyline::{encloses, perimeter};
use onebead_geom::{Bounds, Checkerboard, Locator, Point, Region, Ring};

use opening::{OpenCell, OpenJunction, Pass};

/// The shortest outline that is worth printing, in bead widths.
const SHORTEST_OUTLINE: f64 = 2.0;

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
    Whole,
    Cut,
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
        let fate =
            |cell: &OpenCell| if cell.bounds.overlaps(bounds) { fate(cell, region, &locator) } else { Fate::Gone };
        let mut fates: Vec<Fate> = self.cells.iter().map(fate).collect();
        let (kept, mut corners) = self.sort_junctions(&fates, &locator);
        corners.iter().for_each(|&((cell, _), _)| fates[cell] = Fate::Cut);
        corners.sort_unstable_by_key(|&((cell, side), _)| std::cmp::Reverse((cell, std::cmp::Reverse(side))));

        let (mut rings, mut cramped, mut cut) = (Vec::new(), Vec::new(), Vec::new());
        let mut ring_of = vec![None; self.cells.len()];
        for (index, cell) in self.cells.iter().enumerate().filter(|&(index, _)| fates[index] != Fate::Gone) {
            let mut ring = cell.ring.clone();
            while let Some(((_, side), corner)) = corners.pop_if(|((cell, _), _)| *cell == index) {
                ring.insert(side + 1, corner);
            }
            match fates[index] {
                Fate::Whole if cell.is_roomy => {
                    ring_of[index] = Some(rings.len());
                    rings.push(ring);
                }
                Fate::Whole => cramped.push(ring),
                _ => cut.push(ring),
            }
        }
        let roomy = rings.len();
        let clipped = region.within(&cut).polygons.into_iter().flat_map(|piece| once(piece.outer).chain(piece.holes));
        rings.extend(cramped.into_iter().chain(clipped).filter(|ring| perimeter(ring) > SHORTEST_OUTLINE * self.width));
        let junction = |&OpenJunction { at, across, passes }: &OpenJunction| {
            let [one, other] = passes.map(|(cell, side)| ring_of[cell].map(|ring| (ring, side)));
            Junction { at, across, passes: one.zip(other).map(Into::into) }
        };
        Trimmed { rings, roomy, junctions: kept.into_iter().map(junction).collect() }
    }

    /// The junctions that are in the region, and the passes that have lost their partner, each with its vertex.
    ///
    /// Such a pass gets its corner back. It then reaches the wall and braces it, where it would stop just short.
    fn sort_junctions(&self, fates: &[Fate], locator: &Locator) -> (Vec<&OpenJunction>, Vec<(Pass, Point)>) {
        let is_inside = |(cell, side): Pass| match fates[cell] {
            Fate::Cut => self.cells[cell].ring[side..side + 2].iter().all(|&end| locator.contains(end)),
            fate => fate == Fate::Whole,
        };
        let (mut kept, mut corners) = (Vec::new(), Vec::new());
        for junction in &self.junctions {
            match junction.passes.map(is_inside) {
                [true, true] => kept.push(junction),
                [false, false] => {}
                [_, is_second] => corners.push((junction.passes[usize::from(is_second)], junction.at)),
            }
        }
        (kept, corners)
    }
}

fn fate(cell: &OpenCell, region: &Region, locator: &Locator) -> Fate {
    let holds = |own: &Ring| cell.bounds.overlaps(Bounds::between(own[0], own[0])) && encloses(&cell.ring, own[0]);
    if locator.passes_through(cell.bounds) && (locator.meets(&cell.ring) || region.rings().any(holds)) {
        Fate::Cut
    } else if locator.contains(cell.ring[0]) {
        Fate::Whole
    } else {
        Fate::Gone
    }
}

#[cfg(test)]
mod tests {
    use onebead_geom::{Cell, Shade, WELD, polyline::sides};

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
