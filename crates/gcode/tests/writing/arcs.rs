use std::f64::consts::PI;

use onebead_geom::polyline::nearest_on_segment;
use onebead_geom::{Bead, Layer, Point};

use crate::{DIALECTS, bead, beads, ring, settings, stack, tower, volume, words, write, written_and_read};

const ARCS: &str = "machine.arcs=true";

fn arc_count(layers: &[Layer], assignments: &[&str]) -> usize {
    words(&write(layers, assignments), 'I').len()
}

/// Passes 4 mm apart, each turning back in a half circle of six chords, to the left and to the right.
fn zigzag() -> Bead {
    let turn = |pass: usize| {
        let (x, side) = if pass.is_multiple_of(2) { (200.0, 1.0) } else { (100.0, -1.0) };
        let centre = Point::new(x, 102.0 + 4.0 * pass as f64);
        (0..=6).map(move |i| centre + 2.0 * Point::from_angle((f64::from(i) / 6.0 - 0.5) * PI) * Point::new(side, 1.0))
    };
    bead(1, (0..6).flat_map(turn))
}

/// The furthest that a point of one path is from the other path.
fn stray(path: &[Bead], from: &[Bead]) -> f64 {
    let segments = || from.iter().flat_map(Bead::segments);
    let gap = |point: Point| {
        let gaps = segments().map(|(a, b)| nearest_on_segment(a.truncate(), b.at.truncate(), point).distance(point));
        gaps.fold(f64::INFINITY, f64::min)
    };
    let points = path.iter().flat_map(Bead::segments).flat_map(|(a, b)| [a, a.midpoint(b.at)]);
    points.map(|point| gap(point.truncate())).fold(0.0, f64::max)
}

#[test]
fn arcs_keep_to_the_path_and_its_volume_in_every_dialect() {
    let circle = || ring(Point::splat(400.0), 30.0, 60);
    let wavy = (0..300).map(f64::from).map(|i| Point::new(100.0 + 2.0 * i, 600.0 + 20.0 * (i / 9.0).sin()));
    let layers = stack([vec![zigzag(), bead(1, circle()), bead(1, circle().rev().map(|p| p + 100.0)), bead(1, wavy)]]);
    let planned = beads(&layers);
    for dialect in DIALECTS {
        let job = [dialect, ARCS, "machine.arc_tolerance=0.1"];
        assert!(words(&write(&layers, &job), 'X').len() < 120, "{dialect}");
        let read = written_and_read(&layers, &settings(&job));
        // The reader's own chords add a little.
        assert!(stray(&read, &planned).max(stray(&planned, &read)) < 0.15, "{dialect}");
        assert!((volume(&read) / volume(&planned) - 1.0).abs() < 0.003, "{dialect}");
    }
}

#[test]
fn there_are_no_arcs_unless_they_are_asked_for() {
    let circle = stack([vec![bead(1, ring(Point::splat(400.0), 30.0, 60))]]);
    assert_eq!((arc_count(&circle, &[]), arc_count(&circle, &[ARCS])), (0, 2));
}

#[test]
fn corners_lines_and_changes_of_width_are_not_arcs() {
    let octagon = stack([vec![bead(1, ring(Point::splat(400.0), 30.0, 9))]]);
    let line = stack([vec![bead(1, (1..20).map(|i| Point::new(7.1, 3.3) * f64::from(i)))]]);
    for layers in [octagon, line, tower(2)] {
        assert_eq!(arc_count(&layers, &[ARCS, "machine.arc_tolerance=10"]), 0);
    }
}

#[test]
fn no_arc_bulges_out_of_the_machine() {
    // The polygon's flat side lies on Y0, so its circle passes outside.
    let turned = ring(Point::ZERO, 30.0, 40).map(|point| Point::from_angle(PI / 40.0).rotate(point));
    let centre = Point::new(100.0, 30.0 * (PI / 40.0).cos() + 0.001);
    let read = written_and_read(&stack([vec![bead(1, turned.map(|point| point + centre))]]), &settings(&[ARCS]));
    assert!(read[0].moves.len() > 40 && read[0].moves.iter().all(|next| next.at.y >= 0.0));
}
