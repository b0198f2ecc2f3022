use std::path::Path;

use onebead_gcode::Format;
use onebead_geom::Point;
use serde_json::Value;

use crate::{bead, medley, settings, stack, write_as};

#[test]
fn a_line_is_a_row_for_each_move_and_wait() {
    let line = stack([vec![bead(1, [(100.0, 50.0), (200.5, 50.0)].map(Point::from))]]);
    let (csv, _) =
        write_as(Format::Csv, "part", &line, &settings(&["extruder.prime_time=0.25", "extruder.wipe_length=20"]));
    let expected = [
        "layer,x,y,z,speed,width,wait,role",
        "1,100,50,14,20,0,0,travel",
        "1,100,50,4,20,0,0,travel",
        "1,100,50,4,0,0,0.25,prime",
        "1,200.5,50,4,100,10,0,outer_wall",
        "1,180.5,50,4,150,0,0,wipe",
        "1,180.5,50,14,20,0,0,travel",
    ];
    assert_eq!(csv.lines().collect::<Vec<_>>(), expected);
}

#[test]
fn the_json_has_the_rows_of_the_csv() {
    let mut layers = medley();
    layers[0].beads.clear();
    let settings = settings(&["cooling.min_layer_time=100"]);
    let [csv, json] = [Format::Csv, Format::Json].map(|format| write_as(format, "a \"b\"\\\n", &layers, &settings).0);
    let json: Value = serde_json::from_str(&json).unwrap();
    let (header, rows) = csv.split_once('\n').unwrap();
    let as_row =
        |row: &Value| header.split(',').map(|key| row[key].to_string().replace('"', "")).collect::<Vec<_>>().join(",");
    assert_eq!(
        json["moves"].as_array().unwrap().iter().map(as_row).collect::<Vec<_>>(),
        rows.lines().collect::<Vec<_>>()
    );
    assert!(rows.contains("pause"));
}

#[test]
fn a_files_ending_chooses_its_format() {
    let formats = ["a.CSV", "a.json", "a.nc", "-"].map(|name| Format::of_path(Path::new(name)));
    assert_eq!(formats, [Format::Csv, Format::Json, Format::Gcode, Format::Gcode]);
}
