//! Rounds corners, so that the gantry keeps its speed.

use onebead_geom::{Bead, Bounds, Point, Role, SegmentGrid, Waypoint, Widths};

use crate::Tour;

/// The most of a move that the corner at one end of it takes.
const MOST_OF_A_MOVE: f64 = 0.5;
/// How many times a radius is halved to get past another bead before the corner is left sharp.
const TRIES: usize = 3;
/// A straight shorter than this between two arcs is left out, in bead widths.
const SHORTEST_STRAIGHT: f64 = 0.05;

/// Rounds the corners of the lattice, the solid fill and the ribs, to `radius` where the moves are long enough.
///
/// The walls keep their corners, and no new crossing is made.
pub fn round_corners(tours: &mut [Tour], radius: f64, widths: Widths) {
    let is_infill = |to: &Waypoint| matches!(to.role, Role::Lattice | Role::Solid | Role::Rib);
    if radius <= 0.0 || !tours.iter().any(|tour| tour.bead.moves.iter().any(is_infill)) {
        return;
    }
    let vertices = tours.iter().flat_map(|tour| &tour.bead.moves).map(|to| (to.at.truncate(), to.at.truncate()));
    let rounder = Rounder { vertices: SegmentGrid::new(vertices.collect(), 2.0 * widths.nominal), radius, widths };
    for Tour { bead, .. } in tours {
        let count = bead.moves.len();
        let mut rounded = Bead { moves: Vec::with_capacity(3 * count), ..*bead };
        let mut arriving = Leg::new(bead.start.truncate(), &bead.moves[0]);
        for index in 0..count {
            let leaving =
                Leg::new(arriving.to.at.truncate(), &bead.moves[if index + 1 == count { 0 } else { index + 1 }]);
            let ends = [arriving.to, leaving.to];
            if ends.iter().any(|to| is_infill(to)) && ends.iter().all(|to| to.role != Role::OuterWall) {
                rounder.round(&arriving, &leaving, &mut rounded.moves);
            } else {
                rounded.moves.push(*arriving.to);
            }
            arriving = leaving;
        }
        rounded.start = rounded.end();
        if rounded.moves[0].at.distance_squared(rounded.start) < (SHORTEST_STRAIGHT * widths.nominal).powi(2) {
            rounded.moves.remove(0);
        }
        *bead = rounded;
    }
}

struct Leg<'a> {
    to: &'a Waypoint,
    heading: Point,
    length: f64,
}

impl<'a> Leg<'a> {
    fn new(from: Point, to: &'a Waypoint) -> Self {
        let (heading, length) = (to.at.truncate() - from).normalize_and_length();
        Self { to, heading, length }
    }
}

struct Rounder {
    vertices: SegmentGrid,
    radius: f64,
    widths: Widths,
}

impl Rounder {
    /// Adds the move up to the corner between two legs, and the arc round it.
    fn round(&self, arriving: &Leg, leaving: &Leg, moves: &mut Vec<Waypoint>) {
        let (corner, z) = (arriving.to.at.truncate(), arriving.to.at.z);
        let (cos, sin) = (arriving.heading.dot(leaving.heading), arriving.heading.perp_dot(leaving.heading));
        let half_tan = sin.abs() / (1.0 + cos);
        let longest = (self.radius * half_tan).min(MOST_OF_A_MOVE * arriving.length.min(leaving.length));
        let ends = |setback: f64| [corner - arriving.heading * setback, corner + leaving.heading * setback];
        // An arc that is within the tolerance of the corner would only add moves.
        let is_visible = |&setback: &f64| setback * half_tan > 2.0 * self.widths.tolerance() && half_tan.is_finite();
        let mut setbacks = (0..TRIES).map(|halvings| longest / f64::from(1 << halvings)).take_while(is_visible);
        let Some(setback) = setbacks.find(|&setback| self.is_empty(corner, ends(setback))) else {
            return moves.push(*arriving.to);
        };
        let ([start, end], radius) = (ends(setback), setback / half_tan);
        let shortest = SHORTEST_STRAIGHT * self.widths.nominal;
        if moves.last().is_none_or(|last| last.at.truncate().distance_squared(start) > shortest * shortest) {
            moves.push(Waypoint { at: start.extend(z), ..*arriving.to });
        }
        let turn = sin.atan2(cos);
        let chords = (turn.abs() * (radius / (8.0 * self.widths.tolerance())).sqrt()) as usize + 1;
        if chords > 1 {
            let centre = start + arriving.heading.perp() * radius.copysign(sin);
            let (step, mut spoke) = (Point::from_angle(turn / chords as f64), start - centre);
            for chord in 1..chords {
                spoke = step.rotate(spoke);
                let leg = if 2 * chord <= chords { arriving } else { leaving };
                moves.push(Waypoint { at: (centre + spoke).extend(z), ..*leg.to });
            }
        }
        moves.push(Waypoint { at: end.extend(z), ..*leaving.to });
    }

    /// Whether no other vertex is in the corner that an arc cuts off. Nothing can then be in its way.
    fn is_empty(&self, corner: Point, [start, end]: [Point; 2]) -> bool {
        let bounds = Bounds::of([corner, start, end]).grown(self.widths.tolerance());
        let (centre, margin) = (bounds.centre(), bounds.size().max_element() / 2.0);
        let sign = (corner - start).perp_dot(end - corner).signum();
        let mut is_empty = true;
        self.vertices.near(centre, centre, margin, |vertex| {
            let point = self.vertices.segments()[vertex].0;
            let is_inside = |a: Point, b: Point| (b - a).perp_dot(point - a) * sign >= 0.0;
            is_empty &=
                !(is_inside(end, start) && is_inside(start, corner) && is_inside(corner, end)) || point == corner;
        });
        is_empty
    }
}
