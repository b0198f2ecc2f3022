//! Lattices are checkerboards that cover the part, at the asked density.

mod spatial;

use std::collections::HashSet;

use onebead_geom::{Bounds, Checkerboard, Outline, Point, Region, Ring, Shade, polyline};
use onebead_lattice::Lattice;
use onebead_settings::Settings;

const MESHES: [&str; 4] = ["triangles", "delaunay", "squares", "hexagons"];
const FINE_BEAD: &str = "[bead]\nwidth = 0.2\nheight = 0.1";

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
    cells.map(|cell| board.outline(cell).collect()).collect()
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
    // Where two passes weld, about a millimetre of each covers nothing new.
    let welds = |cell: &Ring| cell.iter().filter(|&&corner| area.contains(corner)).count() as f64;
    100.0 * 10.0 * rings(board, &[Shade::Dark]).iter().map(|cell| length(cell) - welds(cell)).sum::<f64>() / area.area()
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
    for point in part.offset_mitered(-1.0).sides().flat_map(|(a, b)| [0.01, 0.3, 0.7].map(|t| a.lerp(b, t))) {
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

fn refusal(toml: &str) -> String {
    build(&bracket(), toml).unwrap_err().to_string()
}

fn warnings(part: &Region, toml: &str) -> String {
    build(part, toml).unwrap().warnings().iter().map(ToString::to_string).collect()
}

#[test]
fn any_density_is_met_or_warned_of_and_the_ends_have_no_lattice() {
    let part = rectangle((0., 0.), (500., 400.));
    for mesh in MESHES {
        for density in [1, 5, 80, 99] {
            assert_checkerboard_over(&board(&part, &format!("mesh = '{mesh}'\ndensity = {density}")), &part);
        }
        for density in [0, 100] {
            assert!(board(&part, &format!("mesh = '{mesh}'\ndensity = {density}")).cells.is_empty());
        }
        assert_eq!(warnings(&part, &format!("mesh = '{mesh}'\ndensity = 40")), "", "{mesh}");
        assert!(warnings(&part, &format!("mesh = '{mesh}'\ndensity = 99")).contains("not 99 %"), "{mesh}");
    }
    assert!(warnings(&part, "density = 90\noffset_scale = 0.3").contains("not 90 %"));
    assert!(warnings(&part, "cell_size = 100\noffset = 4.9").contains("as short as 9.8 mm"));
}

#[test]
fn cells_that_crowd_the_bead_are_warned_of_and_those_narrower_than_it_refused() {
    let part = rectangle((0., 0.), (500., 400.));
    for (mesh, crowded) in MESHES.into_iter().chain(["cubes", "tetrahedra"]).zip([40, 45, 26, 32, 26, 80]) {
        let warned = warnings(&part, &format!("mesh = '{mesh}'\ncell_size = {crowded}"));
        assert!(warned.contains("bead is crowded"), "{mesh}: {warned}");
        for keys in ["cell_size = 0.1", "cell_size = 15", "offset = 1"] {
            let refusal = refusal(&format!("mesh = '{mesh}'\n{keys}"));
            assert!(refusal.contains("less than the 10 mm bead"), "{mesh}, {keys}: {refusal}");
        }
        assert!(!warnings(&part, &format!("mesh = '{mesh}'\ndensity = 60")).contains("bead is crowded"), "{mesh}");
    }
}

#[test]
fn size_offset_angle_and_origin_place_the_cells() {
    let board = board(&bracket(), "mesh = 'squares'\ncell_size = 100\noffset = 10\nangle = 0\norigin = [3, 4]");
    let within_cell = |point: &Point| (*point - Point::new(3.0, 4.0)).rem_euclid(Point::splat(100.0));
    let inner = board.points.iter().filter(|&&point| bracket().contains(point));
    assert!(inner.clone().count() > 1000);
    assert!(inner.map(within_cell).all(|point| (point - 50.0).abs().abs_diff_eq(Point::splat(40.0), 1e-6)));
}

#[test]
fn impossible_lattices_are_refused_with_what_works() {
    assert!(refusal("cell_size = 100\noffset = 30").contains("the largest that works is 28.86"));
    assert!(refusal("cell_size = 100\noffset = 20\nlambda = 0.5\nmu = 0.9").contains("5.001 to 14.43 works"));
    assert!(refusal("cell_size = 100\ncells = [{ cell = 7, offset = 30 }]").contains("collapse cell 7;"));
    assert!(refusal("cells = [{ cell = 70000, offset = 30 }]").contains("names cell 70000"));
    assert!(refusal("file = 'absent.off'").contains("absent.off"));
    for mesh in MESHES {
        assert!(refusal(&format!("mesh = '{mesh}'\ncell_size = 1.5\n{FINE_BEAD}")).contains("the limit is 1000000"));
    }
}

#[test]
fn a_delaunay_lattice_leaves_a_large_hole_open_and_is_the_same_each_time() {
    let lattice = board(&bracket(), "mesh = 'delaunay'");
    let cells = rings(&lattice, &[Shade::Dark, Shade::Light]);
    for outside in [Point::new(800.0, 750.0), Point::new(2000.0, 2000.0)] {
        assert!(!cells.iter().any(|cell| polyline::encloses(cell, outside)));
    }
    assert_eq!(lattice, board(&bracket(), "mesh = 'delaunay'"));
}

#[test]
fn grading_sets_the_density_by_the_walls_and_in_regions() {
    let part = rectangle((0., 0.), (3000., 3000.));
    let (middle, band) = (rectangle((1000., 1000.), (2000., 2000.)), part.difference(&part.offset_mitered(-200.0)));
    let cases = [
        ("density = 20\nwall_density = 45\nwall_distance = 200", 20.0, 45.0),
        ("density = 20\nregions = [{ outline = [[1000, 1000], [2000, 2000]], density = 50 }]", 50.0, 20.0),
        (
            "density = 40\nregions = [{ outline = [[500, 500], [2500, 500], [2500, 2500], [500, 2500]], density = 15 }]",
            15.0,
            40.0,
        ),
    ];
    for (toml, in_middle, in_band) in cases {
        let board = board(&part, toml);
        assert_checkerboard_over(&board, &part);
        for (area, asked) in [(&middle, in_middle), (&band, in_band)] {
            let share = covered(&board, area);
            assert!((share / asked - 1.0).abs() < 0.15, "{toml}: {share} % for {asked} %");
        }
    }
}

#[test]
fn an_own_mesh_follows_the_part_and_is_warned_of_where_it_falls_short() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("two.off");
    // Both cells have adjacent boundary edges.
    std::fs::write(&path, "OFF\n4 2 0\n0 0 0\n600 0 0\n600 400 0\n0 400 0\n3 0 1 2\n3 0 2 3\n").unwrap();
    let (toml, part) = (format!("file = {path:?}"), rectangle((1000., 1000.), (1600., 1400.)));
    assert_checkerboard_over(&board(&part, &toml), &part);
    assert_eq!(warnings(&part, &toml), "");
    assert!(warnings(&part, &format!("{toml}\norigin = [1300, 1000]")).contains("leaves 50.0 % of the footprint"));
    assert!(refusal(&format!("{toml}\n[part]\nscale = 0.01")).contains("less than the 10 mm bead"));
}
