//! The `[walls]` section.

use crate::declare::{COORDINATE, NUMBER, choice, section};

section! {
    /// The loops round each layer's outline.
    pub struct Walls {
        /// The number of walls, side by side.
        pub count: usize = 2 => NUMBER.within(1..=100),
        /// Where the bead leaves the outer wall, which shows as a seam.
        pub seam: Seam = Seam::Corner => COORDINATE,
    }
}

choice! {
    /// Where the seam goes.
    pub enum Seam {
        /// At a corner of the part.
        Corner,
        /// As near as can be to this X and Y on the bed.
        #[serde(untagged)]
        Near([f64; 2]),
    }
}
