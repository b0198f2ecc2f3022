//! The sides that lie near one side of a draft.

use onebead_geom::{Point, Role, SegmentGrid, polyline};

use crate::shortlist::Shortlist;
use crate::{Draft, Give};

// Lengths here are in bead widths.
/// Neighbours that are within this of one bead apart are left alone.
const CLOSE_ENOUGH: f64 = 0.07;
/// Solid fill is pressed into what is round it on purpose, by up to this much.
const PRESSED: f64 = 0.23;
/// The gaps that two beads close between them. Another loop fits in a wider one.
pub const SLOTS: std::ops::Range<f64> = CLOSE_ENOUGH..0.96;
/// How far a bead that closes slots looks for a neighbour.
const SLOT_RANGE: f64 = 2.05;
/// Rings that bound a sliver can swap sides by this much when they are tidied.
pub const HAIRLINE: f64 = 0.011;
/// The tangent of the widest wedge whose sides crowd each other: 40°.
pub const CROWDING_SLOPE: f64 = 0.84;
/// The tangent of the widest wedge that is a slot to close: 35°.
const SLOT_SLOPE: f64 = 0.7;
/// The same between two walls, where each corner would otherwise pass for a slot: 18°.
const WALL_SLOT_SLOPE: f64 = 0.32;

pub const LEFT: usize = 0;
pub const RIGHT: usize = 1;

/// A nearby side, in the frame of the side being measured: x along it, and y to its left.
#[derive(Clone, Copy)]
pub struct Neighbour {
    pub from: Point,
    pub to: Point,
    /// The distance at which the two beads just touch, if it is on our left and if it is on our right.
    pub touching: [f64; 2],
    pub is_parallel: bool,
    /// How far the beads may overlap before they narrow, in bead widths.
    pub overlap: f64,
    /// The widest wedge between the beads that they close, as a tangent, if they close any.
    pub slot_slope: Option<f64>,
    pub is_own: bool,
}

impl Neighbour {
    /// Whether it comes within `margin` of the stretch of our side from `first` to `last`.
    #[inline]
    pub fn is_beside(&self, first: f64, last: f64, margin: f64) -> bool {
        let (from, to) = (self.from.x, self.to.x);
        ((from <= last + margin) | (to <= last + margin)) & ((from >= first - margin) | (to >= first - margin))
    }

    /// The stretch of our side along which this neighbour is too near, or leaves a slot.
    #[inline]
    pub fn odd_stretch(&self, length: f64, width: f64) -> Option<(f64, f64)> {
        let (first, last) = (self.from.x.min(self.to.x).max(0.0), self.from.x.max(self.to.x).min(length));
        if !self.is_parallel || last - first < HAIRLINE * width {
            return None;
        }
        let slope = (self.to.y - self.from.y) / (self.to.x - self.from.x);
        let [y0, y1] = [first, last].map(|x| self.from.y + (x - self.from.x) * slope);
        let touching = self.touching[if y0 + y1 > 0.0 { LEFT } else { RIGHT }];
        let (least, most) = (y0.abs().min(y1.abs()) - touching, y0.abs().max(y1.abs()) - touching);
        let is_level = self.slot_slope.is_some_and(|widest| slope.abs() <= widest);
        let leaves_slot = is_level && most > SLOTS.start * width && least < SLOTS.end * width;
        (least < -self.overlap * width || leaves_slot).then_some((first, last))
    }
}

/// The sides of all drafts that need fitting. The others are a bead away from all else, and change nothing.
pub struct Neighbourhood<'a> {
    drafts: &'a [Draft],
    width: f64,
    grid: SegmentGrid,
    /// The draft of each of the grid's segments, and the first segment of each draft.
    owners: Vec<u32>,
    firsts: Vec<usize>,
    shortlist: Shortlist,
}

impl<'a> Neighbourhood<'a> {
    pub fn new(drafts: &'a [Draft], width: f64) -> Self {
        let (mut segments, mut owners, mut firsts) = (Vec::new(), Vec::new(), Vec::new());
        for (index, draft) in drafts.iter().enumerate() {
            firsts.push(segments.len());
            if draft.give != Give::None {
                segments.extend(polyline::sides(&draft.ring));
                owners.resize(segments.len(), index as u32);
            }
        }
        let (shortlist, grid) = (Shortlist::new(segments.len()), SegmentGrid::new(segments, 1.5 * width));
        Self { drafts, width, grid, owners, firsts, shortlist }
    }

    /// Visits the neighbours of a draft's side that lie beside it, or up to `beyond` past its ends.
    #[inline]
    pub fn visit(&mut self, (index, side): (usize, usize), beyond: f64, mut visit: impl FnMut(Neighbour)) {
        let (draft, width, segments) = (&self.drafts[index], self.width, self.grid.segments());
        let (start, end) = segments[self.firsts[index] + side];
        let (heading, length) = (end - start).normalize_and_length();
        let left = if closes_slots(draft) { SLOT_RANGE * width } else { width };
        let right = if draft.role == Role::OuterWall { HAIRLINE * width } else { left };
        // Beside a short side, the ground to search is a strip across it.
        let (from, to, margin) = match start.midpoint(end) {
            middle if length < 2.0 * width => {
                (middle + heading.perp() * left, middle - heading.perp() * right, length / 2.0 + beyond)
            }
            _ => (start, end, left),
        };
        let in_frame = |other: usize| {
            let (a, b) = (segments[other].0 - start, segments[other].1 - start);
            [heading.dot(a), heading.dot(b), heading.perp_dot(a), heading.perp_dot(b)]
        };
        self.shortlist.begin(self.firsts[index] + side);
        self.grid.near(from, to, margin, |other| self.shortlist.add(other));
        self.shortlist.retain(|other| {
            let [x0, x1, y0, y1] = in_frame(other);
            let is_beside = ((x0 < length + beyond) | (x1 < length + beyond)) & ((x0 > -beyond) | (x1 > -beyond));
            is_beside & ((y0 < left) | (y1 < left)) & ((y0 > -right) | (y1 > -right))
        });
        for other in self.shortlist.iter() {
            let [x0, x1, y0, y1] = in_frame(other);
            let owner = &self.drafts[self.owners[other] as usize];
            let is_own = std::ptr::eq(owner, draft);
            // The next sides of a gentle curve lie dead ahead, and are no neighbours.
            if is_own && x1 > x0 && y0.abs().min(y1.abs()) < width / 2.0 {
                continue;
            }
            let lean = draft.lean + if x1 < x0 { owner.lean } else { -owner.lean };
            let solids = usize::from(draft.role == Role::Solid) + usize::from(owner.role == Role::Solid);
            let slot_slope = if is_own || solids > 0 { SLOT_SLOPE } else { WALL_SLOT_SLOPE };
            visit(Neighbour {
                from: Point::new(x0, y0),
                to: Point::new(x1, y1),
                touching: [width + lean, width - lean],
                is_parallel: (y1 - y0).abs() <= CROWDING_SLOPE * (x1 - x0).abs(),
                overlap: if solids == 1 { PRESSED } else { CLOSE_ENOUGH },
                slot_slope: (closes_slots(draft) && closes_slots(owner)).then_some(slot_slope),
                is_own,
            });
        }
    }
}

/// A gap beside the lattice is just another void, but one between walls or in solid fill is a flaw.
fn closes_slots(draft: &Draft) -> bool {
    matches!(draft.role, Role::OuterWall | Role::InnerWall | Role::Solid)
}
