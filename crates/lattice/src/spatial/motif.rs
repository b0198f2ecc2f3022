//! One period of a honeycomb's transformation. It stands for all the rest, so a large part costs no more memory.

use glam::{DMat2, DVec2, I64Vec2};
use onebead_euler::spatial::Sweep;
use onebead_geom::{Bounds, Cell, Checkerboard, Point, Point3, Shade};
use onebead_triangulate::Honeycomb;
use rustc_hash::FxHashMap;

use super::shade;
use crate::Error;
use crate::density::junction_length;

/// The corner of the period, in steps. It lies a little off the symmetric place, so that no cell's middle is on its rim.
const CORNER: DVec2 = DVec2::new(-0.5 + 1e-3 * std::f64::consts::E, -0.5 + 1e-3 * std::f64::consts::PI);
/// Places in different periods are the same if they agree to one part in this many.
const RESOLUTION: f64 = 1e6;
/// The number of heights over which the density is averaged.
const SAMPLES: u32 = 48;
/// A section has slivers, where beads are narrowed or dropped. They lose this times the density, as a share of the
/// bead: a fit to what `onebead check` measures from 25 % to 50 %.
const CROWDING: f64 = 0.12;

#[derive(Clone, Debug)]
pub(super) struct Motif {
    sweep: Sweep,
    shades: Vec<Shade>,
    /// The two level steps by which it repeats.
    steps: DMat2,
    height: f64,
}

/// A level section of a [`Motif`].
pub(super) struct Tile {
    steps: DMat2,
    /// One of each vertex.
    points: Vec<Point>,
    /// Each corner is one of those, moved by whole steps.
    cells: Vec<(Shade, Vec<(usize, I64Vec2)>)>,
}

impl Motif {
    pub fn new(honeycomb: Honeycomb, side: f64, offset: f64) -> Result<Self, Error> {
        let [a, b, up] = honeycomb.period().map(|step| side * step);
        let (steps, height) = (DMat2::from_cols(a.truncate(), b.truncate()), up.z);
        let patch = honeycomb.patch(side)?;
        let euler = patch.transform_once(&vec![offset; patch.cell_count()])?;
        let complex = euler.complex();

        let mut boxes = vec![(Point3::MAX, Point3::MIN); complex.cell_count()];
        for (polygon, ring) in complex.polygons().enumerate() {
            for cell in complex.cells_at(polygon).into_iter().flatten() {
                let points = ring.iter().map(|&vertex| complex.points()[vertex as usize]);
                boxes[cell] = points.fold(boxes[cell], |(min, max), point| (min.min(point), max.max(point)));
            }
        }
        let is_in_period = |&cell: &usize| {
            let (min, max) = boxes[cell];
            let reach = height * (0.5 + 1.0 / RESOLUTION);
            in_steps(steps, min.midpoint(max)).floor() == DVec2::ZERO && min.z < reach && max.z > -reach
        };
        let cells: Vec<usize> = (0..boxes.len()).filter(is_in_period).collect();
        let shades = cells.iter().map(|&cell| shade(euler.classes()[cell])).collect();
        Ok(Self { sweep: Sweep::new(complex.part(cells), Point3::Z), shades, steps, height })
    }

    /// The area of one period.
    pub fn area(&self) -> f64 {
        self.steps.determinant().abs()
    }

    pub fn tile(&self, z: f64) -> Tile {
        let section = self.sweep.section(z - (z / self.height).round() * self.height);
        let (mut numbers, mut points) = (FxHashMap::default(), Vec::new());
        // A vertex is known by the edge that it lies on, for vertices come close where the plane nears a corner.
        let identify = |(edge, &point): (&[u32; 2], &Point)| {
            let [a, b] = edge.map(|vertex| self.sweep.complex().points()[vertex as usize]);
            let place = in_steps(self.steps, a.midpoint(b));
            let key = (place.fract_gl().extend((a.z + b.z) / self.height + CORNER.y) * RESOLUTION).as_i64vec3();
            let number = *numbers.entry(key).or_insert_with(|| {
                points.push(point - self.steps * place.floor());
                points.len() - 1
            });
            (number, place.floor().as_i64vec2())
        };
        let corners: Vec<_> = section.edges.iter().zip(&section.points).map(identify).collect();
        let cell = |(cell, ring): &(usize, Vec<u32>)| {
            (self.shades[*cell], ring.iter().map(|&v| corners[v as usize]).collect())
        };
        Tile { steps: self.steps, points, cells: section.polygons.iter().map(cell).collect() }
    }

