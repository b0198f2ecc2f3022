//! The `[skin]` section.

use crate::declare::{DEGREES, NUMBER, section};

section! {
    /// The solid layers under and over the part's surfaces.
    pub struct Skin {
        /// The number of solid layers under a surface that faces up.
        pub top: usize = 3 => NUMBER.within(0..=1000),
        /// The number of solid layers over a surface that faces down.
        pub bottom: usize = 3 => NUMBER.within(0..=1000),
        /// The direction of the first layer's solid fill, from the X axis. It turns from layer to layer.
        pub angle: f64 = 45.0 => DEGREES.within(-360..=360),
    }
}
