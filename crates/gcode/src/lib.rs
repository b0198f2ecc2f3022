//! Writes toolpaths as machine programs.
