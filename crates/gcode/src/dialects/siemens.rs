//! Siemens 840D. Parentheses are syntax there, and the machine halts at every corner without G642.

use super::{MILLIMETRE, Screw, Syntax};

pub(super) const SYNTAX: Syntax = Syntax {
    extension: "mpf",
    name: "Siemens",
    comment: [";", ""],
    crlf: false,
    unit: MILLIMETRE,
    screw: Screw::Spindle,
    restates_rpm: false,
    dwell: ("G4 F", 1.0),
    modes: "G17 G40 G90 G94 G710\nG642",
    start: "G54",
    end: "",
    screw_on: "M3 S{rpm}",
    screw_off: "M5",
    servo: ["", ""],
    before_bead: "",
    stop: "M30",
    layer_labels: ["LAYER_COUNT:", "LAYER:"],
    tag: None,
};
