//! Walks the loops and junctions into tours.

use onebead_geom::{Bead, Point, Role, WELD, Waypoint, polyline};
use petgraph::graph::NodeIndex;

use crate::Web;
use crate::junction::Junction;
use crate::track::Spot;
use crate::ways::{Costs, TourGraph, Way, least_turning};

/// Costs are rounded to this many steps per square radian, so that rounding errors do not break ties.
const COST_STEPS: f64 = 100.0;
/// Rungs this much further apart than they should be, in bead widths, are left as they are.
const SLACK: f64 = 0.03;

/// The shortest bead of infill alone, in bead widths.
const SHORTEST_INFILL: f64 = 12.0;
/// A turn of fewer radians than this is only rounding.
const STRAIGHT: f64 = 1e-6;

/// A closed bead, and the island that it prints.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tour {
    /// The bead. It ends where it starts.
    pub bead: Bead,
    /// The number of its island, or of the first of those that its brim joins.
    pub island: Option<usize>,
}

impl Web {
    /// The tours, at height `z`. Each island has one, unless some loop could not be reached.
    pub fn into_tours(self, z: f64, may_cross: bool) -> Vec<Tour> {
        let mates = self.mates();
        let ways = least_turning(&self.graph(&mates, may_cross));
        let mut is_walked = vec![false; mates.len()];
        let mut tours = Vec::new();
        for first in 0..mates.len() {
            if is_walked[first] {
                continue;
            }
            let mut pen = Pen::new(self.junctions[first / 4].spot(first % 4).at, z);
            let (mut entry, mut island) = (first, None);
            while !is_walked[entry] {
                let exit = ways[entry / 4].exit(entry);
                (is_walked[entry], is_walked[exit]) = (true, true);
                self.pass(&mut pen, &self.junctions[entry / 4], entry % 4, ways[entry / 4]);
                entry = mates[exit];
                let (junction, next) = (&self.junctions[exit / 4], &self.junctions[entry / 4]);
                let (track, is_forward) = (junction.cuts[exit % 4 / 2].track, !junction.is_start(exit % 4));
                self.follow(&mut pen, track, [junction.spot(exit % 4), next.spot(entry % 4)], is_forward);
                island = island.into_iter().chain(self.tracks[track].island).min();
            }
            tours.push(Tour { bead: pen.bead, island });
        }
        tours.extend((0..self.tracks.len()).filter_map(|index| self.lone_tour(index, z)));
        for Tour { bead, .. } in &mut tours {
            polyline::remove_spikes(&mut bead.moves, |to| to.at.truncate(), self.widths.tolerance());
            bead.start = bead.end();
        }
        tours.retain(|tour| self.is_worth_a_start(&tour.bead));
        tours
    }

    /// A stop and a start would do more harm than leaving out a scrap of infill that nothing could join.
    fn is_worth_a_start(&self, bead: &Bead) -> bool {
        bead.moves.iter().any(|to| matches!(to.role, Role::OuterWall | Role::Brim))
            || bead.segments().map(|(from, to)| from.distance(to.at)).sum::<f64>()
                > SHORTEST_INFILL * self.widths.nominal
    }

    /// The tour of a track that has no junction.
    fn lone_tour(&self, index: usize, z: f64) -> Option<Tour> {
        let track = &self.tracks[index];
        if track.nodes.is_empty() || !track.taken.is_empty() {
            return None;
        }
        let mut pen = Pen::new(track.nodes[0].at, z);
        (0..track.nodes.len()).for_each(|side| pen.line_to(track.side(side).1, track.nodes[side].width, track.role));
        Some(Tour { bead: pen.bead, island: track.island })
    }

    /// For each port of each junction, the port at the other end of the stretch of track that leaves it.
    fn mates(&self) -> Vec<usize> {
        let mut starts = Vec::with_capacity(2 * self.junctions.len());
        for (index, junction) in self.junctions.iter().enumerate() {
            let ports = (0..4).filter(|&port| junction.is_start(port));
            starts.extend(
                ports.map(|port| (junction.cuts[port / 2].track, junction.spot(port).position, 4 * index + port)),
            );
        }
        starts.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        let mut mates = vec![0; 4 * self.junctions.len()];
        for on_track in starts.chunk_by(|a, b| a.0 == b.0) {
            for (cut, next) in on_track.iter().zip(on_track.iter().cycle().skip(1)) {
                let (end, start) = (Way::Stay.exit(cut.2), next.2);
                (mates[end], mates[start]) = (start, end);
            }
        }
        mates
    }

