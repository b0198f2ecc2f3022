//! Where a bead should start so that it can climb for as long as possible.
//!
//! A closed bead ends where it starts, and the next layer starts there too. So the place has to be under the part all
//! the way up, and that is found from the top down.

use onebead_geom::{Point, Region, polyline};

use crate::layout::Job;

/// For each layer, a point within its innermost wall that is as near as can be to the next layer's.
pub fn aims(job: &Job) -> Vec<Option<Point>> {
    let mut aims = vec![None; job.shells.len()];
    let mut aim: Option<Point> = None;
    for (layer, shell) in job.shells.iter().enumerate().rev() {
        let is_same = job.shells.get(layer + 1).is_some_and(|above| std::sync::Arc::ptr_eq(above, shell));
        if !is_same {
            aim = shell.walls.last().and_then(|innermost| nearest_within(innermost, aim)).or(aim);
        }
        let on_sheet = job.outlines[layer].sheets.first().map(|sheet| sheet.points[0]);
        aims[layer] = on_sheet.filter(|_| shell.walls.is_empty()).or(aim);
    }
    aims
}

fn nearest_within(region: &Region, point: Option<Point>) -> Option<Point> {
    let Some(point) = point else {
        return region.polygons.iter().max_by(|a, b| a.area().total_cmp(&b.area())).map(|largest| largest.outer[0]);
    };
    if region.contains(point) {
        return Some(point);
    }
    let on_sides = region.sides().map(|(a, b)| polyline::nearest_on_segment(a, b, point));
    on_sides.min_by(|a, b| a.distance_squared(point).total_cmp(&b.distance_squared(point)))
}
