//! The offset parameters, and the offset that they give to a polygon or a polyhedron.

use crate::Error;

/// The most of a collapsing offset that a cell takes unless it is told to.
const SAFE_SHARE: f64 = 0.9;
/// How far inside a feasible range, as a share of it, a chosen offset stays. The paper's range is open.
const RANGE_MARGIN: f64 = 1e-3;
/// An offset within this share of a collapse leaves an edge that is only rounding error.
pub(crate) const COLLAPSE_MARGIN: f64 = 1e-7;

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

/// What the choice of an offset needs to know of a cell.
pub(crate) trait Shrinks {
    fn balanced_offset(&self) -> f64;
    /// The offset at which the cell changes shape.
    fn collapsing_offset(&self) -> f64;
    /// The ends of a convex cell's feasible range, before they are multiplied by 1 − μ and by 1 − λ.
    fn range_per_share(&self) -> Option<[f64; 2]>;
}

impl Parameters {
    pub(crate) fn choose(self, cell: usize, shape: &(impl Shrinks + ?Sized)) -> Result<f64, Error> {
        let preferred = || match self.scale * shape.balanced_offset() {
            offset if self.scale > 1.0 => offset.min(SAFE_SHARE * shape.collapsing_offset()),
            offset => offset,
        };
        if self.lambda.is_none() && self.mu.is_none() {
            return Ok(self.offset.unwrap_or_else(preferred));
        }
        let range @ [least, most] = feasible_range(cell, shape, self.lambda.unwrap_or(0.0), self.mu.unwrap_or(1.0))?;
        let margin = RANGE_MARGIN * (most - least);
        match self.offset {
            Some(asked) if least < asked && asked < most => Ok(asked),
            Some(asked) => Err(Error::OutsideRange { cell, asked, range }),
            None => Ok(preferred().max(least + margin).min(most - margin)),
        }
    }
}

/// The offsets that the paper allows on every edge of a convex cell.
fn feasible_range(cell: usize, shape: &(impl Shrinks + ?Sized), lambda: f64, mu: f64) -> Result<[f64; 2], Error> {
    if !(0.0 <= lambda && lambda < mu && mu <= 1.0) {
        return Err(Error::RatiosOutOfOrder { cell, lambda, mu });
    }
    let [floor, ceiling] = shape.range_per_share().ok_or(Error::NotConvex { cell })?;
    let (least, most) = (floor * (1.0 - mu), ceiling * (1.0 - lambda));
    if least < most {
        Ok([least, most])
    } else {
        Err(Error::NoFeasibleOffset { cell, lambda, mu, least_mu: 1.0 - most / floor })
    }
}

/// Refuses offsets that reach their cells' `limits`. Of those cells it names the tightest, whose limit suits them all.
pub(crate) fn check_offsets(offsets: &[f64], limits: impl Iterator<Item = f64>) -> Result<(), Error> {
    if let Some(cell) = offsets.iter().position(|&offset| offset.is_nan() || offset <= 0.0) {
        return Err(Error::NotPositive { cell, asked: offsets[cell] });
    }
    let collapsed = limits.enumerate().filter(|&(cell, most)| offsets[cell] >= most * (1.0 - COLLAPSE_MARGIN));
    match collapsed.min_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((cell, most)) => Err(Error::Collapses { cell, asked: offsets[cell], most }),
        None => Ok(()),
    }
}
