//! Everything in a layer but the lattice: walls, solid fill and the brim.
//!
//! Each comes out as rings that neither cross nor overlap, one bead apart where there is room. The regions here are
//! bounded by centre lines: a bead runs along the edge of one, half in and half out.

mod brim;
mod shell;
mod skin;
mod solid;
mod stripes;

pub use brim::brim;
pub use shell::{Shell, WALL_LEAN};
pub use skin::Skins;
pub use solid::solid_fill;
