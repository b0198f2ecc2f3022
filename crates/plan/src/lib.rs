//! Plans a whole print, a batch of layers at a time.
//!
//! Each layer's loops are laid out, fitted and joined into one closed bead per island. That work runs on many layers
//! at once. Only what looks at the layer below runs in order: seams, ribs, and where each bead starts.

mod aim;
mod bridge;
mod layout;
mod order;
mod review;
mod sheets;
mod start;

use std::ops::Range;

use onebead_geom::{Bead, Layer, Outline, Point, Warning};
use onebead_lattice::Lattice;
use onebead_settings::{Crossings, Seam, Settings};
use onebead_tour::{Link, Tour, round_corners};
use rayon::prelude::*;

use layout::{Job, Layout};
use review::Review;
use start::Starter;

/// Enough layers to keep every thread busy, and few enough to keep little in memory.
const LAYERS_PER_THREAD: usize = 2;
const LEAST_BATCH: usize = 12;

/// In bead widths. A larger one opens notches at the ends of stripes.
const DEFAULT_RADIUS: f64 = 0.25;

/// Some consecutive layers, ready to print.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Batch {
    /// The layers, bottom up.
    pub layers: Vec<Layer>,
    /// What is wrong with them, layer by layer. [`Warning::fold_runs`] makes the list short.
    pub warnings: Vec<Warning>,
}

/// Yields the layers of a print, bottom up. They are the same however many threads there are.
pub struct Planner<'a> {
    job: Job<'a>,
    starter: Starter,
    next_layer: usize,
    /// The loops of the last layer that was laid out, if the next has the same.
    repeated: Option<Layout>,
    /// The seams, the ribs and the beads of the last layer that was planned.
    seams: Vec<Link>,
    ties: Vec<Link>,
    beads: Vec<Bead>,
}

impl<'a> Planner<'a> {
    /// Prepares to plan a part from its outlines, one for each layer.
    pub fn new(outlines: &'a [Outline], lattice: &'a Lattice, settings: &'a Settings) -> Self {
        let job = Job::new(outlines, lattice, settings);
        let starter = Starter::new(&job);
        Self { job, starter, next_layer: 0, repeated: None, seams: Vec::new(), ties: Vec::new(), beads: Vec::new() }
    }

    /// The loops of each layer. One that repeats the layer below gets a copy.
    fn lay_out(&mut self, layers: Range<usize>) -> Vec<Layout> {
        let job = &self.job;
        let fresh = |layer| (!job.repeats(layer)).then(|| job.lay_out(layer));
        let fresh: Vec<_> = layers.clone().into_par_iter().with_max_len(1).map(fresh).collect();
        let mut layouts = Vec::new();
        for (layer, fresh) in layers.zip(fresh) {
            let copy = || self.repeated.take().map(|below| Layout { layer, ..below });
            let layout = fresh.or_else(copy).expect("a layout is kept for each layer that repeats it");
            self.repeated = job.repeats(layer + 1).then(|| layout.clone());
            layouts.push(layout);
        }
        layouts
    }

    fn plan(&mut self, layers: Range<usize>) -> Batch {
        let mut layouts = self.lay_out(layers);
        let (job, settings) = (&self.job, self.job.settings);
        let wish = if let Seam::Near(point) = settings.walls.seam { Some(Point::from(point)) } else { None };

        for layout in &mut layouts {
            self.seams = layout.web.place_seams(&self.seams, wish);
        }
        layouts.par_iter_mut().with_max_len(1).for_each(|layout| layout.web.weld(&layout.footings));
        for layout in &mut layouts {
            self.ties = layout.web.tie(&self.ties);
        }
        let (tours, mut reviews): (Vec<_>, Vec<_>) =
            layouts.into_par_iter().with_max_len(1).map(|layout| tour(job, layout)).unzip();
        let layers: Vec<Layer> = tours
            .into_iter()
            .zip(&reviews)
            .map(|(tours, review)| self.starter.start(job, review.layer, tours))
            .collect();
        reviews.par_iter_mut().enumerate().for_each(|(index, review)| {
            let below = index.checked_sub(1).map_or(&self.beads, |below| &layers[below].beads);
            review.measure_bridges(job, &layers[index].beads, below);
            review.find_crossing(job, &layers[index].beads);
        });
        self.beads = layers.last().map(|layer| layer.beads.clone()).unwrap_or_default();
        Batch { layers, warnings: reviews.into_iter().flat_map(|review| review.warnings).collect() }
    }
}

/// A layer's finished tours, and what is wrong with it.
fn tour(job: &Job, Layout { layer, web, .. }: Layout) -> (Vec<Tour>, Review) {
    let settings = &job.settings.tour;
    let mut review = review::outline(job, layer, &web);
    let mut tours = web.into_tours(job.z(layer), settings.crossings == Crossings::Allow);
    round_corners(&mut tours, settings.corner_radius.unwrap_or(DEFAULT_RADIUS * job.widths.nominal), job.widths);
    review.count_beads(&tours);
    (tours, review)
}

impl Iterator for Planner<'_> {
    type Item = Batch;

    fn next(&mut self) -> Option<Batch> {
        let size = LEAST_BATCH.max(LAYERS_PER_THREAD * rayon::current_num_threads());
        let end = self.job.outlines.len().min(self.next_layer + size);
        let layers = std::mem::replace(&mut self.next_layer, end)..end;
        (!layers.is_empty()).then(|| self.plan(layers))
    }
}
