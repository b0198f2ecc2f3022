use onebead_geom::polyline::nearest_on_segment;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{bead, climbing, drive, square};

#[test]
fn the_move_after_a_dropped_ramp_top_is_level() {
    let mut ramp = climbing(bead(2, &[(100.0, 100.0), (150.0, 100.0), (150.2, 100.0), (900.0, 100.0)]));
    ramp.moves[0].at.z = 7.98;
    let laid = drive(vec![vec![square(1, 100.0)], vec![ramp]], &[]).laid(2);
    assert_eq!(laid.iter().map(|segment| segment.to.z).collect::<Vec<_>>(), [8.0, 8.0]);
}

#[test]
fn a_bead_smaller_than_the_shortest_move_is_still_laid() {
    let speck = bead(1, &[(100.0, 100.0), (100.2, 100.0), (100.2, 100.2), (100.0, 100.0)]);
    assert_eq!(drive(vec![vec![speck]], &[]).laid(1).len(), 3);
}

#[test]
fn a_bead_with_no_length_does_not_start_the_screw() {
    assert_eq!(drive(vec![vec![bead(1, &[(100.0, 100.0); 3])]], &[]).report.total.starts, 0);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// With `min_move` under half the gap between passes, staying this close is what keeps them from crossing.
    #[test]
    fn merging_leaves_no_short_move_and_stays_by_the_path(
        steps in prop::collection::vec((0.0..1.5, -2.0..2.0), 1..80),
    ) {
        let mut points = vec![(500.0, 500.0), (510.0, 500.0)];
        let mut heading = 0.0f64;
        for (length, turn) in steps {
            heading += turn;
            let (x, y) = points[points.len() - 1];
            points.push((x + length * heading.cos(), y + length * heading.sin()));
        }
        let planned = bead(1, &points);
        let laid = drive(vec![vec![planned.clone()]], &["machine.min_move=1"]).laid(1);

        prop_assert!(laid[0].from == planned.start && laid[laid.len() - 1].to.distance(planned.end()) < 0.001);
        for segment in &laid {
            prop_assert!(segment.from.distance(segment.to) >= 1.0);
            let middle = segment.from.midpoint(segment.to).truncate();
            let gaps = planned.segments().map(|(from, to)| {
                nearest_on_segment(from.truncate(), to.at.truncate(), middle).distance(middle)
            });
            prop_assert!(gaps.fold(f64::INFINITY, f64::min) <= 1.001);
        }
    }
}
