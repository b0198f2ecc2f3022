//! Binary STL. The count in the header is checked against the records, and never trusted alone.

use std::io::{self, Cursor, Read};

use onebead_geom::Point3;

use super::{Contents, parse_blocks, take, text};
use crate::error::Fault;
use crate::limits;
use crate::soup::{Soup, Welder};

const TITLE_BYTES: usize = 80;
const HEADER_BYTES: usize = TITLE_BYTES + 4;
const RECORD_BYTES: usize = 50;
/// Few enough that a block is welded within the processor's cache.
const BLOCK_RECORDS: usize = 8192;

fn declared_count(head: &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(*head.get(TITLE_BYTES..)?.first_chunk()?))
}

/// Whether a file is just as long as it should be, were it a binary STL.
pub(super) fn fits(head: &[u8], length: u64) -> bool {
    declared_count(head).is_some_and(|count| HEADER_BYTES as u64 + u64::from(count) * RECORD_BYTES as u64 == length)
}

pub(super) fn read(reader: &mut (dyn Read + Send), length: u64) -> Result<Contents, Fault> {
    let header = take(reader, HEADER_BYTES as u64)?;
    let declared = declared_count(&header).ok_or_else(|| Fault::CutShort("it ends within an STL's header".into()))?;
    if declared as usize > limits::TRIANGLES {
        return Err(Fault::HugeClaim(declared));
    }
    let (declared, room) = (declared as usize, length as usize / RECORD_BYTES);
    if room > limits::TRIANGLES + 1 {
        return Err(Fault::TOO_MANY_TRIANGLES);
    }
    let mut welder = Welder::new(room);
    let mut records = Records { reader, declared, held: 0, trailing: 0, ends_blank: false };
    let blocks = std::iter::from_fn(|| records.next_block().transpose());
    parse_blocks(blocks, parse, |soup| soup.map(|soup| welder.append(&soup)))?;
    records.account_for(welder.finish())
}

struct Records<'a> {
    reader: &'a mut (dyn Read + Send),
    declared: usize,
    held: usize,
    /// Bytes after the last triangle.
    trailing: usize,
    /// Whether the last record is all zeros, as when a download stops in a file of its final length.
    ends_blank: bool,
}

impl Records<'_> {
    /// The next records, under a true header of their own: stl_io reads such a file correctly.
    fn next_block(&mut self) -> Result<Option<Vec<u8>>, Fault> {
        let promised = self.declared.saturating_sub(self.held);
        let wanted = if promised > 0 { promised.min(BLOCK_RECORDS) } else { BLOCK_RECORDS } * RECORD_BYTES;
        let mut block = Vec::with_capacity(HEADER_BYTES + wanted);
        block.resize(HEADER_BYTES, 0);
        let length = (&mut *self.reader).take(wanted as u64).read_to_end(&mut block)?;
        let records = block[HEADER_BYTES..].as_chunks().0;
        if promised == 0 && self.declared > 0 && !look_like_triangles(records) {
            self.trailing += length + io::copy(self.reader, &mut io::sink())? as usize;
            return Ok(None);
        }
        let (count, is_blank) = (records.len(), |record: &[u8; RECORD_BYTES]| *record == [0; RECORD_BYTES]);
        if count == BLOCK_RECORDS && records.iter().all(is_blank) {
            return Err(Fault::CutShort("it runs on in zeros".into()));
        }
        self.ends_blank = records.last().map_or(self.ends_blank, is_blank);
        block[TITLE_BYTES..HEADER_BYTES].copy_from_slice(&(count as u32).to_le_bytes());
        self.held += count;
        self.trailing += length % RECORD_BYTES;
        if self.held > limits::TRIANGLES { Err(Fault::TOO_MANY_TRIANGLES) } else { Ok((count > 0).then_some(block)) }
    }

    fn account_for(&self, soup: Soup) -> Result<Contents, Fault> {
        let Self { declared, held, trailing, .. } = *self;
        let mut contents = Contents { soup, ..Contents::default() };
        let miscount = format!("its header declares {declared} triangles and it holds {held}");
        if held < declared && trailing > "\r\n".len() {
            return Err(Fault::CutShort(format!("it ends within triangle {} of {declared}", held + 1)));
        } else if held < declared || (held > declared && trailing > 0) {
            contents.doubt = Some(miscount);
        } else if self.ends_blank {
            contents.doubt = Some("it ends in zeros".into());
        } else if held > declared {
            contents.remarks.push(format!("the file is miscounted: {miscount}; all were read"));
        } else if trailing >= RECORD_BYTES {
            contents.remarks.push(format!("ignored {trailing} bytes after the file's last triangle"));
        }
        Ok(contents)
    }
}

/// Whether bytes past the declared count are more triangles, and not padding or a comment. Normals may be junk.
fn look_like_triangles(records: &[[u8; RECORD_BYTES]]) -> bool {
    /// The sizes of a coordinate that is not zero, from rounding noise up. Random bytes seldom keep to them.
    const SIZES: std::ops::Range<f32> = 1e-20..1e9;
    let plausible = |record: &&[u8; RECORD_BYTES]| {
        let numbers = &record.as_chunks().0[3..];
        let mut sizes = numbers.iter().map(|&bytes| f32::from_le_bytes(bytes).abs());
        sizes.all(|size| size == 0.0 || SIZES.contains(&size))
            && numbers[..3] != numbers[3..6]
            && !text::is_plain(*record)
    };
    2 * records.iter().filter(plausible).count() > records.len()
}

fn parse(block: &[u8]) -> Result<Soup, Fault> {
    let mut welder = Welder::new(block.len() / RECORD_BYTES);
    for triangle in stl_io::create_stl_reader(&mut Cursor::new(block))? {
        let corners = triangle?.vertices.map(|corner| Point3::from(corner.0.map(f64::from)));
        if !corners.iter().all(limits::admits) {
            return Err(Fault::bad_coordinate());
        }
        welder.push(corners);
    }
    Ok(welder.finish())
}
