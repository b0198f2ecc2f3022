//! The Euler transformation of polygonal and polyhedral complexes.
//!
//! This is the construction of "Euler Transformation of Polyhedral Complexes" (Gupta and Krishnamoorthy). Each cell
//! of a mesh shrinks by a mitered offset, and new cells fill the gaps. The result covers the same space, and all its
//! vertices have even degree, so one closed tour runs along every edge once.
//!
//! The crate is pure geometry: it knows nothing of printing, and lengths are in any one unit.

mod error;
mod parameters;
pub mod planar;
pub mod spatial;
mod tour;

pub use error::Error;
pub use parameters::Parameters;
pub use tour::tour;

/// The work on one cell grows with the square of its edges.
const MOST_EDGES_OF_A_CELL: usize = 2000;

/// Which cells of a transformation are measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// All of them.
    Whole,
    /// Those that do not touch the boundary.
    Interior,
}

/// A measure to four digits, as the quality reports show it.
fn figure(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}
