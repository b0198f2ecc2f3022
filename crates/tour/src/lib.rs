//! Joins loops into one closed tour with the least turning.
