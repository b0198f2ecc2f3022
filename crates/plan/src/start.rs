//! Where each bead starts, and the ramp by which the first climbs from the layer below.

use onebead_geom::{Bead, Layer, Point, Point3, Role, Waypoint, polyline};
use onebead_tour::Tour;

use crate::aim::aims;
use crate::layout::Job;
use crate::order::short_way;
use crate::sheets::open_bead;

// Lengths here are in bead widths.
/// How far a bead may step sideways to climb, where the new layer does not cover it.
const LONGEST_STEP: f64 = 1.5;
/// How far it may go to reach a bead, where the new layer hides the extra material.
const LONGEST_HIDDEN_STEP: f64 = 15.0;
/// How far a climb moves towards the aim, when the part is about to leave it behind.
const NUDGE: f64 = 1.5;
/// How many layers ahead that is noticed.
const FORESIGHT: usize = 6;
/// How much further a fresh start goes to keep its scar off the outer wall, and how much further a climb does.
const SCAR_DETOUR: f64 = 6.0;
const RAMP_DETOUR: f64 = 1.2;
/// A start this near a vertex goes to the vertex.
const SNAP: f64 = 0.1;
const DEFAULT_RAMP: f64 = 10.0;
/// The most of a bead's length that its ramp takes.
const MOST_RAMP: f64 = 0.04;

/// Follows the nozzle from layer to layer.
pub struct Starter {
    aims: Vec<Option<Point>>,
    /// Where the last bead ended, and on which layer.
    nozzle: Option<(Point3, usize)>,
}

/// A place on a bead: the move that it is on, and what starting there costs.
#[derive(Clone, Copy)]
struct Entry {
    index: usize,
    at: Point,
    cost: f64,
}

impl Starter {
    pub fn new(job: &Job) -> Self {
        Self { aims: aims(job), nozzle: None }
    }

    /// Puts a layer's tours and open sheets in order, and starts each where the nozzle comes to it.
    pub fn start(&mut self, job: &Job, layer: usize, tours: Vec<Tour>) -> Layer {
        let (z, width) = (job.z(layer), job.widths.nominal);
        let open_sheets = job.outlines[layer].sheets.iter().filter(|sheet| !sheet.closed && sheet.points.len() > 1);
        let mut waiting: Vec<Bead> = tours.into_iter().map(|tour| tour.bead).collect();
        waiting.extend(open_sheets.map(|sheet| open_bead(sheet, z, width)));

        let mut beads: Vec<Bead> = self.climb(job, layer, &mut waiting).into_iter().collect();
        let nozzle = beads.last().map(Bead::end).or(self.nozzle.map(|(at, _)| at)).map(|at| at.truncate());
        let aim = self.aims[layer].filter(|_| job.settings.tour.climb && beads.is_empty() && waiting.len() == 1);
        let mut at = aim.or(nozzle).unwrap_or_default();
        let places: Vec<Point> = waiting.iter().map(|bead| entry(bead, at, 0.0).at).collect();
        let mut waiting: Vec<Option<Bead>> = waiting.into_iter().map(Some).collect();
        for mut bead in short_way(at, &places).into_iter().filter_map(|index| waiting[index].take()) {
            let entry = entry(&bead, at, SCAR_DETOUR * width);
            begin_at(&mut bead, entry, SNAP * width);
            at = bead.end().truncate();
            beads.push(bead);
        }
        self.nozzle = beads.last().map(|bead| (bead.end(), layer)).or(self.nozzle);
        Layer { number: layer + 1, z, beads }
    }

    /// Takes the bead that stands where the nozzle is, if one does, and ramps up into it.
    fn climb(&self, job: &Job, layer: usize, waiting: &mut Vec<Bead>) -> Option<Bead> {
        let (nozzle, _) = self.nozzle.filter(|&(_, below)| job.settings.tour.climb && below + 1 == layer)?;
        let (from, width) = (nozzle.truncate(), job.widths.nominal);
        let covers = |layer: usize| job.outlines[layer].region.contains(from);
        let is_hidden = covers(layer);
        let is_doomed = is_hidden && !covers((layer + FORESIGHT).min(job.outlines.len() - 1));
        let target = self.aims[layer].filter(|_| is_doomed).map_or(from, |aim| from.move_towards(aim, NUDGE * width));
        let entries = waiting.iter().map(|bead| entry(bead, target, RAMP_DETOUR * width)).enumerate();
        let (nearest, entry) = entries.min_by(|a, b| a.1.cost.total_cmp(&b.1.cost))?;
        let step = from.distance(entry.at) / width;
        let stays_inside =
            || job.outlines[layer].region.sides().all(|side| polyline::crossing(side, (from, entry.at)).is_none());
        let is_reachable = match is_hidden {
            true => step <= LONGEST_HIDDEN_STEP && (step <= SNAP || stays_inside()),
            false => step <= LONGEST_STEP + RAMP_DETOUR,
        };
        if !is_reachable {
            return None;
        }
        let mut bead = waiting.remove(nearest);
        begin_at(&mut bead, entry, SNAP * width);
        ramp(&mut bead, nozzle, job.settings.tour.ramp_length.unwrap_or(DEFAULT_RAMP * width), SNAP * width);
        Some(bead)
    }
}

