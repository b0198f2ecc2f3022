//! Delaunay meshes of random footprints cover them with well-shaped triangles.

use std::f64::consts::TAU;

use onebead_euler::planar::Notice;
use onebead_euler::{Parameters, Scope};
use onebead_geom::{Outline, Point, Region, Ring};
use onebead_triangulate::{delaunay, footprint};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const SIZE: f64 = 100.0;

fn star(largest: f64) -> impl Strategy<Value = Region> {
    ([-400.0..400.0, -400.0..400.0], 5.0..largest, prop::collection::vec(0.2..1.0, 3..30)).prop_map(
        |(centre, size, radii)| {
            let corner =
                |(i, radius): (usize, &f64)| size * radius * Point::from_angle(TAU * i as f64 / radii.len() as f64);
            Region::from_rings([&radii
                .iter()
                .enumerate()
                .map(corner)
                .map(|point| point + Point::from(centre))
                .collect()])
        },
    )
}

fn layers() -> impl Strategy<Value = Vec<Outline>> {
    let layer = |(body, hole): (Region, Region)| Outline { region: body.difference(&hole), sheets: Vec::new() };
    prop::collection::vec((star(900.0), star(400.0)).prop_map(layer), 1..4)
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_mesh_covers_every_layer_with_no_ear_and_no_short_edge(layers in layers()) {
        let footprint = footprint(&layers, 1.0);
        prop_assume!(!footprint.is_empty());
        let mesh = delaunay(&footprint, |_| SIZE).unwrap();
        let ring = |ring: &Vec<u32>| ring.iter().map(|&vertex| mesh.points()[vertex as usize]).collect();
        let covered = Region::from_rings(&mesh.boundary().iter().map(ring).collect::<Vec<Ring>>());
        prop_assert!(layers.iter().all(|layer| layer.region.offset(-2.0, 0.1).difference(&covered).is_empty()));

        let euler = mesh.transform(&mesh.offsets(|_| Parameters::default()).unwrap()).unwrap();
        prop_assert!(!euler.notices().iter().any(|notice| matches!(notice, Notice::AdjacentBoundaryEdges(_))));
        let shortest = euler.shortest_edge(Scope::Interior);
        prop_assert!(shortest > 0.15 * SIZE, "{shortest}");
    }
}
