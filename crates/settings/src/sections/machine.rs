//! The `[machine]` section.

use crate::declare::{MM, MM_PER_S2, choice, section};

section! {
    /// The printer and its control.
    pub struct Machine {
        /// The G-code that the control reads.
        pub dialect: Dialect = Dialect::Marlin,
        /// How far the nozzle can reach in X, Y and Z, from the bed's corner at X0 Y0.
        pub size: [f64; 3] = [6000.0, 2400.0, 1800.0] => MM.within(1..=100_000),
        /// The gantry's acceleration.
        pub acceleration: f64 = 800.0 => MM_PER_S2.within(1..=100_000),
    }
}

choice! {
    /// The kinds of G-code.
    pub enum Dialect {
        /// Cincinnati BAAM.
        Baam,
        /// Marlin, Klipper and RepRapFirmware: the screw is the E axis.
        Marlin,
        /// LinuxCNC: the screw is the spindle.
        Linuxcnc,
        /// Siemens 840D.
        Siemens,
    }
}
