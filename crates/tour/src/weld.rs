//! The hidden junctions, between loops that already lie side by side.

use onebead_geom::{Point, Role, polyline};

use crate::Web;
use crate::junction::{Aim, Hand};
use crate::track::{Spot, Track};

// Lengths here are in bead widths.
/// The distance between places that are tried.
const STEP: f64 = 0.7;
/// Sides of about this length are the ends of stripes and cells, where a junction adds no turn.
const END_LENGTHS: std::ops::Range<f64> = 0.7..3.0;

impl Web {
    /// Joins the loops inside the outer wall wherever they touch, and the brim to the outer wall.
    ///
    /// Solid fill that bridges is joined where it has something under it: at the wall, or over one of the `footings`.
    pub fn weld(&mut self, footings: &[(Point, Point)]) {
        let inner = |web: &Self, index: usize| web.tracks[index].role != Role::OuterWall && web.is_loose(index);
        for index in 0..self.tracks.len() {
            if inner(self, index) {
                let is_wall = self.tracks[index].role == Role::InnerWall;
                let spots = if is_wall { everywhere } else { ends }(&self.tracks[index], self.widths.nominal);
                self.weld_at(index, &spots, &[Hand::Right], |role| role == Role::InnerWall);
            }
        }
        footings.iter().for_each(|&footing| self.weld_over(footing));
        for index in 0..self.tracks.len() {
            if inner(self, index) {
                self.weld_anywhere(index, |role| role != Role::OuterWall);
            }
        }
        for index in 0..self.tracks.len() {
            if self.tracks[index].role == Role::Brim {
                self.weld_anywhere(index, |_| true);
            }
        }
    }

    fn weld_anywhere(&mut self, index: usize, takes: impl Fn(Role) -> bool) {
        let spots = everywhere(&self.tracks[index], self.widths.nominal);
        self.weld_at(index, &spots, &[Hand::Right, Hand::Left], takes);
    }

    /// Adds junctions at these spots of a track until it is joined to its island.
    fn weld_at(&mut self, index: usize, spots: &[Spot], hands: &[Hand], takes: impl Fn(Role) -> bool) {
        for (&hand, &spot) in hands.iter().flat_map(|hand| spots.iter().map(move |spot| (hand, spot))) {
            let wanted = |other: usize| takes(self.tracks[other].role) && self.would_join(index, other);
            if let Some(junction) = self.junction_at((index, spot), Aim::Square(hand), self.side_by_side(), wanted) {
                self.add(junction);
                if self.tracks[index].role != Role::Brim && !self.is_loose(index) {
                    return;
                }
            }
        }
    }

    /// Joins loose stripes to their neighbours where they cross a bead of the layer below.
    fn weld_over(&mut self, footing: (Point, Point)) {
        let mut crossings = Vec::new();
        self.grid.near(footing.0, footing.1, 0.0, |segment| {
            if let Some(&(track, side)) = self.owners.get(segment)
                && self.tracks[track as usize].role == Role::Solid
                && let Some((fraction, _)) = polyline::crossing(self.grid.segments()[segment], footing)
            {
                crossings.push((track as usize, side as usize, fraction));
            }
        });
        for (index, side, fraction) in crossings {
            if self.is_loose(index) {
                let spot = self.tracks[index].spot_on(side, fraction);
                self.weld_at(index, &[spot], &[Hand::Right], |role| role == Role::Solid);
            }
        }
    }
}

/// Spots on the ends of a track: its short sides, their middles first.
fn ends(track: &Track, width: f64) -> Vec<Spot> {
    spots(track, width, END_LENGTHS.end * width)
}

/// The middles of a track's short sides, and then spots all round it.
pub fn everywhere(track: &Track, width: f64) -> Vec<Spot> {
    spots(track, width, f64::INFINITY)
}

fn spots(track: &Track, width: f64, longest_side: f64) -> Vec<Spot> {
    let short = (0..track.nodes.len()).filter(|&side| END_LENGTHS.contains(&(track.side_length(side) / width)));
    let mut spots: Vec<Spot> = short.map(|side| track.spot_on(side, 0.5)).collect();
    let mut position = width / 2.0;
    for side in 0..track.nodes.len() {
        let (start, length) = (track.vertex(side).position, track.side_length(side));
        if length > longest_side {
            position = start + length + width / 2.0;
        }
        while position < start + length {
            spots.push(track.spot_on(side, (position - start) / length));
            position += STEP * width;
        }
    }
    spots
}
