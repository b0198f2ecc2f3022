//! Measures the ground that a bead has on each side.

use onebead_geom::{Point, Role, SegmentGrid, Widths, polyline};

use crate::{Draft, Give};

// Lengths here are in bead widths.
/// Neighbours that are within this of one bead apart are left alone.
const CLOSE_ENOUGH: f64 = 0.07;
/// Solid fill is pressed into what is round it on purpose, by up to this much.
const PRESSED: f64 = 0.23;
/// The widest slot that two beads close between them. Another loop fits in a wider one.
const WIDEST_SLOT: f64 = 0.96;
/// The distance between measurements where the room changes.
const STEP: f64 = 0.5;
/// Rings that bound a sliver can swap sides by this much when they are tidied.
const HAIRLINE: f64 = 0.005;
/// The tangent of the widest wedge whose sides crowd each other: 40°.
const CROWDING_SLOPE: f64 = 0.84;
/// The tangent of the widest wedge that is a slot to close: 35°.
const SLOT_SLOPE: f64 = 0.7;
/// The same between two walls, where each corner would otherwise pass for a slot: 18°.
const WALL_SLOT_SLOPE: f64 = 0.32;
/// The tangent of the angle within which anything nearer keeps a bead out of a slot: 50°.
const BLOCKING_SLOPE: f64 = 1.2;

const LEFT: usize = 0;
const RIGHT: usize = 1;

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

/// A nearby side, in the frame of the side being measured: x along it, and y to its left.
struct Neighbour {
    from: Point,
    to: Point,
    /// How far its own bead reaches towards us, if it lies on our left.
    reach: f64,
    is_parallel: bool,
    /// How far the beads may overlap before they narrow, in bead widths.
    overlap: f64,
    /// The widest wedge between the beads that they close, as a tangent, if they close any.
    slot_slope: Option<f64>,
    is_own: bool,
}

/// Measures drafts against each other.
pub struct Surveyor<'a> {
    drafts: &'a [Draft],
    width: f64,
    grid: SegmentGrid,
    /// The draft of each of the grid's segments, and the first segment of each draft.
    owners: Vec<u32>,
    firsts: Vec<usize>,
    /// The side that last met each segment, so that it is looked at once.
    last_seen: Vec<usize>,
    neighbours: Vec<Neighbour>,
    stations: Vec<usize>,
    rooms: Vec<Room>,
}

impl<'a> Surveyor<'a> {
    pub fn new(drafts: &'a [Draft], widths: Widths) -> Self {
        let (mut segments, mut owners, mut firsts) = (Vec::new(), Vec::new(), Vec::new());
        for (index, draft) in drafts.iter().enumerate() {
            firsts.push(segments.len());
            // Whatever needs no fitting is a bead away from all else, so it changes nothing.
            if draft.give != Give::None {
                segments.extend(polyline::sides(&draft.ring));
                owners.resize(segments.len(), index as u32);
            }
        }
        let (last_seen, width) = (vec![usize::MAX; segments.len()], widths.nominal);
        let grid = SegmentGrid::new(segments, 2.0 * width);
        let (neighbours, stations, rooms) = Default::default();
        Self { drafts, width, grid, owners, firsts, last_seen, neighbours, stations, rooms }
    }

    /// The room at each vertex of a draft, and between them wherever it changes.
    pub fn survey(&mut self, index: usize) -> &[Room] {
        let draft = &self.drafts[index];
        let nominal = [self.width / 2.0 + draft.lean, self.width / 2.0 - draft.lean];
        let mut rooms = std::mem::take(&mut self.rooms);
        rooms.clear();
        let mut arriving = [f64::INFINITY; 2];
        for (side, (from, to)) in polyline::sides(&draft.ring).enumerate() {
            let length = from.distance(to);
            self.meet_neighbours(index, side, length);
            let steps = (length / (STEP * self.width)) as usize + 1;
            let is_odd = self.choose_stations(draft, nominal, length, steps);
            let room = |along: f64| Room {
                side,
                along,
                spread: if is_odd { self.spread(draft, nominal, along) } else { nominal },
            };
            // At a vertex itself the two sides touch, and there is no telling which way the other lies.
            let nudge = (2.0 * HAIRLINE * self.width).min(length / 2.0);
            rooms.push(Room { side, along: 0.0, spread: lesser(arriving, room(nudge).spread) });
            rooms.extend(self.stations.iter().map(|&station| room(length * station as f64 / steps as f64)));
            arriving = room(length - nudge).spread;
        }
        if let Some(first) = rooms.first_mut() {
            first.spread = lesser(first.spread, arriving);
        }
        self.rooms = rooms;
        &self.rooms
    }

