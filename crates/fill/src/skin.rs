//! Which part of a layer is solid.

use onebead_geom::{Bounds, Checkerboard, Locator, Outline, Region, Ring, Widths, polyline::encloses};

use crate::Shell;

/// How far solid fill runs on past the lattice bead that carries it, in bead widths. Its turns then straddle the bead.
const OVERRUN: f64 = 0.75;
/// Specks of surface smaller than this, in square bead widths, are covered by the beads round them.
const SPECK: f64 = 0.1;

/// The rules for solid layers, and the stack of layers that they apply to. Layers are counted from 0.
#[derive(Clone, Copy, Debug)]
pub struct Skins<'a> {
    outlines: &'a [Outline],
    top: usize,
    bottom: usize,
    widths: Widths,
}

impl<'a> Skins<'a> {
    /// `top` solid layers lie under each surface that faces up, and `bottom` over each that faces down.
    pub fn new(outlines: &'a [Outline], top: usize, bottom: usize, widths: Widths) -> Self {
        Self { outlines, top, bottom, widths }
    }

    /// What is open to the sky inside a layer's second bead: too wide a step for the beads to corbel out to.
    pub fn roof(&self, layer: usize, shell: &Shell) -> Region {
        let second_bead = shell.walls.get(1).unwrap_or(&shell.interior);
        if self.top == 0 { Region::default() } else { self.uncovered(second_bead, layer, [1].into_iter()) }
    }

    /// Splits a layer's interior into the solid part and the part for the lattice.
    ///
    /// Where this is the first solid layer under a roof, `bridge` holds that roof and the lattice of the layer below.
    /// The solid part then takes in whole cells, so that its stripes end on beads.
    pub fn split(&self, layer: usize, shell: &Shell, bridge: Option<(&Region, &Checkerboard)>) -> (Region, Region) {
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
        if let Some((roof, lattice)) = bridge {
            let cells = cells_on_edge(lattice, &roof.simplified(tolerance).offset(under_walls, tolerance));
            reach = reach.union(&cells.offset_mitered(OVERRUN * width));
        }
        let reach = reach.simplified(tolerance);
        (interior.intersection(&reach), interior.difference(&reach.offset(width, tolerance)))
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
    let holds_every_piece = || match &interior.polygons[..] {
        [only] => section.contains(only.outer[0]),
        pieces => {
            let section = Locator::new(section);
            pieces.iter().all(|piece| section.contains(piece.outer[0]))
        }
    };
    section.rings().all(|ring| !locator.contains(ring[0]) && !locator.meets(ring)) && holds_every_piece()
}

/// The cells of the lattice that the region's boundary passes through.
fn cells_on_edge(lattice: &Checkerboard, region: &Region) -> Region {
    let locator = Locator::new(region);
    let outlines = lattice.cells.iter().map(|cell| lattice.outline(cell));
    let near = outlines.filter(|corners| locator.passes_through(Bounds::of(corners.clone()))).map(Ring::from_iter);
    let met = near.filter(|ring| locator.meets(ring) || region.rings().any(|own| encloses(ring, own[0])));
    Region::from_rings(&met.collect::<Vec<_>>())
}

#[cfg(test)]
mod tests {
    use onebead_geom::{Cell, Point, Shade};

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
            let (solid, sparse) = skins.split(layer, &Shell::new(&outlines[layer].region, 1, WIDTHS), None);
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
        let (solid, _) = skins.split(4, &shell, Some((&skins.roof(5, &shell), &lattice)));
        assert!(square(80.0).difference(&solid).is_empty());
    }
}
