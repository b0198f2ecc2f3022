//! `onebead check`, on programs that no slicer wrote.

use serde_json::Value;

use crate::support::{Scratch, assert_mentions, expect};

const CHECK: &str = "check block.stl wall.gcode --set part.place=keep --set bead.width=10 --set bead.height=4";

/// The block, and a program of ten rounds of its wall followed by `more`.
fn walled(more: &str) -> Scratch {
    let round = |z| format!("G0 X5 Y5 Z{z} F6000\nG1 X195 E7600\nY145 E5600\nX5 E7600\nY5 E5600\n");
    let scratch = Scratch::with_block();
    scratch.write("wall.gcode", format!("M83\n{}{more}", (1..=10).map(|layer| round(4 * layer)).collect::<String>()));
    scratch
}

#[test]
fn a_sound_program_keeps_its_limits() {
    let printed =
        walled("").run(&format!("{CHECK} --json --per-layer --require crossings<=0 --require outline_pct>99"));
    let report: Value = serde_json::from_str(&printed.stdout).unwrap();
    assert_eq!((&report["total"]["paths"], &report["total"]["bead_m"]), (&10.into(), &6.6.into()));
    assert_eq!((&report["layers"][9]["layer"], &report["layers"][9]["starts"]), (&10.into(), &1.into()));
    assert_eq!(printed.stderr, "");
}

#[test]
fn a_faulty_program_fails_but_is_still_reported_and_drawn() {
    let scratch = walled("G0 X100 Y50\nG1 Y160 E4400\nG0 X-1\n");
    let arguments = format!("{CHECK} --per-layer --require crossings<=0 --require moves_outside==0 --preview a.html");
    let printed = expect(1, &mut scratch.command(&arguments));
    assert_mentions(&printed.stdout, &["the first on layer 10, near X100 Y145", "the first on line 54", "\n   10 "]);
    assert_mentions(&printed.stderr, &["crossings is 1, not <= 0; moves_outside is 1", "line 54 leaves the machine"]);
    assert_mentions(&scratch.read("a.html"), &["beads cross", "a move leaves the machine"]);
}

#[test]
fn a_program_that_misses_the_part_gets_a_hint() {
    assert_mentions(&walled("").run("check block.stl wall.gcode").stderr, &["part.place=keep"]);
}

#[test]
fn what_is_no_program_or_no_limit_is_refused() {
    let scratch = walled("");
    scratch.write("dry.gcode", "G0 X5\n");
    scratch.write("packed.bgcode", b"GCDE\x01\0\0\0");
    scratch.write("sums.nc", "G0 X5\nG0 Z[#200 + 1]\n");
    for (status, arguments, mention) in [
        (1, "dry.gcode --preview a.html", "no move in dry.gcode lays material"),
        (1, "packed.bgcode", "not plain text"),
        (1, "sums.nc", "sums.nc: line 2"),
        (1, "absent.nc", "cannot read absent.nc"),
        (2, "wall.gcode --require crosings<=0", "crossings, hairpins"),
        (2, "wall.gcode --preview wall.gcode", "is an input"),
    ] {
        assert_mentions(&scratch.refuse(status, &format!("check block.stl {arguments}")), &[mention]);
    }
}
