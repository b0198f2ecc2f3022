//! Which part of a layer is solid.

use std::borrow::Cow;

use onebead_geom::{
    Bounds, Cell, Checkerboard, Locator, Outline, Point, Region, Ring, Shade, Widths, polyline::encloses,
};

use crate::Shell;

/// How far solid fill runs on past the lattice bead that carries it, in bead widths. Its turns then straddle the bead.
const OVERRUN: f64 = 0.75;
/// Specks of surface smaller than this, in square bead widths, are covered by the beads round them.
const SPECK: f64 = 0.1;

/// The rules for solid layers, and the stack of layers that they apply to. Layers are counted from 0.
#[derive(Clone, Copy, Debug)]
pub struct Skins<'a> {
    /// Every layer's cross-section.
    pub outlines: &'a [Outline],
    /// How many solid layers lie under a surface that faces up.
    pub top: usize,
    /// How many lie over one that faces down.
    pub bottom: usize,
    /// The bead's widths.
    pub widths: Widths,
}

impl Skins<'_> {
    /// The part of a layer's interior that is open to the sky: too wide a step for the beads to corbel out to.
    pub fn roof(&self, layer: usize, shell: &Shell) -> Region {
        if self.top == 0 { Region::default() } else { self.uncovered(&shell.interior, layer, [1].into_iter()) }
    }

    /// Splits a layer's interior into the solid part and the part for the lattice.
    ///
    /// The solid part runs on until it has a bead of the `lattice_below` to end on. Pass a `roof` if this is the first
    /// solid layer under it.
    pub fn split<'b>(
        &self,
        (layer, shell): (usize, &Shell),
        roof: Option<&Region>,
        lattice_below: impl FnOnce() -> Cow<'b, Checkerboard>,
    ) -> (Region, Region) {
        let (interior, width, tolerance) = (&shell.interior, self.widths.nominal, self.widths.tolerance());
        let within = |count: usize| count.min(self.outlines.len()) as isize;
        let steps = (-within(self.bottom)..=within(self.top)).filter(|&step| step != 0);
        let Some(walled) = shell.walls.last().filter(|_| !interior.is_empty()) else { return Default::default() };
        let exposed = self.uncovered(walled, layer, steps);
        if exposed.is_empty() {
            return (Region::default(), interior.clone());
        }
        if exposed.area() > walled.area() - SPECK * width * width {
            return (interior.clone(), Region::default());
        }
        // Solid fill reaches in under the walls that stand on it.
        let under_walls = (shell.walls.len() as f64 - 0.5) * width;
        let mut reach = exposed.simplified(tolerance).offset(under_walls, tolerance);
        let above = self.outlines.get(layer + self.top).filter(|_| layer > self.bottom);
        if roof.is_some() || above.is_some_and(|above| !covers(&above.region, walled, &Locator::new(walled))) {
            let lattice = lattice_below();
            if let Some(roof) = roof {
                let cells = cells_on_edge(&lattice, &roof.simplified(tolerance).offset(under_walls, tolerance));
                reach = reach.union(&cells.offset_mitered(OVERRUN * width));
            }
            reach = self.lengthened(reach, interior, &lattice);
        }
        let reach = reach.simplified(tolerance);
        (interior.intersection(&reach), interior.difference(&reach.offset(width, tolerance)))
    }

    /// Carries each band of solid fill on along the wall, to the far side of the light cell that it ends over.
    fn lengthened(&self, reach: Region, interior: &Region, lattice: &Checkerboard) -> Region {
        let (width, tolerance, locator) = (self.widths.nominal, self.widths.tolerance(), Locator::new(interior));
        let tips: Vec<Point> = reach.rings().flat_map(|ring| locator.meetings(ring)).collect();
        if tips.is_empty() {
            return reach;
        }
        let holds_a_tip = |bounds: Bounds| tips.iter().any(|&tip| Bounds::between(tip, tip).overlaps(bounds));
        let light = lattice.cells.iter().filter(|cell| cell.shade == Shade::Light);
        let mut cells = rings_where(lattice, light, holds_a_tip);
        cells.retain(|ring| tips.iter().any(|&tip| encloses(ring, tip)));
        let cells = Region::from_rings(&cells).offset_mitered(OVERRUN * width);
        let nearby = interior.intersection(&cells.offset_mitered(2.0 * width)).simplified(tolerance / 2.0);
        reach.union(&cells.difference(&nearby.offset(-width, tolerance)))
    }

    /// The part of `interior` that is outside the part in any of the layers that are `steps` away.
    fn uncovered(&self, interior: &Region, layer: usize, steps: impl Iterator<Item = isize>) -> Region {
        if interior.is_empty() {
            return Region::default();
        }
        let locator = Locator::new(interior);
        let mut cutters: Vec<&Region> = Vec::new();
        for step in steps {
            let Some(other) = layer.checked_add_signed(step).and_then(|other| self.outlines.get(other)) else {
                return interior.clone();
            };
            let is_known = other.region == self.outlines[layer].region || cutters.last() == Some(&&other.region);
            if !is_known && !covers(&other.region, interior, &locator) {
                cutters.push(&other.region);
            }
        }
        if cutters.is_empty() {
            return Region::default();
        }
        // A frame with a section's rings reversed in it winds once round all that is outside the section.
        let frame = cutters.iter().fold(interior.bounds(), |all, one| all.union(one.bounds())).grown(1.0);
        let mut outside: Vec<Ring> = vec![frame.corners().to_vec(); cutters.len()];
        let reversed = |ring: &Ring| ring.iter().rev().copied().collect();
        outside.extend(cutters.iter().flat_map(|cutter| cutter.rings()).map(reversed));
        let speck = SPECK * self.widths.nominal.powi(2);
        interior.within(&outside).polygons.into_iter().filter(|piece| piece.area() > speck).collect()
    }
}

