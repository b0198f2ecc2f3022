//! Plans the beads of every layer.
