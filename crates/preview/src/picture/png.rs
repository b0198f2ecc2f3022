//! A picture as PNG.

use std::io::{self, Write};

use tiny_skia::{Color, LineCap, LineJoin, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform};

use super::{Line, PAPER, Picture};
use crate::roles::Rgb;

impl Picture {
    /// Writes the picture as PNG, 1200 to 6000 pixels on its longer side.
    pub fn write_png(&self, mut out: impl Write) -> io::Result<()> {
        let [width, height] = self.pixels();
        let mut pixmap = Pixmap::new(width, height).ok_or_else(|| io::Error::other("the layer has no finite size"))?;
        pixmap.fill(opaque(PAPER));
        self.lines.iter().for_each(|line| self.paint(line, &mut pixmap));
        out.write_all(&pixmap.encode_png()?)
    }

    fn paint(&self, line: &Line, pixmap: &mut Pixmap) {
        let mut path = PathBuilder::new();
        for point in line.points.iter().map(|&point| (self.place(point) * self.scale).as_vec2()) {
            if path.is_empty() { path.move_to(point.x, point.y) } else { path.line_to(point.x, point.y) }
        }
        let Some(path) = path.finish() else { return };
        let stroke = Stroke {
            width: (line.width * self.scale) as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            dash: StrokeDash::new(vec![(line.dash() * self.scale) as f32; 2], 0.0).filter(|_| line.dashed),
            ..Stroke::default()
        };
        let mut paint = Paint::default();
        paint.set_color(opaque(line.colour));
        pixmap.stroke_path(&path, &paint, &stroke, Transform::identity(), None);
    }
}

fn opaque([red, green, blue]: Rgb) -> Color {
    Color::from_rgba8(red, green, blue, u8::MAX)
}
