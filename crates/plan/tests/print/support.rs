//! Shapes, and the plan of a stack of them.

use onebead_check::{Figures, Nominal, measure};
use onebead_geom::{Bounds, Concern, Layer, Outline, Point, Region, Role, Warning, Waypoint};
use onebead_lattice::Lattice;
use onebead_plan::Planner;
use onebead_settings::Settings;

pub fn rectangle(min: (f64, f64), max: (f64, f64)) -> Region {
    Region::from_rings([&Bounds::between(min.into(), max.into()).corners().to_vec()])
}

/// A polygon with a corner at each of these distances from its centre, evenly turned.
pub fn star(centre: Point, radii: &[f64]) -> Region {
    let step = std::f64::consts::TAU / radii.len() as f64;
    let corners = radii.iter().enumerate().map(|(i, radius)| centre + Point::from_angle(i as f64 * step) * radius);
    Region::from_rings([&corners.collect()])
}

pub fn disc(centre: (f64, f64), radius: f64) -> Region {
    star(centre.into(), &[radius; 48])
}

pub struct Print {
    pub layers: Vec<Layer>,
    pub warnings: Vec<Warning>,
    pub figures: Figures,
}

impl Print {
    pub fn of(sections: impl IntoIterator<Item = Region>, assignments: &[&str]) -> Self {
        let outlines: Vec<_> = sections.into_iter().map(|region| Outline { region, sheets: Vec::new() }).collect();
        Self::of_outlines(outlines, assignments)
    }

    pub fn of_outlines(outlines: Vec<Outline>, assignments: &[&str]) -> Self {
        let settings = Settings::default().with(assignments).unwrap();
        let lattice = Lattice::new(&outlines, &settings).unwrap();
        let (mut layers, mut warnings) = (Vec::new(), Vec::new());
        for batch in Planner::new(&outlines, &lattice, &settings) {
            layers.extend(batch.layers);
            warnings.extend(batch.warnings);
        }
        let nominal = Nominal::new(settings.bead.width, settings.bead.height, settings.walls.count);
        let figures = measure(&layers, &outlines, nominal).total;
        Self { layers, warnings: Warning::fold_runs(warnings), figures }
    }

    /// The moves of a layer, counted from 0, each with the point that it leaves from.
    pub fn moves(&self, layer: usize) -> impl Iterator<Item = (Point, &Waypoint)> {
        self.layers[layer].beads.iter().flat_map(|bead| bead.segments()).map(|(from, to)| (from.truncate(), to))
    }

    pub fn length_of(&self, layer: usize, role: Role) -> f64 {
        self.moves(layer).filter(|(_, to)| to.role == role).map(|(from, to)| from.distance(to.at.truncate())).sum()
    }

    /// The runs of layers that have a warning of this kind.
    pub fn warned(&self, concern: Concern) -> Vec<[usize; 2]> {
        self.warnings.iter().filter(|warning| warning.concern == concern).filter_map(|warning| warning.layers).collect()
    }
}
