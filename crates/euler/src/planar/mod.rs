//! The transformation in the plane.
//!
//! It takes any pure polygonal complex: cells need not be convex, and the complex may have holes and articulation
//! vertices. The result tiles the same area, and each vertex has degree 4. The one exception is a vertex at which the
//! boundary touches itself, which has degree 4 for each fan of cells that meets there.
//!
//! ```
//! use onebead_euler::Parameters;
//! use onebead_euler::planar::{Class, Complex, Point};
//!
//! let points = [(0., 0.), (2., 0.), (2., 2.), (0., 2.), (1., 1.)].map(Point::from).to_vec();
//! let base = Complex::new(points, [[0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]])?;
//! let euler = base.transform(&base.offsets(|_| Parameters::default())?)?;
//!
//! assert_eq!(euler.complex().edges().len(), 4 * base.edges().len());
//! assert_eq!(euler.cells().filter(|&(class, _)| class == Class::Edge).count(), base.edges().len());
//! # Ok::<(), onebead_euler::Error>(())
//! ```

mod assumptions;
mod bounds;
mod complex;
mod links;
mod offset;
mod polygon;
mod quality;
mod shape;
mod transform;
mod tune;

pub use assumptions::Notice;
pub use complex::Complex;
pub use quality::{ClassQuality, Measure, Quality};
pub use transform::{Class, Transformed};

use crate::{Error, Parameters, Scope};

/// A point or a direction in the plane.
pub type Point = glam::DVec2;
