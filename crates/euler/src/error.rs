//! Why a complex cannot be transformed.

use glam::{DVec2, DVec3};

/// A fault in a complex or in its offset parameters. Cells are numbered from 0, in the order given.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message says what its variant and its fields mean")]
pub enum Error {
    #[error("the mesh has no cells")]
    Empty,
    #[error("the mesh has more than {most} corners; use a coarser one")]
    TooLarge { most: usize },
    #[error("cell {cell} uses a vertex that is missing or is not a finite point")]
    BadVertex { cell: usize },
    #[error("cell {cell} is not a simple polygon: it has no area, or it touches or crosses itself")]
    NotSimple { cell: usize },
    #[error(
        "cells {} and {} overlap, or touch without sharing a vertex or a whole edge, near ({}, {}); \
         merge doubled vertices, and give neighbours the same vertices along their common side",
        cells[0], cells[1], near.x, near.y
    )]
    Overlap { cells: [usize; 2], near: DVec2 },
    #[error("cell {cell} is not a polyhedron: it has no volume, or its faces do not close round it as round a ball")]
    NotPolyhedron { cell: usize },
    #[error("cell {cell} has more than {most} edges; cut it into smaller cells")]
    TooManyEdges { cell: usize, most: usize },
    #[error("cells {} and {} overlap, or share only part of a face, near {near:.3}; mend the mesh there", cells[0], cells[1])]
    CellsOverlap { cells: [usize; 2], near: DVec3 },
    #[error(
        "cells {} and {} meet along an edge alone, or in part of a face, near {near:.3}; \
         fill the gap between them, or give neighbours the same faces",
        cells[0], cells[1]
    )]
    PinchedEdge { cells: [usize; 2], near: DVec3 },
    #[error("cell {cell}, near {near:.3}, cannot shrink and keep its shape; cut it into convex cells")]
    CannotShrink { cell: usize, near: DVec3 },
    #[error("cell {cell} has an offset of {asked}; it must be above 0")]
    NotPositive { cell: usize, asked: f64 },
    #[error("an offset of {asked} would collapse cell {cell}; the largest that works is {}", below(*most))]
    Collapses { cell: usize, asked: f64, most: f64 },
    #[error("cell {cell} has lambda = {lambda} and mu = {mu}; they must keep to 0 <= lambda < mu <= 1")]
    RatiosOutOfOrder { cell: usize, lambda: f64, mu: f64 },
    #[error("cell {cell} has a corner of 180 degrees or more, so lambda and mu do not apply; give it an offset alone")]
    NotConvex { cell: usize },
    #[error(
        "no offset of cell {cell} keeps to lambda = {lambda} and mu = {mu}; \
         with this lambda, mu from {} to 1 works", above(*least_mu)
    )]
    NoFeasibleOffset { cell: usize, lambda: f64, mu: f64, least_mu: f64 },
    #[error(
        "an offset of {asked} is outside the range that lambda and mu allow for cell {cell}; {} to {} works",
        above(range[0]), below(range[1])
    )]
    OutsideRange { cell: usize, asked: f64, range: [f64; 2] },
}

/// A limit to four digits, rounded down so that the number shown is itself allowed.
fn below(limit: f64) -> String {
    four_digits(limit, |steps| (steps - 0.01).floor())
}

/// A limit to four digits, rounded up.
fn above(limit: f64) -> String {
    four_digits(limit, |steps| (steps + 0.01).floor() + 1.0)
}

fn four_digits(value: f64, round: impl Fn(f64) -> f64) -> String {
    if !value.is_normal() {
        return value.to_string();
    }
    let decimals = (3.0 - value.log10().floor()).max(0.0);
    let scale = 10_f64.powf(decimals);
    format!("{:.*}", decimals as usize, round(value * scale) / scale)
}
