//! The arrays of a legacy VTK file, which are words or big-endian bytes.

use super::{ReadError, Scanner};

/// How a binary file stores a number: its form and its size in bytes.
#[derive(Clone, Copy)]
pub(super) enum Number {
    Signed(usize),
    Unsigned(usize),
    Float,
    Double,
}

/// The size of an array: its number of tuples, and the components of each.
pub(super) type Size = [usize; 2];

pub(super) struct Arrays<'a> {
    pub text: Scanner<'a>,
    binary: bool,
}

impl<'a> Arrays<'a> {
    pub fn after_header(mut text: Scanner<'a>) -> Result<Self, ReadError> {
        let is_signature = |line: &[u8]| line.windows(3).any(|letters| letters.eq_ignore_ascii_case(b"vtk"));
        while text.clone().finish_line().trim_ascii().is_empty() && !text.is_at_end() {
            text.finish_line();
        }
        let first = text.clone().finish_line().trim_ascii();
        if !first.starts_with(b"#") || !is_signature(first) {
            return Err(text.unexpected(Some(first), "`# vtk DataFile Version` (save the mesh as legacy VTK)"));
        }
        text.finish_line();
        let _title = text.finish_line();
        let binary = text.accept("BINARY");
        if !binary && !text.accept("ASCII") {
            let word = text.word();
            return Err(text.unexpected(word, "ASCII or BINARY"));
        }
        Ok(Self { text, binary })
    }

    pub fn count(&mut self) -> Result<usize, ReadError> {
        Ok(self.text.number::<u32>("a count")? as usize)
    }

