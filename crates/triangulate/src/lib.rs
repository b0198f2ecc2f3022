//! Base complexes that cover a part's footprint.
//!
//! A [`Tiling`] is regular, and overhangs the part so that only its interior cells meet it.

mod tiling;

pub use tiling::{Grid, Tiling};
