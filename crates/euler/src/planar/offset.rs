//! Choosing how far each cell shrinks.

use super::{Complex, Error, Point, polygon};

/// The most of a collapsing offset that a cell takes unless it is told to.
const SAFE_SHARE: f64 = 0.9;
/// How far inside a feasible range, as a share of it, a chosen offset stays. The paper's range is open.
const RANGE_MARGIN: f64 = 1e-3;
/// An offset within this share of a collapse leaves an edge that is only rounding error.
const COLLAPSE_MARGIN: f64 = 1e-7;

/// The paper's offset parameters for one cell.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// b, the distance by which each side moves in. Unset, it is `scale` times the cell's balanced offset,
    /// brought into the range that `lambda` and `mu` allow.
    pub offset: Option<f64>,
    /// A factor on the balanced offset: that at which the shortest shrunk edge is as long as the gap between two
    /// such cells is wide. It makes every edge of a regular tiling's transformation the same length.
    pub scale: f64,
    /// λ: every edge keeps at least this share of its length.
    pub lambda: Option<f64>,
    /// μ: every edge keeps at most this share of its length.
    pub mu: Option<f64>,
}

impl Default for Parameters {
    fn default() -> Self {
        Self { offset: None, scale: 1.0, lambda: None, mu: None }
    }
}

impl Complex {
    /// The offset of each cell, from the parameters that `of_cell` gives for its number.
    ///
    /// # Errors
    /// Names a cell whose parameters are infeasible, and the range that works.
    pub fn offsets(&self, of_cell: impl Fn(usize) -> Parameters) -> Result<Vec<f64>, Error> {
        let mut outline = Vec::new();
        (0..self.cells().len()).map(|cell| of_cell(cell).choose(cell, self.outline(cell, &mut outline))).collect()
    }

    /// Refuses offsets that change a cell's shape. Of those cells it names the tightest, whose limit suits them all.
    pub(super) fn check_offsets(&self, offsets: &[f64]) -> Result<(), Error> {
        assert_eq!(offsets.len(), self.cells().len(), "each cell needs one offset");
        if let Some(cell) = offsets.iter().position(|&offset| offset.is_nan() || offset <= 0.0) {
            return Err(Error::NotPositive { cell, asked: offsets[cell] });
        }
        let mut outline = Vec::new();
        let limits =
            (0..offsets.len()).map(|cell| (cell, polygon::collapsing_offset(self.outline(cell, &mut outline))));
        let collapsed = limits.filter(|&(cell, most)| offsets[cell] >= most * (1.0 - COLLAPSE_MARGIN));
        match collapsed.min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((cell, most)) => Err(Error::Collapses { cell, asked: offsets[cell], most }),
            None => Ok(()),
        }
    }
}

impl Parameters {
    fn choose(self, cell: usize, outline: &[Point]) -> Result<f64, Error> {
        let preferred = || match self.scale * balanced_offset(outline) {
            offset if self.scale > 1.0 => offset.min(SAFE_SHARE * polygon::collapsing_offset(outline)),
            offset => offset,
        };
        if self.lambda.is_none() && self.mu.is_none() {
            return Ok(self.offset.unwrap_or_else(preferred));
        }
        let range @ [least, most] = feasible_range(cell, outline, self.lambda.unwrap_or(0.0), self.mu.unwrap_or(1.0))?;
        let margin = RANGE_MARGIN * (most - least);
        match self.offset {
            Some(asked) if least < asked && asked < most => Ok(asked),
            Some(asked) => Err(Error::OutsideRange { cell, asked, range }),
            None => Ok(preferred().max(least + margin).min(most - margin)),
        }
    }
}

fn balanced_offset(outline: &[Point]) -> f64 {
    let balance = |(length, [p, q]): (f64, [f64; 2])| length / (2.0 + (p + q).max(0.0));
    // Half of the way to a split leaves a neck as wide as the gap.
    polygon::shrinkage(outline).map(balance).fold(polygon::splitting_offset(outline) / 2.0, f64::min)
}

/// The offsets that the paper allows on every edge of a convex cell.
fn feasible_range(cell: usize, outline: &[Point], lambda: f64, mu: f64) -> Result<[f64; 2], Error> {
    if !(0.0 <= lambda && lambda < mu && mu <= 1.0) {
        return Err(Error::RatiosOutOfOrder { cell, lambda, mu });
    }
    let [floor, ceiling] = range_per_share(outline).ok_or(Error::NotConvex { cell })?;
    let (least, most) = (floor * (1.0 - mu), ceiling * (1.0 - lambda));
    if least < most {
        Ok([least, most])
    } else {
        Err(Error::NoFeasibleOffset { cell, lambda, mu, least_mu: 1.0 - most / floor })
    }
}

/// The ends of a convex cell's feasible range, before they are multiplied by 1 − μ and by 1 − λ.
pub(super) fn range_per_share(outline: &[Point]) -> Option<[f64; 2]> {
    polygon::shrinkage(outline).try_fold([0.0, f64::INFINITY], |[floor, ceiling]: [f64; 2], (length, [p, q])| {
        let (blunt, sharp) = (p.min(q).min(1.0), p.max(q).max(1.0));
        (blunt > COLLAPSE_MARGIN).then(|| [floor.max(length / (2.0 * blunt)), ceiling.min(length / (2.0 * sharp))])
    })
}
