//! Cutting a file's polygons into triangles.

use onebead_geom::Point3;

/// The search for ears takes quadratic time or worse, so a polygon with more corners is left as a fan.
const MOST_CORNERS: usize = 1000;

/// Hands over triangles that cover a flat polygon, and use every corner of it.
///
/// What has no ear, as when it crosses itself, becomes a fan. In a solid, a fan's folds cancel in every cross-section.
pub(crate) fn triangulate(corners: &[Point3], mut take: impl FnMut([Point3; 3])) {
    let rest = (4..=MOST_CORNERS).contains(&corners.len()).then(|| clip_ears(corners, &mut take)).flatten();
    fan(rest.as_deref().unwrap_or(corners)).for_each(take);
}

fn fan(corners: &[Point3]) -> impl Iterator<Item = [Point3; 3]> {
    (2..corners.len()).map(|last| [corners[0], corners[last - 1], corners[last]])
}

/// Cuts off corners while it can, and returns the rest. A polygon whose fan has no fold is left alone.
fn clip_ears(corners: &[Point3], take: &mut impl FnMut([Point3; 3])) -> Option<Vec<Point3>> {
    let normal: Point3 = fan(corners).map(|[a, b, c]| (b - a).cross(c - a)).sum();
    let turn = |[a, b, c]: [Point3; 3]| (b - a).cross(c - a).dot(normal);
    if fan(corners).all(|triangle| turn(triangle) >= 0.0) {
        return None;
    }
    let (mut rest, mut at, mut misses) = (corners.to_vec(), 0, 0);
    while rest.len() > 3 && misses < rest.len() {
        let ear @ [a, b, c] = [0, 1, 2].map(|step| rest[(at + step) % rest.len()]);
        let is_within = |&p: &Point3| [[a, b, p], [b, c, p], [c, a, p]].into_iter().all(|part| turn(part) >= 0.0);
        if turn(ear) > 0.0 && !rest.iter().filter(|corner| !ear.contains(corner)).any(is_within) {
            take(ear);
            rest.remove((at + 1) % rest.len());
            misses = 0;
        } else {
            misses += 1;
        }
        at = (at + 1) % rest.len();
    }
    Some(rest)
}
