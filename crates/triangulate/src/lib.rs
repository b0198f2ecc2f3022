//! Base complexes that cover a part's footprint.
//!
//! A [`Tiling`] is regular. [`delaunay`] follows the [`footprint`] and its holes, with cells of any size that
//! varies smoothly. Both overhang the part, so that the narrow cells on their boundary are never printed.
//! A [`Honeycomb`] fills space, and only one period of it is ever built.

mod delaunay;
mod honeycomb;
mod hull;
mod scan;
mod seeds;
mod tiling;

pub use delaunay::delaunay;
pub use honeycomb::Honeycomb;
pub use hull::footprint;
pub use scan::spans;
pub use tiling::{Grid, Tiling};
