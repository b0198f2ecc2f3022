//! A layer's straight moves, and a grid that finds those near a line.

use onebead_geom::{Bead, Bounds, Point};

/// A move shorter than this, in mm, has no direction; one that rises less is level.
const STILL: f64 = 1e-6;
/// The side of a grid cell in bead widths, unless that would make too many cells.
const CELL: f64 = 3.0;
const MOST_CELLS_ACROSS: f64 = 512.0;

/// One straight move that lays material, seen from above.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stroke {
    pub from: Point,
    pub to: Point,
    pub heading: Point,
    pub length: f64,
    pub width: f64,
    /// Which of the layer's beads it is part of.
    pub bead: u32,
    /// Whether the height changes along it.
    pub ramp: bool,
    /// Whether it ends where its bead began, so that a loop has a joint there like any other.
    pub closes: bool,
}

pub(super) struct Strokes {
    all: Vec<Stroke>,
    grid: Grid,
    /// `listed[first[cell]..first[cell + 1]]` are the strokes that may touch a cell.
    first: Vec<u32>,
    listed: Vec<u32>,
}

impl Strokes {
    /// `margin` is the farthest from a bead's edge that [`Strokes::near`] has to look.
    pub fn new(beads: &[Bead], nominal_width: f64, margin: f64) -> Self {
        let all: Vec<Stroke> = beads.iter().zip(0..).flat_map(|(bead, index)| strokes_of(bead, index)).collect();
        let grid = Grid::new(Bounds::of(all.iter().flat_map(|stroke| [stroke.from, stroke.to])), CELL * nominal_width);
        let mut entries = Vec::new();
        for (stroke, index) in all.iter().zip(0..) {
            // An octagon's corner reaches farther than a round one.
            let reach = stroke.width / 2.0 + 1.1 * margin;
            grid.visit(stroke.from, stroke.to, reach, |cell| entries.push((cell, index)));
        }
        let (first, listed) = grouped(&entries, grid.columns * grid.rows);
        Self { all, grid, first, listed }
    }

    /// The strokes of each bead.
    pub fn beads(&self) -> impl Iterator<Item = &[Stroke]> {
        self.all.chunk_by(|a, b| a.bead == b.bead)
    }

    /// Fills `found`, in the order of printing, with the strokes whose bead may be within the margin of a segment.
    pub fn near(&self, from: Point, to: Point, found: &mut Vec<u32>) {
        found.clear();
        self.grid.visit(from, to, 0.0, |cell| {
            found.extend(&self.listed[self.first[cell] as usize..self.first[cell + 1] as usize]);
        });
        found.sort_unstable();
        found.dedup();
    }
}

impl std::ops::Deref for Strokes {
    type Target = [Stroke];

    fn deref(&self) -> &[Stroke] {
        &self.all
    }
}

fn strokes_of(bead: &Bead, index: u32) -> impl Iterator<Item = Stroke> {
    bead.segments().filter_map(move |(start, end)| {
        let (from, to) = (start.truncate(), end.at.truncate());
        let (length, ramp) = (from.distance(to), (end.at.z - start.z).abs() > STILL);
        let heading = (to - from) / length;
        let closes = to == bead.start.truncate();
        (length > STILL).then_some(Stroke { from, to, heading, length, width: end.width, bead: index, ramp, closes })
    })
}

/// A counting sort: the values in the order of their keys, after where each key's values begin.
pub(super) fn grouped<T: Copy + Default>(entries: &[(usize, T)], keys: usize) -> (Vec<u32>, Vec<T>) {
    let mut first = vec![0; keys + 1];
    entries.iter().for_each(|&(key, _)| first[key] += 1);
    (0..keys).for_each(|key| first[key + 1] += first[key]);
    let mut values = vec![T::default(); entries.len()];
    for &(key, value) in entries.iter().rev() {
        first[key] -= 1;
        values[first[key] as usize] = value;
    }
    (first, values)
}

/// Square cells. Those on the border stand for everything beyond it too.
struct Grid {
    origin: Point,
    side: f64,
    columns: usize,
    rows: usize,
}

impl Grid {
    fn new(bounds: Bounds, side: f64) -> Self {
        let (origin, size) = if bounds.is_empty() { Default::default() } else { (bounds.min, bounds.size()) };
        let side = side.max(size.max_element() / MOST_CELLS_ACROSS);
        Self { origin, side, columns: (size.x / side) as usize + 1, rows: (size.y / side) as usize + 1 }
    }

    /// Visits, once each, the cells within `reach` of a segment, and maybe a few more.
    fn visit(&self, from: Point, to: Point, reach: f64, mut visit: impl FnMut(usize)) {
        let [a, b] = [from, to].map(|point| (point - self.origin) / self.side);
        let (low, high) = if a.y < b.y { (a, b) } else { (b, a) };
        let reach = reach / self.side;
        let column = |x: f64| (x as usize).min(self.columns - 1);
        let row = |y: f64| (y as usize).min(self.rows - 1);
        let x_at = |y: f64| low.x + (high.x - low.x) * (y - low.y) / (high.y - low.y);
        let (bottom, top) = (row(low.y - reach), row(high.y + reach));
        for row in bottom..=top {
            let (under, over) = (row as f64 - reach, row as f64 + 1.0 + reach);
            let enters = if row > bottom && under > low.y && under < high.y { x_at(under) } else { low.x };
            let leaves = if row < top && over < high.y && over > low.y { x_at(over) } else { high.x };
            for column in column(enters.min(leaves) - reach)..=column(enters.max(leaves) + reach) {
                visit(row * self.columns + column);
            }
        }
    }
}
