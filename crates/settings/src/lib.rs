//! The typed TOML settings of the onebead slicer.
