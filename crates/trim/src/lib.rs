//! Trims the infill lattice to a layer.