    fn meet_neighbours(&mut self, index: usize, side: usize, length: f64) {
        let (draft, segment) = (&self.drafts[index], self.firsts[index] + side);
        let (from, to) = self.grid.segments()[segment];
        let heading = (to - from) / length;
        let local = |point: Point| Point::new(heading.dot(point - from), heading.perp_dot(point - from));
        let range = (1.0 + if closes_slots(draft) || draft.give == Give::Ledge { 1.05 } else { 0.0 }) * self.width;
        let right_range = if draft.role == Role::OuterWall { HAIRLINE * self.width } else { range };
        self.neighbours.clear();
        self.last_seen[segment] = segment;
        self.grid.near(from, to, range, |other| {
            if std::mem::replace(&mut self.last_seen[other], segment) == segment {
                return;
            }
            let (from, to) = (local(self.grid.segments()[other].0), local(self.grid.segments()[other].1));
            let (low, high) = (from.min(to), from.max(to));
            if low.y < range && high.y > -right_range && low.x < length + self.width && high.x > -self.width {
                let owner = &self.drafts[self.owners[other] as usize];
                let is_own = std::ptr::eq(owner, draft);
                let solids = usize::from(draft.role == Role::Solid) + usize::from(owner.role == Role::Solid);
                let slot_slope = if is_own || solids > 0 { SLOT_SLOPE } else { WALL_SLOT_SLOPE };
                self.neighbours.push(Neighbour {
                    from,
                    to,
                    reach: self.width / 2.0 + if to.x < from.x { owner.lean } else { -owner.lean },
                    is_parallel: high.y - low.y <= CROWDING_SLOPE * (high.x - low.x),
                    overlap: if solids == 1 { PRESSED } else { CLOSE_ENOUGH },
                    slot_slope: (closes_slots(draft) && closes_slots(owner)).then_some(slot_slope),
                    is_own,
                });
            }
        });
    }

    /// Picks the steps along a side at which to measure. Returns whether anything on it needs measuring.
    fn choose_stations(&mut self, draft: &Draft, nominal: [f64; 2], length: f64, steps: usize) -> bool {
        self.stations.clear();
        if draft.give == Give::Ledge {
            self.stations.extend(1..steps);
            return true;
        }
        // A narrow vertex must not narrow all of a long side.
        if steps > 2 {
            self.stations.extend([1, steps - 1]);
        }
        let mut is_odd = false;
        for neighbour in self.neighbours.iter().filter(|neighbour| neighbour.is_parallel) {
            if let Some((first, last)) = neighbour.odd_stretch(nominal, length, self.width) {
                let step = |along: f64| (along / length * steps as f64) as usize;
                self.stations.extend(step(first - self.width).max(1)..(step(last + self.width) + 2).min(steps));
                is_odd = true;
            }
        }
        self.stations.sort_unstable();
        self.stations.dedup();
        is_odd
    }

