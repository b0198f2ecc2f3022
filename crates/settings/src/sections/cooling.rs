//! The `[cooling]` section.

use crate::declare::{Conflict, SECONDS, require, section};

section! {
    /// The time that a layer may take.
    pub struct Cooling {
        /// The least time that a layer takes, so that it is firm before the next is laid.
        pub min_layer_time: f64 = 0.0 => SECONDS.within(0..=86_400),
        /// Warn of layers that take longer than this, since the next will bond badly.
        pub max_layer_time: f64 = 900.0 => SECONDS.within(1..=1_000_000),
    }
}

impl Cooling {
    pub(super) fn check(&self) -> Result<(), Conflict> {
        let (least, most) = (self.min_layer_time, self.max_layer_time);
        require(
            least <= most,
            &["cooling.min_layer_time", "cooling.max_layer_time"],
            format!("cooling.min_layer_time ({least} s) must be at most cooling.max_layer_time ({most} s)"),
        )
    }
}
