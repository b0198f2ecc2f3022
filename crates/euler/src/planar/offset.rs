//! Choosing how far each cell shrinks.

use super::{Complex, Error, Parameters, Point, polygon};
use crate::parameters::{COLLAPSE_MARGIN, Shrinks, check_offsets};

impl Complex {
    /// The offset of each cell, from the parameters that `of_cell` gives for its number.
    ///
    /// # Errors
    /// Names a cell whose parameters are infeasible, and the range that works.
    pub fn offsets(&self, of_cell: impl Fn(usize) -> Parameters) -> Result<Vec<f64>, Error> {
        let mut outline = Vec::new();
        (0..self.cells().len()).map(|cell| of_cell(cell).choose(cell, self.outline(cell, &mut outline))).collect()
    }

    pub(super) fn check_offsets(&self, offsets: &[f64]) -> Result<(), Error> {
        assert_eq!(offsets.len(), self.cells().len(), "each cell needs one offset");
        let mut outline = Vec::new();
        check_offsets(offsets, (0..offsets.len()).map(|cell| self.outline(cell, &mut outline).collapsing_offset()))
    }
}

impl Shrinks for [Point] {
    fn balanced_offset(&self) -> f64 {
        let balance = |(length, [p, q]): (f64, [f64; 2])| length / (2.0 + (p + q).max(0.0));
        // Half of the way to a split leaves a neck as wide as the gap.
        polygon::shrinkage(self).map(balance).fold(polygon::splitting_offset(self) / 2.0, f64::min)
    }

    fn collapsing_offset(&self) -> f64 {
        polygon::collapsing_offset(self)
    }

    fn range_per_share(&self) -> Option<[f64; 2]> {
        range_per_share(self)
    }
}

/// The ends of a convex cell's feasible range, before they are multiplied by 1 − μ and by 1 − λ.
pub(super) fn range_per_share(outline: &[Point]) -> Option<[f64; 2]> {
    polygon::shrinkage(outline).try_fold([0.0, f64::INFINITY], |[floor, ceiling]: [f64; 2], (length, [p, q])| {
        let (blunt, sharp) = (p.min(q).min(1.0), p.max(q).max(1.0));
        (blunt > COLLAPSE_MARGIN).then(|| [floor.max(length / (2.0 * blunt)), ceiling.min(length / (2.0 * sharp))])
    })
}