/// Whether `section` holds all of `interior`. This is far quicker than a boolean, and is true on most layers.
fn covers(section: &Region, interior: &Region, locator: &Locator) -> bool {
    section.rings().all(|ring| !locator.contains(ring[0]) && !locator.meets(ring))
        && interior.polygons.iter().all(|piece| section.contains(piece.outer[0]))
}

/// The cells of the lattice that the region's boundary passes through.
fn cells_on_edge(lattice: &Checkerboard, region: &Region) -> Region {
    let locator = Locator::new(region);
    let mut cells = rings_where(lattice, &lattice.cells, |bounds| locator.passes_through(bounds));
    cells.retain(|ring| locator.meets(ring) || region.rings().any(|own| encloses(ring, own[0])));
    Region::from_rings(&cells)
}

/// The outlines of those cells whose boxes pass a test.
fn rings_where<'a>(
    lattice: &Checkerboard,
    cells: impl IntoIterator<Item = &'a Cell>,
    passes: impl Fn(Bounds) -> bool,
) -> Vec<Ring> {
    let outlines = cells.into_iter().map(|cell| cell.corners.iter().map(|&corner| lattice.points[corner as usize]));
    outlines.filter(|corners| passes(Bounds::of(corners.clone()))).map(Iterator::collect).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const WIDTHS: Widths = Widths { nominal: 10.0, narrowest: 5.0, widest: 15.0 };

    fn square(half: f64) -> Region {
        Region::from_rings([&Bounds::between(Point::splat(-half), Point::splat(half)).corners().to_vec()])
    }

    /// Six layers of a block, then three with a small pocket in the middle.
    fn pocketed_block() -> Vec<Outline> {
        let section = |layer| if layer < 6 { square(300.0) } else { square(300.0).difference(&square(10.0)) };
        (0..9).map(|layer| Outline { region: section(layer), sheets: Vec::new() }).collect()
    }

    #[test]
    fn layers_are_solid_near_the_bed_the_top_and_a_floor() {
        let outlines = pocketed_block();
        let skins = Skins { outlines: &outlines, top: 2, bottom: 1, widths: WIDTHS };
        let kinds = (0..9).map(|layer| {
            let (solid, sparse) =
                skins.split((layer, &Shell::new(&outlines[layer].region, 1, WIDTHS)), None, Cow::default);
            ["none", "solid", "sparse", "both"][usize::from(!solid.is_empty()) + 2 * usize::from(!sparse.is_empty())]
        });
        assert!(kinds.eq(["solid", "sparse", "sparse", "sparse", "both", "both", "sparse", "solid", "solid"]));
    }

    #[test]
    fn a_small_floor_over_a_large_cell_bridges_the_whole_cell() {
        let outlines = pocketed_block();
        let skins = Skins { outlines: &outlines, top: 2, bottom: 1, widths: WIDTHS };
        let shell = Shell::new(&outlines[4].region, 1, WIDTHS);
        let cells = vec![Cell { shade: Shade::Light, corners: vec![0, 1, 2, 3] }];
        let lattice = Checkerboard { points: square(80.0).polygons[0].outer.clone(), cells };
        let (solid, _) = skins.split((4, &shell), Some(&skins.roof(5, &shell)), || Cow::Owned(lattice));
        assert!(square(80.0).difference(&solid).is_empty());
    }
}
