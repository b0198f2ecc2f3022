//! Legacy VTK: polydata and unstructured grids, as text or binary, in the layouts of versions 4.2 and 5.1.

use glam::DVec3;

use super::listing::{Listing, Shape};
use super::vtk_array::{Arrays, Size};
use super::{ReadError, Scanner};

const VERTEX: u32 = 1;
const STRIP: u32 = 6;
const POLYGON: u32 = 7;

/// A cell's indices, and the line that they end on.
type Row = (Vec<u32>, usize);

struct Parser<'a> {
    file: Arrays<'a>,
    points: Vec<DVec3>,
    rows: Vec<Row>,
    types: Vec<u32>,
    /// How many values each attribute has, and whether they are the cells'.
    attributes: (usize, bool),
    offsets: Option<Vec<f64>>,
}

pub(super) fn parse(text: Scanner) -> Result<Listing, ReadError> {
    let file = Arrays::after_header(text)?;
    let mut parser =
        Parser { file, points: Vec::new(), rows: Vec::new(), types: Vec::new(), attributes: (0, false), offsets: None };
    while let Some(keyword) = parser.file.text.word() {
        parser.section(keyword)?;
    }
    parser.into_listing()
}

impl Parser<'_> {
    fn section(&mut self, keyword: &[u8]) -> Result<(), ReadError> {
        match &keyword.to_ascii_uppercase()[..] {
            b"DATASET" => self.dataset()?,
            b"POINTS" => self.points()?,
            b"CELLS" => self.rows()?,
            b"CELL_TYPES" => {
                let count = self.file.count()?;
                self.types = self.file.indices(count, b"int")?;
            }
            b"VERTICES" | b"LINES" => self.rows_of_type(VERTEX)?,
            b"POLYGONS" => self.rows_of_type(POLYGON)?,
            b"TRIANGLE_STRIPS" => self.rows_of_type(STRIP)?,
            b"POINT_DATA" => self.attributes = (self.file.count()?, false),
            b"CELL_DATA" => self.attributes = (self.file.count()?, true),
            b"SCALARS" => self.scalars()?,
            b"FIELD" => self.field()?,
            _ => self.file.skip_attribute(keyword, self.attributes.0)?,
        }
        Ok(())
    }

    fn dataset(&mut self) -> Result<(), ReadError> {
        let text = &mut self.file.text;
        if text.accept("POLYDATA") || text.accept("UNSTRUCTURED_GRID") {
            return Ok(());
        }
        let word = text.word();
        Err(text.unexpected(word, "POLYDATA or UNSTRUCTURED_GRID (convert the dataset to an unstructured grid)"))
    }

    fn points(&mut self) -> Result<(), ReadError> {
        let (count, kind) = (self.file.count()?, self.file.name()?);
        let coordinates = self.file.values([count, 3], kind)?;
        let points = coordinates.chunks_exact(3).map(|xyz| self.file.text.checked(DVec3::from_slice(xyz)));
        self.points = points.collect::<Result<_, _>>()?;
        Ok(())
    }

    fn rows_of_type(&mut self, cell_type: u32) -> Result<(), ReadError> {
        self.rows()?;
        self.types.resize(self.rows.len(), cell_type);
        Ok(())
    }

    fn rows(&mut self) -> Result<(), ReadError> {
        let (count, size) = (self.file.count()?, self.file.count()?);
        if self.file.text.accept("OFFSETS") { self.rows_by_offsets(count, size) } else { self.counted_rows(count) }
    }

    /// Up to version 4.2, each row begins with its length.
    fn counted_rows(&mut self, count: usize) -> Result<(), ReadError> {
        let kind = self.file.begin(b"int")?;
        for _ in 0..count {
            let length = self.file.index(kind)?;
            let row = (0..length).map(|_| self.file.index(kind)).collect::<Result<_, _>>()?;
            self.rows.push((row, self.file.text.line()));
        }
        Ok(())
    }

    /// From version 5.1, one array says where the rows of another begin.
    fn rows_by_offsets(&mut self, count: usize, size: usize) -> Result<(), ReadError> {
        let kind = self.file.name()?;
        let starts = self.file.indices(count, kind)?;
        if starts.first().is_some_and(|&first| first != 0)
            || !starts.is_sorted()
            || starts.last().map_or(0, |&last| last as usize) != size
        {
            return Err(self.file.text.error(format!("the OFFSETS must rise from 0 to {size}")));
        }
        if !self.file.text.accept("CONNECTIVITY") {
            let word = self.file.text.word();
            return Err(self.file.text.unexpected(word, "CONNECTIVITY"));
        }
        let kind = self.file.name()?;
        let kind = self.file.begin(kind)?;
        for ends in starts.windows(2) {
            let row = (ends[0]..ends[1]).map(|_| self.file.index(kind)).collect::<Result<_, _>>()?;
            self.rows.push((row, self.file.text.line()));
        }
        Ok(())
    }

    fn scalars(&mut self) -> Result<(), ReadError> {
        let (name, kind) = (self.file.name()?, self.file.name()?);
        let text = &mut self.file.text;
        let components: u16 = text.word_in_line().map_or(Ok(1), |word| text.parse(Some(word), "a count"))?;
        if text.accept("LOOKUP_TABLE") {
            text.word();
        }
        self.array(name, [self.attributes.0, components.into()], kind)
    }

    fn field(&mut self) -> Result<(), ReadError> {
        self.file.name()?;
        for _ in 0..self.file.count()? {
            let name = self.file.name()?;
            if name != b"NULL_ARRAY" {
                let (components, tuples, kind) = (self.file.count()?, self.file.count()?, self.file.name()?);
                self.array(name, [tuples, components], kind)?;
            }
        }
        Ok(())
    }

    fn array(&mut self, name: &[u8], size: Size, kind: &[u8]) -> Result<(), ReadError> {
        if self.attributes.1 && name.eq_ignore_ascii_case(b"offset") {
            self.offsets = Some(self.file.values(size, kind)?);
            return Ok(());
        }
        self.file.skip(size, kind)
    }

    fn into_listing(self) -> Result<Listing, ReadError> {
        let cells = self.rows.len();
        for (what, count) in [("CELL_TYPES", Some(self.types.len())), ("offsets", self.offsets.as_ref().map(Vec::len))]
        {
            if let Some(count) = count.filter(|&count| count != cells) {
                return Err(self.file.text.error(format!("there are {cells} cells but {count} {what}")));
            }
        }
        let mut listing = Listing { points: self.points, ..Listing::default() };
        for (cell, ((row, line), cell_type)) in self.rows.into_iter().zip(self.types).enumerate() {
            listing.offset = self.offsets.as_ref().map(|offsets| offsets[cell]);
            add_cell(&mut listing, cell_type, row, line).map_err(|message| ReadError::Syntax { line, message })?;
        }
        Ok(listing)
    }
}

