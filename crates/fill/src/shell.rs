//! The walls of a layer, and what they enclose.

use onebead_geom::{Polygon, Region, Ring, Widths, polyline::perimeter};

/// How far outside its true place a wall's ring is drawn, in bead widths.
///
/// A feature that is an odd number of beads thick would otherwise leave a ring with no area, which rounding keeps or
/// loses by chance.
pub const WALL_LEAN: f64 = 0.03;
/// The shortest ring of an outer wall, in bead widths. A shorter one is a swelling in something too thin to print.
const SHORTEST_OUTER_WALL: f64 = 1.1;
/// The longest outline of a pin, in bead widths.
const PIN: f64 = 6.0;
/// The shortest ring of a pin that stands alone. It is that of a round one, one bead across.
const SHORTEST_PIN: f64 = 0.17;
/// The shortest ring inside the outer wall, in bead widths. The beads round it widen into its place.
const SHORTEST_INNER_RING: f64 = 1.3;
/// The share of the tolerance that rings are tidied by. More could make the two sides of a thin neck cross.
const TIDYING: f64 = 0.5;

/// A cross-section, inset once for each wall and once more for the infill.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Shell {
    /// The regions whose rings are the walls, outermost first. Each polygon of the first is an island.
    pub walls: Vec<Region>,
    /// Where the centre line of the infill may run.
    pub interior: Region,
}

impl Shell {
    /// Insets the cross-section for as many of `count` walls as it has room for.
    pub fn new(section: &Region, count: usize, widths: Widths) -> Self {
        let (width, tolerance) = (widths.nominal, widths.tolerance());
        let inset = |region: &Region, distance: f64, shortest: f64| -> Region {
            let pieces = region.offset(-distance, tolerance).simplified(TIDYING * tolerance).polygons;
            pieces.into_iter().filter(|piece: &Polygon| perimeter(&piece.outer) > shortest * width).collect()
        };
        let mut walls = Vec::new();
        let mut next = inset(section, (0.5 - WALL_LEAN) * width, SHORTEST_PIN);
        let is_in_pin = |ring: &Ring| {
            section.polygons.iter().any(|own| perimeter(&own.outer) < PIN * width && own.contains(ring[0]))
        };
        next.polygons.retain(|piece| perimeter(&piece.outer) > SHORTEST_OUTER_WALL * width || is_in_pin(&piece.outer));
        while walls.len() < count && !next.is_empty() {
            // The next ring goes only where two of the narrowest passes fit between this one's.
            let spare = (widths.narrowest - width / 2.0).max(0.0);
            let mut inner = inset(&next, width + spare, SHORTEST_INNER_RING);
            if spare > 0.0 {
                inner = inner.offset(spare, tolerance);
            }
            walls.push(std::mem::replace(&mut next, inner));
        }
        Self { walls, interior: next }
    }
}

#[cfg(test)]
mod tests {
    use onebead_geom::{Bounds, Point};

    use super::*;

    fn walls_in_a_bar(thickness: f64, narrowest: f64) -> usize {
        let bar = Bounds::between(Point::ZERO, Point::new(200.0, thickness)).corners().to_vec();
        Shell::new(&Region::from_rings([&bar]), 4, Widths { nominal: 10.0, narrowest, widest: 15.0 }).walls.len()
    }

    #[test]
    fn a_bar_of_a_whole_number_of_beads_gets_all_its_walls() {
        assert_eq!([9.0, 10.0, 20.0, 30.0, 50.0].map(|thickness| walls_in_a_bar(thickness, 5.0)), [0, 1, 1, 2, 3]);
    }

    #[test]
    fn an_inner_wall_waits_for_room_for_two_narrow_passes() {
        assert_eq!([32.0, 36.0].map(|thickness| walls_in_a_bar(thickness, 8.0)), [1, 2]);
    }
}
