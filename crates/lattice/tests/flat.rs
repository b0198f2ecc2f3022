//! Flat lattices are checkerboards that cover the part, at the asked density.

use std::collections::HashSet;

use onebead_geom::{Bounds, Checkerboard, Outline, Point, Region, Ring, Shade, polyline};
use onebead_lattice::Lattice;
use onebead_settings::Settings;

const MESHES: [&str; 3] = ["triangles", "squares", "hexagons"];

fn rectangle(min: (f64, f64), max: (f64, f64)) -> Region {
    Region::from_rings([&Bounds { min: min.into(), max: max.into() }.corners().to_vec()])
}

/// An L with a hole.
fn bracket() -> Region {
    let hole = rectangle((500., 500.), (1100., 1000.));
    rectangle((100., 50.), (3000., 1600.)).union(&rectangle((100., 50.), (1500., 2900.))).difference(&hole)
}

fn build(part: &Region, toml: &str) -> Result<Lattice, onebead_lattice::Error> {
    let settings = Settings::from_toml(&format!("[infill]\n{toml}")).unwrap();
    Lattice::new(&[Outline { region: part.clone(), sheets: Vec::new() }], &settings)
}

fn board(part: &Region, toml: &str) -> Checkerboard {
    build(part, toml).unwrap().at(0.0).into_owned()
}

fn rings(board: &Checkerboard, shades: &[Shade]) -> Vec<Ring> {
    let cells = board.cells.iter().filter(|cell| shades.contains(&cell.shade));
    cells.map(|cell| cell.corners.iter().map(|&corner| board.points[corner as usize]).collect()).collect()
}

/// The percentage of `area` that beads round the dark cells would cover, with their corners cut off.
fn covered(board: &Checkerboard, area: &Region) -> f64 {
    let cut =
        |(a, b): (Point, Point)| [(a, b), (b, a)].map(|(a, b)| a.move_towards(b, 6.9_f64.min(0.45 * a.distance(b))));
    let within = |(a, b): (Point, Point)| {
        (0..10).filter(|&i| area.contains(a.lerp(b, (f64::from(i) + 0.5) / 10.0))).count() as f64 * a.distance(b) / 10.0
    };
    let length =
        |cell: &Ring| polyline::sides(&Ring::from_iter(polyline::sides(cell).flat_map(cut))).map(within).sum::<f64>();
    100.0 * 10.0 * rings(board, &[Shade::Dark]).iter().map(length).sum::<f64>() / area.area()
}

fn assert_checkerboard_over(board: &Checkerboard, part: &Region) {
    let (mut edges, mut dark_at) = (HashSet::new(), vec![0; board.points.len()]);
    for cell in board.cells.iter().filter(|cell| cell.shade == Shade::Dark) {
        for (&a, &b) in cell.corners.iter().zip(cell.corners.iter().cycle().skip(1)) {
            assert!(edges.insert([a.min(b), a.max(b)]), "two dark cells share an edge");
            dark_at[a as usize] += 1;
        }
    }
    assert!(dark_at.iter().all(|&cells| cells <= 2));
    let cells = rings(board, &[Shade::Dark, Shade::Light]);
    assert!(cells.iter().all(|cell| polyline::signed_area(cell) > 0.0));
    for point in part.offset_mitered(-1.0).sides().flat_map(|(a, b)| [0.0, 0.3, 0.7].map(|t| a.lerp(b, t))) {
        assert_eq!(cells.iter().filter(|cell| polyline::encloses(cell, point)).count(), 1, "at {point}");
    }
}

#[test]
fn every_mesh_covers_the_part_at_the_asked_density() {
    let part = bracket();
    for mesh in MESHES {
        for density in [10.0, 25.0, 60.0] {
            let board = board(&part, &format!("mesh = '{mesh}'\ndensity = {density}"));
            assert_checkerboard_over(&board, &part);
            let share = covered(&board, &part.offset_mitered(-20.0));
            assert!((share / density - 1.0).abs() < 0.06, "{mesh} at {density} % cover {share} %");
        }
    }
}
