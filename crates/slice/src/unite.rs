//! The area within a layer's rings. Most layers only need their holes filed under their outer rings, which costs far
//! less than Clipper.

use onebead_geom::{Bounds, Point, Polygon, Region, Ring, polyline};

/// Sides of one ring that are closer than this, in millimetres, may meet once they are on Clipper's grid.
const TOUCHING: f64 = 0.002;
/// A slit is longer than this many times its greatest width. A shorter notch changes no wall.
const LEAST_SLIT: f64 = 25.0;

/// Unites rings that are each within `tolerance` of the truth, by the non-zero rule.
pub(crate) fn unite(rings: &[Ring], tolerance: f64) -> Region {
    let slit = 2.0 * tolerance;
    if !any_meet(rings, slit)
        && let Some(region) = nest(rings)
    {
        return region;
    }
    let region = Region::from_rings(rings);
    // Bodies that share a face are simplified apart, which leaves slits between them. Walls must not run along those.
    let closed = region.offset_mitered(tolerance).offset_mitered(-tolerance);
    let shape = |region: &Region| (region.polygons.len(), region.rings().count());
    let length = |region: &Region| region.rings().map(|ring| polyline::perimeter(ring)).sum::<f64>();
    let had_slits = shape(&closed) != shape(&region) || length(&closed) < length(&region) - 2.0 * LEAST_SLIT * slit;
    if had_slits { closed.simplified(tolerance / 10.0) } else { region }
}

struct Side {
    bounds: Bounds,
    ends: (Point, Point),
    ring: usize,
    index: usize,
}

/// Whether a ring touches itself, or comes within `reach` of another.
fn any_meet(rings: &[Ring], reach: f64) -> bool {
    let mut sides = Vec::with_capacity(rings.iter().map(Vec::len).sum());
    for (ring, points) in rings.iter().enumerate() {
        let side = |(index, (a, b))| Side { bounds: Bounds::of([a, b]).grown(reach / 2.0), ends: (a, b), ring, index };
        sides.extend(polyline::sides(points).enumerate().map(side));
    }
    sides.sort_unstable_by(|a, b| a.bounds.min.x.total_cmp(&b.bounds.min.x));
    let meet = |a: &Side, b: &Side| {
        if a.ring != b.ring {
            return polyline::segment_distance(a.ends, b.ends) <= reach;
        }
        let apart = a.index.abs_diff(b.index);
        apart != 1 && apart != rings[a.ring].len() - 1 && polyline::segment_distance(a.ends, b.ends) <= TOUCHING
    };
    sides.iter().enumerate().any(|(i, left)| {
        let mut level = sides[i + 1..].iter().take_while(|right| right.bounds.min.x <= left.bounds.max.x);
        level.any(|right| right.bounds.overlaps(left.bounds) && meet(left, right))
    })
}

/// The region of rings that do not meet, if outer rings and holes lie within one another by turns.
fn nest(rings: &[Ring]) -> Option<Region> {
    let mut largest_first: Vec<(f64, &Ring)> = rings.iter().map(|ring| (polyline::signed_area(ring), ring)).collect();
    largest_first.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
    let mut polygons: Vec<Polygon> = Vec::new();
    // Each ring so far, and its polygon if it is an outer one.
    let mut placed: Vec<(Bounds, &Ring, Option<usize>)> = Vec::new();
    for (area, ring) in largest_first {
        let spot = Bounds::of([ring[0]]);
        let around =
            placed.iter().rfind(|(bounds, other, _)| bounds.overlaps(spot) && polyline::encloses(other, ring[0]));
        match (area > 0.0, around.and_then(|&(.., polygon)| polygon)) {
            (true, None) => polygons.push(Polygon { outer: ring.clone(), holes: Vec::new() }),
            (false, Some(polygon)) => polygons[polygon].holes.push(ring.clone()),
            _ => return None,
        }
        placed.push((Bounds::of(ring.iter().copied()), ring, (area > 0.0).then(|| polygons.len() - 1)));
    }
    Some(Region { polygons })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn ring() -> impl Strategy<Value = Ring> {
        let shape = proptest::collection::vec((0.0..1.0, 0.0..1.0), 3..6);
        let square = Just(vec![(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]);
        (prop_oneof![1 => shape, 4 => square], -50.0..50.0, -500.0..500.0, any::<bool>()).prop_map(
            |(corners, x, size, flip)| {
                let at = |(u, v): (f64, f64)| {
                    Point::new(x, 0.0) + Point::new(u - 0.5, if flip { 0.5 - v } else { v - 0.5 }) * size
                };
                corners.into_iter().map(at).collect()
            },
        )
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn the_short_cut_agrees_with_clipper(rings in proptest::collection::vec(ring(), 1..5)) {
            if let Some(nested) = nest(&rings).filter(|_| !any_meet(&rings, 0.2)) {
                let clipped = Region::from_rings(&rings);
                prop_assert_eq!((nested.polygons.len(), nested.rings().count()), (clipped.polygons.len(), clipped.rings().count()));
                prop_assert!((nested.area() - clipped.area()).abs() < 5.0);
            }
        }
    }
}
