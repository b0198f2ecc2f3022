//! What the text formats share: encodings, lines and numbers.

use std::io::Read;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::{Fault, quoted};
use crate::limits;

/// The text with no byte-order mark, and UTF-16 turned into UTF-8. A legacy code page passes as it is.
pub(super) fn decoded<'a>(head: &'a [u8], rest: impl Read + 'a) -> impl Read + 'a {
    let unmarked = match head {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    };
    DecodeReaderBytesBuilder::new().encoding(unmarked).utf8_passthru(true).strip_bom(true).build(head.chain(rest))
}

/// Whether the bytes hold no control character but white space and the end-of-file mark of DOS.
pub(super) fn is_plain(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| !matches!(byte, 0..=8 | 14..=25 | 27..=31))
}

#[inline]
pub(super) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// How many lines end in the text, by LF, CRLF or a bare CR.
pub(super) fn count_lines(text: &[u8]) -> usize {
    let count = |end: u8| text.iter().filter(|&&byte| byte == end).count();
    count(b'\n').max(count(b'\r'))
}

/// The words of a line.
#[inline]
pub(super) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(|&byte| byte <= b' ').filter(|word| !word.is_empty())
}

/// A coordinate, with a decimal point or a decimal comma.
#[inline]
pub(super) fn coordinate(word: &[u8]) -> Result<f64, String> {
    let respelled = || {
        let plain = |&byte: &u8| match byte {
            b',' => b'.',
            b'D' | b'd' => b'e', // Fortran's exponent.
            other => other,
        };
        fast_float2::parse(word.strip_suffix(b",").unwrap_or(word).iter().map(plain).collect::<Vec<u8>>())
    };
    match fast_float2::parse::<f64, _>(word).or_else(|_| respelled()) {
        Ok(number) if number.abs() <= limits::COORDINATE => Ok(number),
        Ok(number) if number.is_finite() => Err(format!("the coordinate {number:e} is out of range")),
        _ => Err(format!("{} is not a number", quoted(word))),
    }
}

/// The text in blocks of whole records. `last_end` finds where the last whole record of some text ends.
pub(super) fn blocks(
    reader: &mut (dyn Read + Send),
    last_end: fn(&[u8]) -> Option<usize>,
) -> impl Iterator<Item = Result<Vec<u8>, Fault>> + Send {
    const BLOCK_BYTES: usize = 1 << 20;
    let mut pending = Vec::new();
    let mut next = move || loop {
        pending.reserve(BLOCK_BYTES);
        if (&mut *reader).take(BLOCK_BYTES as u64).read_to_end(&mut pending)? < BLOCK_BYTES {
            return Ok(Some(std::mem::take(&mut pending)).filter(|block| !block.is_empty()));
        }
        if let Some(end) = last_end(&pending) {
            let rest = pending.split_off(end);
            return Ok(Some(std::mem::replace(&mut pending, rest)));
        }
        if pending.len() > limits::RECORD_BYTES {
            return Err(Fault::RECORD_TOO_LONG);
        }
    };
    std::iter::from_fn(move || next().transpose())
}
