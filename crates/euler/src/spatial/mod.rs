//! The transformation in space.
//!
//! It takes polyhedra that meet in whole faces, with voids and articulation vertices. The result fills the same
//! space, and each of its edges is in four polygons, so every plane [`Section`] of it has degree 4. A vertex of a
//! shrunk cell has twice the degree that it had in its cell: 6, as a rule. A vertex of the boundary has twice the
//! degree that it had there. Not every polygon is flat; see [`Transformed::flatten`].
//!
//! ```
//! use onebead_euler::Parameters;
//! use onebead_euler::spatial::{Class, Complex, Point, Polyhedron, Sweep};
//!
//! // Four tetrahedra round the middle of a fifth.
//! let points = vec![Point::ZERO, Point::X, Point::Y, Point::Z, Point::splat(0.25)];
//! let cells = [[0, 1, 2, 4], [0, 1, 3, 4], [0, 2, 3, 4], [1, 2, 3, 4]].map(|cell| Polyhedron::pyramid(&cell));
//! let base = Complex::new(points, cells)?;
//! let euler = base.transform(&base.offsets(|_| Parameters::default())?)?;
//! assert_eq!(euler.classes().iter().filter(|&&class| class == Class::Face).count(), base.polygons().len());
//!
//! let section = Sweep::new(euler.into_complex(), Point::Z).section(0.25);
//! assert!(!section.polygons.is_empty());
//! # Ok::<(), onebead_euler::Error>(())
//! ```

mod ball;
mod collision;
mod complex;
mod darts;
mod expand;
mod flatten;
mod lists;
mod plane;
mod polyhedron;
mod quality;
mod section;
mod shrink;
mod solid;
mod split;
mod transform;

pub use complex::Complex;
pub use polyhedron::Polyhedron;
pub use quality::{ClassQuality, Quality};
pub use section::{Section, Sweep};
pub use transform::{Class, Notice, Transformed};

/// A point or a direction in space.
pub type Point = glam::DVec3;
