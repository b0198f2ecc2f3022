//! Cuts a triangle mesh into layer outlines.
