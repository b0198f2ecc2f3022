//! Measures the ground that a bead has on each side.

use onebead_geom::{Point, Role, polyline};

use crate::neighbours::{CROWDING_SLOPE, HAIRLINE, LEFT, Neighbour, Neighbourhood, RIGHT, SLOTS};
use crate::{Draft, Give};

/// The distance between measurements where the room changes, in bead widths.
const STEP: f64 = 0.5;
/// The fewest stations that share one list of neighbours.
const SHORTEST_RUN: usize = 8;
/// The tangent of the angle within which anything nearer keeps a bead out of a slot: 50°.
const BLOCKING_SLOPE: f64 = 1.2;

/// How far a bead may spread from one point of its draft.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    /// The side of the ring that the point is on.
    pub side: usize,
    /// How far along that side it is. It is exactly 0 at a vertex.
    pub along: f64,
    /// The spread to the left and to the right.
    pub spread: [f64; 2],
}

/// Measures drafts against each other.
pub struct Surveyor<'a> {
    drafts: &'a [Draft],
    width: f64,
    neighbourhood: Neighbourhood<'a>,
    /// The neighbours of the side being measured, and the steps along it at which to measure.
    neighbours: Vec<Neighbour>,
    stations: Vec<usize>,
    was_odd: bool,
}

impl<'a> Surveyor<'a> {
    pub fn new(drafts: &'a [Draft], width: f64) -> Self {
        let neighbourhood = Neighbourhood::new(drafts, width);
        Self { drafts, width, neighbourhood, neighbours: Vec::new(), stations: Vec::new(), was_odd: false }
    }

    /// The room at each vertex of a draft, and between them wherever it changes.
    pub fn survey(&mut self, index: usize) -> Vec<Room> {
        let draft = &self.drafts[index];
        let nominal = [self.width / 2.0 + draft.lean, self.width / 2.0 - draft.lean];
        let mut rooms: Vec<Room> = Vec::with_capacity(2 * draft.ring.len());
        let mut beside = Vec::new();
        let mut arriving = [f64::INFINITY; 2];
        for (side, (from, to)) in polyline::sides(&draft.ring).enumerate() {
            let length = from.distance(to);
            let steps = (length / (STEP * self.width)) as usize + 1;
            self.choose_stations((index, side), length, steps);
            let spread = |along: f64| self.spread(draft, nominal, along, &self.neighbours);
            // At a vertex itself the two sides touch, and there is no telling which way the other lies.
            let nudge = (2.0 * HAIRLINE * self.width).min(length / 2.0);
            rooms.push(Room { side, along: 0.0, spread: lesser(arriving, spread(nudge)) });
            let along = |station: usize| length * station as f64 / steps as f64;
            // A side metres long has hundreds of neighbours, and each run of stations needs only a few.
            for run in self.stations.chunks(self.stations.len().isqrt().max(SHORTEST_RUN)) {
                let (first, last) = (along(run[0]), along(run[run.len() - 1]));
                beside.clear();
                beside.extend(self.neighbours.iter().filter(|neighbour| neighbour.is_beside(first, last, self.width)));
                let room = |along: f64| Room { side, along, spread: self.spread(draft, nominal, along, &beside) };
                rooms.extend(run.iter().map(|&station| room(along(station))));
            }
            arriving = spread(length - nudge);
        }
        if let Some(first) = rooms.first_mut() {
            first.spread = lesser(first.spread, arriving);
        }
        // Between two vertices with the room that the side has, there is nothing to record.
        let is_plain = |room: &Room| room.spread == nominal;
        let is_idle = |at: usize| {
            rooms[at].along > 0.0 && [at - 1, at, (at + 1) % rooms.len()].iter().all(|&i| is_plain(&rooms[i]))
        };
        (0..rooms.len()).filter(|&at| !is_idle(at)).map(|at| rooms[at]).collect()
    }

