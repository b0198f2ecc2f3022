//! `onebead transform`.

use crate::support::{Scratch, assert_mentions};

const SQUARE: &str = "OFF\n4 1 0\n0 0 0\n100 0 0\n100 100 0\n0 100 0\n4 0 1 2 3\n";
const CUBE: &str = "# vtk DataFile Version 2.0\ncube\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS 8 float\n\
    0 0 0 10 0 0 10 10 0 0 10 0 0 0 10 10 0 10 10 10 10 0 10 10\nCELLS 1 9\n8 0 1 2 3 4 5 6 7\nCELL_TYPES 1\n12\n";

fn scratch() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("square.off", SQUARE);
    scratch.write("cube.vtk", CUBE);
    scratch
}

fn count(text: &str, start: &str) -> usize {
    text.lines().filter(|line| line.starts_with(start)).count()
}

#[test]
fn a_square_is_transformed_twice_into_every_format() {
    let scratch = scratch();
    let printed = scratch.run("transform square.off -o a.obj -o a.vtk -o a.svg -o a.csv");
    assert_mentions(&printed.stderr, &["warning:", "twice"]);
    assert_mentions(&printed.stdout, &["aspect ratio"]);
    let obj = scratch.read("a.obj");
    assert_eq!((count(&obj, "v "), count(&obj, "f "), scratch.read("a.csv").lines().count()), (24, 25, 1 + 49));
    assert_mentions(&scratch.read("a.vtk"), &["CELL_DATA 25", "SCALARS class"]);
    assert_mentions(&scratch.read("a.svg"), &["class1", "class2", "class3"]);
    assert_eq!(scratch.run("transform square.off -o -").stdout, obj);
}

#[test]
fn a_solid_can_be_written_whole_lean_or_in_section() {
    let scratch = scratch();
    let polygons = |flags: &str| count(&scratch.run(&format!("transform cube.vtk -o - {flags}")).stdout, "f ");
    // Once transformed, the cube has 24 faces and 32 edges.
    assert_eq!(["", "--flatten", "--lean", "--section 5"].map(polygons), [6 * 24 + 64, 6 * 24 + 64, 6 * 24, 25]);
}

#[test]
fn offsets_come_from_the_file_before_the_settings() {
    let scratch = scratch();
    scratch.write("own.vtk", format!("{CUBE}CELL_DATA 1\nSCALARS offset float\nLOOKUP_TABLE default\n2\n"));
    let obj = |arguments: &str| scratch.run(&format!("transform -o - {arguments}")).stdout;
    assert_eq!(obj("own.vtk --set infill.offset=1"), obj("cube.vtk --set infill.offset=2"));
    assert_ne!(obj("own.vtk"), obj("cube.vtk"));
}

#[test]
fn a_refusal_names_the_cause_and_writes_nothing() {
    let scratch = scratch();
    scratch.write("short.off", &SQUARE[..20]);
    let refusals = [
        (1, "cube.vtk -o a.obj --set infill.offset=6", "cell 0; the largest that works is 4.999"),
        (1, "cube.vtk -o a.obj --section 11", "no section at Z = 11"),
        (1, "short.off -o a.obj", "short.off: line 4"),
        (2, "cube.vtk -o cube.vtk", "is an input"),
        (2, "cube.vtk -o a.stl", "must end in"),
        (2, "square.off -o a.obj --lean", "3D meshes"),
    ];
    for (status, arguments, cause) in refusals {
        assert_mentions(&scratch.refuse(status, &format!("transform {arguments}")), &[cause]);
    }
}
