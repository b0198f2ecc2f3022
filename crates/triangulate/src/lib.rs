//! Base complexes that cover a part's footprint.
