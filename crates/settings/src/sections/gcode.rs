//! The `[gcode]` section.

use crate::declare::section;

section! {
    /// The text of the program.
    pub struct Gcode {
        /// Code to run before the first layer. Unset, it is the dialect's own.
        pub start: Option<String> = None,
        /// Code to run after the last layer. Unset, it is the dialect's own.
        pub end: Option<String> = None,
    }
}
