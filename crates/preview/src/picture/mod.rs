//! One layer, seen from above.

mod png;
mod svg;

use onebead_geom::{Bead, Bounds, Layer, Point};

use crate::roles::{self, Rgb};

const PAPER: Rgb = [255, 255, 255];
const GHOST: Rgb = [222, 226, 232];
const INK: Rgb = [32, 38, 48];
/// The longer side of a picture, in pixels: enough for a few to each bead, within bounds.
const PIXELS: std::ops::RangeInclusive<f64> = 1200.0..=6000.0;
const PIXELS_PER_BEAD: f64 = 6.0;
/// The share of a bead's width that is not its darker edge.
const BEAD_FACE: f64 = 0.76;
const EDGE_SHADE: f64 = 0.62;
/// Moves whose widths round to the same multiple of this, in mm, are drawn as one line.
const WIDTH_STEP: f64 = 0.02;

/// A layer's beads at their true width, coloured by role, over a ghost of the layer below.
///
/// A dashed line is a travel. A ring is where a bead begins.
pub struct Picture {
    title: String,
    /// What the picture shows of the bed, and its pixels to the millimetre.
    frame: Bounds,
    scale: f64,
    lines: Vec<Line>,
}

/// A polyline with round ends and joints. One of no length is a dot.
struct Line {
    points: Vec<Point>,
    width: f64,
    colour: Rgb,
    dashed: bool,
}

impl Picture {
    /// Lays the picture out.
    pub fn new(layer: &Layer, below: Option<&Layer>) -> Self {
        let ghosts = below.iter().flat_map(|below| &below.beads).flat_map(stretches);
        let mut lines: Vec<Line> = ghosts.map(|line| Line { colour: GHOST, ..line }).collect();
        let beads: Vec<Line> = layer.beads.iter().flat_map(stretches).collect();
        let edge = |line: &Line| Line {
            points: line.points.clone(),
            colour: line.colour.map(|channel| (f64::from(channel) * EDGE_SHADE) as u8),
            ..*line
        };
        lines.extend(beads.iter().map(edge));
        lines.extend(beads.into_iter().map(|line| Line { width: line.width * BEAD_FACE, ..line }));

        let widest = lines.iter().map(|line| line.width).reduce(f64::max).unwrap_or(1.0).max(WIDTH_STEP);
        let bounds = Bounds::of(lines.iter().flat_map(|line| line.points.iter().copied()));
        let frame = if bounds.is_empty() { Bounds::of([Point::ZERO]) } else { bounds }.grown(2.0 * widest);
        let side = frame.size().max_element();
        let scale = (side / widest * PIXELS_PER_BEAD).clamp(*PIXELS.start(), *PIXELS.end()) / side;
        lines.extend(marks(&layer.beads, (side / PIXELS.start()).max(widest / 12.0)));
        Self { title: format!("Layer {}, Z {:.2} mm", layer.number, layer.z), frame, scale, lines }
    }

    fn pixels(&self) -> [u32; 2] {
        (self.frame.size() * self.scale).round().max(Point::ONE).as_uvec2().to_array()
    }

    /// Millimetres from the picture's top left corner.
    fn place(&self, point: Point) -> Point {
        Point::new(point.x - self.frame.min.x, self.frame.max.y - point.y)
    }
}

impl Line {
    fn dash(&self) -> f64 {
        4.0 * self.width
    }
}

/// A bead as lines of one role and one width each.
fn stretches(bead: &Bead) -> impl Iterator<Item = Line> {
    let steps = |width: f64| (width / WIDTH_STEP).round();
    let mut from = bead.start;
    bead.moves.chunk_by(move |a, b| a.role == b.role && steps(a.width) == steps(b.width)).map(move |run| {
        let start = std::mem::replace(&mut from, run[run.len() - 1].at);
        let points = std::iter::once(start).chain(run.iter().map(|to| to.at)).map(|at| at.truncate()).collect();
        Line { points, width: run[0].width, colour: roles::LOOKS[roles::index(run[0].role)].colour, dashed: false }
    })
}

/// The travels and the starts, drawn with a pen of this width.
fn marks(beads: &[Bead], pen: f64) -> impl Iterator<Item = Line> {
    let travel = move |pair: &[Bead]| Line {
        points: vec![pair[0].end().truncate(), pair[1].start.truncate()],
        width: pen,
        colour: INK,
        dashed: true,
    };
    let ring = move |bead: &Bead| {
        let dot = |width, colour| Line { points: vec![bead.start.truncate(); 2], width, colour, dashed: false };
        [dot(12.0 * pen, INK), dot(7.0 * pen, PAPER)]
    };
    beads.windows(2).map(travel).chain(beads.iter().flat_map(ring))
}
