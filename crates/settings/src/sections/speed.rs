//! The `[speed]` section.

use crate::declare::{MM_PER_S, section};

section! {
    /// How fast the nozzle moves.
    pub struct Speed {
        /// While it lays a bead, if the screw can keep up.
        pub print: f64 = 150.0 => MM_PER_S.within(0.1..=10_000.0),
        /// On the outer wall. Unset, it is the print speed.
        pub outer_wall: Option<f64> = None => MM_PER_S.within(0.1..=10_000.0),
        /// The most on the first layer. Unset, that layer is like the others.
        pub first_layer: Option<f64> = None => MM_PER_S.within(0.1..=10_000.0),
        /// The least to which a layer is slowed to let it cool. A layer that is still too quick gets a pause.
        pub min: f64 = 10.0 => MM_PER_S.within(0.1..=10_000.0),
        /// While it wipes its tip.
        pub wipe: f64 = 150.0 => MM_PER_S.within(0.1..=10_000.0),
        /// From one bead to the next.
        pub travel: f64 = 300.0 => MM_PER_S.within(0.1..=10_000.0),
        /// The head's, up and down. A bead that climbs is slowed to keep within it.
        pub z: f64 = 20.0 => MM_PER_S.within(0.1..=10_000.0),
        /// A BAAM's table's. A bead that climbs is slowed to keep within it.
        pub table: f64 = 3.0 => MM_PER_S.within(0.1..=10_000.0),
    }
}
