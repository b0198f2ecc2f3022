//! How much bead a lattice takes, and how large its cells must be for a density.

use onebead_geom::{MOST_OF_AN_EDGE, Point, WELD, Warning};

use crate::warning;

/// The longest edge that a density can ask for: ten times the largest machine.
pub(crate) const LONGEST_SIDE: f64 = 1e6;
/// The shortest edge, in bead widths, that is not printed twice over.
pub(crate) const SHORTEST_EDGE: f64 = 1.2;
/// The length, in bead widths, that covers nothing at a junction: the passes overlap, and their corners are round.
const JUNCTION_LOSS: f64 = 0.2;

/// The length of bead that falls to one junction. `arms` are its four edges, in order round it.
///
/// The junction is opened into a quadrilateral, and the bead takes two opposite sides of that. Which two is up to
/// the tour, which switches about half of the junctions, so this takes the mean.
pub(crate) fn junction_length(arms: [Point; 4], width: f64) -> f64 {
    let directions = arms.map(Point::normalize_or_zero);
    let half_angle_cosines: f64 = (0..4).map(|i| (directions[i] + directions[(i + 1) % 4]).length() / 2.0).sum();
    let cut = WELD * width / (half_angle_cosines / 2.0);
    let ends = [0, 1, 2, 3].map(|i| directions[i] * cut.min(MOST_OF_AN_EDGE * arms[i].length()));
    let share = |i: usize| arms[i].length() / 2.0 - ends[i].length() + ends[i].distance(ends[(i + 1) % 4]) / 2.0;
    ((0..4).map(share).sum::<f64>() - JUNCTION_LOSS * width).max(0.0)
}

/// The least size in a range for which `is_enough` holds. It must hold for all larger ones too.
pub(crate) fn least_size([mut small, mut large]: [f64; 2], is_enough: impl Fn(f64) -> bool) -> f64 {
    const PRECISION: f64 = 1e-5;
    while large > small * (1.0 + PRECISION) {
        let middle = (small * large).sqrt();
        *(if is_enough(middle) { &mut large } else { &mut small }) = middle;
    }
    large
}

/// Warns if the finest lattice that can be printed is less dense than was asked.
pub(crate) fn warn_if_too_sparse(densest: f64, asked: f64, warnings: &mut Vec<Warning>) {
    if densest < asked {
        warnings.push(warning(format!(
            "the infill is {densest:.0} % dense, not {asked} %: smaller cells would be printed twice over; \
             for more, shrink the cells less or set infill.density = 100"
        )));
    }
}

/// Warns of a lattice whose shortest edge is shorter than the bead is wide.
pub(crate) fn short_edge_warning(shortest: f64, width: f64) -> Option<Warning> {
    (shortest < width).then(|| {
        warning(format!(
            "the infill has edges as short as {shortest:.1} mm, where the {width} mm bead runs over itself; \
             use larger cells, or other offsets (see `onebead tune`)"
        ))
    })
}

/// A length to six figures, so that it is the same once it has been written in a settings file.
pub(crate) fn rounded(length: f64) -> f64 {
    format!("{length:.5e}").parse().unwrap_or(length)
}
