//! What the user should know about a layer.

use onebead_geom::{Bead, Concern, Locator, Point, Polygon, Region, Warning, polyline};
use onebead_tour::{Tour, Web};

use crate::bridge::longest_span;
use crate::layout::Job;

/// A point of the outline is left out if no bead runs within this many bead widths. A sharp tip falls short by less.
const LEFT_OUT: f64 = 2.0;

/// The warnings about one layer so far.
pub struct Review {
    pub layer: usize,
    pub warnings: Vec<Warning>,
    /// Whether any of its beads can be spanning much air.
    pub may_bridge: bool,
}

/// Looks for what is too small to print, leans out too far, or has nothing under it.
pub fn outline(job: &Job, layer: usize, web: &Web) -> Review {
    let mut review = Review { layer, warnings: Vec::new(), may_bridge: false };
    let (region, width) = (&job.outlines[layer].region, job.widths.nominal);
    let is_unprinted = |piece: &&Polygon| !piece.outer.iter().any(|&point| web.passes_near(point, width));
    let lost_piece =
        || region.polygons.iter().filter(|piece| piece.bounds().size().min_element() < width).find(is_unprinted);
    let lost = samples(region, width).find(|&point| !web.passes_near(point, LEFT_OUT * width));
    if let Some(place) = lost.or_else(|| lost_piece().map(|piece| piece.outer[0])) {
        let message = format!(
            "a feature is narrower than the {width} mm bead and is left out; thicken it, or use a narrower bead"
        );
        review.warn(Concern::TooSmall, place, message);
    }
    if let Some(below) = layer.checked_sub(1).map(|below| &job.outlines[below].region).filter(|&below| below != region)
    {
        review.compare(job, region, below);
    }
    review
}

impl Review {
    fn warn(&mut self, concern: Concern, place: Point, message: impl Into<String>) {
        self.warnings.push(Warning::new(concern, message).on_layer(self.layer + 1).near(place));
    }

    fn compare(&mut self, job: &Job, region: &Region, below: &Region) {
        let (under, angle, width) = (Locator::new(below), job.settings.warn.overhang_angle, job.widths.nominal);
        let steps_out = |distance: f64| {
            let under = &under;
            move |&point: &Point| !under.contains(point) && !under.passes_near(point, distance)
        };
        let is_afloat = |piece: &&Polygon| {
            !piece.rings().any(|ring| under.contains(ring[0]) || under.meets(ring))
                && !below.rings().any(|ring| piece.contains(ring[0]))
        };
        let islands = job.shells[self.layer].walls.first().map_or(&[][..], |outer| &outer.polygons);
        let printed_below = job.shells[self.layer - 1].walls.first();
        // An island also begins in mid-air if what is under it was too small to print.
        let is_unborne = |island: &&Polygon| match printed_below {
            None => job.outlines[self.layer - 1].sheets.is_empty(),
            Some(printed) => {
                let near = island.bounds().grown(width);
                !printed.polygons.iter().any(|piece| piece.bounds().overlaps(near))
                    || region
                        .polygons
                        .iter()
                        .filter(|piece| piece.contains(island.outer[0]))
                        .any(|piece| is_afloat(&piece))
            }
        };
        if let Some(island) = islands.iter().find(is_unborne) {
            let message = "an island begins in mid-air; turn the part, or add a support to the model";
            self.warn(Concern::MidAir, island.bounds().centre(), message);
        }
        // Both outlines are only within the tolerance of the part.
        let allowed = job.settings.bead.height * angle.to_radians().tan() + 2.0 * job.widths.tolerance();
        // A ceiling that closes over a hollow shows as the hollow's outline under this layer's material.
        let above = Locator::new(region);
        let is_roofed = |&point: &Point| above.contains(point) && !above.passes_near(point, allowed.max(width / 2.0));
        let overhang = samples(region, width).find(steps_out(allowed.min(width / 2.0)));
        let ceiling = samples(below, width).find(is_roofed);
        self.may_bridge = overhang.or(ceiling).is_some();
        if let Some(place) = overhang.and_then(|_| samples(region, width).find(steps_out(allowed))).or(ceiling)
            && angle < 90.0
        {
            let message = format!("the part overhangs by more than {angle}°; turn it, or add a support to the model");
            self.warn(Concern::Overhang, place, message);
        }
    }

    /// Looks for an island that takes more than one bead.
    pub fn count_beads(&mut self, tours: &[Tour]) {
        let mut islands: Vec<(usize, Point)> =
            tours.iter().filter_map(|tour| Some((tour.island?, tour.bead.start.truncate()))).collect();
        islands.sort_by_key(|&(island, _)| island);
        if let Some(pair) = islands.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            let message = "an island takes more than one bead, for want of room for a junction; try a narrower bead";
            self.warn(Concern::ExtraBead, pair[1].1, message);
        }
    }

    /// Looks for a long stretch of bead with none under it.
    pub fn measure_bridges(&mut self, job: &Job, beads: &[Bead], below: &[Bead]) {
        let limit = job.settings.warn.bridge_length;
        if self.may_bridge
            && let Some((_, place)) = longest_span(beads, below, job.widths).filter(|&(length, _)| length > limit)
        {
            let message =
                format!("a bead spans more than {limit} mm of air; raise infill.density, or support the part");
            self.warn(Concern::LongBridge, place, message);
        }
    }
}

/// Points round a region's boundary: vertices at least `spacing` apart, and the middles of long sides.
fn samples(region: &Region, spacing: f64) -> impl Iterator<Item = Point> {
    let mut last = Point::INFINITY;
    let points = region.rings().flat_map(|ring| polyline::sides(ring)).flat_map(|(a, b)| [a, a.midpoint(b)]);
    points.filter(move |&point| {
        let is_far = point.distance_squared(last) >= spacing * spacing;
        if is_far {
            last = point;
        }
        is_far
    })
}
