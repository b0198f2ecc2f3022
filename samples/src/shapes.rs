//! Simple solids, from which the parts are put together.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use crate::Triangle;

/// A ring whose distance from `centre` is a function of the angle, anticlockwise.
pub fn polar(centre: [f64; 2], corners: usize, radius: impl Fn(f64) -> f64) -> Vec<DVec2> {
    let angles = (0..corners).map(|corner| TAU * corner as f64 / corners as f64);
    angles.map(|angle| DVec2::from(centre) + DVec2::from_angle(angle) * radius(angle)).collect()
}

/// A rectangle, anticlockwise.
pub fn rectangle([left, front]: [f64; 2], [right, back]: [f64; 2]) -> Vec<DVec2> {
    [[left, front], [right, front], [right, back], [left, back]].map(DVec2::from).to_vec()
}

/// A box between two corners.
pub fn cuboid([left, front, bottom]: [f64; 3], [right, back, top]: [f64; 3]) -> Vec<Triangle> {
    prism(&rectangle([left, front], [right, back]), &[], bottom, top)
}

/// An upright prism. The outline and its holes are all anticlockwise, and must not cross.
pub fn prism(outline: &[DVec2], holes: &[Vec<DVec2>], bottom: f64, top: f64) -> Vec<Triangle> {
    let wall = |ring: &[DVec2]| tube(&[level(ring, bottom), level(ring, top)]);
    let face = fill(outline, holes);
    let mut part = wall(outline);
    part.extend(holes.iter().flat_map(|hole| inside_out(wall(hole))));
    part.extend(face.iter().map(|corners| corners.map(|corner| corner.extend(top))));
    part.extend(face.iter().map(|&[a, b, c]| [a, c, b].map(|corner| corner.extend(bottom))));
    part
}

/// A ring at a height.
pub fn level(ring: &[DVec2], z: f64) -> Vec<DVec3> {
    ring.iter().map(|point| point.extend(z)).collect()
}

/// The open surface through anticlockwise rings of equally many corners, from the lowest up.
pub fn tube(rings: &[Vec<DVec3>]) -> Vec<Triangle> {
    let mut part = Vec::new();
    for (low, high) in rings.iter().zip(&rings[1..]) {
        for (i, j) in (0..low.len()).map(|i| (i, (i + 1) % low.len())) {
            part.extend([[low[i], low[j], high[j]], [low[i], high[j], high[i]]]);
        }
    }
    part
}

/// A [`tube`] that is closed by a fan to the point `bottom`, and another to `top`.
pub fn spindle(bottom: DVec3, rings: &[Vec<DVec3>], top: DVec3) -> Vec<Triangle> {
    let fan = |ring: &[DVec3], tip| (0..ring.len()).map(|i| [ring[i], ring[(i + 1) % ring.len()], tip]).collect();
    let mut part = tube(rings);
    part.extend(inside_out(fan(&rings[0], bottom)));
    part.extend(fan(&rings[rings.len() - 1], top));
    part
}

/// A ball with `corners` round its equator.
pub fn ball(centre: [f64; 3], radius: f64, corners: usize) -> Vec<Triangle> {
    let ring = |step: usize| {
        let (across, down) = (TAU * step as f64 / corners as f64).sin_cos();
        level(&polar([centre[0], centre[1]], corners, |_| radius * across), centre[2] - radius * down)
    };
    let (centre, rings) = (DVec3::from(centre), (1..corners / 2).map(ring).collect::<Vec<_>>());
    spindle(centre - radius * DVec3::Z, &rings, centre + radius * DVec3::Z)
}

/// The part with every triangle turned over. Within a solid, this is a cavity.
pub fn inside_out(part: Vec<Triangle>) -> Vec<Triangle> {
    part.into_iter().map(|[a, b, c]| [a, c, b]).collect()
}

/// The part with every corner moved.
pub fn mapped(part: Vec<Triangle>, to: impl Fn(DVec3) -> DVec3) -> Vec<Triangle> {
    part.into_iter().map(|corners| corners.map(&to)).collect()
}

fn fill(outline: &[DVec2], holes: &[Vec<DVec2>]) -> Vec<[DVec2; 3]> {
    // On a binary grid, corners that should lie on one circle do so alike on every platform.
    let snapped = |point: DVec2| (point * 1024.0).round() / 1024.0;
    let rings = || std::iter::once(outline).chain(holes.iter().map(Vec::as_slice));
    let points: Vec<DVec2> = rings().flatten().copied().collect();
    let mut mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    for ring in rings() {
        let corners = ring.iter().map(|&point| Point2::from(snapped(point).to_array()));
        mesh.add_constraint_edges(corners, true).expect("a sample's corners are finite");
    }
    let faces = mesh.inner_faces().map(|face| face.vertices().map(|vertex| points[vertex.index()]));
    faces.filter(|[a, b, c]| rings().filter(|ring| encloses(ring, (a + b + c) / 3.0)).count() == 1).collect()
}

fn encloses(ring: &[DVec2], point: DVec2) -> bool {
    let passes_right = |&(a, b): &(&DVec2, &DVec2)| {
        (a.y > point.y) != (b.y > point.y) && ((b - a).perp_dot(point - a) > 0.0) == (b.y > a.y)
    };
    ring.iter().zip(ring.iter().cycle().skip(1)).filter(passes_right).count() % 2 == 1
}
