//! `onebead tune` prints settings that `slice` accepts, and that are no worse than the given ones.

use crate::support::{Scratch, assert_mentions, block};

/// The numbers on the line of figures that starts with `when`.
fn figures(toml: &str, when: &str) -> Vec<f64> {
    let line = toml.lines().find(|line| line.starts_with(&format!("# {when}:"))).unwrap();
    line.split([' ', ',']).filter_map(|word| word.parse().ok()).collect()
}

fn with_plate() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("plate.stl", block([700.0, 500.0, 9.0]));
    scratch.write("job.toml", "[skin]\ntop = 0\nbottom = 0\n");
    scratch
}

#[test]
fn poor_offsets_are_mended_at_the_same_density() {
    let scratch = with_plate();
    for mesh in ["triangles", "squares", "hexagons", "delaunay", "cubes"] {
        let job = format!("plate.stl -c job.toml --set infill.mesh={mesh}");
        let tuned = scratch.run(&format!("tune {job} --set infill.offset_scale=0.3")).stdout;
        let (before, after) = (figures(&tuned, "Before"), figures(&tuned, "After"));
        assert!(after[0] < 0.8 * before[0] && after[1] >= 12.0 && (after[2] - 25.0).abs() < 1.5, "{tuned}");

        scratch.write("tuned.toml", &tuned);
        scratch.run(&format!("slice {job} -c tuned.toml -o {mesh}.gcode"));
        let again = scratch.run("tune plate.stl -c job.toml -c tuned.toml").stdout;
        assert_eq!(figures(&again, "Before"), after, "{mesh}");
    }
}

#[test]
fn a_mesh_is_tuned_cell_by_cell_within_lambda() {
    let scratch = with_plate();
    scratch.add_sample("washer.off");
    let worst = ["", "--set infill.lambda=0.05"].map(|limit| {
        let tuned = scratch.run(&format!("tune washer.off {limit}")).stdout;
        assert!(figures(&tuned, "After")[0] < 0.9 * figures(&tuned, "Before")[0], "{tuned}");
        assert!(!limit.is_empty() || tuned.contains("{ cell = "), "{tuned}");
        scratch.write("tuned.toml", &tuned);
        scratch.run(&format!("slice plate.stl -c job.toml -c tuned.toml {limit}"));
        figures(&tuned, "After")[0]
    });
    assert!(worst[0] < worst[1]);
}

#[test]
fn what_tuning_cannot_mend_is_said() {
    let scratch = with_plate();
    assert_mentions(&scratch.run("tune plate.stl --set infill.cell_size=20").stderr, &["warning: ", "needs 12.00 mm"]);
    assert_mentions(&scratch.refuse(1, "tune plate.stl --set infill.density=0"), &["no lattice to tune"]);
    assert_mentions(&scratch.refuse(1, "tune absent.off"), &["absent.off"]);
}
