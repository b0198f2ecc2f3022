//! Draws toolpaths: a whole print as one self-contained HTML page, and a single layer as SVG or PNG.
//!
//! ```
//! use onebead_geom::{Point3, Role};
//! use onebead_preview::{Move, Preview};
//!
//! let (from, to) = (Point3::new(0.0, 0.0, 4.0), Point3::new(100.0, 0.0, 4.0));
//! let mut preview = Preview::new("bar.stl", 4.0);
//! preview.add_layer(1, 4.0, [Move { from, to, speed: 250.0, width: 10.0, role: Some(Role::OuterWall) }]);
//! let mut page = Vec::new();
//! preview.write_html(&mut page)?;
//! # Ok::<(), std::io::Error>(())
//! ```

mod html;
mod pack;
mod picture;
mod preview;
mod roles;

pub use picture::Picture;
pub use preview::{Move, Preview};
