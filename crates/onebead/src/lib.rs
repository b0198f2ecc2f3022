//! A slicer for large pellet printers: one closed bead per island.
