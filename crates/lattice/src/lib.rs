//! Builds the infill lattice that the settings ask for.
