//! Base complexes that cover a part's footprint.
//!
//! A [`Tiling`] is regular, and overhangs the part so that only its interior cells meet it. A [`Honeycomb`] fills
//! space, and only one period of it is ever built.

mod honeycomb;
mod tiling;

pub use honeycomb::Honeycomb;
pub use tiling::{Grid, Tiling};
