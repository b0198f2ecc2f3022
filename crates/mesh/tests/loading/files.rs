//! Writers of small files, and checks that the tests share.

use std::io::{Cursor, Write};

use onebead_mesh::Mesh;
use onebead_samples::{Triangle, cuboid};

/// 100 x 200 x 300 mm.
pub fn block() -> Vec<Triangle> {
    cuboid([0.5, 0.0, 0.0], [100.5, 200.0, 300.0])
}

pub const BLOCK_VOLUME: f64 = 6e6;

pub fn load(bytes: impl AsRef<[u8]>) -> Result<Mesh, String> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes.as_ref()).unwrap();
    onebead_mesh::load(file.path()).map_err(|error| error.to_string())
}

pub fn warnings(mesh: &Mesh) -> String {
    mesh.warnings().iter().map(|warning| format!("{warning}\n")).collect()
}

#[track_caller]
pub fn assert_volume(mesh: &Mesh, volume: f64) {
    let found = mesh.summary().volume;
    assert!((found - volume).abs() <= 1e-4 * volume, "the volume is {found}, not {volume}");
}

#[track_caller]
pub fn assert_is_block(bytes: impl AsRef<[u8]>) {
    let mesh = load(bytes).unwrap();
    assert_eq!((mesh.summary().size, mesh.summary().bodies, warnings(&mesh).as_str()), ([100., 200., 300.], 1, ""));
    assert_volume(&mesh, BLOCK_VOLUME);
}

#[track_caller]
pub fn assert_warns(bytes: impl AsRef<[u8]>, volume: f64, words: &str) {
    let mesh = load(bytes).unwrap();
    assert!(warnings(&mesh).contains(words), "{}", warnings(&mesh));
    assert_volume(&mesh, volume);
}

#[track_caller]
pub fn assert_refused(bytes: impl AsRef<[u8]>, words: &str) {
    let error = load(bytes).map(|mesh| mesh.summary()).unwrap_err();
    assert!(error.contains(words), "{error}");
}

pub fn ascii_stl(part: &[Triangle]) -> String {
    let facet = |corners: &Triangle| {
        let vertices = corners.map(|at| format!("  vertex {} {} {}\n", at.x, at.y, at.z)).concat();
        format!("facet normal 0 0 1\n outer loop\n{vertices} endloop\nendfacet\n")
    };
    format!("solid part\n{}endsolid part\n", part.iter().map(facet).collect::<String>())
}

pub const OBJ_BLOCK: &str = "\
v 0 0 0\nv 100 0 0\nv 100 200 0\nv 0 200 0\nv 0 0 300\nv 100 0 300\nv 100 200 300\nv 0 200 300
f 4 3 2 1\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n";

pub fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(bytes.as_ref()).unwrap();
    packer.finish().unwrap()
}

pub fn zip(entries: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in entries {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(contents).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn object(id: u32, part: &[Triangle]) -> String {
    let vertex = |at: &glam::DVec3| format!(r#"<vertex x="{}" y="{}" z="{}"/>"#, at.x, at.y, at.z);
    let triangle = |i| format!(r#"<triangle v1="{}" v2="{}" v3="{}"/>"#, 3 * i, 3 * i + 1, 3 * i + 2);
    let vertices: String = part.as_flattened().iter().map(vertex).collect();
    let triangles: String = (0..part.len()).map(triangle).collect();
    format!(
        r#"<object id="{id}"><mesh><vertices>{vertices}</vertices><triangles>{triangles}</triangles></mesh></object>"#
    )
}

pub fn model(attributes: &str, resources: &str, build: &str) -> String {
    format!(
        r#"<?xml version="1.0"?><model {attributes}><resources>{resources}</resources><build>{build}</build></model>"#
    )
}

pub fn block_model() -> String {
    model("", &object(1, &block()), r#"<item objectid="1"/>"#)
}

/// A 3MF of one model file.
pub fn package(model: impl AsRef<[u8]>) -> Vec<u8> {
    zip(&[("3D/3dmodel.model", model.as_ref())])
}
