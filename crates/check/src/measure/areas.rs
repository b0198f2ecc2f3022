//! Shares of area, sampled along parallel lines.

use onebead_geom::{Point, Ring, polyline};

use super::shapes::ribbon;
use super::strokes::{Strokes, grouped};
use super::tally::Share;
use super::zones::Zones;

/// The distance between lines, in bead widths.
const PITCH: f64 = 1.0 / 3.0;
/// The lines' angle in radians, well away from the multiples of 15 degrees that beads tend to follow.
const SLANT: f64 = 0.39;
/// Each layer shifts the lines by this share of their pitch, so that the errors of like layers cancel.
const GOLDEN_SHIFT: f64 = 0.618_034;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Areas {
    pub doubled: Share,
    pub outside: Share,
    pub infill: Share,
    pub skin: Share,
}

impl std::ops::Add for Areas {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            doubled: self.doubled + other.doubled,
            outside: self.outside + other.outside,
            infill: self.infill + other.infill,
            skin: self.skin + other.skin,
        }
    }
}

// The shapes that the lines run through.
const LEVEL: usize = 0;
const RAMP: usize = 1;
const ALLOWED: usize = 2;
const INTERIOR: usize = 3;
const EXPOSED: usize = 4;
const SHAPES: usize = 5;

pub(super) fn sample(strokes: &Strokes, zones: &Zones, width: f64, layer: usize) -> Areas {
    let mut scan = Scan { pitch: PITCH * width, shift: (layer as f64 * GOLDEN_SHIFT).fract(), hits: Vec::new() };
    for run in strokes.chunk_by(|a, b| (a.bead, a.ramp) == (b.bead, b.ramp)) {
        scan.add(&ribbon(run, 0.0), if run[0].ramp { RAMP } else { LEVEL });
    }
    zones.allowed.iter().for_each(|ring| scan.add(ring, ALLOWED));
    zones.interior.rings().for_each(|ring| scan.add(ring, INTERIOR));
    zones.exposed.rings().for_each(|ring| scan.add(ring, EXPOSED));

    let by_set = scan.areas();
    let area = |any_of: usize, all_of: usize| -> f64 {
        (0..by_set.len()).filter(|set| set & any_of != 0 && set & all_of == all_of).map(|set| by_set[set]).sum()
    };
    let laid = 1 << LEVEL | 1 << RAMP;
    let covered = |zone: usize| Share { part: area(laid, 1 << zone), whole: area(1 << zone, 0) };
    // A ramp is in part above the level bead that it passes over, so it doubles nothing.
    let fed = strokes.iter().filter(|stroke| !stroke.ramp).map(|stroke| stroke.length * stroke.width).sum();
    Areas {
        doubled: Share { part: fed - area(1 << LEVEL, 0), whole: fed },
        outside: Share { part: area(laid, 0) - area(laid, 1 << ALLOWED), whole: area(laid, 0) },
        infill: covered(INTERIOR),
        skin: covered(EXPOSED),
    }
}

/// Where a line enters or leaves a shape.
#[derive(Clone, Copy, Default)]
struct Hit {
    along: f32,
    shape: u8,
    winding: i8,
}

struct Scan {
    pitch: f64,
    shift: f64,
    hits: Vec<(i64, Hit)>,
}

impl Scan {
    fn add(&mut self, ring: &Ring, shape: usize) {
        let turn = Point::from_angle(-SLANT);
        // From here on, the lines are at the whole values of y.
        let place = |&point: &Point| turn.rotate(point) / Point::new(1.0, self.pitch) + Point::Y * self.shift;
        for (a, b) in polyline::sides(&ring.iter().map(place).collect::<Ring>()) {
            let (low, high, winding) = if a.y < b.y { (a, b, -1) } else { (b, a, 1) };
            let slope = (high.x - low.x) / (high.y - low.y);
            let hit =
                |line: i64| Hit { along: (low.x + slope * (line as f64 - low.y)) as f32, shape: shape as u8, winding };
            self.hits.extend((low.y.ceil() as i64..high.y.ceil() as i64).map(|line| (line, hit(line))));
        }
    }

    /// For each set of shapes, as bits, the area that is in those and in no other.
    fn areas(self) -> [f64; 1 << SHAPES] {
        let lowest = self.hits.iter().map(|hit| hit.0).min().unwrap_or(0);
        let hits: Vec<(usize, Hit)> =
            self.hits.into_iter().map(|(line, hit)| ((line - lowest) as usize, hit)).collect();
        let (first, mut hits) = grouped(&hits, hits.iter().map(|hit| hit.0 + 1).max().unwrap_or(0));
        let mut areas = [0.0; 1 << SHAPES];
        for line in first.windows(2) {
            let hits = &mut hits[line[0] as usize..line[1] as usize];
            hits.sort_unstable_by(|a, b| a.along.total_cmp(&b.along));
            let (mut windings, mut set) = ([0; SHAPES], 0);
            for pair in hits.windows(2) {
                let shape = usize::from(pair[0].shape);
                windings[shape] += i32::from(pair[0].winding);
                set = set & !(1 << shape) | usize::from(windings[shape] > 0) << shape;
                areas[set] += f64::from(pair[1].along - pair[0].along) * self.pitch;
            }
        }
        areas
    }
}
