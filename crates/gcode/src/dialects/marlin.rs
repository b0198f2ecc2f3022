//! Marlin, Klipper and RepRapFirmware.

use super::{MILLIMETRE, Screw, Syntax};

pub(super) const SYNTAX: Syntax = Syntax {
    extension: "gcode",
    name: "Marlin",
    comment: [";", ""],
    crlf: false,
    unit: MILLIMETRE,
    screw: Screw::Axis,
    restates_rpm: false,
    dwell: ("G4 P", 1000.0),
    modes: "G21\nG90\nM83",
    start: "M140 S{bed_temperature}\nM104 S{temperature}\nG28\nM190 S{bed_temperature}\nM109 S{temperature}",
    end: "M104 S0\nM140 S0",
    screw_on: "",
    screw_off: "",
    servo: ["", ""],
    before_bead: "",
    stop: "",
    layer_labels: ["LAYER_COUNT:", "LAYER:"],
    tag: None,
};
