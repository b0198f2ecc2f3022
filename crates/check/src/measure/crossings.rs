//! Where centre lines meet, and where they turn back.

use geo::Intersects;
use onebead_geom::Point;

use super::strokes::{Stroke, Strokes};

const HAIRPIN_DEGREES: f64 = 125.0;

/// A point for each pair of level strokes that meet, other than end to end along a bead or where a loop closes.
pub(super) fn find(strokes: &Strokes) -> Vec<Point> {
    let level: Vec<usize> = (0..strokes.len()).filter(|&index| !strokes[index].ramp).collect();
    let (mut found, mut near) = (Vec::new(), Vec::new());
    for bead in level.chunk_by(|&i, &j| strokes[i].bead == strokes[j].bead) {
        for (position, &index) in bead.iter().enumerate() {
            let stroke = &strokes[index];
            let neighbours = [bead.get(position + 1), bead.last().filter(|_| position == 0)];
            strokes.near(stroke.from, stroke.to, &mut near);
            let later = near.iter().map(|&other| other as usize).filter(|&other| other > index);
            let others = later.filter(|other| !neighbours.contains(&Some(other))).map(|other| &strokes[other]);
            found.extend(others.filter(|other| !other.ramp).filter_map(|other| meeting(stroke, other)));
        }
    }
    found
}

fn meeting(a: &Stroke, b: &Stroke) -> Option<Point> {
    let apart = |a: &Stroke, b: &Stroke| a.from.max(a.to).cmplt(b.from.min(b.to)).any();
    let line = |stroke: &Stroke| geo::Line::new(stroke.from.to_array(), stroke.to.to_array());
    if apart(a, b) || apart(b, a) || !line(a).intersects(&line(b)) {
        return None;
    }
    let across = (b.from - a.from).perp_dot(b.heading) / a.heading.perp_dot(b.heading);
    let along = if across.is_finite() { across } else { (b.from - a.from).dot(a.heading) };
    Some(a.from + a.heading * along.clamp(0.0, a.length))
}

pub(super) fn hairpins(strokes: &Strokes) -> usize {
    let sharpest = HAIRPIN_DEGREES.to_radians().cos();
    strokes
        .beads()
        .flat_map(|bead| bead.windows(2))
        .filter(|pair| pair[0].heading.dot(pair[1].heading) < sharpest)
        .count()
}
