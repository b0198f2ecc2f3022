//! The largest ball behind a set of planes, by the simplex method.

use super::Point;
use super::plane::Plane;

/// The unknowns, none negative: the centre's move along +X, +Y, +Z, −X, −Y and −Z, and the radius's growth.
const UNKNOWNS: usize = 7;
const GROWTH: usize = 6;
/// Coefficients come from unit normals, so one this small is rounding error.
const NEGLIGIBLE: f64 = 1e-9;
/// Bland's rule cannot cycle in exact arithmetic. This bounds it in ours.
const MOST_PIVOTS: usize = 1000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    pub centre: Point,
    /// Not positive if no point is behind all the planes.
    pub radius: f64,
}

/// `variable = value + slopes · (the variables that stand at zero)`.
#[derive(Clone, Copy)]
struct Row {
    variable: usize,
    value: f64,
    slopes: [f64; UNKNOWNS],
}

impl Ball {
    /// The search starts from any point, best a near one.
    pub fn behind(planes: &[Plane], start: Point) -> Self {
        let radius = planes.iter().map(|plane| -plane.height(start)).fold(f64::INFINITY, f64::min);
        let clearance = |(plane, variable): (&Plane, usize)| {
            let Point { x, y, z } = plane.normal;
            Row { variable, value: -plane.height(start) - radius, slopes: [-x, -y, -z, x, y, z, -1.0] }
        };
        let mut rows: Vec<Row> = planes.iter().zip(UNKNOWNS..).map(clearance).collect();
        maximise_growth(&mut rows);
        let value = |variable| rows.iter().find(|row| row.variable == variable).map_or(0.0, |row| row.value);
        let shift = Point::from_array([0, 1, 2].map(|axis| value(axis) - value(axis + 3)));
        Self { centre: start + shift, radius: radius + value(GROWTH) }
    }
}

fn maximise_growth(rows: &mut [Row]) {
    let mut at_zero: [usize; UNKNOWNS] = std::array::from_fn(|column| column);
    let mut growth = Row { variable: GROWTH, value: 0.0, slopes: at_zero.map(|v| f64::from(v == GROWTH)) };
    for _ in 0..MOST_PIVOTS {
        let helpful = (0..UNKNOWNS).filter(|&column| growth.slopes[column] > NEGLIGIBLE);
        let Some(column) = helpful.min_by_key(|&column| at_zero[column]) else { return };
        let room = |row: &Row| row.value / -row.slopes[column];
        let falling = rows.iter_mut().filter(|row| row.slopes[column] < -NEGLIGIBLE);
        let tightest = falling.min_by(|a, b| room(a).total_cmp(&room(b)).then(a.variable.cmp(&b.variable)));
        let Some(tightest) = tightest else { return };
        let pivot = tightest.solved_for(column, std::mem::replace(&mut at_zero[column], tightest.variable));
        *tightest = pivot;
        rows.iter_mut().filter(|row| row.variable != pivot.variable).for_each(|row| row.substitute(column, &pivot));
        growth.substitute(column, &pivot);
    }
}

impl Row {
    fn solved_for(&self, column: usize, variable: usize) -> Self {
        let scale = -1.0 / self.slopes[column];
        let mut slopes = self.slopes.map(|slope| slope * scale);
        slopes[column] = -scale;
        Self { variable, value: self.value * scale, slopes }
    }

    fn substitute(&mut self, column: usize, solved: &Self) {
        let weight = std::mem::take(&mut self.slopes[column]);
        self.value += weight * solved.value;
        self.slopes.iter_mut().zip(solved.slopes).for_each(|(slope, other)| *slope += weight * other);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_right_tetrahedron_has_its_known_insphere_from_any_start() {
        let mut planes = Point::AXES.map(|axis| Plane { through: Point::ZERO, normal: -axis }).to_vec();
        planes.push(Plane { through: Point::X, normal: Point::ONE.normalize() });
        let radius = 1.0 / (3.0 + 3_f64.sqrt());
        for start in [Point::ZERO, Point::splat(0.3), Point::new(5.0, -2.0, 1.0)] {
            let ball = Ball::behind(&planes, start);
            assert!((ball.radius - radius).abs() < 1e-12 && ball.centre.abs_diff_eq(Point::splat(radius), 1e-12));
        }
    }
}
