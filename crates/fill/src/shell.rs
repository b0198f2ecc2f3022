//! The walls of a layer, and what they enclose.

use onebead_geom::polyline::{perimeter, sides};
use onebead_geom::{Point, Polygon, Region, Widths};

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
    /// The indices of the cross-section's polygons that are too thin for any wall.
    pub lost: Vec<usize>,
    /// A place where the outer wall turns back at a neck that is too thin for it.
    pub neck: Option<Point>,
}

impl Shell {
    /// Insets the cross-section for as many of `count` walls as it has room for.
    pub fn new(section: &Region, count: usize, widths: Widths) -> Self {
        let mut shell = Self::default();
        // Piece by piece, because Clipper's time grows with the square of the pieces that lie in a row.
        for (index, piece) in section.polygons.iter().enumerate() {
            let mut rings = outer_wall(piece, widths);
            shell.lost.extend(rings.is_empty().then_some(index));
            if rings.polygons.len() != 1 || rings.polygons[0].holes.len() != piece.holes.len() {
                shell.neck = shell.neck.or_else(|| sharpest_tip(&rings));
            }
            for depth in 0..count {
                if rings.is_empty() {
                    break;
                }
                shell.walls.resize_with(shell.walls.len().max(depth + 1), Region::default);
                let inner = next_inside(&rings, widths);
                shell.walls[depth].polygons.extend(std::mem::replace(&mut rings, inner).polygons);
            }
            shell.interior.polygons.extend(rings.polygons);
        }
        shell
    }
}

fn outer_wall(piece: &Polygon, widths: Widths) -> Region {
    let shortest = if perimeter(&piece.outer) < PIN * widths.nominal { SHORTEST_PIN } else { SHORTEST_OUTER_WALL };
    inset(&piece.clone().into(), (0.5 - WALL_LEAN) * widths.nominal, shortest, widths)
}

fn sharpest_tip(wall: &Region) -> Option<Point> {
    let corners = wall.rings().flat_map(|ring| sides(ring).zip(sides(ring).cycle().skip(1)));
    let turns = corners.map(|((a, b), (_, c))| ((b - a).angle_to(c - b), b));
    turns.max_by(|one, other| one.0.total_cmp(&other.0)).map(|(_, tip)| tip)
}

/// The next ring goes only where two of the narrowest passes fit between this one's.
fn next_inside(wall: &Region, widths: Widths) -> Region {
    let spare = widths.narrowest - widths.nominal / 2.0;
    let inner = inset(wall, widths.nominal + spare.max(0.0), SHORTEST_INNER_RING, widths);
    if spare > 0.0 { inner.offset(spare, widths.tolerance()) } else { inner }
}

/// The region shrunk by `distance`, without pieces that are fewer than `shortest` bead widths round.
fn inset(region: &Region, distance: f64, shortest: f64, widths: Widths) -> Region {
    if region.bounds().size().min_element() <= 2.0 * distance {
        return Region::default();
    }
    let pieces = region.offset(-distance, widths.tolerance()).simplified(TIDYING * widths.tolerance()).polygons;
    pieces.into_iter().filter(|piece| perimeter(&piece.outer) > shortest * widths.nominal).collect()
}

#[cfg(test)]
mod tests {
    use onebead_geom::Bounds;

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
