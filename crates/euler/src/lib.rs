//! The Euler transformation of polygonal and polyhedral complexes.
