//! Reads and writes cell complexes as OFF, OBJ, VTK, SVG and CSV.