/// The place nearest to `target` at which a bead can start. The outer wall and the brim count as `detour` further.
fn entry(bead: &Bead, target: Point, detour: f64) -> Entry {
    let at_end = |index: usize, at: Point3| Entry { index, at: at.truncate(), cost: at.truncate().distance(target) };
    let mut best = at_end(bead.moves.len(), bead.end());
    if bead.start != bead.end() {
        let first = at_end(0, bead.start);
        return if first.cost <= best.cost { first } else { best };
    }
    best.cost = f64::INFINITY;
    for (index, (from, to)) in bead.segments().enumerate() {
        let (from, end) = (from.truncate(), to.at.truncate());
        if (from.x - target.x).min(end.x - target.x) < best.cost
            && (target.x - from.x).min(target.x - end.x) < best.cost
        {
            let at = polyline::nearest_on_segment(from, end, target);
            let cost = at.distance(target) + if matches!(to.role, Role::OuterWall | Role::Brim) { detour } else { 0.0 };
            if cost < best.cost {
                best = Entry { index, at, cost };
            }
        }
    }
    best
}

/// Turns a closed bead to start at an entry, or reverses an open one if that is at its end.
fn begin_at(bead: &mut Bead, entry: Entry, snap: f64) {
    if bead.start != bead.end() {
        if entry.index > 0 {
            let backwards: Vec<Waypoint> = bead.segments().map(|(from, to)| Waypoint { at: from, ..*to }).collect();
            (bead.start, bead.moves) = (bead.end(), backwards.into_iter().rev().collect());
        }
        return;
    }
    bead.moves.rotate_left(entry.index);
    let (at, first) = (entry.at.extend(bead.start.z), bead.moves[0]);
    if at.distance(first.at) < snap {
        bead.moves.rotate_left(1);
    } else if at.distance(bead.end()) >= snap {
        bead.moves.push(Waypoint { at, ..first });
    }
    bead.start = bead.end();
}

/// Makes a bead start at `nozzle`, a layer down, and rise to its own height over its first `length`.
fn ramp(bead: &mut Bead, nozzle: Point3, length: f64, snap: f64) {
    let (top, first) = (bead.start.z, Waypoint { at: bead.start, ..bead.moves[0] });
    let step = nozzle.truncate().distance(first.at.truncate());
    if step >= snap {
        bead.moves.insert(0, first);
    }
    (bead.start, bead.climbs) = (nozzle, true);
    let run = |from: Point3, to: &Waypoint| from.truncate().distance(to.at.truncate());
    // Only a short bead needs measuring to its end.
    let mut whole = 0.0;
    for (from, to) in bead.segments() {
        whole += run(from, to);
        if MOST_RAMP * whole > length {
            break;
        }
    }
    // The bead is still rising where it meets the tour, so that it does not run into its own end.
    let length = length.min(MOST_RAMP * whole).max(step + 3.0 * snap);
    let (mut from, mut covered) = (nozzle, 0.0);
    for index in 0..bead.moves.len() {
        let (to, step) = (bead.moves[index], run(from, &bead.moves[index]));
        if covered + step > length + snap {
            let at = from.lerp(to.at, (length - covered) / step).with_z(top);
            return bead.moves.insert(index, Waypoint { at, ..to });
        }
        covered += step;
        if covered > length - snap || index + 1 == bead.moves.len() {
            return;
        }
        bead.moves[index].at.z = nozzle.z + (top - nozzle.z) * covered / length;
        from = to.at;
    }
}

#[cfg(test)]
mod tests {
    use onebead_geom::Sheet;

    use super::*;

    #[test]
    fn a_straight_wall_rises_over_the_ramp_and_not_over_all_its_length() {
        let sheet = Sheet { points: vec![Point::ZERO, Point::new(5000.0, 0.0)], closed: false };
        let mut bead = open_bead(&sheet, 8.0, 10.0);
        ramp(&mut bead, Point3::new(0.0, 0.0, 4.0), 100.0, 1.0);
        let waypoints: Vec<_> = bead.moves.iter().map(|to| (to.at.x, to.at.z)).collect();
        assert_eq!(waypoints, [(100.0, 8.0), (5000.0, 8.0)]);
    }
}