    /// Picks the stations along a side. If it may not have the nominal room, meets its neighbours.
    fn choose_stations(&mut self, side: (usize, usize), length: f64, steps: usize) {
        let (width, is_ledge) = (self.width, self.drafts[side.0].give == Give::Ledge);
        self.stations.clear();
        // Most short sides have room, and a narrower search shows it. But where one has not, nor has the next.
        let mut is_odd = is_ledge || self.was_odd || length > 2.0 * width;
        if !is_odd {
            self.neighbourhood
                .visit(side, -HAIRLINE * width, |near| is_odd |= near.odd_stretch(length, width).is_some());
        }
        self.neighbours.clear();
        if is_odd {
            self.neighbourhood.visit(side, width, |neighbour| self.neighbours.push(neighbour));
        }
        let step = |along: f64| (along / length * steps as f64) as usize;
        let stretches = self.neighbours.iter().filter_map(|neighbour| neighbour.odd_stretch(length, width));
        self.was_odd = false;
        for (first, last) in stretches.chain(is_ledge.then_some((0.0, length))) {
            self.stations.extend(step(first - width).max(1)..(step(last + width) + 2).min(steps));
            self.was_odd = true;
        }
        // A narrow vertex must not narrow all of a long side.
        self.stations.extend([1, steps - 1].into_iter().filter(|_| steps > 2));
        self.stations.sort_unstable();
        self.stations.dedup();
        if !self.was_odd {
            self.neighbours.clear();
        }
    }

    /// How far the bead spreads to each side, at a distance along the side that has these neighbours.
    fn spread(&self, draft: &Draft, nominal: [f64; 2], along: f64, neighbours: &[Neighbour]) -> [f64; 2] {
        let (point, width, is_ledge) = (Point::new(along, 0.0), self.width, draft.give == Give::Ledge);
        if neighbours.is_empty() && !is_ledge {
            return nominal;
        }
        // On each side: the distance to the nearest thing, and the spread that closes the slot up to it.
        let mut nearest = [(f64::INFINITY, None); 2];
        let (mut crowded, mut ledge) = (nominal, nominal[LEFT] + width / 2.0);
        for neighbour in neighbours.iter().filter(|neighbour| neighbour.is_beside(along, along, width)) {
            let Neighbour { from, to, .. } = *neighbour;
            let offset = polyline::nearest_on_segment(from, to, point) - point;
            let is_within = |slope: f64| offset.x.abs() <= slope * offset.y.abs() + HAIRLINE * width;
            if !is_ledge && !is_within(BLOCKING_SLOPE) {
                continue;
            }
            let is_hairline = to.x < from.x && offset.y.abs() < HAIRLINE * width;
            let (hand, distance) = (if offset.y > 0.0 || is_hairline { LEFT } else { RIGHT }, offset.length());
            let slack = distance - neighbour.touching[hand];
            let share = nominal[hand] + slack / 2.0;
            if hand == LEFT && !neighbour.is_own {
                ledge = ledge.min(nominal[LEFT] + slack.max(0.0));
            }
            if slack < -neighbour.overlap * width && neighbour.is_parallel && is_within(CROWDING_SLOPE) {
                crowded[hand] = crowded[hand].min(share.max(0.0));
            }
            if distance < nearest[hand].0 && is_within(BLOCKING_SLOPE) {
                let is_slot = neighbour.is_parallel && SLOTS.contains(&(slack / width));
                nearest[hand] = (distance, (is_slot && neighbour.slot_slope.is_some_and(is_within)).then_some(share));
            }
        }
        [LEFT, RIGHT].map(|hand| match (hand, nearest[hand]) {
            (RIGHT, _) if draft.role == Role::OuterWall => nominal[RIGHT],
            _ if crowded[hand] < nominal[hand] => crowded[hand],
            (_, (_, Some(closing))) => closing,
            (LEFT, (distance, None)) if is_ledge => ledge.min(distance / 2.0).max(nominal[LEFT]),
            _ => nominal[hand],
        })
    }
}

/// A vertex has the lesser of the rooms that its two sides give it.
fn lesser(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[LEFT].min(b[LEFT]), a[RIGHT].min(b[RIGHT])]
}
