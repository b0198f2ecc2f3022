//! OBJ, VTK and CSV. Numbers are written in full, so they read back as they were.

use std::io::{self, Write};

use glam::DVec3;

use super::{Content, Figure};

const VTK_POLYGON: u8 = 7;
const VTK_POLYHEDRON: u8 = 42;

impl Figure<'_> {
    /// Writes every polygon once, in groups named `class1` and so on.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_obj(&self, mut out: impl Write) -> io::Result<()> {
        for DVec3 { x, y, z } in self.points().iter() {
            writeln!(out, "v {x} {y} {z}")?;
        }
        let mut group = None;
        for (class, ring) in self.polygons() {
            if group.replace(class) != Some(class) {
                writeln!(out, "g class{class}")?;
            }
            write_row(&mut out, "f", ring.iter().map(|vertex| vertex + 1))?;
        }
        Ok(())
    }

    /// Writes a legacy unstructured grid of polygons or polyhedra, with the cell data `class`.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_vtk(&self, mut out: impl Write) -> io::Result<()> {
        let (cell_type, cells): (_, Vec<(u8, Vec<u32>)>) = match &self.0 {
            Content::Flat(tiles) => (VTK_POLYGON, tiles.cells.clone()),
            Content::Solid(euler) => {
                let classes = euler.classes().iter().map(|&class| class as u8);
                (VTK_POLYHEDRON, classes.zip(euler.complex().cells().map(face_stream)).collect())
            }
        };
        let (points, count) = (self.points(), cells.len());
        writeln!(out, "# vtk DataFile Version 4.2\nEuler transformation\nASCII\nDATASET UNSTRUCTURED_GRID")?;
        writeln!(out, "POINTS {} double", points.len())?;
        points.iter().try_for_each(|DVec3 { x, y, z }| writeln!(out, "{x} {y} {z}"))?;
        writeln!(out, "CELLS {count} {}", cells.iter().map(|(_, row)| row.len() + 1).sum::<usize>())?;
        cells.iter().try_for_each(|(_, row)| write_row(&mut out, row.len(), row.iter().copied()))?;
        writeln!(out, "CELL_TYPES {count}")?;
        cells.iter().try_for_each(|_| writeln!(out, "{cell_type}"))?;
        writeln!(out, "CELL_DATA {count}\nSCALARS class int 1\nLOOKUP_TABLE default")?;
        cells.iter().try_for_each(|(class, _)| writeln!(out, "{class}"))
    }

    /// Writes a closed tour along every edge once, as rows of `x,y,z` under that heading.
    ///
    /// # Errors
    /// If the figure is in several pieces, or `out` fails.
    pub fn write_tour(&self, mut out: impl Write) -> io::Result<()> {
        let mut edges = Vec::new();
        for (_, ring) in self.polygons() {
            edges.extend(ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&a, &b)| [a.min(b), a.max(b)]));
        }
        edges.sort_unstable();
        edges.dedup();
        let points = self.points();
        let tour = onebead_euler::tour(&points, &edges)
            .ok_or_else(|| io::Error::other("no one tour covers a figure that is in several pieces"))?;
        writeln!(out, "x,y,z")?;
        tour.into_iter()
            .map(|vertex| points[vertex as usize])
            .try_for_each(|DVec3 { x, y, z }| writeln!(out, "{x},{y},{z}"))
    }
}

fn write_row(
    mut out: impl Write,
    head: impl std::fmt::Display,
    mut numbers: impl Iterator<Item = u32>,
) -> io::Result<()> {
    write!(out, "{head}")?;
    numbers.try_for_each(|number| write!(out, " {number}"))?;
    writeln!(out)
}

/// The number of faces, then each face's length and vertices.
fn face_stream(faces: Vec<Vec<u32>>) -> Vec<u32> {
    let counted = |face: Vec<u32>| std::iter::once(face.len() as u32).chain(face);
    std::iter::once(faces.len() as u32).chain(faces.into_iter().flat_map(counted)).collect()
}
