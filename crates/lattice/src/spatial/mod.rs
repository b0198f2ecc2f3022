//! Lattices in space, which each layer slices anew.

mod motif;
mod own;
mod regular;
mod sizing;
mod specks;

use onebead_euler::spatial::Class;
use onebead_geom::Shade;
pub(crate) use own::{Own, Solid};
pub(crate) use regular::Regular;
pub(crate) use sizing::dimensions;

fn shade(class: Class) -> Shade {
    if matches!(class, Class::Face | Class::Vertex) { Shade::Dark } else { Shade::Light }
}
