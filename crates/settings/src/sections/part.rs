//! The `[part]` section.

use crate::declare::{NUMBER, choice, section};

section! {
    /// How the mesh becomes a part on the bed.
    pub struct Part {
        /// The unit of a mesh file that names none, such as an STL.
        pub units: Units = Units::Mm,
        /// The factor by which the part is enlarged.
        pub scale: f64 = 1.0 => NUMBER.within(1e-6..=1e6),
        /// Where the part stands.
        pub place: Place = Place::Center,
    }
}

choice! {
    /// A mesh file's unit of length.
    pub enum Units {
        /// Millimetres.
        Mm,
        /// Centimetres.
        Cm,
        /// Metres.
        M,
        /// Inches.
        In,
        /// Feet.
        Ft,
    }
}

choice! {
    /// Where the part stands.
    pub enum Place {
        /// In the middle of the bed.
        Center,
        /// Where the mesh file has it.
        Keep,
    }
}