    pub fn name(&mut self) -> Result<&'a [u8], ReadError> {
        self.text.word().ok_or_else(|| self.text.unexpected(None, "a name"))
    }

    /// Moves to the first value of an array of the named type.
    pub fn begin(&mut self, kind: &[u8]) -> Result<Number, ReadError> {
        let number = match &kind.to_ascii_lowercase()[..] {
            b"char" | b"signed_char" | b"vtktypeint8" => Number::Signed(1),
            b"short" | b"vtktypeint16" => Number::Signed(2),
            b"int" | b"vtkidtype" | b"vtktypeint32" => Number::Signed(4),
            b"long" | b"vtktypeint64" => Number::Signed(8),
            b"unsigned_char" | b"vtktypeuint8" => Number::Unsigned(1),
            b"unsigned_short" | b"vtktypeuint16" => Number::Unsigned(2),
            b"unsigned_int" | b"vtktypeuint32" => Number::Unsigned(4),
            b"unsigned_long" | b"vtktypeuint64" => Number::Unsigned(8),
            b"float" | b"vtktypefloat32" => Number::Float,
            b"double" | b"vtktypefloat64" => Number::Double,
            _ => return Err(self.text.unexpected(Some(kind), "a type of number, such as float or int")),
        };
        if self.binary {
            self.text.finish_line();
        }
        Ok(number)
    }

    fn value(&mut self, number: Number) -> Result<f64, ReadError> {
        if !self.binary {
            return self.text.number("a number");
        }
        let size = match number {
            Number::Signed(size) | Number::Unsigned(size) => size,
            Number::Float => 4,
            Number::Double => 8,
        };
        let bits = self.bytes(size)?.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
        let unused = 64 - 8 * size;
        Ok(match number {
            Number::Signed(_) => ((bits << unused).cast_signed() >> unused) as f64,
            Number::Unsigned(_) => bits as f64,
            Number::Float => f32::from_bits(bits as u32).into(),
            Number::Double => f64::from_bits(bits),
        })
    }

    fn bytes(&mut self, count: usize) -> Result<&'a [u8], ReadError> {
        self.text.bytes(count).ok_or_else(|| self.text.error("the file ends within an array; was it cut short?"))
    }

    pub fn index(&mut self, number: Number) -> Result<u32, ReadError> {
        let value = self.value(number)?;
        let index = value as u32;
        if f64::from(index) == value { Ok(index) } else { Err(self.text.error(format!("{value:?} is not an index"))) }
    }

    // Collecting results reserves nothing, so a count that the file cannot back takes no memory.
    pub fn values(&mut self, [tuples, components]: Size, kind: &[u8]) -> Result<Vec<f64>, ReadError> {
        let number = self.begin(kind)?;
        let values = (0..tuples.saturating_mul(components)).map(|_| self.value(number)).collect::<Result<_, _>>()?;
        self.skip_metadata(components);
        Ok(values)
    }

    pub fn indices(&mut self, count: usize, kind: &[u8]) -> Result<Vec<u32>, ReadError> {
        let number = self.begin(kind)?;
        let indices = (0..count).map(|_| self.index(number)).collect::<Result<_, _>>()?;
        self.skip_metadata(1);
        Ok(indices)
    }

    /// Passes over an array, which may also be of strings or bits.
    pub fn skip(&mut self, size @ [tuples, components]: Size, kind: &[u8]) -> Result<(), ReadError> {
        let count = tuples.saturating_mul(components);
        match &kind.to_ascii_lowercase()[..] {
            b"string" | b"utf8_string" => {
                self.text.finish_line();
                (0..count).try_for_each(|_| self.skip_string())?;
                self.skip_metadata(components);
                Ok(())
            }
            b"bit" => self.skip(if self.binary { [count.div_ceil(8), 1] } else { size }, b"char"),
            _ => self.values(size, kind).map(drop),
        }
    }

    /// A text string is a line. A binary one follows its length, whose top two bits say how long that is.
    fn skip_string(&mut self) -> Result<(), ReadError> {
        if !self.binary {
            if self.text.is_at_end() {
                return Err(self.text.unexpected(None, "a string"));
            }
            self.text.finish_line();
            return Ok(());
        }
        let first = self.bytes(1)?[0];
        let rest = self.bytes((8 >> (first >> 6)) - 1)?;
        let length = rest.iter().fold(usize::from(first & 0x3F), |length, &byte| length << 8 | usize::from(byte));
        self.bytes(length).map(drop)
    }

    fn skip_metadata(&mut self, components: usize) {
        if self.text.accept("METADATA") {
            self.skip_block(components);
        }
    }

    /// Metadata runs to the next empty line that is not a component's name.
    fn skip_block(&mut self, components: usize) {
        self.text.finish_line();
        let mut names = 0;
        while !self.text.is_at_end() {
            match self.text.finish_line().trim_ascii() {
                _ if names > 0 => names -= 1,
                b"COMPONENT_NAMES" => names = components,
                b"" => return,
                _ => {}
            }
        }
    }

    /// Passes over a section that says nothing of the mesh, with `tuples` entries.
    pub fn skip_attribute(&mut self, keyword: &[u8], tuples: usize) -> Result<(), ReadError> {
        let (components, tuples, typed) = match &keyword.to_ascii_uppercase()[..] {
            b"METADATA" => {
                self.skip_block(1);
                return Ok(());
            }
            b"GLOBAL_IDS" | b"PEDIGREE_IDS" | b"EDGE_FLAGS" => (self.name().map(|_| 1)?, tuples, true),
            b"VECTORS" | b"NORMALS" => (self.name().map(|_| 3)?, tuples, true),
            b"TENSORS6" => (self.name().map(|_| 6)?, tuples, true),
            b"TENSORS" => (self.name().map(|_| 9)?, tuples, true),
            b"TEXTURE_COORDINATES" => (self.name().and_then(|_| self.count())?, tuples, true),
            b"COLOR_SCALARS" => (self.name().and_then(|_| self.count())?, tuples, false),
            b"LOOKUP_TABLE" => (4, self.name().and_then(|_| self.count())?, false),
            _ => return Err(self.text.unexpected(Some(keyword), "a keyword such as POINTS or CELLS")),
        };
        let kind = if typed { self.name()? } else { b"unsigned_char" };
        self.skip([tuples, components], kind)
    }
}
