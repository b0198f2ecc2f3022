//! The reader follows each dialect, and survives damaged programs.

use onebead_check::{Figures, Nominal, Program, Reading};
use onebead_geom::{Point3, Role};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const MARLIN: &str = "\u{feff}G21\nG90\nM82\nM104 S200\nG28\nSTART_PRINT X=3\nG92 E7\nG0 X25.4 Y25.4 Z5.08 F6000\n\
    ;TYPE:WALL-INNER\nG1 X127 E5168.28\nG92 E0\n;TYPE:Solid infill\nG1 Y127 E5161.28\nG1 E5100\nG0 X0 Y0\n";
const BAAM: &str = "(HEADER)\r\nG1 F120\r\nG0 Z0\r\nM69 F200 P45 S3\r\nG0 W-0.2\r\nG0 X1 Y1\r\nG0 Z-10\r\nM64 L0.7\r\n\
    M3 S300\r\nG4 P0.05\r\nG1 F100 S129.032 X5 Y1 (INSET)\r\nG1 F50 S64.516 X5 Y5 (SKIN)\r\nG1 S0 X6 Y5\r\nM5\r\nM30\r\n";
const SIEMENS: &str = "G710\rG0 X=25.4 Y=25.4 Z=5.08\rEXTRUDER(304.8)\rG4 F2\rG1 X127 F6000 ; inner wall\r\
    G91 G1 Y101.6 ; solid\rEXTRUDER(0)\rG1 X5\r";
const LINUXCNC: &str = "G20 G17 G90\nG64 P0.1\nG0 X1 Y1 Z0.2\nM67 E0 Q129.032\n(inner wall)\nG1 X5 F100\n(solid)\nY5\n\
    M65 P1\nX6\nM2\n";

fn reading() -> Reading {
    let mut reading = Reading::new(Nominal::new(10.0, 5.08, 1));
    reading.volume_per_turn = Some(1000.0);
    reading
}

fn baam() -> Reading {
    let mut reading = reading();
    (reading.inches, reading.z_zero) = (true, -254.0);
    reading
}

fn figures(gcode: &str, reading: &Reading) -> Figures {
    Program::read(gcode, reading).unwrap().measure(&[]).total
}

#[test]
fn every_dialect_gives_the_same_bead() {
    let mut site = reading();
    (site.screw_on, site.screw_off) = (vec!["M64 P1\nM67 E0 Q{rpm}".into()], vec!["M65 P1".into()]);
    for (gcode, reading) in [(MARLIN, reading()), (BAAM, baam()), (SIEMENS, reading()), (LINUXCNC, site)] {
        let program = Program::read(gcode, &reading).unwrap();
        let [layer] = program.layers() else { panic!("one layer in {gcode}") };
        let [bead] = &layer.beads[..] else { panic!("one bead in {gcode}") };
        assert!(bead.start.abs_diff_eq(Point3::new(25.4, 25.4, 5.08), 1e-9), "{gcode}");
        assert!(bead.end().abs_diff_eq(Point3::new(127.0, 127.0, 5.08), 1e-9), "{gcode}");
        assert!(bead.moves.iter().all(|to| (to.width - 10.0).abs() < 1e-9), "{bead:?}");
        assert_eq!(bead.moves.iter().map(|to| to.role).collect::<Vec<_>>(), [Role::InnerWall, Role::Solid]);
    }
}

#[test]
fn a_line_that_only_goes_with_a_screw_command_starts_nothing() {
    let mut site = reading();
    site.screw_on = vec!["M10\nSCREW {rpm}".into(), "OPEN\nG4 P1".into()];
    site.screw_off = vec!["SHUT".into()];
    let gcode = "M10\nG4 P1\nG0 X100 Z5\nSCREW 50\nG1 X110\nSHUT\nG0 X200\nOPEN\nG1 X220";
    let found = figures(gcode, &site);
    assert_eq!((found.starts, found.bead_m), (2, 0.03));
}

#[test]
fn arcs_turn_the_right_way_by_centre_or_radius() {
    let quarter = std::f64::consts::FRAC_PI_2;
    for (arc, quarters) in [("G3 X0 Y1000 I-1000", 1), ("G2 X0 Y1000 I-1000", 3), ("G2 I-1000", 4)].into_iter().chain([
        ("G3 X0 Y1000 R1000", 1),
        ("G2 X0 Y1000 R1000", 1),
        ("G3 X0 Y1000 R-1000", 3),
    ]) {
        let found = figures(&format!("G0 X1000 Y0 Z5\n{arc} E50000"), &reading());
        assert!((found.bead_m - quarter * f64::from(quarters)).abs() < 1e-3, "{arc}: {}", found.bead_m);
        assert_eq!(found.litres, 0.05);
    }
}

#[test]
fn a_climb_saves_a_start_and_a_bare_rise_does_not() {
    let with = |rise| figures(&format!("M83\nG0 Z5.08\nG1 X100 E9\n{rise}\nG1 X0 E9"), &reading());
    let (climb, rise) = (with("G1 Y100 Z10.16 E9"), with("G0 Y100 Z10.16"));
    assert_eq!((climb.paths, climb.starts, climb.ramp_pct, climb.travel_m), (2, 1, Some(33.33), 0.0));
    assert_eq!((rise.paths, rise.starts, rise.ramp_pct, rise.travel_m), (2, 2, Some(0.0), 0.1));
}

#[test]
fn moves_past_a_range_or_under_the_bed_are_counted() {
    let mut reading = reading();
    reading.ranges = [10.0..=100.0, 10.0..=100.0, -50.0..=50.0, 0.0..=0.0];
    let found = figures("M83\nG0 Z5\nG0 X90 Y20\nG3 Y80 J30 E9\nG1 X50 E9\nG0 Z-1\nG0 Z60\nG0 Z50", &reading);
    assert_eq!((found.moves_outside, found.first_outside_line), (3, Some(4)));
}

#[test]
fn what_cannot_be_followed_is_refused_by_its_line() {
    for (gcode, error) in [
        ("G0 X1\nG0 Z[#200 + 1]", "line 2: Z is not followed"),
        ("G1 X9999999", "line 1: the move goes more than 250 m"),
        ("G2 X5", "line 1: the arc has no centre"),
        ("G18\nG2 X5 I1", "line 2: the arc is not in the XY plane"),
    ] {
        assert!(Program::read(gcode, &reading()).unwrap_err().to_string().starts_with(error), "{gcode}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_damaged_program_gives_an_error_or_finite_figures(
        gcode in prop::sample::select(vec![MARLIN, BAAM, SIEMENS, LINUXCNC, "G0 X9 Z5\nG3 X0 Y9 I-9 E90\nG2 X9 R9 E99"]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(b"0199.-GMXZEIRFS(;\n\xff".to_vec())), 0..8),
        cut in any::<prop::sample::Index>(),
    ) {
        let mut bytes = gcode.as_bytes().to_vec();
        for (at, byte) in edits {
            *at.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.index(2 * bytes.len()));
        if let Ok(program) = Program::read(&String::from_utf8_lossy(&bytes), &reading()) {
            let figures = program.measure(&[]).total.named();
            prop_assert!(figures.iter().all(|(_, value)| value.is_none_or(f64::is_finite)), "{figures:?}");
        }
    }
}
