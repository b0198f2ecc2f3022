//! A picture as SVG.

use std::io::{self, Write};

use super::{PAPER, Picture};
use crate::roles::Rgb;

impl Picture {
    /// Writes the picture as SVG, in which one unit is a millimetre.
    pub fn write_svg(&self, mut out: impl Write) -> io::Result<()> {
        let ([width, height], size) = (self.pixels(), self.frame.size());
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" "#)?;
        writeln!(out, r#"viewBox="0 0 {:.2} {:.2}">"#, size.x, size.y)?;
        writeln!(out, "<title>{}</title>", self.title)?;
        writeln!(out, r#"<rect width="100%" height="100%" fill="{}"/>"#, hex(PAPER))?;
        writeln!(out, r#"<g fill="none" stroke-linecap="round" stroke-linejoin="round">"#)?;
        for line in &self.lines {
            write!(out, r#"<path stroke="{}" stroke-width="{:.3}" "#, hex(line.colour), line.width)?;
            if line.dashed {
                write!(out, r#"stroke-dasharray="{:.3}" "#, line.dash())?;
            }
            write!(out, r#"d="M"#)?;
            for point in line.points.iter().map(|&point| self.place(point)) {
                write!(out, " {:.2},{:.2}", point.x, point.y)?;
            }
            writeln!(out, r#""/>"#)?;
        }
        writeln!(out, "</g>\n</svg>")
    }
}

fn hex([red, green, blue]: Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}
