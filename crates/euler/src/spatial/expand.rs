//! The four classes of cells, from the shrunk copies of a complex's cells.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::complex::OUTSIDE;
use super::darts::{Dart, Darts};
use super::lists::Lists;
use super::solid::Solid;
use super::transform::GROWTH;
use super::{Class, Complex, Point};

/// The share of each of its edges that goes when a corner is cut off.
const CUT: f64 = 0.25;
const UNSET: u32 = u32::MAX;

/// The shrunk cells, and the outside as it was.
pub(super) struct Copies {
    points: Vec<Point>,
    /// The copy of the vertex at which each dart begins.
    of_dart: Vec<u32>,
}

impl Copies {
    /// `shrink` gives the new places of a cell's vertices.
    pub fn new<E>(darts: &Darts, mut shrink: impl FnMut(usize, &Solid) -> Result<Vec<Point>, E>) -> Result<Self, E> {
        let (mut points, mut of_dart) = (Vec::new(), vec![UNSET; darts.all().len()]);
        for (cell, faces) in darts.faces.iter().enumerate() {
            let solid = Solid::new(darts.complex, faces);
            for dart in darts.of_cell(cell) {
                let vertex = darts.from(dart);
                of_dart[dart.index()] = (points.len() + solid.vertices.partition_point(|&v| v < vertex)) as u32;
            }
            points.extend(shrink(cell, &solid)?);
        }
        let mut kept = FxHashMap::default();
        for dart in darts.all().filter(|&dart| darts.cell(dart) == OUTSIDE) {
            of_dart[dart.index()] = *kept.entry(darts.from(dart)).or_insert_with_key(|&vertex| {
                points.push(darts.complex.point(vertex));
                points.len() as u32 - 1
            });
        }
        Ok(Self { points, of_dart })
    }

    fn at(&self, dart: Dart) -> u32 {
        self.of_dart[dart.index()]
    }

    /// For each copy, one name for all the copies of its vertex that faces link. They share a cell of Class 4.
    fn hubs(&self, darts: &Darts) -> Vec<u32> {
        let mut hubs = UnionFind::new(self.points.len());
        for dart in darts.all().step_by(2) {
            if darts.cell(dart) != OUTSIDE && darts.cell(dart.across()) != OUTSIDE {
                hubs.union(self.at(dart), self.at(darts.mate(dart.across())));
            }
        }
        hubs.into_labeling()
    }

    /// Gives each edge at a cut corner an end of its own, which joins the corner's hub.
    fn cut_corners(&mut self, darts: &Darts, is_cut: impl Fn(Dart) -> bool, hubs: &mut Vec<u32>) {
        let ends = |dart| [dart, darts.mate(dart)].map(|end| self.at(end) as usize);
        let cuts: Vec<_> = darts.all().filter(|&dart| is_cut(dart)).map(|dart| (dart, ends(dart))).collect();
        for (dart, [from, to]) in cuts {
            self.of_dart[dart.index()] = self.points.len() as u32;
            self.points.push(self.points[from].lerp(self.points[to], CUT));
            hubs.push(hubs[from]);
        }
    }
}

/// Builds the cells between the copies. At each vertex marked in `cut`, every cell has its corner cut off first.
pub(super) fn expand(darts: &Darts, mut copies: Copies, cut: &[bool]) -> (Complex, Vec<Class>) {
    let (base, mut hubs) = (darts.complex, copies.hubs(darts));
    if cut.contains(&true) {
        copies.cut_corners(darts, |dart| cut[darts.from(dart) as usize] && darts.cell(dart) != OUTSIDE, &mut hubs);
    }
    let (corners, mut classes) = (base.polygons.items.len(), vec![Class::Cell; base.cell_count]);
    classes.resize(base.cell_count + base.sides.len(), Class::Face);
    let polygons = Lists::with_capacity(2 * base.sides.len() + 2 * corners, GROWTH * corners);
    let sides = Vec::with_capacity(2 * base.sides.len() + 2 * corners);
    let complex = Complex { points: Vec::new(), polygons, sides, cell_count: 0 };
    let mut builder =
        Builder { darts, copies: &copies, cut, hub_cells: vec![UNSET; hubs.len()], hubs, classes, complex };

    builder.add_faces();
    let edges = builder.add_edges();
    builder.add_ends(&edges);
    builder.add_cuts();
    let Builder { classes, complex, .. } = builder;
    (Complex { points: copies.points, cell_count: classes.len(), ..complex }, classes)
}

struct Builder<'a> {
    darts: &'a Darts<'a>,
    copies: &'a Copies,
    cut: &'a [bool],
    hubs: Vec<u32>,
    hub_cells: Vec<u32>,
    classes: Vec<Class>,
    complex: Complex,
}

