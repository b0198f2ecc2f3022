use onebead_geom::{Concern, Role};

use crate::{assert_near, drive, square, tower};

#[test]
fn a_layer_that_takes_long_enough_keeps_its_speed() {
    assert_eq!(drive(tower(2), &["cooling.min_layer_time=9"]).speeds(1), [100.0; 4]);
}

#[test]
fn a_quick_layer_is_slowed_and_the_flow_carries_on() {
    let driven = drive(tower(2), &["cooling.min_layer_time=40"]);
    assert_eq!(driven.speeds(1), [25.0; 4]);
    assert_eq!(driven.outline(2), "begin lay");
    assert_eq!(driven.report.warnings, []);
    // Coming down to the bed and four corners add a little.
    assert!((40.5..40.7).contains(&driven.report.layers[0].figures.time_s));
}

#[test]
fn the_fastest_moves_are_slowed_first() {
    let mut bead = square(1, 100.0);
    bead.moves[0].role = Role::OuterWall;
    // The wall takes 12.5 s at its own speed, which leaves 12.5 s for 750 mm.
    let speeds = drive(vec![vec![bead]], &["speed.outer_wall=20", "cooling.min_layer_time=25"]).speeds(1);
    assert_eq!(speeds, [20.0, 60.0, 60.0, 60.0]);
}

#[test]
fn a_steady_screw_has_one_flow_in_a_layer_however_it_is_slowed() {
    let mut bead = square(1, 100.0);
    (bead.moves[0].width, bead.moves[1].width) = (5.0, 20.0);
    let speeds = |time| drive(vec![vec![bead.clone()]], &["extruder.steady=true", time]).speeds(1);
    assert_eq!(speeds("cooling.min_layer_time=0"), [200.0, 50.0, 100.0, 100.0]);
    assert_eq!(speeds("cooling.min_layer_time=22.5"), [100.0, 25.0, 50.0, 50.0]);
    // The widest move is at the least speed.
    assert_eq!(speeds("cooling.min_layer_time=900"), [40.0, 10.0, 20.0, 20.0]);
}

#[test]
fn travel_between_islands_counts_toward_the_time() {
    // 1 s across and 1 s up and down leave 40 s for 2000 mm.
    let layer = vec![square(1, 100.0), square(1, 400.0)];
    assert_eq!(drive(vec![layer], &["cooling.min_layer_time=42"]).speeds(1), [50.0; 8]);
}

#[test]
fn a_pause_makes_up_only_what_the_least_speed_cannot() {
    let driven = drive(tower(2), &["cooling.min_layer_time=60", "speed.min=20"]);
    assert_eq!(driven.speeds(1), [20.0; 4]);
    assert_eq!(driven.outline(2), "stop vertical pause begin vertical across vertical start lay");
    assert_near(driven.report.layers[0].figures.pause_s, 10.0);
    let warnings: Vec<_> = driven.report.warnings.iter().map(|warning| (warning.concern, warning.layers)).collect();
    assert_eq!(warnings, [(Concern::LayerTooQuick, Some([1, 1]))]);
}

#[test]
fn nothing_waits_for_the_top_layer() {
    let mut layers = tower(1);
    layers.push(Vec::new());
    let report = drive(layers, &["cooling.min_layer_time=600"]).report;
    assert_eq!((report.total.pause_s, report.warnings.len()), (0.0, 0));
}

#[test]
fn slow_layers_are_named_if_another_must_bond_to_them() {
    let report = drive(tower(3), &["cooling.max_layer_time=5"]).report;
    let warnings: Vec<_> = report.warnings.iter().map(|warning| (warning.concern, warning.layers)).collect();
    assert_eq!(warnings, [(Concern::LayerTooSlow, Some([1, 2]))]);
    assert_eq!(report.layers.iter().map(|layer| layer.warnings.len()).collect::<Vec<_>>(), [1, 1, 0]);
}
