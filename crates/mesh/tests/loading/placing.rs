//! Units, scale, rotation and placement.

use onebead_mesh::Mesh;
use onebead_samples::cuboid;
use onebead_settings::Settings;

use crate::files::{assert_volume, warnings};

fn place(min: [f64; 3], max: [f64; 3], keys: &[&str]) -> Result<Mesh, String> {
    let settings = Settings::default().with(["machine.size=[6000, 2000, 1000]"].iter().chain(keys).copied()).unwrap();
    Mesh::from_triangles(cuboid(min, max)).unwrap().place(&settings).map_err(|error| error.to_string())
}

#[test]
fn a_part_is_scaled_rotated_centred_and_offset() {
    let keys = ["part.units=cm", "part.scale=2", "part.rotate=[90, 0, 90]", "part.offset=[100, -50]"];
    let mesh = place([5.0; 3], [15.0, 25.0, 35.0], &keys).unwrap();
    assert_eq!((mesh.summary().size, mesh.summary().min), ([600.0, 200.0, 400.0], [2800.0, 850.0, 0.0]));
    assert_volume(&mesh, 48e6);
    assert_eq!(warnings(&mesh), "");
}

#[test]
fn a_kept_part_stays_where_it_is_but_on_the_bed() {
    let mesh = place([10.0, 20.0, -30.0], [500.0; 3], &["part.place=keep"]).unwrap();
    assert_eq!(mesh.summary().min, [10.0, 20.0, 0.0]);
    assert!(warnings(&mesh).contains("raised the part by 30 mm"));
    assert!(place([1e9, 0.0, 0.0], [1e9 + 500.0, 500.0, 500.0], &["part.place=keep"]).unwrap_err().contains("100 m"));
}

#[test]
fn a_part_of_the_wrong_size_gets_its_unit_suggested_and_is_never_rescaled() {
    let refusal = |size, keys| place([0.0; 3], size, keys).unwrap_err();
    assert!(refusal([2.0, 1.0, 0.5], &[]).contains("in metres (2000 x 1000 x 500 mm), set part.units = \"m\""));
    assert!(refusal([2e6, 1e6, 5e5], &[]).contains("part.units = \"um\""));
    assert!(refusal([900.0; 3], &["part.units=in"]).contains("part.units = \"mm\""));
    assert!(refusal([1000.0, 3000.0, 500.0], &[]).contains("part.rotate"));
    let small = place([0.0; 3], [150.0, 60.0, 24.0], &[]).unwrap();
    assert!(warnings(&small).contains("in inches (3810 x 1524 x 609.6 mm)"));
    assert_eq!(small.summary().size, [150.0, 60.0, 24.0]);
    assert_eq!(warnings(&place([0.0; 3], [150.0, 60.0, 24.0], &["part.units=mm"]).unwrap()), "");
}
