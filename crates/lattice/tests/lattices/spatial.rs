//! Lattices in space, layer by layer.

use super::*;

const HONEYCOMBS: [&str; 2] = ["cubes", "tetrahedra"];
const LAYER: f64 = 4.26;

fn dark_sides(board: &Checkerboard) -> Vec<(Point, Point)> {
    rings(board, &[Shade::Dark]).iter().flat_map(|ring| polyline::sides(ring)).collect()
}

#[test]
fn a_honeycomb_covers_the_part_at_every_height_and_at_the_asked_density_on_average() {
    let part = bracket();
    for mesh in HONEYCOMBS {
        for density in [10.0, 25.0, 40.0] {
            let lattice = build(&part, &format!("mesh = '{mesh}'\ndensity = {density}")).unwrap();
            let boards: Vec<_> = (0..24).map(|i| lattice.at(f64::from(i) * 61.8)).collect();
            boards.iter().step_by(4).for_each(|board| assert_checkerboard_over(board, &part));
            let inner = rectangle((150., 1150.), (1450., 2850.));
            let share = boards.iter().map(|board| covered(board, &inner)).sum::<f64>() / 24.0;
            assert!((share / density - 1.0).abs() < 0.08, "{mesh} at {density} % cover {share} %");
        }
    }
}

#[test]
fn a_plane_through_the_lattices_own_vertices_is_a_checkerboard_too() {
    let part = rectangle((0., 0.), (900., 700.));
    let lattice = build(&part, "mesh = 'cubes'\ncell_size = 200").unwrap();
    for step in 0..=12 {
        let board = lattice.at(f64::from(step) * 50.0 / 3_f64.sqrt());
        assert_checkerboard_over(&board, &part);
        for (vertex, _) in (0..).zip(&board.points).filter(|(_, point)| part.contains(**point)) {
            let around = board.cells.iter().filter(|cell| cell.corners.contains(&vertex));
            assert_eq!(around.clone().count(), 2 * around.filter(|cell| cell.shade == Shade::Dark).count());
        }
    }
}

#[test]
fn each_layer_of_a_honeycomb_stands_on_the_last() {
    let (part, inner) = (rectangle((0., 0.), (700., 700.)), rectangle((50., 50.), (650., 650.)));
    for mesh in HONEYCOMBS {
        let lattice = build(&part, &format!("mesh = '{mesh}'")).unwrap();
        for layer in 0..100 {
            let [below, above] = [0.5, 1.5].map(|at| dark_sides(&lattice.at((f64::from(layer) + at) * LAYER)));
            for point in above.iter().map(|(a, b)| a.midpoint(*b)).filter(|&point| inner.contains(point)) {
                let rests = |&(a, b): &(Point, Point)| polyline::nearest_on_segment(a, b, point).distance(point) < 5.0;
                assert!(below.iter().any(rests), "{mesh}, layer {layer}, at {point}");
            }
        }
    }
}

#[test]
fn a_honeycomb_takes_its_size_offset_angle_and_origin_from_the_settings() {
    let part = rectangle((0., 0.), (900., 700.));
    // The origin is the middle of a Class 4 cube of side 2b, whose section there is a regular hexagon.
    let board = board(&part, "mesh = 'cubes'\ncell_size = 200\noffset = 30\norigin = [400, 300]\nangle = 10");
    let corner = Point::new(400.0, 300.0) + 30.0 * 2_f64.sqrt() * Point::from_angle(40_f64.to_radians());
    assert!(board.points.iter().any(|point| point.distance(corner) < 1e-3));
    assert!(refusal("mesh = 'cubes'\ncell_size = 200\noffset = 120").contains("the largest that works is 99.9"));
    assert!(refusal(&format!("mesh = 'tetrahedra'\ncell_size = 2\n{FINE_BEAD}")).contains("limit"));
    assert!(warnings(&part, "mesh = 'tetrahedra'\ndensity = 95").contains("not 95 %"));
    assert!(warnings(&part, "mesh = 'cubes'\ncell_size = 60").contains("crowd"));
    assert_eq!(warnings(&part, "mesh = 'tetrahedra'\noffset = 20"), "");
}

#[test]
fn an_own_solid_mesh_follows_the_part_and_is_warned_of_where_it_falls_short() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("two.vtk");
    let header = "# vtk DataFile Version 2.0\nprisms\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 8 float\n";
    let points = "0 0 50 600 0 50 600 400 50 0 400 50 0 0 350 600 0 350 600 400 350 0 400 350\n";
    std::fs::write(&path, format!("{header}{points}CELLS 2 14\n6 0 1 2 4 5 6\n6 0 2 3 4 6 7\nCELL_TYPES 2\n13 13"))
        .unwrap();
    let (toml, part) = (format!("file = {path:?}"), rectangle((1000., 1000.), (1600., 1400.)));
    let lattice = build(&part, &toml).unwrap();
    (0..70).for_each(|layer| assert_checkerboard_over(&lattice.at((f64::from(layer) + 0.5) * LAYER), &part));
    assert!(lattice.warnings().is_empty() && lattice.at(301.0).cells.is_empty());
    assert!(warnings(&part, &format!("{toml}\norigin = [1300, 1000]")).contains("about 50 % of the part"));
    assert!(refusal(&format!("{toml}\noffset = 150")).contains("collapse cell"));
    assert!(refusal(&format!("{toml}\n[part]\nscale = 0.01")).contains("less than the 10 mm bead"));
}

#[test]
fn a_dark_cell_too_small_to_print_is_joined_to_a_neighbour() {
    let (part, inner) = (rectangle((0., 0.), (900., 700.)), rectangle((200., 200.), (700., 500.)));
    // The lattice has vertices at this height, and dark triangles that shrink to them from one side.
    let (lattice, z) = (build(&part, "mesh = 'cubes'\ncell_size = 200").unwrap(), 50.0 / 3_f64.sqrt());
    for board in [-3.0, -1.0, 1.0, 3.0].map(|step| lattice.at(z + step)) {
        assert_checkerboard_over(&board, &part);
        let dark = rings(&board, &[Shade::Dark]);
        assert!(dark.iter().filter(|ring| inner.contains(ring[0])).all(|ring| polyline::perimeter(ring) > 45.0));
    }
}
