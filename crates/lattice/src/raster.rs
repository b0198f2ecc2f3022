//! A number for every place on the bed, sampled on a grid.

use onebead_geom::{Bounds, Point, Region};
use onebead_triangulate::spans;

/// The number of samples along the longer side of the part.
const RESOLUTION: f64 = 256.0;

/// Values on a square grid. Beyond the grid, those on its rim go on.
pub(crate) struct Raster {
    first: Point,
    step: f64,
    columns: usize,
    pub values: Vec<f64>,
}

impl Raster {
    /// Samples a function over `bounds`.
    pub fn new(bounds: Bounds, value: impl Fn(Point) -> f64) -> Self {
        let step = bounds.size().max_element() / RESOLUTION;
        let [columns, rows] = (bounds.size() / step).to_array().map(|steps| steps as usize + 2);
        let first = bounds.min - step / 2.0;
        let place = |i: usize| first + step * Point::new((i % columns) as f64, (i / columns) as f64);
        Self { first, step, columns, values: (0..columns * rows).map(place).map(value).collect() }
    }

    /// Adds 1 to the samples in a region.
    pub fn count(&mut self, region: &Region) {
        let column = |x: f64| (((x - self.first.x) / self.step).ceil() as usize).min(self.columns);
        for (row, values) in self.values.chunks_mut(self.columns).enumerate() {
            for [from, to] in spans(region, self.first.y + row as f64 * self.step) {
                values[column(from)..column(to)].iter_mut().for_each(|value| *value += 1.0);
            }
        }
    }

    /// The nearest sample.
    pub fn at(&self, point: Point) -> f64 {
        let [column, row] = ((point - self.first) / self.step + 0.5).to_array().map(|steps| steps as usize);
        self.values[row.min(self.values.len() / self.columns - 1) * self.columns + column.min(self.columns - 1)]
    }

    /// The area that one sample stands for.
    pub fn sample_area(&self) -> f64 {
        self.step * self.step
    }
}
