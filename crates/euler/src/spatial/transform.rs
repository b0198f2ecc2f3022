//! Transforming a complex, once or twice.

use std::borrow::Cow;
use std::convert::Infallible;

use super::Complex;
use super::complex::{MOST_CORNERS, OUTSIDE};
use super::darts::Darts;
use super::expand::{Copies, expand};
use super::shrink::Shrink;
use crate::Error;
use crate::parameters::{Shrinks, check_offsets};

/// A transformation multiplies the corners of polygons by this, or somewhat more where it cuts cells' corners off.
pub(super) const GROWTH: usize = 8;

/// What a cell of the transformation stands for in the base complex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Class 1: a cell, shrunk.
    Cell = 1,
    /// Class 2: the slab that opens across a face. Every edge of the transformation is an edge of one of these.
    Face = 2,
    /// Class 3: the prism that opens along an edge.
    Edge = 3,
    /// Class 4: the polyhedron that opens round a vertex.
    Vertex = 4,
}

/// Why a complex is transformed twice, with the first cell that calls for it, or what went amiss the second time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// The cell has a vertex with other than three edges, such as a pyramid's apex.
    Apex(usize),
    /// Two adjacent faces of the cell lie on the boundary.
    AdjacentBoundaryFaces(usize),
    /// Two adjacent faces of the cell lie on the same neighbour.
    TwoFacesShared(usize),
    /// So many new cells are inside out, as slivers between warped faces can be. The degrees do not suffer.
    InsideOut(usize),
}

impl std::fmt::Display for Notice {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (cell, fault) = match self {
            Self::InsideOut(cells) => {
                return write!(f, "{cells} of the new cells are inside out; the edges and their tour are sound");
            }
            Self::Apex(cell) => (cell, "has a vertex with other than three edges"),
            Self::AdjacentBoundaryFaces(cell) => (cell, "has adjacent faces on the boundary"),
            Self::TwoFacesShared(cell) => (cell, "shares adjacent faces with one neighbour"),
        };
        write!(f, "cell {cell} {fault}, so the mesh is transformed twice")
    }
}

/// The Euler transformation of a [`Complex`].
#[derive(Clone, Debug)]
pub struct Transformed<'a> {
    /// The input of the last transformation.
    pub(super) base: Cow<'a, Complex>,
    pub(super) complex: Complex,
    pub(super) classes: Vec<Class>,
    notices: Vec<Notice>,
}

impl Complex {
    /// The Euler transformation, with each cell shrunk by its own offset.
    ///
    /// Where the complex breaks the paper's assumptions it transforms twice, the second time by balanced offsets, and
    /// says so in [`Transformed::notices`].
    ///
    /// # Errors
    /// Names a cell that its offset would collapse, and the largest offset that works; or two cells that meet only
    /// along an edge.
    ///
    /// # Panics
    /// If there is not one offset for each cell.
    pub fn transform(&self, offsets: &[f64]) -> Result<Transformed<'_>, Error> {
        let darts = Darts::new(self)?;
        let (mut notices, cut) = broken_assumptions(&darts);
        if !notices.is_empty() && self.polygons.items.len() > MOST_CORNERS / GROWTH {
            return Err(Error::TooLarge { most: MOST_CORNERS / GROWTH });
        }
        let (once, classes) = expand(&darts, shrunk(&darts, offsets)?, &cut);
        if notices.is_empty() {
            return Ok(Transformed { base: Cow::Borrowed(self), complex: once, classes, notices });
        }
        let darts = Darts::new(&once)?;
        let Ok(copies) = Copies::new(&darts, |_, solid| Ok::<_, Infallible>(Shrink::again(solid)));
        let (complex, classes) = expand(&darts, copies, &vec![false; once.points.len()]);
        let inverted = complex.volumes().into_iter().filter(|&volume| volume < 0.0).count();
        notices.extend((inverted > 0).then_some(Notice::InsideOut(inverted)));
        Ok(Transformed { base: Cow::Owned(once), complex, classes, notices })
    }

    /// Like [`Complex::transform`], but never twice, and with no notices.
    ///
    /// An apex stays one vertex, and its degree is still even. But adjacent boundary faces leave odd vertices, and
    /// Class 2 cells that share a polygon: [`Complex::split_ears`] cures that.
    pub fn transform_once(&self, offsets: &[f64]) -> Result<Transformed<'_>, Error> {
        let darts = Darts::new(self)?;
        let (complex, classes) = expand(&darts, shrunk(&darts, offsets)?, &vec![false; self.points.len()]);
        Ok(Transformed { base: Cow::Borrowed(self), complex, classes, notices: Vec::new() })
    }
}

fn shrunk(darts: &Darts, offsets: &[f64]) -> Result<Copies, Error> {
    assert_eq!(offsets.len(), darts.complex.cell_count, "each cell needs one offset");
    let mut limits = Vec::with_capacity(offsets.len());
    let copies = Copies::new(darts, |cell, solid| {
        let shrink = Shrink::of(solid, cell)?;
        limits.push(shrink.collapsing_offset());
        Ok(shrink.points(solid, offsets[cell]))
    })?;
    check_offsets(offsets, limits.into_iter())?;
    Ok(copies)
}

/// The notices, and the vertices at which the first transformation must cut the cells' corners off.
///
/// Cutting gives a thickness to a Class 4 cell that would lack one: where a fold meets three cells or more, at a vertex
/// with two edges, and at an apex on the boundary.
fn broken_assumptions(darts: &Darts) -> (Vec<Notice>, Vec<bool>) {
    let vertices = darts.complex.points.len();
    let (mut cut, mut at_fold, mut cells_at) = (vec![false; vertices], vec![false; vertices], vec![0; vertices]);
    let (mut first, on_boundary) = ([None; 3], darts.complex.vertices_of(|cell| cell == OUTSIDE));
    for cell in 0..darts.complex.cell_count {
        for dart in darts.of_cell(cell).filter(|&dart| darts.round_vertex(dart).all(|other| dart <= other)) {
            let (vertex, degree) = (darts.from(dart) as usize, darts.round_vertex(dart).count());
            cells_at[vertex] += 1;
            if degree != 3 {
                cut[vertex] |= degree == 2 || on_boundary[vertex];
                first[0].get_or_insert(Notice::Apex(cell));
            }
        }
        for dart in darts.of_cell(cell).filter(|&dart| darts.is_fold(dart)) {
            at_fold[darts.from(dart) as usize] = true;
            match darts.cell(dart.across()) {
                OUTSIDE => first[1].get_or_insert(Notice::AdjacentBoundaryFaces(cell)),
                _ => first[2].get_or_insert(Notice::TwoFacesShared(cell)),
            };
        }
    }
    (0..vertices).for_each(|vertex| cut[vertex] |= at_fold[vertex] && cells_at[vertex] >= 3);
    (first.into_iter().flatten().collect(), cut)
}

impl Transformed<'_> {
    /// The new complex. Its cells come in order of class, those of Class 1 in the order of their originals.
    pub fn complex(&self) -> &Complex {
        &self.complex
    }

    /// The new complex alone.
    pub fn into_complex(self) -> Complex {
        self.complex
    }

    /// The class of each cell.
    pub fn classes(&self) -> &[Class] {
        &self.classes
    }

    /// The paper's assumptions that the base complex broke.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// Leaves out Classes 3 and 4, and the polygons that only they have. Every vertex and edge stays.
    pub fn keep_classes_1_and_2(&mut self) {
        self.classes.retain(|class| matches!(class, Class::Cell | Class::Face));
        self.complex = self.complex.part(0..self.classes.len());
    }
}
