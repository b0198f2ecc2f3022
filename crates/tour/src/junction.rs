//! What a junction is, and whether one fits at a place.

use onebead_geom::{Bounds, Point, WELD, polyline};

use crate::Web;
use crate::track::{Cut, Spot, Track};

// Lengths here are in widths of the bead at the junction.
/// The furthest that two loops can be apart and still count as side by side.
pub const SIDE_BY_SIDE: f64 = 1.7;
/// How far the end of a cut moves to land on a vertex.
const SNAP: f64 = 0.25;
/// The least bead that is left between two junctions.
const MARGIN: f64 = 0.2;
/// The lengths that a cut may have.
const CUT_LENGTHS: std::ops::RangeInclusive<f64> = 0.55..=2.0;
/// The least distance between a junction's rungs, as a share of the length of its first cut.
const SQUARENESS: f64 = 0.7;
/// How clear of other beads the middle of a rung keeps, as a share of its length up to one bead.
const CLEARANCE: f64 = 0.1;

/// The side of a track, looking along it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hand {
    Left,
    Right,
}

/// Which way a junction's rungs run.
#[derive(Clone, Copy, Debug)]
pub enum Aim {
    /// Square to the track.
    Square(Hand),
    /// In this direction.
    Along(Point),
}

/// Two cuts that face each other. Its rungs join the ends of one to the ends of the other.
#[derive(Clone, Copy, Debug)]
pub struct Junction {
    pub cuts: [Cut; 2],
    /// Whether the cuts run the same way.
    pub is_parallel: bool,
    pub is_lattice: bool,
}

/// Where a layer has a seam or a rib, so that the next layer can stand its own on top.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    pub(crate) from: Point,
    pub(crate) to: Point,
}

impl Junction {
    /// Whether a port is at the start of its cut. Rungs join port 0 to port 2, and port 1 to port 3.
    pub fn is_start(&self, port: usize) -> bool {
        port.is_multiple_of(2) == (port < 2 || self.is_parallel)
    }

    pub fn spot(&self, port: usize) -> Spot {
        let cut = self.cuts[port / 2];
        if self.is_start(port) { cut.from } else { cut.to }
    }

    pub fn rungs(&self) -> [(Point, Point); 2] {
        [0, 1].map(|port| (self.spot(port).at, self.spot(port + 2).at))
    }

    pub fn link(&self) -> Link {
        let [from, to] = self.cuts.map(|cut| cut.from.at.midpoint(cut.to.at));
        Link { from, to }
    }
}

impl Link {
    pub(crate) fn length(self) -> f64 {
        self.from.distance(self.to)
    }
}

/// The ends of a cut, moved to nearby vertices unless that shrinks it too far. On a regular polygon it would do so
/// all the way round.
fn snapped(track: &Track, ends: [Spot; 2], width: f64) -> [Spot; 2] {
    let moved = ends.map(|end| track.snapped(end, SNAP * width));
    if moved[0].at.distance(moved[1].at) >= SQUARENESS * width { moved } else { ends }
}

impl Web {
    /// The junction from a spot on a track to the first loop within `range`, if it fits and the loop is `wanted`.
    pub(crate) fn junction_at(
        &self,
        (index, middle): (usize, Spot),
        aim: Aim,
        range: f64,
        wanted: impl Fn(usize) -> bool,
    ) -> Option<Junction> {
        let track = &self.tracks[index];
        let width = track.nodes[middle.side].width.min(self.widths.nominal);
        if track.length() < 2.0 * width {
            return None;
        }
        let end = |sign: f64| track.spot_at(middle.position + sign * WELD * width / 2.0);
        let [from, to] = snapped(track, [end(-1.0), end(1.0)], width);
        let near = Cut { track: index, from, to };
        let (chord, length) = (near.to.at - near.from.at, track.distance(near.from, near.to));
        let direction = match aim {
            Aim::Square(Hand::Left) => chord.perp().try_normalize()?,
            Aim::Square(Hand::Right) => -chord.perp().try_normalize()?,
            Aim::Along(direction) => direction,
        };
        let fits = |cut: Cut| {
            let track = &self.tracks[cut.track];
            CUT_LENGTHS.contains(&(track.distance(cut.from, cut.to) / width)) && track.is_free(cut, MARGIN * width)
        };
        if chord.perp_dot(direction).abs() < SQUARENESS * length || !fits(near) {
            return None;
        }
        let (partner, first) =
            self.cast(near.from.at, direction, range).filter(|hit| hit.0 != index && wanted(hit.0))?;
        let (_, second) = self.cast(near.to.at, direction, range).filter(|hit| hit.0 == partner)?;
        let other = &self.tracks[partner];
        let [first, second] = snapped(other, [first, second], width);
        let is_parallel = other.distance(first, second) < other.distance(second, first);
        let (from, to) = if is_parallel { (first, second) } else { (second, first) };
        let junction = Junction { cuts: [near, Cut { track: partner, from, to }], is_parallel, is_lattice: false };
        let [one, two] = junction.rungs();
        let is_sound = fits(junction.cuts[1]) && polyline::segment_distance(one, two) > MARGIN * width;
        (is_sound && self.is_clear(one, width) && self.is_clear(two, width)).then_some(junction)
    }

    /// Whether a rung crosses nothing, and does not graze another bead.
    fn is_clear(&self, (from, to): (Point, Point), width: f64) -> bool {
        let trimmed = |share: f64| (from.lerp(to, share), to.lerp(from, share));
        let (whole, middle) = (trimmed(1e-6), trimmed(0.25));
        let clearance = CLEARANCE * from.distance(to).min(width);
        let bounds = Bounds::between(from, to).grown(clearance);
        let blocks = |(a, b): (Point, Point)| {
            Bounds::between(a, b).overlaps(bounds)
                && (polyline::crossing(whole, (a, b)).is_some()
                    || polyline::segment_distance(middle, (a, b)) < clearance)
        };
        let mut is_clear = !self.rungs.iter().copied().any(blocks);
        self.grid.near(from, to, clearance, |segment| is_clear = is_clear && !blocks(self.grid.segments()[segment]));
        is_clear
    }
}
