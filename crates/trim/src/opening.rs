//! Makes room for the bead at each junction, by cutting the corner off both of its dark cells.

use onebead_geom::{Bounds, Checkerboard, MOST_OF_AN_EDGE, Point, Ring, Shade, WELD};

/// An edge that leaves a junction more sideways than this cosine allows would be cut too far back.
const LEAST_HEADWAY: f64 = 0.37;
/// The cosine of the sharpest corner whose two sides leave each other room: 50°.
const SHARPEST_ROOMY: f64 = 0.64;

/// A cell, and the side of it that cuts off a corner.
pub type Pass = (usize, usize);

/// A dark cell with its corners cut.
#[derive(Clone, Debug)]
pub struct OpenCell {
    pub ring: Ring,
    pub bounds: Bounds,
    /// Whether a bead of the full width fits all round it.
    pub is_roomy: bool,
}

#[derive(Clone, Debug)]
pub struct OpenJunction {
    pub at: Point,
    pub across: Point,
    pub passes: [Pass; 2],
}

/// A corner of a dark cell, by the vectors to its neighbours.
#[derive(Clone, Copy)]
struct Corner {
    back: Point,
    ahead: Point,
}

impl Corner {
    fn of(lattice: &Checkerboard, corners: &[u32], index: usize) -> Self {
        let point = |index: usize| lattice.points[corners[index % corners.len()] as usize];
        Self { back: point(index + corners.len() - 1) - point(index), ahead: point(index + 1) - point(index) }
    }

    /// The unit vector that halves the corner, into the cell.
    fn inward(self) -> Point {
        let (back, ahead) = (self.back.normalize_or_zero(), self.ahead.normalize_or_zero());
        (ahead - back).perp().normalize_or(ahead)
    }

    fn is_convex(self) -> bool {
        self.ahead.perp_dot(self.back) > 0.0
    }

    fn is_roomy(self) -> bool {
        self.is_convex() && self.ahead.dot(self.back) < SHARPEST_ROOMY * self.ahead.length() * self.back.length()
    }
}

/// The dark cells and the junctions between them.
pub fn open(lattice: &Checkerboard, width: f64) -> (Vec<OpenCell>, Vec<OpenJunction>) {
    let dark = || lattice.cells.iter().filter(|cell| cell.shade == Shade::Dark).map(|cell| &cell.corners[..]);
    // For each vertex: how many dark cells have it, and the sum of their ways in.
    let mut meetings = vec![(0, Point::ZERO); lattice.points.len()];
    for corners in dark() {
        for (index, &vertex) in corners.iter().enumerate() {
            let (count, sum) = &mut meetings[vertex as usize];
            (*count, *sum) = (*count + 1, *sum + Corner::of(lattice, corners, index).inward());
        }
    }
    let mut first_passes = vec![None; lattice.points.len()];
    let (mut cells, mut junctions) = (Vec::new(), Vec::new());
    for corners in dark() {
        let (mut ring, mut is_roomy) = (Ring::with_capacity(2 * corners.len()), true);
        for (index, &vertex) in corners.iter().enumerate() {
            let (at, corner) = (lattice.points[vertex as usize], Corner::of(lattice, corners, index));
            let (count, sum) = meetings[vertex as usize];
            is_roomy &= corner.is_roomy();
            if count < 2 || !corner.is_convex() {
                ring.push(at);
                continue;
            }
            let across = (2.0 * corner.inward() - sum).normalize_or(corner.inward());
            let pass = (cells.len(), ring.len());
            if let Some(first) = first_passes[vertex as usize].replace(pass) {
                junctions.push(OpenJunction { at, across, passes: [first, pass] });
            }
            for edge in [corner.back, corner.ahead] {
                let share = WELD * width / 2.0 / edge.dot(across).max(0.0);
                let most = MOST_OF_AN_EDGE.min(WELD * width / 2.0 / (LEAST_HEADWAY * edge.length()));
                is_roomy &= share <= most;
                ring.push(at + edge * share.min(most));
            }
        }
        cells.push(OpenCell { bounds: Bounds::of(ring.iter().copied()), ring, is_roomy });
    }
    (cells, junctions)
}
