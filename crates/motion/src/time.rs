//! How long moves take, with constant acceleration and a speed limit at each corner.

use onebead_geom::{Point, Point3};
use onebead_settings::Machine;

use crate::step::{Move, with_origins};

/// A move's length, and the squares of its own speed and of the most that it can begin with.
struct Leg {
    length: f64,
    cruise: f64,
    entry: f64,
}

/// The seconds that the moves take, from rest to rest.
pub(crate) fn along(start: Point3, moves: &[Move], machine: &Machine) -> f64 {
    let acceleration = machine.acceleration;
    let mut legs = legs(start, moves, machine);

    // Backwards: each move must be able to brake for the next.
    let mut exit = 0.0;
    for leg in legs.iter_mut().rev() {
        exit = least(leg.entry, exit + 2.0 * acceleration * leg.length);
        leg.entry = exit;
    }

    // Forwards: each move gets only as fast as it has room for.
    let (mut seconds, mut entry) = (0.0, 0.0);
    for (i, leg) in legs.iter().enumerate() {
        let exit = least(legs.get(i + 1).map_or(0.0, |next| next.entry), entry + 2.0 * acceleration * leg.length);
        seconds += trapezoid(leg.length, [entry, leg.cruise, exit], acceleration);
        entry = exit;
    }
    seconds
}

/// The seconds that one straight move takes, from rest to rest.
pub(crate) fn straight(length: f64, speed: f64, machine: &Machine) -> f64 {
    if length > 0.0 { trapezoid(length, [0.0, speed * speed, 0.0], machine.acceleration) } else { 0.0 }
}

fn legs(start: Point3, moves: &[Move], machine: &Machine) -> Vec<Leg> {
    // The first move has no heading before it, and a cruising speed of 0 makes it begin at rest.
    let (mut heading, mut length, mut cruise) = (Point::ZERO, 0.0, 0.0);
    let mut legs = Vec::with_capacity(moves.len());
    for (from, next) in with_origins(start, moves) {
        let before = (heading, length, cruise);
        let step = (next.to - from).truncate();
        length = step.length();
        heading = step / length;
        cruise = next.speed * next.speed;
        let radius = corner_radius(before.0.dot(heading), least(before.1, length), machine.corner_deviation);
        legs.push(Leg { length, cruise, entry: least(machine.acceleration * radius, least(before.2, cruise)) });
    }
    legs
}

/// The radius of the widest arc that rounds a corner within `deviation` and within half of its shorter side.
#[inline]
fn corner_radius(turn_cosine: f64, shorter_side: f64, deviation: f64) -> f64 {
    let cosine_squared = (0.5 + 0.5 * turn_cosine).clamp(0.0, 1.0 - f64::EPSILON);
    let (cosine, sine_squared) = (cosine_squared.sqrt(), 1.0 - cosine_squared);
    // Of half the turn: deviation cos / (1 - cos) and side / (2 tan), over one denominator.
    least(deviation * (1.0 + cosine), 0.5 * shorter_side * sine_squared.sqrt()) * cosine / sine_squared
}

/// The seconds that a move takes, given the squares of its entry, cruising and exit speeds.
#[inline]
fn trapezoid(length: f64, [entry, cruise, exit]: [f64; 3], acceleration: f64) -> f64 {
    let peak = least(cruise, 0.5 * (entry + exit) + acceleration * length);
    let top = peak.sqrt();
    // Against covering it all at the top speed, each change of speed loses its square over 2 a top.
    let (gained, shed) = (top - entry.sqrt(), top - exit.sqrt());
    (2.0 * acceleration * length + gained * gained + shed * shed) / (2.0 * acceleration * top)
}

/// `f64::min` without its care for NaN, which costs several instructions a move.
#[inline]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[cfg(test)]
mod tests {
    use onebead_geom::Role;

    use super::*;

    /// Times moves to (x, y) at a speed, from the origin, at 1000 mm/s².
    fn assert_seconds(deviation: f64, path: &[(f64, f64, f64)], expected: f64) {
        let mut machine = Machine::default();
        (machine.acceleration, machine.corner_deviation) = (1000.0, deviation);
        let to_move = |&(x, y, speed)| Move { to: Point3::new(x, y, 0.0), speed, width: 10.0, role: Role::Solid };
        let seconds = along(Point3::ZERO, &path.iter().map(to_move).collect::<Vec<_>>(), &machine);
        assert!((seconds - expected).abs() < 1e-6, "{seconds} s, not {expected} s");
    }

    #[test]
    fn a_long_line_speeds_up_cruises_and_brakes() {
        // 0.1 s and 5 mm at each end, and 990 mm at 100 mm/s.
        assert_seconds(0.5, &[(1000.0, 0.0, 100.0)], 10.1);
    }

    #[test]
    fn a_short_line_never_reaches_its_speed() {
        // 1.25 mm from rest takes 0.05 s.
        assert_seconds(0.5, &[(2.5, 0.0, 100.0)], 0.1);
    }

    #[test]
    fn cutting_a_line_into_pieces_changes_nothing() {
        assert_seconds(0.5, &[1.0, 2.0, 500.0, 998.0, 999.0, 1000.0].map(|x| (x, 0.0, 100.0)), 10.1);
    }

    #[test]
    fn turning_back_is_a_full_stop() {
        assert_seconds(0.5, &[(1000.0, 0.0, 100.0), (0.0, 0.0, 100.0)], 20.2);
    }

    #[test]
    fn the_slower_of_two_moves_sets_the_speed_between_them() {
        // First 0.1 s over 5 mm, 0.05 s over 3.75 mm down to 50 mm/s, and 91.25 mm at 100 mm/s.
        // Then 98.75 mm at 50 mm/s, and 0.05 s over the last 1.25 mm.
        assert_seconds(0.5, &[(100.0, 0.0, 100.0), (200.0, 0.0, 50.0)], 1.0625 + 2.025);
    }

    #[test]
    fn a_corner_is_taken_on_the_arc_that_the_deviation_allows() {
        // An arc of 2.5 mm passes 2.5 (√2 - 1) mm inside a right angle, and allows 50 mm/s. Each side is then as the
        // first move of the test above.
        let deviation = 2.5 * (2f64.sqrt() - 1.0);
        assert_seconds(deviation, &[(100.0, 0.0, 100.0), (100.0, 100.0, 100.0)], 2.0 * 1.0625);
    }

    #[test]
    fn a_short_side_tightens_the_corner() {
        // The 5 mm side leaves room for arcs of 2.5 mm, so 50 mm/s, whatever the deviation. Along it the nozzle
        // peaks at √(2500 + 5000) mm/s.
        let side = 2.0 * (7500f64.sqrt() - 50.0) / 1000.0;
        assert_seconds(50.0, &[(100.0, 0.0, 100.0), (100.0, 5.0, 100.0), (0.0, 5.0, 100.0)], 2.0 * 1.0625 + side);
    }
}
