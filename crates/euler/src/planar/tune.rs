//! A search for the offsets that make the worst cell as good as it can be, which the paper leaves open.
//!
//! A cell's offset moves only its own corners, so each trial measures a handful of cells.

use super::{Complex, Error, Parameters, Point, Scope, Transformed, polygon, shape};

/// The factors by which an offset is tried, coarse to fine.
const STEPS: [f64; 4] = [1.2, 1.1, 1.04, 1.015];
const SWEEPS_PER_STEP: usize = 8;
/// Only cells this close to the worst are worked on, so that most offsets stay as they were.
const NEARLY_WORST: f64 = 0.9;
/// Summing flaws to this power follows the worst of them, yet sees a gain in the second worst.
const EMPHASIS: i32 = 16;
/// An edge that is a few percent too short outweighs any likely gain in aspect ratio.
const SHORTNESS_EMPHASIS: i32 = 20;
/// The most of its collapsing offset that a cell is given.
const SAFE_SHARE: f64 = 0.95;

impl Complex {
    /// Offsets near those of [`Complex::offsets`] that lower the worst aspect ratio of [`Complex::transform_once`].
    ///
    /// Lengthening edges that are under `shortest_edge` comes first, and each cell keeps to its λ and μ.
    /// The search is local: the result is never worse
    /// than the start, but need not be the best there is.
    ///
    /// # Errors
    /// If the given parameters are infeasible.
    pub fn tune(
        &self,
        of_cell: impl Fn(usize) -> Parameters,
        shortest_edge: f64,
        scope: Scope,
    ) -> Result<Vec<f64>, Error> {
        let euler = self.transform_once(&self.offsets(&of_cell)?)?;
        let mut search = Search::new(&euler, shortest_edge, scope);
        for step in STEPS {
            for _ in 0..SWEEPS_PER_STEP {
                if !search.sweep(step, &of_cell) {
                    break;
                }
            }
        }
        Ok(search.offsets)
    }
}

struct Search<'a> {
    base: &'a Complex,
    shortest_edge: f64,
    offsets: Vec<f64>,
    /// The transformation by `offsets`.
    result: Complex,
    /// The cells of `result` that each base cell's offset bears on.
    reach: Vec<Vec<usize>>,
    flaws: Vec<f64>,
}

impl<'a> Search<'a> {
    fn new(euler: &'a Transformed, shortest_edge: f64, scope: Scope) -> Self {
        let (base, result) = (&*euler.base, euler.complex().clone());
        let (reach, flaws) = (vec![Vec::new(); euler.offsets.len()], vec![0.0; result.cells().len()]);
        let mut search = Self { base, shortest_edge, offsets: euler.offsets.clone(), result, reach, flaws };
        for (cell, vertices) in euler.complex().cells().enumerate().filter(|cell| euler.is_in(scope, cell.1)) {
            search.flaws[cell] = search.flaw(cell);
            for &corner in vertices.iter().filter(|&&vertex| (vertex as usize) < base.corners.len()) {
                search.reach[base.cell_of(corner)].push(cell);
            }
        }
        search.reach.iter_mut().for_each(Vec::dedup);
        search
    }

    /// A cell's aspect ratio, steeply raised if it has an edge that is too short.
    fn flaw(&self, cell: usize) -> f64 {
        let mut buffer = Vec::new();
        let outline = self.result.outline(cell, &mut buffer);
        let shortness = (self.shortest_edge / shape::shortest_edge(outline)).max(1.0);
        shape::aspect_ratio(outline) * shortness.powi(SHORTNESS_EMPHASIS)
    }

    /// Tries a step each way on the offsets round the worst cells. Returns whether any was kept.
    fn sweep(&mut self, step: f64, of_cell: impl Fn(usize) -> Parameters) -> bool {
        let worst = self.flaws.iter().copied().fold(0.0, f64::max);
        let mut improved = false;
        for cell in 0..self.offsets.len() {
            let is_bad = |&other: &usize| {
                self.flaws[other] >= NEARLY_WORST * worst
                    || shape::shortest_edge(self.result.outline(other, &mut Vec::new())) < self.shortest_edge
            };
            if self.reach[cell].iter().any(is_bad) {
                improved |= [step, 1.0 / step].into_iter().any(|factor| self.try_offset(cell, factor, of_cell(cell)));
            }
        }
        improved
    }

    fn try_offset(&mut self, cell: usize, factor: f64, parameters: Parameters) -> bool {
        let (offset, mut buffer) = (self.offsets[cell], Vec::new());
        let outline = self.base.outline(cell, &mut buffer);
        let is_feasible = Parameters { offset: Some(offset * factor), ..parameters }.choose(cell, outline).is_ok();
        if !is_feasible || (factor > 1.0 && offset * factor > SAFE_SHARE * polygon::collapsing_offset(outline)) {
            return false;
        }
        self.set_offset(cell, outline, offset * factor);
        let before: Vec<f64> = self.reach[cell].iter().map(|&other| self.flaws[other]).collect();
        let after: Vec<f64> = self.reach[cell].iter().map(|&other| self.flaw(other)).collect();
        let worst = before.iter().copied().fold(0.0, f64::max);
        let total = |flaws: &[f64]| flaws.iter().map(|flaw| (flaw / worst).powi(EMPHASIS)).sum::<f64>();
        // A gain of a thousandth is not worth a line of settings.
        let is_better = total(&after) < 0.999 * total(&before) && after.iter().all(|&flaw| flaw <= worst);
        if is_better {
            self.reach[cell].iter().zip(after).for_each(|(&other, flaw)| self.flaws[other] = flaw);
        } else {
            self.set_offset(cell, outline, offset);
        }
        is_better
    }

    fn set_offset(&mut self, cell: usize, outline: &[Point], offset: f64) {
        self.offsets[cell] = offset;
        for (i, corner) in self.base.span(cell).enumerate() {
            self.result.points[corner] = outline[i] + offset * polygon::miter(outline, i);
        }
    }
}
