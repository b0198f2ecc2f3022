//! Wavefront OBJ.

use crate::files::*;

#[test]
fn a_face_may_be_written_in_many_ways() {
    assert_is_block(OBJ_BLOCK.trim_end());
    assert_is_block(utf16(&format!("\u{feff}{OBJ_BLOCK}"), u16::to_le_bytes));
    assert_is_block(format!("# from C:\\parts\\\n{OBJ_BLOCK}v 9e3 9e3 9e3\nl 1 9\n"));
    for (usual, unusual) in [
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("f 5 6 7 8", "f -4 -3 -2 -1"),
        ("f 5 6 7 8", "vt 0 0\nvn 0 0 1\ng top\nusemtl red\nf 5/1/1 6//1 7/1 8 # the top"),
        ("f 5 6 7 8", "f 5 6 \\\r\n 7 8"),
        ("f 5 6 7 8", "v 0 0 300\nf -1 6 7 8"),
        ("300\n", "300,0 0.5 0.5 0.5\n"),
    ] {
        println!("{usual:?} as {unusual:?}");
        assert_is_block(OBJ_BLOCK.replace(usual, unusual));
    }
}

#[test]
fn a_concave_polygon_keeps_its_notch() {
    let outline = [(20, 0), (20, 10), (10, 10), (10, 20), (0, 20), (0, 0)];
    let vertices = [0, 5].map(|z| outline.map(|(x, y)| format!("v {x} {y} {z}\n")).concat()).concat();
    let walls: String = (1..=6).map(|i| format!("f {i} {} {} {}\n", i % 6 + 1, i % 6 + 7, i + 6)).collect();
    let mesh = load(format!("{vertices}{walls}f 1 6 5 4 3 2\nf 7 8 9 10 11 12\n")).unwrap();
    assert_volume(&mesh, 1500.0);
    assert_eq!((mesh.summary().area, warnings(&mesh)), (1000.0, String::new()));
}

#[test]
fn a_concave_wall_is_covered_once_from_whichever_corner_it_starts() {
    let mut outline = [(0, 0), (20, 0), (40, 0), (40, 10), (10, 10), (10, 20), (40, 20), (40, 30), (0, 30)];
    for _ in 0..outline.len() {
        outline.rotate_left(1);
        let mesh = load(outline.map(|(x, z)| format!("v {x} 0 {z}\n")).concat() + "f 1 2 3 4 5 6 7 8 9\n").unwrap();
        assert_eq!((mesh.summary().area, mesh.summary().triangles), (900.0, 7));
    }
}

#[test]
fn a_file_cut_between_a_bodys_vertices_and_its_faces_is_warned_of() {
    assert_warns(format!("{OBJ_BLOCK}v 500 0 0\nv 600 0 0\nv 500 100 0\n"), BLOCK_VOLUME, "may be cut short");
}

#[test]
fn a_bad_face_is_refused() {
    assert_refused(OBJ_BLOCK.replace("f 5 6", "f 0 6"), "line 10: \"0\" names no vertex");
    assert_refused(OBJ_BLOCK.replace("f 5 6", "f -9 6"), "names no vertex");
    assert_refused(OBJ_BLOCK.replace("f 5 6", "f 9 6"), "vertex 9, which is missing");
    assert_refused(format!("{OBJ_BLOCK}cstype bspline\nsurf 0 1 0 1 1 2 3 4\n"), "free-form");
}

#[test]
fn a_file_cut_anywhere_is_refused_or_warned_of() {
    for length in 0..OBJ_BLOCK.len() - 1 {
        assert!(load(&OBJ_BLOCK[..length]).map_or(true, |mesh| !mesh.warnings().is_empty()), "at {length}");
    }
    assert_refused(&OBJ_BLOCK[..OBJ_BLOCK.find(" 8\n").unwrap()], "cut short");
}
