//! How a complex's cells, faces and edges link up.

use rustc_hash::FxHashMap;

use super::Complex;
use super::complex::OUTSIDE;
use super::lists::Lists;
use crate::Error;

/// One edge of one polygon, as the cell on one side runs along it: `2 * corner + side`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Dart(pub u32);

impl Dart {
    /// The same edge of the same polygon in the other cell. It runs the other way.
    pub fn across(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The place in the polygons' vertex array at which this dart and the one across it lie.
    pub fn corner(self) -> usize {
        self.index() / 2
    }

    fn side(self) -> usize {
        self.index() % 2
    }
}

/// The outside and the voids count as one more cell, with darts of its own.
pub(super) struct Darts<'a> {
    pub complex: &'a Complex,
    /// As [`Complex::faces_by_cell`] gives them.
    pub faces: Lists,
    polygon_at: Vec<u32>,
    mates: Vec<Dart>,
}

impl<'a> Darts<'a> {
    pub fn new(complex: &'a Complex) -> Result<Self, Error> {
        let mut polygon_at = Vec::with_capacity(complex.polygons.items.len());
        (0..).zip(complex.polygons()).for_each(|(polygon, ring)| polygon_at.extend(ring.iter().map(|_| polygon)));
        let mates = vec![Dart(0); 2 * polygon_at.len()];
        let mut darts = Self { complex, faces: complex.faces_by_cell(), polygon_at, mates };
        darts.mate_within_cells();
        darts.mate_outside()?;
        Ok(darts)
    }

    fn mate_within_cells(&mut self) {
        let mut by_edge = Vec::new();
        for cell in 0..self.faces.len() {
            by_edge.clear();
            by_edge.extend(self.of_cell(cell).map(|dart| (self.edge(dart), dart)));
            by_edge.sort_unstable();
            for &[(_, a), (_, b)] in by_edge.as_chunks().0 {
                (self.mates[a.index()], self.mates[b.index()]) = (b, a);
            }
        }
    }

    fn mate_outside(&mut self) -> Result<(), Error> {
        let mut cell_at_edge = FxHashMap::default();
        for dart in self.all() {
            if self.cell(dart) != OUTSIDE {
                continue;
            }
            let (cell, from) = (self.cell(dart.across()) as usize, self.from(dart));
            if let Some(other) = cell_at_edge.insert([from, self.from(dart.across())], cell) {
                return Err(Error::PinchedEdge { cells: [other, cell], near: self.complex.point(from) });
            }
            let mut beyond = dart.across();
            while self.cell(beyond) != OUTSIDE {
                beyond = self.mate(beyond).across();
            }
            self.mates[dart.index()] = beyond;
        }
        Ok(())
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = Dart> + use<> {
        (0..self.mates.len() as u32).map(Dart)
    }

    /// The darts of face `2 * polygon + side`, each ending where the next begins.
    pub fn of_face(&self, face: u32) -> impl Iterator<Item = Dart> + use<> {
        let (span, side) = (self.complex.polygons.span(face as usize / 2), face % 2);
        let (start, end) = (span.start as u32, span.end as u32);
        (0..end - start).map(move |i| Dart(2 * if side == 0 { start + i } else { end - 1 - i } + side))
    }

    pub fn of_cell(&self, cell: usize) -> impl Iterator<Item = Dart> {
        self.faces[cell].iter().flat_map(|&face| self.of_face(face))
    }

    pub fn polygon(&self, dart: Dart) -> usize {
        self.polygon_at[dart.corner()] as usize
    }

    pub fn cell(&self, dart: Dart) -> u32 {
        self.complex.sides[self.polygon(dart)][dart.side()]
    }

    /// The same edge of the same cell in its other face. It runs the other way.
    pub fn mate(&self, dart: Dart) -> Dart {
        self.mates[dart.index()]
    }

    /// The dart of the same face that begins where this one ends.
    pub fn next(&self, dart: Dart) -> Dart {
        let (span, corner) = (self.complex.polygons.span(self.polygon(dart)), dart.corner());
        match dart.side() {
            0 => Dart(2 * if corner + 1 == span.end { span.start } else { corner + 1 } as u32),
            _ => Dart(2 * if corner == span.start { span.end } else { corner } as u32 - 1),
        }
    }

    /// The vertex at which a dart begins.
    pub fn from(&self, dart: Dart) -> u32 {
        let forward = if dart.side() == 0 { dart } else { self.next(dart.across()) };
        self.complex.polygons.items[forward.corner()]
    }

    fn edge(&self, dart: Dart) -> [u32; 2] {
        let (a, b) = (self.from(dart), self.from(dart.across()));
        [a.min(b), a.max(b)]
    }

    /// The darts that run the same way along the same edge: one in each cell round it.
    pub fn round_edge(&self, first: Dart) -> impl Iterator<Item = Dart> + Clone {
        std::iter::successors(Some(first), move |&dart| Some(self.mate(dart).across()).filter(|&next| next != first))
    }

    /// The darts that leave the same vertex in the same cell: one in each face round it.
    pub fn round_vertex(&self, first: Dart) -> impl Iterator<Item = Dart> + Clone {
        std::iter::successors(Some(first), move |&dart| Some(self.next(self.mate(dart))).filter(|&next| next != first))
    }

    /// Whether only two cells, the outside among them or not, lie round the edge. It then has no cell of Class 3.
    pub fn is_fold(&self, dart: Dart) -> bool {
        self.mate(dart).across() == self.mate(dart.across())
    }
}
