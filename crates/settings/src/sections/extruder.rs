//! The `[extruder]` section.

use crate::declare::{MM, Unit, section};

section! {
    /// The screw.
    pub struct Extruder {
        /// The diameter of the filament by which the E axis is measured. At 1.128379 mm, E is in mm³.
        pub filament_diameter: f64 = 1.128379 => MM.within(0.1..=100.0),
        /// The volume that one turn of the screw puts out.
        pub volume_per_turn: f64 = 1250.0 => Unit("mm³").within(0.01..=1e7),
        /// The screw's top speed.
        pub max_rpm: f64 = 400.0 => Unit("rpm").within(1..=100_000),
    }
}
