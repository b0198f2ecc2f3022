//! A picture, coloured by class.

use std::io::{self, Write};

use glam::DVec2;

use super::{Content, Figure, Tiles};

/// The longer side of the picture, in pixels.
const SIZE: f64 = 800.0;
const MARGIN: f64 = 4.0;
const WIDEST_LINE: f64 = 1.5;
/// Classes 2 and 4 are dark, so the checkerboard shows.
const COLOURS: [&str; 4] = ["#f6efe0", "#2f6f9f", "#f2c879", "#a8432f"];

impl Figure<'_> {
    /// Draws the cells, coloured by class. Of a solid, it draws the level section through the middle.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_svg(&self, out: impl Write) -> io::Result<()> {
        match &self.0 {
            Content::Flat(tiles) => draw(tiles, out),
            Content::Solid(euler) => draw(&Tiles::section(euler, None), out),
        }
    }
}

fn draw(Tiles { points, cells, .. }: &Tiles, mut out: impl Write) -> io::Result<()> {
    let [min, max] = [DVec2::min, DVec2::max].map(|pick| points.iter().copied().reduce(pick).unwrap_or_default());
    let scale = SIZE / (max - min).max_element().max(f64::MIN_POSITIVE * SIZE);
    let DVec2 { x: width, y: height } = ((max - min) * scale + 2.0 * MARGIN).ceil();
    let line = (SIZE / 20.0 / (cells.len() as f64).sqrt()).min(WIDEST_LINE);
    write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
    writeln!(
        out,
        r##"viewBox="0 0 {width} {height}" stroke="#1c2833" stroke-width="{line:.2}" stroke-linejoin="round">"##
    )?;
    for (class, colour) in (1..).zip(COLOURS).filter(|(class, _)| cells.iter().any(|cell| cell.0 == *class)) {
        write!(out, r#"<g id="class{class}" fill="{colour}"><title>Class {class}</title><path d=""#)?;
        for (_, ring) in cells.iter().filter(|cell| cell.0 == class) {
            for (i, &vertex) in ring.iter().enumerate() {
                let point = points[vertex as usize];
                let DVec2 { x, y } = DVec2::new(point.x - min.x, max.y - point.y) * scale + MARGIN;
                write!(out, "{}{x:.2} {y:.2}", if i == 0 { "\nM" } else { " " })?;
            }
            write!(out, "Z")?;
        }
        writeln!(out, r#""/></g>"#)?;
    }
    writeln!(out, "</svg>")
}