    /// How far the bead spreads to each side, at a distance along the side whose neighbours were last met.
    fn spread(&self, draft: &Draft, nominal: [f64; 2], along: f64) -> [f64; 2] {
        let point = Point::new(along, 0.0);
        // On each side: the distance to the nearest thing, and what that makes of the spread.
        let mut nearest = [(f64::INFINITY, None); 2];
        let mut crowded = nominal;
        let mut ledge = nominal[LEFT] + self.width / 2.0;
        for neighbour in &self.neighbours {
            let offset = polyline::nearest_on_segment(neighbour.from, neighbour.to, point) - point;
            let is_hairline = neighbour.to.x < neighbour.from.x && offset.y.abs() < HAIRLINE * self.width;
            let (hand, distance) = (if offset.y > 0.0 || is_hairline { LEFT } else { RIGHT }, offset.length());
            let is_within = |slope: f64| offset.x.abs() <= slope * offset.y.abs() + HAIRLINE * self.width;
            let slack = distance - nominal[hand] - neighbour.reach_on(hand, self.width);
            let share = nominal[hand] + slack / 2.0;
            if hand == LEFT && !neighbour.is_own {
                ledge = ledge.min(nominal[LEFT] + slack.max(0.0));
            }
            // The next side of a gentle curve lies dead ahead, and is no neighbour.
            if !is_within(BLOCKING_SLOPE)
                || (neighbour.is_own && neighbour.to.x > neighbour.from.x && slack < -self.width / 2.0)
            {
                continue;
            }
            if slack < -neighbour.overlap * self.width && neighbour.is_parallel && is_within(CROWDING_SLOPE) {
                crowded[hand] = crowded[hand].min(share.max(0.0));
            }
            if distance < nearest[hand].0 {
                let is_slot = (CLOSE_ENOUGH..WIDEST_SLOT).contains(&(slack / self.width));
                let closes = is_slot && neighbour.is_parallel && neighbour.slot_slope.is_some_and(is_within);
                nearest[hand] = (distance, closes.then_some(share));
            }
        }
        let free = match draft.give {
            Give::Ledge => [ledge.min(nearest[LEFT].0 / 2.0).max(nominal[LEFT]), nominal[RIGHT]],
            _ => nominal,
        };
        [LEFT, RIGHT].map(|hand| match hand {
            RIGHT if draft.role == Role::OuterWall => nominal[RIGHT],
            _ if crowded[hand] < nominal[hand] => crowded[hand],
            _ => nearest[hand].1.unwrap_or(free[hand]),
        })
    }
}

/// A vertex has the lesser of the rooms that its two sides give it.
fn lesser(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [a[LEFT].min(b[LEFT]), a[RIGHT].min(b[RIGHT])]
}

/// A gap beside the lattice is just another void, but one between walls or in solid fill is a flaw.
fn closes_slots(draft: &Draft) -> bool {
    matches!(draft.role, Role::OuterWall | Role::InnerWall | Role::Solid)
}

impl Neighbour {
    fn reach_on(&self, hand: usize, width: f64) -> f64 {
        if hand == LEFT { self.reach } else { width - self.reach }
    }

    /// The stretch of our side along which this parallel neighbour is too near, or leaves a slot.
    fn odd_stretch(&self, nominal: [f64; 2], length: f64, width: f64) -> Option<(f64, f64)> {
        let (first, last) = (self.from.x.min(self.to.x).max(0.0), self.from.x.max(self.to.x).min(length));
        if last - first < HAIRLINE * width {
            return None;
        }
        let y_at = |x: f64| self.from.y + (x - self.from.x) * (self.to.y - self.from.y) / (self.to.x - self.from.x);
        let (y0, y1) = (y_at(first), y_at(last));
        let hand = if y0 + y1 > 0.0 { LEFT } else { RIGHT };
        let slack = |y: f64| (y.abs() - nominal[hand] - self.reach_on(hand, width)) / width;
        let (least, most) = (slack(y0).min(slack(y1)), slack(y0).max(slack(y1)));
        let is_level = self.slot_slope.is_some_and(|slope| (y1 - y0).abs() <= slope * (last - first));
        let leaves_slot = is_level && most > CLOSE_ENOUGH && least < WIDEST_SLOT;
        (least < -self.overlap || leaves_slot).then_some((first, last))
    }
}
