//! Gives every bead the width that it has room for.
//!
//! One rule serves thin walls, the gaps between walls, slivers of lattice and the edges of solid fill: where two
//! centre lines run side by side, too close or a little too far apart, each bead takes half of the ground between
//! them and moves to the middle of what it has. A feature one bead thick becomes two narrow passes, out and back.
//!
//! The loops that come out do not cross themselves or each other.

mod neighbours;
mod room;
mod shape;
mod shortlist;
mod untangle;

use onebead_geom::{Loop, Ring, Role, Widths};

use room::Surveyor;

/// How freely a draft's width may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Give {
    /// It is known to have room, and stays as it is.
    None,
    /// It fits itself to its neighbours.
    Snug,
    /// It also widens to its left wherever that is free, as a ledge for the layer above.
    Ledge,
}

/// A loop before its widths are known.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Draft {
    /// The centre line, with the region that it bounds on its left.
    pub ring: Ring,
    /// What it is for. The right edge of an outer wall is the part's surface, and stays where it is.
    pub role: Role,
    /// How far to the left of the ring the centre of a bead of the nominal width lies.
    pub lean: f64,
    /// How freely its width may change.
    pub give: Give,
}

impl Draft {
    /// A draft whose ring is its true centre line.
    pub fn new(ring: Ring, role: Role, give: Give) -> Self {
        Self { ring, role, lean: 0.0, give }
    }

    /// The draft, with its true centre line this far to the left of its ring.
    pub fn leaning(self, lean: f64) -> Self {
        Self { lean, ..self }
    }
}

/// One loop for each draft, in the same order. A loop that cannot be kept clear of the others has no nodes.
pub fn fit(drafts: &[Draft], widths: Widths) -> Vec<Loop> {
    let mut surveyor = Surveyor::new(drafts, widths.nominal);
    let mut fitted = |(index, draft): (usize, &Draft)| match draft.give {
        Give::None => shape::plain(draft, widths),
        _ => shape::fitted(draft, &surveyor.survey(index), widths),
    };
    let mut loops: Vec<Loop> = drafts.iter().enumerate().map(&mut fitted).collect();
    untangle::untangle(&mut loops, drafts, widths);
    loops
}

#[cfg(test)]
mod tests {
    use onebead_geom::{Bounds, Point};

    use super::*;

    const WIDTHS: Widths = Widths { nominal: 10.0, narrowest: 5.0, widest: 15.0 };

    /// The outer wall of a bar that is 400 mm long.
    fn bar(thickness: f64, give: Give) -> Draft {
        let ring = Bounds::between(Point::ZERO, Point::new(400.0, thickness)).grown(-4.7).corners().to_vec();
        Draft { ring, role: Role::OuterWall, lean: 0.3, give }
    }

    /// The y and the width of each pass across the middle of the bar.
    fn passes(loops: &[Loop]) -> Vec<(f64, f64)> {
        let sides = loops.iter().flat_map(|one| one.sides().zip(&one.nodes));
        let crossing = sides.filter(|((a, b), _)| (a.x < 200.0) != (b.x < 200.0));
        let rounded = |mm: f64| (mm * 10.0).round() / 10.0;
        crossing.map(|((a, b), node)| (rounded(a.midpoint(b).y), rounded(node.width))).collect()
    }

    #[test]
    fn two_passes_share_a_bar_from_one_to_three_beads_thick() {
        for thickness in [10.0, 14.0, 20.0, 26.0, 28.0] {
            let expected = [(thickness / 4.0, thickness / 2.0), (thickness * 0.75, thickness / 2.0)];
            assert_eq!(passes(&fit(&[bar(thickness, Give::Snug)], WIDTHS)), expected);
        }
    }

    #[test]
    fn the_limits_hold_and_the_surface_stays_true() {
        let strict = Widths { narrowest: 8.0, widest: 12.0, ..WIDTHS };
        assert_eq!(passes(&fit(&[bar(12.0, Give::Snug)], strict)), [(4.0, 8.0), (8.0, 8.0)]);
        assert_eq!(passes(&fit(&[bar(28.0, Give::Snug)], strict)), [(6.0, 12.0), (22.0, 12.0)]);
    }

    #[test]
    fn a_wall_with_room_keeps_its_four_corners_unless_it_is_a_ledge() {
        let loops = fit(&[bar(100.0, Give::Snug)], WIDTHS);
        assert_eq!((loops[0].nodes.len(), passes(&loops)), (4, vec![(5.0, 10.0), (95.0, 10.0)]));
        assert_eq!(passes(&fit(&[bar(100.0, Give::Ledge)], WIDTHS)), [(7.5, 15.0), (92.5, 15.0)]);
    }
}
