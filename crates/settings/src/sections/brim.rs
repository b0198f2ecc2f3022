//! The `[brim]` section.

use crate::declare::{NUMBER, section};

section! {
    /// Loops round the first layer, which hold it down.
    pub struct Brim {
        /// The number of loops.
        pub count: usize = 0 => NUMBER.within(0..=100),
    }
}
