//! Puts the user's own mesh where the part is.

use onebead_euler::planar::Complex;
use onebead_geom::{Bounds, Point, Region, Ring, Warning};
use onebead_settings::{Place, Settings};

use crate::flat::{Flat, Part};
use crate::{Error, check_cell_count, warning};

/// The move from a mesh file's X and Y to the bed's.
pub(crate) struct Placement {
    /// Turns and scales.
    turn: Point,
    shift: Point,
}

impl Placement {
    /// Scales and turns a mesh with these vertices as the part was, and moves it as the settings say.
    pub fn new(points: impl Iterator<Item = Point>, part: Bounds, settings: &Settings) -> Self {
        let angle = settings.infill.angle.unwrap_or(settings.part.rotate[2]).to_radians();
        let turn = Point::from_angle(angle) * scale(settings);
        let shift = match (settings.infill.origin, settings.part.place) {
            (Some(origin), _) => origin.into(),
            (None, Place::Keep) => settings.part.offset.into(),
            (None, _) => part.centre() - Bounds::of(points.map(|point| turn.rotate(point))).centre(),
        };
        Self { turn, shift }
    }

    pub fn apply(&self, point: Point) -> Point {
        self.turn.rotate(point) + self.shift
    }
}

/// The millimetres in one unit of a mesh file.
pub(crate) fn scale(settings: &Settings) -> f64 {
    settings.part.scale * settings.part.unit_length()
}

/// A flat mesh from a file, with the offsets that the file gives, placed under a part with these bounds.
pub(crate) fn design(
    mesh: &Complex,
    offsets: Option<&[f64]>,
    part: Bounds,
    settings: &Settings,
) -> Result<Flat, Error> {
    check_cell_count(mesh.cells().len() as f64)?;
    let used = mesh.cells().flatten().map(|&vertex| mesh.points()[vertex as usize]);
    let placement = Placement::new(used, part, settings);
    Ok(Flat {
        mesh: Complex::new(mesh.points().iter().map(|&point| placement.apply(point)).collect(), mesh.cells())?,
        cell_size: None,
        density: None,
        own_offsets: offsets.map(|offsets| offsets.iter().map(|offset| offset * scale(settings)).collect()),
        infill: settings.infill.clone(),
    })
}

/// Says how much of the footprint, inside the walls, the mesh leaves with no infill.
pub(crate) fn cover_warning(mesh: &Complex, part: Part, settings: &Settings) -> Option<Warning> {
    let width = settings.bead.width;
    let ring = |ring: &Vec<u32>| ring.iter().map(|&vertex| mesh.points()[vertex as usize]).collect();
    let covered = Region::from_rings(&mesh.boundary().iter().map(ring).collect::<Vec<Ring>>());
    let footprint = onebead_triangulate::footprint(part.outlines, width / 10.0);
    let interior = footprint.offset_mitered(-(settings.walls.count as f64) * width);
    let bare = interior.difference(&covered);
    let largest = bare.polygons.iter().max_by(|a, b| a.area().total_cmp(&b.area()))?;
    let Point { x, y } = largest.bounds().centre();
    (largest.area() > width * width).then(|| {
        warning(format!(
            "infill.file leaves {:.1} % of the footprint with no infill, most of it near X{x:.0} Y{y:.0}; \
             extend the mesh, or move it with infill.origin",
            100.0 * bare.area() / interior.area()
        ))
    })
}
