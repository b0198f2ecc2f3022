//! A job that cannot be printed gets an error with its remedy, and leaves no trace.

use onebead_samples::{cuboid, stl};

use crate::support::{Scratch, assert_mentions, block};

/// Slices to an earlier program and to standard output, which must both be left alone.
#[track_caller]
fn assert_refused(scratch: &Scratch, status: i32, arguments: &str, mentions: &[&str]) {
    scratch.write("job.gcode", "earlier");
    for output in ["job.gcode", "-"] {
        let error = scratch.refuse(status, &format!("slice {arguments} -o {output} --report job.json"));
        assert_mentions(&error, mentions);
    }
}

#[test]
fn files_that_are_no_whole_mesh() {
    let (scratch, whole) = (Scratch::new(), stl(&cuboid([0.0; 3], [200.0; 3])));
    let patched = |at: usize, bytes: [u8; 4]| [&whole[..at], &bytes, &whole[at + 4..]].concat();
    scratch.write("empty.stl", "");
    scratch.write("folder.stl/file", "");
    scratch.write("letter.stl", "Dear operator,\n");
    scratch.write("cut.stl", &whole[..whole.len() - 75]);
    scratch.write("nan.stl", patched(96, f32::NAN.to_le_bytes()));
    scratch.write("billions.stl", &patched(80, u32::MAX.to_le_bytes())[..84]);
    for part in ["missing.stl", "empty.stl", "folder.stl", "letter.stl", "cut.stl", "nan.stl", "billions.stl"] {
        assert_refused(&scratch, 1, part, &[part]);
    }
}

#[test]
fn parts_that_do_not_suit_the_machine_or_the_bead() {
    let scratch = Scratch::with_block();
    scratch.write("metres.stl", block([1.2, 0.8, 0.5]));
    scratch.write("foil.stl", block([300.0, 0.8, 100.0]));
    assert_refused(&scratch, 1, "metres.stl", &["part.units"]);
    assert_refused(&scratch, 1, "foil.stl", &["nothing to print", "bead.width"]);
    assert_refused(&scratch, 1, "block.stl --set machine.size=[100,100,100]", &["machine.size"]);
    assert_refused(&scratch, 1, "block.stl --set machine.size=[900,900,30]", &["machine.size"]);
}

#[test]
fn jobs_past_a_limit() {
    let scratch = Scratch::new();
    scratch.write("vast.toml", "machine.size = ['100 m', '100 m', '100 m']");
    scratch.write("tower.stl", block([100.0, 100.0, 9000.0]));
    scratch.write("field.stl", block([90_000.0, 90_000.0, 40.0]));
    assert_refused(&scratch, 2, "tower.stl --set bead.height=0.00001", &["bead.height", "0.02 to 100 mm"]);
    assert_refused(&scratch, 1, "tower.stl -c vast.toml --set bead.height=0.02", &["limit", "bead.height"]);
    assert_refused(
        &scratch,
        1,
        "field.stl -c vast.toml --set bead.width=1 --set bead.height=0.5",
        &["cells", "infill."],
    );
}
