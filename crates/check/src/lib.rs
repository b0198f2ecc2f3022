//! Reads a program back and measures it against its part.
