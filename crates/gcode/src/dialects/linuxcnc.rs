//! LinuxCNC, with the screw as its spindle.

use super::{MILLIMETRE, Screw, Syntax};

pub(super) const SYNTAX: Syntax = Syntax {
    extension: "ngc",
    name: "LinuxCNC",
    comment: ["(", ")"],
    crlf: false,
    unit: MILLIMETRE,
    screw: Screw::Spindle,
    restates_rpm: false,
    dwell: ("G4 P", 1.0),
    modes: "G17 G21 G40 G90 G91.1 G94 G97\nG64 P{corner_deviation} Q0",
    start: "G54",
    end: "",
    screw_on: "M3 S{rpm}",
    screw_off: "M5",
    servo: ["", ""],
    before_bead: "",
    stop: "M2",
    layer_labels: ["LAYER_COUNT:", "LAYER:"],
    tag: None,
};
