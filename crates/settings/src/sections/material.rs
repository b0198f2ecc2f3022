//! The `[material]` section.

use crate::declare::{NUMBER, Unit, section};

section! {
    /// The pellets.
    pub struct Material {
        /// The density of the printed material.
        pub density: f64 = 1.25 => Unit("g/cm³").within(0.01..=30.0),
        /// The price of a kilogram, in any currency.
        pub price: f64 = 5.0 => NUMBER.within(0.0..=1e9),
        /// The nozzle's temperature, for `{temperature}` in the templates of `[gcode]`.
        pub temperature: f64 = 200.0 => Unit("°C").within(0..=600),
        /// The bed's temperature, for `{bed_temperature}` in the templates of `[gcode]`.
        pub bed_temperature: f64 = 60.0 => Unit("°C").within(0..=300),
    }
}
