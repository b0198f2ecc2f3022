//! Reads and repairs triangle meshes for the onebead slicer.
