//! The junctions in the outer wall, which show.

use onebead_geom::{Point, Role, polyline};

use crate::Web;
use crate::junction::{Aim, Hand, Junction, Link};
use crate::track::{Spot, Track};

// Lengths here are in bead widths.
/// A seam below counts as this wall's if it is this near.
const SAME_WALL: f64 = 3.0;
/// How much further from the wished-for point a seam may be before it moves.
const LOYALTY: f64 = 3.0;
/// The distance between places that are tried.
const STEP: f64 = 0.25;
/// The most that the stretch of wall which a seam takes out may bulge.
const BULGE: f64 = 0.08;
/// How much better a corner that points inwards hides a seam than one that points outwards.
const NOOK_BONUS: f64 = 1.5;

impl Web {
    /// Joins each ring of the outer wall to what lies inside it, and returns where.
    ///
    /// A seam stands on one of those `below` if it can. A new one goes near `wish`, or else in a corner.
    pub fn place_seams(&mut self, below: &[Link], wish: Option<Point>) -> Vec<Link> {
        let mut is_filled = vec![false; self.tracks.len()];
        for track in self.tracks.iter().filter(|track| track.role != Role::OuterWall && !track.nodes.is_empty()) {
            track.island.into_iter().for_each(|island| is_filled[island] = true);
        }
        let inherited = self.inherit(below);
        let mut seams = Vec::new();
        for (index, &inherited) in inherited.iter().enumerate() {
            let track = &self.tracks[index];
            if track.role == Role::OuterWall
                && !track.nodes.is_empty()
                && track.island.is_some_and(|island| is_filled[island])
                && let Some(seam) = self.best_seam(index, inherited, wish)
            {
                seams.push(seam.link());
                self.add(seam);
            }
        }
        seams
    }

    /// For each track, the spot of it that stands on a seam below.
    fn inherit(&self, below: &[Link]) -> Vec<Option<Spot>> {
        let mut nearest = vec![(SAME_WALL * self.widths.nominal, None); self.tracks.len()];
        for seam in below {
            self.grid.near(seam.from, seam.from, SAME_WALL * self.widths.nominal, |segment| {
                if let Some(&(track, side)) = self.owners.get(segment) {
                    let (a, b) = self.grid.segments()[segment];
                    let fraction = polyline::nearest_fraction(a, b, seam.from);
                    let spot = self.tracks[track as usize].spot_on(side as usize, fraction);
                    if spot.at.distance(seam.from) < nearest[track as usize].0 {
                        nearest[track as usize] = (spot.at.distance(seam.from), Some(spot));
                    }
                }
            });
        }
        nearest.into_iter().map(|(_, spot)| spot).collect()
    }

    fn best_seam(&self, index: usize, inherited: Option<Spot>, wish: Option<Point>) -> Option<Junction> {
        let track = &self.tracks[index];
        let Some(wish) = wish else {
            return self.seam_near(index, inherited.unwrap_or_else(|| best_corner(track, self.widths.nominal)));
        };
        let wished = self.seam_near(index, track.nearest(wish))?;
        let miss = |seam: &Junction| seam.link().from.distance(wish);
        let stacked = inherited.and_then(|spot| self.seam_near(index, spot));
        stacked.filter(|stacked| miss(stacked) < miss(&wished) + LOYALTY * self.widths.nominal).or(Some(wished))
    }

    /// Whether a junction would take a corner that points outwards off the outer wall.
    pub(crate) fn clips_a_corner(&self, junction: &Junction) -> bool {
        junction.cuts.iter().filter(|cut| self.tracks[cut.track].role == Role::OuterWall).any(|cut| {
            let outwards = -(cut.to.at - cut.from.at).perp().normalize_or_zero();
            let mut pieces = self.tracks[cut.track].pieces(cut.from, cut.to);
            pieces.any(|(vertex, ..)| outwards.dot(vertex - cut.from.at) > BULGE * self.widths.nominal)
        })
    }

    /// The first seam that fits, going outwards from a spot in both directions.
    fn seam_near(&self, index: usize, spot: Spot) -> Option<Junction> {
        let (track, step) = (&self.tracks[index], STEP * self.widths.nominal);
        let wanted = |other: usize| self.tracks[other].role != Role::OuterWall && self.would_join(index, other);
        // Far from the spot, a few millimetres no longer matter.
        let farther = |&distance: &f64| Some(distance + (distance / 8.0).clamp(step, 4.0 * step));
        let distances = std::iter::successors(Some(0.0), farther).take_while(|&far| far <= track.length() / 2.0);
        distances.flat_map(|distance| [distance, -distance]).skip(1).find_map(|offset| {
            let middle = track.spot_at(spot.position + offset);
            let seam = self.junction_at((index, middle), Aim::Square(Hand::Left), self.side_by_side(), wanted);
            seam.filter(|seam| !self.clips_a_corner(seam))
        })
    }
}

/// The vertex round which the track turns most within a bead's width.
fn best_corner(track: &Track, width: f64) -> Spot {
    let reach = width.min(track.length() / 4.0);
    let merit = |spot: &Spot| {
        let [before, after] = [-reach, reach].map(|offset| track.spot_at(spot.position + offset).at);
        let turn = (spot.at - before).angle_to(after - spot.at);
        if turn < 0.0 { -turn * NOOK_BONUS } else { turn }
    };
    let merits = (0..track.nodes.len()).map(|index| track.vertex(index)).map(|spot| (merit(&spot), spot));
    merits.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(track.vertex(0), |(_, spot)| spot)
}