    fn graph(&self, mates: &[usize], may_cross: bool) -> TourGraph {
        let mut graph = TourGraph::with_capacity(self.junctions.len(), mates.len() / 2);
        for junction in &self.junctions {
            graph.add_node(self.costs(junction, may_cross && junction.is_lattice));
        }
        for (port, &mate) in mates.iter().enumerate().filter(|&(port, &mate)| port < mate) {
            graph.add_edge(NodeIndex::new(port / 4), NodeIndex::new(mate / 4), [port % 4, mate % 4]);
        }
        graph
    }

    /// The sum of the squared turns of the two passes, for each way.
    fn costs(&self, junction: &Junction, may_cross: bool) -> Costs {
        let headings = [0, 1, 2, 3].map(|port| {
            let (track, spot) = (&self.tracks[junction.cuts[port / 2].track], junction.spot(port));
            if junction.is_start(port) { track.heading_into(spot) } else { -track.heading(spot.side) }
        });
        Way::ALL.map(|way| {
            let turn = |port: usize| (-headings[port].dot(headings[way.exit(port)])).clamp(-1.0, 1.0).acos();
            let other = if way == Way::Stay { 2 } else { 1 };
            (way != Way::Cross || may_cross)
                .then(|| ((turn(0).powi(2) + turn(other).powi(2)) * COST_STEPS + 0.5) as u32)
        })
    }

    /// Draws the track from one spot to another.
    fn follow(&self, pen: &mut Pen, track: usize, [from, to]: [Spot; 2], is_forward: bool) {
        let track = &self.tracks[track];
        if is_forward {
            track.pieces(from, to).for_each(|(_, end, width)| pen.line_to(end, width, track.role));
        } else {
            track.pieces(to, from).rev().for_each(|(start, _, width)| pen.line_to(start, width, track.role));
        }
    }

    /// Draws one pass through a junction.
    fn pass(&self, pen: &mut Pen, junction: &Junction, entry: usize, way: Way) {
        let [from, to] = [entry, way.exit(entry)].map(|port| junction.spot(port));
        if way == Way::Stay {
            return self.follow(pen, junction.cuts[entry / 2].track, [from, to], junction.is_start(entry));
        }
        let (widths, link) = (self.widths, junction.link());
        let width_at = |port: usize| self.tracks[junction.cuts[port / 2].track].nodes[junction.spot(port).side].width;
        let axis = (link.to - link.from).normalize_or_zero();
        let [one, other] = junction.rungs().map(|(a, b)| a.midpoint(b));
        let spacing = axis.perp_dot(one - other).abs();
        if !junction.is_lattice {
            // The inner of the two roles, so that the seam is not taken for the wall.
            let inner = junction.cuts[0].track.max(junction.cuts[1].track);
            let role = if link.length() > self.side_by_side() { Role::Rib } else { self.tracks[inner].role };
            let is_nominal = (spacing / widths.nominal - WELD).abs() < SLACK;
            let width =
                if is_nominal { widths.nominal } else { (spacing / WELD).clamp(widths.narrowest, widths.widest) };
            return pen.line_to(to.at, width, role);
        }
        let width = width_at(entry).min(width_at(way.exit(entry))).min(spacing / WELD).max(widths.narrowest);
        if way == Way::Switch && spacing > (WELD + SLACK) * width {
            // Passes that do not touch would leave the lattice floppy, so they run on towards the vertex.
            let bow = [from, to].map(|end| link.from.midpoint(link.to).lerp(end.at, WELD * width / spacing));
            let is_open = |a: Point, b: Point| self.cast(a, (b - a).normalize_or_zero(), a.distance(b)).is_none();
            if is_open(from.at, bow[0]) && is_open(bow[0], bow[1]) && is_open(to.at, bow[1]) {
                bow.into_iter().for_each(|point| pen.line_to(point, width, Role::Lattice));
            }
        }
        pen.line_to(to.at, width, Role::Lattice);
    }
}

/// Draws a bead, with no move that is empty or only carries on the last.
struct Pen {
    bead: Bead,
    at: Point,
    last_step: Point,
}

impl Pen {
    fn new(at: Point, z: f64) -> Self {
        Self { bead: Bead { start: at.extend(z), moves: Vec::new(), climbs: false }, at, last_step: Point::ZERO }
    }

    fn line_to(&mut self, to: Point, width: f64, role: Role) {
        let (step, at) = (to - std::mem::replace(&mut self.at, to), to.extend(self.bead.start.z));
        let is_straight_on = self.last_step.perp_dot(step).abs() < STRAIGHT * self.last_step.dot(step);
        match self.bead.moves.last_mut() {
            Some(last) if is_straight_on && (last.width, last.role) == (width, role) => last.at = at,
            _ if step == Point::ZERO => {}
            _ => {
                self.bead.moves.push(Waypoint { at, width, role });
                self.last_step = step;
            }
        }
    }
}