/// Vertices and lines are passed over. Of a cell of higher order, the corners come first and are all that counts.
fn add_cell(listing: &mut Listing, cell_type: u32, mut row: Vec<u32>, line: usize) -> Result<(), String> {
    const PIXEL: u32 = 8;
    const VOXEL: u32 = 11;
    let (shape, corners) = match cell_type {
        0..=4 | 21 | 35 | 68 | 75 => return Ok(()),
        STRIP => {
            row.windows(3).for_each(|triangle| listing.add(Shape::Polygon, triangle.to_vec(), line));
            return Ok(());
        }
        5 | 22 | 34 | 69 | 76 => (Shape::Polygon, 3),
        PIXEL | 9 | 23 | 28 | 70 | 77 => (Shape::Polygon, 4),
        POLYGON => (Shape::Polygon, row.len()),
        10 | 24 | 71 | 78 => (Shape::Pyramid, 4),
        14 | 27 => (Shape::Pyramid, 5),
        13 | 26 | 32 | 73 | 80 => (Shape::Prism, 6),
        VOXEL | 12 | 25 | 29 | 72 | 79 => (Shape::Prism, 8),
        15 => (Shape::Prism, 10),
        16 => (Shape::Prism, 12),
        42 => {
            listing.add(
                Shape::Faces(face_lengths(&mut row).ok_or("this polyhedron's faces do not add up")?),
                row,
                line,
            );
            return Ok(());
        }
        _ => return Err(format!("cells of type {cell_type} are not supported; convert them to linear cells")),
    };
    if row.len() < corners || (cell_type <= 16 && row.len() > corners) {
        return Err(format!("a cell of type {cell_type} has {corners} corners, but this one has {}", row.len()));
    }
    row.truncate(corners);
    if matches!(cell_type, PIXEL | VOXEL) {
        row.chunks_exact_mut(4).for_each(|square| square.swap(2, 3));
    }
    listing.add(shape, row, line);
    Ok(())
}

/// Takes the counts out of a polyhedron's stream of faces, and leaves the corners.
fn face_lengths(row: &mut Vec<u32>) -> Option<Vec<u32>> {
    let (&faces, mut rest) = row.split_first()?;
    let (mut lengths, mut corners) = (Vec::new(), Vec::new());
    while let Some(&length) = rest.split_off_first() {
        lengths.push(length);
        corners.extend(rest.split_off(..length as usize)?);
    }
    *row = corners;
    (lengths.len() == faces as usize).then_some(lengths)
}
