//! What tuning measures of one lattice.

use onebead_euler::Scope;
use onebead_settings::Settings;

use crate::density::SHORTEST_EDGE;
use crate::design::Design;
use crate::flat::{Flat, Part};
use crate::interior::Interior;
use crate::{Error, board, parameters, spatial};

/// The share by which a density may stray before that counts against a lattice.
const DENSITY_SLACK: f64 = 0.02;
/// Measures within this share of each other are as good as each other.
const TIE: f64 = 0.002;

#[derive(Clone, Debug)]
pub(super) struct Figures {
    /// The quality report.
    pub table: String,
    /// The worst aspect ratio of any cell.
    pub aspect_ratio: f64,
    pub shortest_edge: f64,
    pub density: Option<f64>,
    pub cell_size: Option<f64>,
    /// The offset of a regular mesh.
    pub uniform_offset: Option<f64>,
}

impl Figures {
    pub fn measure(part: Part, settings: &Settings) -> Result<Self, Error> {
        match Design::new(part, settings, &mut Vec::new())? {
            Design::Nothing => Err(Error::NoLattice),
            Design::Flat(flat) => Self::of_flat(&flat, part, settings),
            Design::Honeycomb(honeycomb) => {
                let (side, offset, density) = spatial::dimensions(honeycomb, settings)?;
                let patch = honeycomb.patch(side)?;
                let figures = Self::of_solid(&patch, &vec![offset; patch.cell_count()], Scope::Interior)?;
                Ok(Self { density: Some(density), cell_size: Some(side), uniform_offset: Some(offset), ..figures })
            }
            Design::Solid(spatial::Solid { mesh, own_offsets }) => {
                let offsets = mesh.offsets(parameters(mesh.cell_count(), &settings.infill, own_offsets.as_deref())?)?;
                Self::of_solid(&mesh, &offsets, Scope::Whole)
            }
        }
    }

    fn of_flat(flat: &Flat, part: Part, settings: &Settings) -> Result<Self, Error> {
        let euler = flat.transform()?;
        let quality = euler.quality(flat.scope());
        let measured =
            || Interior::new(part, settings).density(&board::paint(&euler, part.bounds), settings.bead.width);
        let is_uniform = flat.density.is_some() && flat.infill.cells.is_empty();
        Ok(Self {
            table: quality.to_string(),
            aspect_ratio: quality.classes.iter().map(|class| class.aspect_ratio.worst).fold(0.0, f64::max),
            shortest_edge: euler.shortest_edge(flat.scope()),
            density: flat.density.or_else(measured),
            cell_size: flat.cell_size,
            uniform_offset: if is_uniform { Some(flat.mesh.offsets(flat.parameters()?)?[0]) } else { None },
        })
    }

    fn of_solid(mesh: &onebead_euler::spatial::Complex, offsets: &[f64], scope: Scope) -> Result<Self, Error> {
        let quality = mesh.transform_once(offsets)?.quality(scope);
        Ok(Self {
            table: quality.to_string(),
            aspect_ratio: quality.classes.iter().map(|class| class.aspect_ratio).fold(0.0, f64::max),
            shortest_edge: quality.shortest_edge,
            density: None,
            cell_size: None,
            uniform_offset: None,
        })
    }

    /// How many times too short for the bead the shortest edge is. It is 1 if the edge is long enough.
    pub fn shortness(&self, settings: &Settings) -> f64 {
        let shortness = SHORTEST_EDGE * settings.bead.width / self.shortest_edge;
        if shortness > 1.0 + TIE { shortness } else { 1.0 }
    }

    /// Whether these are the better figures: by edges too short, then by density, then by the worst cell.
    pub fn beats(&self, other: &Self, first_density: Option<f64>, settings: &Settings) -> bool {
        let infill = &settings.infill;
        let follows_density = infill.cell_size.is_none() && infill.file.is_none();
        let wanted = if infill.is_graded() { first_density } else { Some(infill.density) }.filter(|_| follows_density);
        let stray = |figures: &Self| {
            let share = figures.density.zip(wanted).map_or(0.0, |(density, wanted)| (density / wanted - 1.0).abs());
            1.0 + share.max(DENSITY_SLACK)
        };
        let flaws = |figures: &Self| [figures.shortness(settings), stray(figures), figures.aspect_ratio];
        let mut ratios = flaws(self).into_iter().zip(flaws(other)).map(|(ours, theirs)| ours / theirs);
        ratios.find(|ratio| (ratio - 1.0).abs() > TIE).is_some_and(|ratio| ratio < 1.0)
    }
}
