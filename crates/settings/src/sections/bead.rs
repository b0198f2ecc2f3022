//! The `[bead]` section.

use crate::declare::{Conflict, MM, require, section};

section! {
    /// The size of the bead.
    pub struct Bead {
        /// The spacing of neighbouring beads. A bead's section is its width times its height.
        pub width: f64 = 10.0 => MM.within(0.1..=200.0),
        /// The height of a layer.
        pub height: f64 = 4.26 => MM.within(0.02..=100.0),
        /// The narrowest that a bead may get to fit a thin feature. Unset, it is half the width.
        pub min_width: Option<f64> = None => MM.within(0.05..=200.0),
        /// The widest that a bead may get to fill a gap. Unset, it is one and a half times the width.
        pub max_width: Option<f64> = None => MM.within(0.1..=400.0),
    }
}

impl Bead {
    /// The narrowest that a bead may get.
    pub fn narrowest(&self) -> f64 {
        self.min_width.unwrap_or(0.5 * self.width)
    }

    /// The widest that a bead may get.
    pub fn widest(&self) -> f64 {
        self.max_width.unwrap_or(1.5 * self.width)
    }

    pub(super) fn check(&self) -> Result<(), Conflict> {
        let (narrowest, width, widest) = (self.narrowest(), self.width, self.widest());
        require(
            narrowest <= width,
            &["bead.min_width", "bead.width"],
            format!("bead.min_width ({narrowest} mm) must be at most bead.width ({width} mm)"),
        )?;
        require(
            width <= widest,
            &["bead.max_width", "bead.width"],
            format!("bead.max_width ({widest} mm) must be at least bead.width ({width} mm)"),
        )
    }
}
