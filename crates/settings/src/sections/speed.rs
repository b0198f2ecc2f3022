//! The `[speed]` section.

use crate::declare::{MM_PER_S, section};

section! {
    /// How fast the nozzle moves.
    pub struct Speed {
        /// The speed while laying bead.
        pub print: f64 = 150.0 => MM_PER_S.within(0.1..=10_000.0),
        /// The speed between beads.
        pub travel: f64 = 500.0 => MM_PER_S.within(0.1..=10_000.0),
    }
}
