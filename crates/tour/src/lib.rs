//! Joins the loops of a layer into one closed bead per island.
//!
//! Wherever two loops run a bead apart there can be a junction: a square with two sides on the loops. The bead either
//! stays on those two sides or switches to the other two, and switching merges the loops. The lattice brings its own
//! junctions. A [`Web`] finds enough others to connect each island, and then picks the way through every junction
//! that makes one tour with the least turning.
//!
//! No tour crosses itself unless it is allowed to, and every side of every loop is printed once, but for the sides of
//! junctions that are switched.

mod junction;
mod rib;
mod round;
mod seam;
mod splice;
mod track;
mod ways;
mod web;
mod weld;

pub use junction::Link;
pub use round::round_corners;
pub use splice::Tour;
pub use web::Web;
