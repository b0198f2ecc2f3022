//! The `[material]` section.

use crate::declare::{NUMBER, Unit, section};

section! {
    /// The pellets.
    pub struct Material {
        /// The density of the printed material.
        pub density: f64 = 1.14 => Unit("g/cm³").within(0.01..=25.0),
        /// The price of a kilogram, in any currency.
        pub price_per_kg: f64 = 0.0 => NUMBER.within(0.0..=1e9),
    }
}
