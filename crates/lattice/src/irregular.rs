//! Sizes a Delaunay mesh, plain or graded, by measuring it.

use onebead_euler::planar::Complex;
use onebead_geom::{Region, Warning};
use onebead_settings::Settings;
use onebead_triangulate::{Tiling, delaunay, footprint};

use crate::density::rounded;
use crate::flat::{Flat, Part};
use crate::interior::Interior;
use crate::offsets::shared_parameters;
use crate::raster::Raster;
use crate::regular::Sizing;
use crate::{Error, board, check_cell_count, grading, warning};

/// The most meshes that are built in search of the density.
const TRIALS: u32 = 12;
/// A density within this share of the asked one ends the search.
const CLOSE_ENOUGH: f64 = 0.015;
/// A density further off than this share is worth a warning.
const FAR_OFF: f64 = 0.15;
/// A Delaunay mesh stays this many times coarser than the finest regular one, since some of its cells are small.
const UNEVENNESS: f64 = 1.1;
/// How far from the size of regular triangles the search may stray. In a small part, a few cells decide the density.
const STRAY: f64 = 1.5;

/// The Delaunay mesh that the settings ask for.
pub(crate) fn design(part: Part, settings: &Settings, warnings: &mut Vec<Warning>) -> Result<Flat, Error> {
    let mesher = Mesher::new(part, settings)?;
    let (mesh, size) = match settings.infill.cell_size {
        Some(size) => (mesher.mesh(size)?, size),
        None => mesher.search(warnings)?,
    };
    Ok(Flat { mesh, cell_size: Some(size), density: None, own_offsets: None, infill: settings.infill.clone() })
}

struct Mesher<'a> {
    part: Part<'a>,
    settings: &'a Settings,
    footprint: Region,
    /// The smallest cell size that prints well.
    finest: f64,
    /// The size of regular triangles of the asked density.
    usual: f64,
    /// The cell size at each place, over that of the cells that are not graded.
    grading: Raster,
}

impl<'a> Mesher<'a> {
    fn new(part: Part<'a>, settings: &'a Settings) -> Result<Self, Error> {
        let width = settings.bead.width;
        // Grading goes by the default offsets, so that tuning them leaves the mesh as it is.
        let (sizing, plain) = (Sizing::new(Tiling::Triangles, settings)?, Sizing::balanced(width));
        let finest = rounded(UNEVENNESS * sizing.finest());
        let usual = rounded(sizing.side_for(settings.infill.density)).max(finest);
        let cell_area = Tiling::Triangles.cell_area(settings.infill.cell_size.unwrap_or(usual));
        check_cell_count(part.bounds.size().element_product() / cell_area)?;

        let mut footprint = footprint(part.outlines, width / 4.0);
        if footprint.is_empty() {
            footprint = Region::from_rings([&part.bounds.grown(width).corners().to_vec()]);
        }
        let side_for = |density: f64| plain.side_for(density).max(UNEVENNESS * plain.finest());
        let mut grading = grading::sizes(&footprint, part.bounds, &settings.infill, side_for);
        let ungraded = side_for(settings.infill.density);
        grading.values.iter_mut().for_each(|size| *size /= ungraded);
        Ok(Self { part, settings, footprint, finest, usual, grading })
    }

    fn mesh(&self, size: f64) -> Result<Complex, Error> {
        let cells = |share: &f64| self.grading.sample_area() / Tiling::Triangles.cell_area(share * size);
        check_cell_count(self.grading.values.iter().map(cells).sum())?;
        Ok(delaunay(&self.footprint, |point| size * self.grading.at(point))?)
    }

    /// The mesh that comes nearest to the asked density, and its cell size.
    fn search(&self, warnings: &mut Vec<Warning>) -> Result<(Complex, f64), Error> {
        let (infill, width) = (&self.settings.infill, self.settings.bead.width);
        let interior = Interior::new(self.part, self.settings);
        // Density goes nearly as one over the size.
        let Some(wanted) = interior.mean(&self.grading, |share| infill.density / share) else {
            return Ok((self.mesh(self.usual)?, self.usual));
        };
        let trial = |size: f64| -> Result<_, Error> {
            let mesh = self.mesh(size)?;
            let euler = mesh.transform_once(&mesh.offsets(|_| shared_parameters(infill))?)?;
            let density = interior.density(&board::paint(&euler, self.part.bounds), width).unwrap_or(wanted);
            Ok((mesh, size, density / wanted))
        };
        let mut best = trial(self.usual)?;
        let (mut size, mut excess) = (best.1, best.2);
        for round in 1..TRIALS {
            // The density jumps about as cells come and go, so the steps get shorter.
            let next = size * excess.powf(4.0 / f64::from(3 + round));
            let next = rounded(next.clamp(self.usual / STRAY, self.usual * STRAY)).max(self.finest);
            if (best.2 - 1.0).abs() < CLOSE_ENOUGH || next == size {
                break;
            }
            // Smaller cells may not take a given offset.
            let Ok(tried) = trial(next) else { break };
            (size, excess) = (tried.1, tried.2);
            if (excess - 1.0).abs() < (best.2 - 1.0).abs() {
                best = tried;
            }
        }
        if (best.2 - 1.0).abs() > FAR_OFF {
            let cause =
                if best.1 == self.finest { "smaller cells would not print" } else { "the part holds few cells" };
            warnings.push(warning(format!("the infill is {:.0} % dense, not {wanted:.0} %: {cause}", best.2 * wanted)));
        }
        Ok((best.0, best.1))
    }
}
