//! Walls, solid layers and bead widths.
