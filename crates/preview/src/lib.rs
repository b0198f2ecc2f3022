//! Draws toolpaths as HTML, SVG and PNG.