impl Builder<'_> {
    /// The two copies of each polygon, between Classes 1 and 2. Those of polygon `i` are `2 i` and `2 i + 1`.
    fn add_faces(&mut self) {
        let Self { darts, copies, .. } = *self;
        for (face, &cell) in (0..).zip(darts.complex.sides.as_flattened()) {
            let ring = darts.of_face(face).flat_map(|dart| [copies.at(dart), copies.at(darts.mate(dart))]);
            self.complex.push(ring, [cell, darts.complex.cell_count as u32 + face / 2]);
        }
    }

    /// The quadrilaterals between Classes 2 and 3. Returns a dart of each edge, with the edge's cell.
    fn add_edges(&mut self) -> Vec<(Dart, u32)> {
        let darts = self.darts;
        let (mut edges, mut done) = (Vec::new(), vec![false; darts.all().len() / 2]);
        for first in darts.all().step_by(2) {
            if done[first.corner()] {
                continue;
            }
            darts.round_edge(first).for_each(|dart| done[dart.corner()] = true);
            if darts.is_fold(first) {
                self.add_quadrilateral(first, self.face_cell(darts.mate(first)));
            } else {
                let cell = self.new_cell(Class::Edge);
                darts.round_edge(first).for_each(|dart| self.add_quadrilateral(dart, cell));
                edges.push((first, cell));
            }
        }
        edges
    }

    fn add_quadrilateral(&mut self, dart: Dart, beyond: u32) {
        let ring = [dart, self.darts.mate(dart), dart.across(), self.darts.mate(dart.across())];
        self.complex.push(ring.map(|dart| self.copies.at(dart)), [self.face_cell(dart), beyond]);
    }

    /// The polygons between Classes 3 and 4. A hub that has only two is flat, and they become one.
    fn add_ends(&mut self, edges: &[(Dart, u32)]) {
        let Self { darts, copies, .. } = *self;
        let ends = edges.iter().flat_map(|&(dart, cell)| [(dart, cell), (dart.across(), cell)]);
        let mut ends_at_hub = vec![0_u8; self.hubs.len()];
        for hub in ends.clone().map(|(dart, _)| self.hub(dart)) {
            ends_at_hub[hub] = ends_at_hub[hub].saturating_add(1);
        }
        let mut waiting = FxHashMap::default();
        for (dart, cell) in ends {
            let is_flat = ends_at_hub[self.hub(dart)] == 2 && !self.is_cut(dart);
            let beyond = if is_flat { waiting.insert(self.hub(dart), cell) } else { Some(self.hub_cell(dart)) };
            if let Some(beyond) = beyond {
                self.complex.push(darts.round_edge(dart).map(|dart| copies.at(dart)), [cell, beyond]);
            }
        }
    }

    /// The polygons that cutting corners off puts between Class 4 and Classes 1 and 2.
    fn add_cuts(&mut self) {
        let Self { darts, copies, cut, .. } = *self;
        for dart in darts.all().filter(|&dart| cut[darts.from(dart) as usize]) {
            let hub = self.hub_cell(dart);
            if darts.cell(dart) != OUTSIDE && darts.round_vertex(dart).min() == Some(dart) {
                self.complex.push(darts.round_vertex(dart).map(|dart| copies.at(dart)), [hub, darts.cell(dart)]);
            }
            let opposite = darts.next(dart.across());
            if dart < opposite {
                let ring = [darts.mate(opposite.across()), dart, darts.mate(dart.across()), opposite];
                self.complex.push(ring.map(|dart| copies.at(dart)), [self.face_cell(dart), hub]);
            }
        }
    }

    fn is_cut(&self, dart: Dart) -> bool {
        self.cut[self.darts.from(dart) as usize]
    }

    fn face_cell(&self, dart: Dart) -> u32 {
        (self.darts.complex.cell_count + self.darts.polygon(dart)) as u32
    }

    fn hub(&self, dart: Dart) -> usize {
        let inside = if self.darts.cell(dart) == OUTSIDE { self.darts.mate(dart.across()) } else { dart };
        self.hubs[self.copies.at(inside) as usize] as usize
    }

    fn hub_cell(&mut self, dart: Dart) -> u32 {
        let hub = self.hub(dart);
        if self.hub_cells[hub] == UNSET {
            self.hub_cells[hub] = self.new_cell(Class::Vertex);
        }
        self.hub_cells[hub]
    }

    fn new_cell(&mut self, class: Class) -> u32 {
        self.classes.push(class);
        self.classes.len() as u32 - 1
    }
}
