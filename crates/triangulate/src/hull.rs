//! The footprint, and a boundary round it that is as coarse as the cells.

use onebead_geom::{Outline, Point, Region, Ring, polyline};

/// How far the boundary stands off the footprint at first, in cell sizes.
const OVERHANG: f64 = 0.4;
/// The least that is left of that once the boundary is coarse. Its dark cells are about 0.18 wide.
const LEAST_OVERHANG: f64 = 0.15;
/// The detail that a boundary drops, as a share of its overhang.
const DETAIL: f64 = 0.15;
/// The shortest side of a boundary, in cell sizes. Shorter ones make cells too small to print.
const SHORTEST_SIDE: f64 = 0.6;
/// How many ever wider boundaries are tried before the bounding box is.
const ATTEMPTS: i32 = 8;

/// What the layers cover when seen from above, to a few times `tolerance`.
pub fn footprint(outlines: &[Outline], tolerance: f64) -> Region {
    match outlines {
        [] => Region::default(),
        [outline] => outline.region.simplified(tolerance),
        _ => {
            let (lower, upper) = outlines.split_at(outlines.len() / 2);
            let (lower, upper) = (footprint(lower, tolerance), footprint(upper, tolerance));
            if lower == upper { lower } else { lower.union(&upper).simplified(tolerance) }
        }
    }
}

/// Ever wider regions that hold the footprint, with no side much shorter than the cells next to it.
pub(crate) fn hulls(footprint: &Region, size: &impl Fn(Point) -> f64) -> impl Iterator<Item = Region> {
    let finest = footprint.sides().map(|(a, b)| size(a.midpoint(b))).fold(f64::INFINITY, f64::min);
    let coarse = move |region: Region| {
        Region::from_rings(&Vec::from_iter(region.rings().filter_map(|ring| coarsen(ring, size))))
    };
    let hulls = (0..ATTEMPTS).map(move |attempt| {
        let overhang = OVERHANG * finest * 1.2_f64.powi(attempt);
        // Rings that come to cross the first time leave short sides.
        coarse(coarse(footprint.offset(overhang, DETAIL * overhang).simplified(DETAIL * overhang)))
    });
    let core = footprint.offset(LEAST_OVERHANG * finest, DETAIL * LEAST_OVERHANG * finest);
    let last_resort = Region::from_rings([&footprint.bounds().grown(finest).corners().to_vec()]);
    hulls.filter(move |hull| !hull.is_empty() && core.difference(hull).is_empty()).chain([last_resort])
}

/// The ring with each short side merged into a point, shortest first, unless that leaves nothing of it.
fn coarsen(ring: &Ring, size: &impl Fn(Point) -> f64) -> Option<Ring> {
    let (area, mut ring) = (polyline::signed_area(ring), ring.clone());
    while ring.len() > 2 {
        let lengths = polyline::sides(&ring).map(|(a, b)| a.distance(b) / size(a.midpoint(b)));
        let (side, length) = lengths.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        if length >= SHORTEST_SIDE {
            return (polyline::signed_area(&ring) * area > 0.0).then_some(ring);
        }
        let [before, from, to, after] = [ring.len() - 1, 0, 1, 2].map(|step| (side + step) % ring.len());
        ring[from] = merged([before, from, to, after].map(|corner| ring[corner]));
        ring.remove(to);
    }
    None
}

/// The point that stands for the side from `b` to `c`. It moves out a little, so that corners do not wear away.
fn merged([a, b, c, d]: [Point; 4]) -> Point {
    let (middle, chord) = (b.midpoint(c), d - a);
    let lost = polyline::signed_area(&[a, b, c, d]) - polyline::signed_area(&[a, middle, d]);
    let outward = -chord.perp().normalize_or_zero();
    middle + outward * (2.0 * lost / chord.length()).max(0.0).min(b.distance(c) / 4.0)
}

/// The ring with its long sides cut into pieces of about the cell size.
pub(crate) fn subdivide(ring: &Ring, size: &impl Fn(Point) -> f64) -> Ring {
    const STEPS_PER_CELL: f64 = 8.0;
    let mut points = Vec::new();
    for (a, b) in polyline::sides(ring) {
        let step = |&at: &Point| (at != b).then(|| at.move_towards(b, size(at) / STEPS_PER_CELL));
        let walk: Vec<Point> = std::iter::successors(Some(a), step).collect();
        let steps = (walk.len() - 1) as f64;
        let pieces = (steps / STEPS_PER_CELL).round().max(1.0) as usize;
        points.extend((0..pieces).map(|piece| {
            let along = steps * piece as f64 / pieces as f64;
            walk[along as usize].lerp(walk[along as usize + 1], along.fract())
        }));
    }
    points
}