    /// The percentage of the volume that beads of a width cover, as a function of that width.
    pub fn density(&self) -> impl Fn(f64) -> f64 + use<> {
        let heights = (0..SAMPLES).map(|i| self.height * (f64::from(i) + 0.5) / f64::from(SAMPLES));
        let junctions: Vec<[Point; 4]> = heights.flat_map(|z| self.tile(z).junctions()).collect();
        let area = self.area() * f64::from(SAMPLES);
        move |width| {
            let laid = width * junctions.iter().map(|&arms| junction_length(arms, width)).sum::<f64>() / area;
            100.0 * laid / (1.0 + CROWDING * laid)
        }
    }
}

fn in_steps(steps: DMat2, point: Point3) -> DVec2 {
    steps.inverse() * point.truncate() - CORNER
}

impl Tile {
    fn place(&self, (point, shift): (usize, I64Vec2)) -> Point {
        self.points[point] + self.steps * shift.as_dvec2()
    }

    /// The four edges at each vertex, in order round it.
    fn junctions(&self) -> impl Iterator<Item = [Point; 4]> + use<> {
        let mut arms = vec![Vec::new(); self.points.len()];
        for (_, ring) in self.cells.iter().filter(|(shade, _)| *shade == Shade::Dark) {
            for (i, &corner) in ring.iter().enumerate() {
                let ends = [i + 1, i + ring.len() - 1].map(|other| self.place(ring[other % ring.len()]));
                arms[corner.0].extend(ends.map(|end| end - self.place(corner)));
            }
        }
        arms.into_iter().filter_map(|arms| arms.try_into().ok())
    }

    /// The cells that may meet `bounds`, when the tile is turned by `turn` and moved to `origin`.
    pub fn repeat(&self, bounds: Bounds, origin: Point, turn: DMat2) -> Checkerboard {
        let steps = turn * self.steps;
        let outline =
            |ring: &[(usize, I64Vec2)]| Bounds::of(ring.iter().map(|&corner| origin + turn * self.place(corner)));
        let outlines: Vec<Bounds> = self.cells.iter().map(|(_, ring)| outline(ring)).collect();
        let whole = outlines.iter().copied().fold(Bounds::EMPTY, Bounds::union);
        let moves = Bounds { min: bounds.min - whole.max, max: bounds.max - whole.min };
        let range = Bounds::of(moves.corners().map(|corner| steps.inverse() * corner));
        let (first, last) = (range.min.ceil().as_i64vec2(), range.max.floor().as_i64vec2());

        let (mut board, mut numbers) = (Checkerboard::default(), FxHashMap::default());
        for shift in (first.y..=last.y).flat_map(|y| (first.x..=last.x).map(move |x| I64Vec2::new(x, y))) {
            let moved = steps * shift.as_dvec2();
            let target = Bounds { min: bounds.min - moved, max: bounds.max - moved };
            for ((shade, ring), _) in self.cells.iter().zip(&outlines).filter(|(_, outline)| outline.overlaps(target)) {
                let number = |&(point, own): &(usize, I64Vec2)| {
                    *numbers.entry((point, shift + own)).or_insert_with_key(|&corner| {
                        board.points.push(origin + turn * self.place(corner));
                        board.points.len() as u32 - 1
                    })
                };
                board.cells.push(Cell { shade: *shade, corners: ring.iter().map(number).collect() });
            }
        }
        board
    }
}
