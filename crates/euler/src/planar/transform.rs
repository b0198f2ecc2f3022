//! The three classes of cells.

use std::borrow::Cow;

use super::links::Links;
use super::{Complex, Error, Notice, Parameters, assumptions, polygon};

/// What a cell of the transformation stands for in the base complex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Class 1: a cell, shrunk.
    Cell = 1,
    /// Class 2: the trapezium that opens along an edge. Every edge of the transformation is a side of one of these.
    Edge = 2,
    /// Class 3: the polygon that opens round a vertex.
    Vertex = 3,
}

/// The Euler transformation of a [`Complex`].
#[derive(Clone, Debug)]
pub struct Transformed<'a> {
    /// The input of the last transformation. Its corner `i` became vertex `i`; the boundary's vertices follow.
    pub(super) base: Cow<'a, Complex>,
    pub(super) offsets: Vec<f64>,
    complex: Complex,
    edge_cells: usize,
    notices: Vec<Notice>,
}

impl Complex {
    /// The Euler transformation, with each cell shrunk by its own offset.
    ///
    /// Where once would leave odd vertices it transforms twice, the second time by balanced offsets, and says so in
    /// [`Transformed::notices`].
    ///
    /// # Errors
    /// Names a cell that its offset would collapse, and the largest offset that works.
    ///
    /// # Panics
    /// If there is not one offset for each cell.
    pub fn transform(&self, offsets: &[f64]) -> Result<Transformed<'_>, Error> {
        let links = Links::new(self)?;
        let notices = assumptions::notices(self, &links);
        let once = Transformed::new(Cow::Borrowed(self), &links, offsets.to_vec())?;
        if !matches!(notices.first(), Some(Notice::AdjacentBoundaryEdges(_) | Notice::TwoEdgesShared(_))) {
            return Ok(Transformed { notices, ..once });
        }
        let (links, offsets) = (Links::new(&once.complex)?, once.complex.offsets(|_| Parameters::default())?);
        Ok(Transformed { notices, ..Transformed::new(Cow::Owned(once.complex), &links, offsets)? })
    }

    /// Like [`Complex::transform`], but never twice, and with no notices.
    ///
    /// A vertex with only two edges gets no Class 3 cell. Its two Class 2 cells share a side, whose ends are odd.
    pub fn transform_once(&self, offsets: &[f64]) -> Result<Transformed<'_>, Error> {
        Transformed::new(Cow::Borrowed(self), &Links::new(self)?, offsets.to_vec())
    }
}

impl<'a> Transformed<'a> {
    fn new(base: Cow<'a, Complex>, links: &Links, offsets: Vec<f64>) -> Result<Self, Error> {
        base.check_offsets(&offsets)?;
        let mut complex = shrunk_cells(&base, &offsets);

        let mut kept = vec![None; base.points.len()];
        let mut keep = |corner: u32, complex: &mut Complex| {
            *kept[base.vertex_at(corner) as usize].get_or_insert_with(|| {
                complex.points.push(base.point_at(corner));
                complex.points.len() as u32 - 1
            })
        };
        for side in links.corners() {
            let [from, to] = match links.twin(side) {
                Some(twin) if twin < side => continue,
                Some(twin) => [links.next(twin), twin],
                None => [side, links.next(side)].map(|corner| keep(corner, &mut complex)),
            };
            complex.push([from, to, links.next(side), side]);
        }
        let edge_cells = complex.cells().len() - offsets.len();

        for first in links.fans().into_iter().filter(|&first| !links.has_two_edges(first)) {
            let on_boundary = links.twin(first).is_none().then(|| keep(first, &mut complex));
            complex.push(on_boundary.into_iter().chain(links.fan(first)));
        }
        Ok(Self { base, offsets, complex, edge_cells, notices: Vec::new() })
    }

    /// The new complex. Its cells come in order of class, those of Class 1 in the order of their originals.
    pub fn complex(&self) -> &Complex {
        &self.complex
    }

    /// The class and the vertices of each cell.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = (Class, &[u32])> + Clone {
        self.complex.cells().enumerate().map(|(cell, vertices)| match cell.checked_sub(self.offsets.len()) {
            None => (Class::Cell, vertices),
            Some(past) if past < self.edge_cells => (Class::Edge, vertices),
            Some(_) => (Class::Vertex, vertices),
        })
    }

    /// The paper's assumptions that the base complex broke, and what came of each.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }
}

/// The cells of Class 1.
fn shrunk_cells(base: &Complex, offsets: &[f64]) -> Complex {
    let (mut points, mut buffer) = (Vec::with_capacity(base.corners.len()), Vec::new());
    for (cell, &offset) in offsets.iter().enumerate() {
        let outline = base.outline(cell, &mut buffer);
        points.extend((0..outline.len()).map(|i| outline[i] + offset * polygon::miter(outline, i)));
    }
    Complex { corners: (0..points.len() as u32).collect(), starts: base.starts.clone(), points }
}
