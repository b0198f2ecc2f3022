//! The last junctions: ribs to loops that touch nothing, and further seams where one was not enough.

use onebead_geom::{Bounds, Role};

use crate::Web;
use crate::junction::{Aim, Hand, Junction, Link};
use crate::weld::everywhere;

// Lengths here are in bead widths.
/// A loose scrap of infill shorter than this is not worth a rib or a seam.
const SCRAP: f64 = 4.0;
/// How much longer a rib may be to keep out of the outer wall.
const SEAM_PENALTY: f64 = 4.0;
/// How far a loop may have moved since the layer below, and keep its link.
const DRIFT: f64 = 3.0;
/// How much further each round of the search for a rib looks.
const WIDENING: f64 = 4.0;

impl Web {
    /// Joins what is still loose, and returns where. A link stands on one of those `below` if it can.
    pub fn tie(&mut self, below: &[Link]) -> Vec<Link> {
        let mut loose: Vec<usize> = (0..self.tracks.len()).filter(|&index| self.is_loose(index)).collect();
        if loose.is_empty() {
            return Vec::new();
        }
        let first_new = self.junctions.len();
        for &link in below {
            self.stack_on(link).into_iter().for_each(|junction| self.add(junction));
        }
        loose.retain(|&index| !self.is_scrap(index));
        let span = Bounds::of(self.grid.segments().iter().map(|side| side.0)).size().length();
        let mut stuck = Vec::new();
        while let Some(&first) = loose.iter().find(|&&index| self.is_loose(index)) {
            let group: Vec<usize> = loose.iter().copied().filter(|&index| self.joined.equiv(index, first)).collect();
            let mut ranges =
                std::iter::successors(Some(self.side_by_side()), |&range| (range < span).then_some(range * WIDENING));
            match ranges.find_map(|range| self.shortest_link(&group, range)) {
                Some(junction) => self.add(junction),
                None => stuck.extend(group),
            }
            loose.retain(|index| !stuck.contains(index));
        }
        self.junctions[first_new..].iter().map(Junction::link).collect()
    }

    /// Whether a track is a bit of infill that nothing joins, and that can be left out.
    fn is_scrap(&self, index: usize) -> bool {
        let track = &self.tracks[index];
        track.role != Role::OuterWall && track.taken.is_empty() && track.length() < SCRAP * self.widths.nominal
    }

    /// The junction on the same line as a link below, if one is needed there.
    fn stack_on(&self, link: Link) -> Option<Junction> {
        let (direction, drift) = ((link.to - link.from).try_normalize()?, DRIFT * self.widths.nominal);
        let start = self.cast(link.from.midpoint(link.to), -direction, link.length() / 2.0 + drift)?;
        let wanted = |other: usize| self.would_join(start.0, other);
        self.junction_at(start, Aim::Along(direction), link.length() + 2.0 * drift, wanted)
            .filter(|junction| !self.clips_a_corner(junction))
    }

    /// The best junction within `range` from a group of tracks to any other.
    fn shortest_link(&self, group: &[usize], mut range: f64) -> Option<Junction> {
        let mut best: Option<(f64, Junction)> = None;
        for &index in group {
            let track = &self.tracks[index];
            let hands: &[Hand] = if track.role == Role::OuterWall { &[Hand::Left] } else { &[Hand::Right, Hand::Left] };
            let wanted = |other: usize| self.tracks[other].island.is_some() && self.would_join(index, other);
            for spot in everywhere(track, self.widths.nominal) {
                for &hand in hands {
                    let Some(junction) = self.junction_at((index, spot), Aim::Square(hand), range, wanted) else {
                        continue;
                    };
                    let cost = self.cost_of_link(&junction);
                    if best.is_none_or(|(least, _)| cost < least) {
                        best = Some((cost, junction));
                        range = range.min(cost);
                    }
                }
            }
        }
        best.map(|(_, junction)| junction)
    }

    /// The length of the longer rung, and more for each seam and for a corner lost.
    fn cost_of_link(&self, junction: &Junction) -> f64 {
        let [(a, b), (c, d)] = junction.rungs();
        let seams = junction.cuts.iter().filter(|cut| self.tracks[cut.track].role == Role::OuterWall).count();
        a.distance(b).max(c.distance(d))
            + (seams + usize::from(self.clips_a_corner(junction))) as f64 * SEAM_PENALTY * self.widths.nominal
    }
}
