//! ASCII STL. Only the corners matter: normals, names and stray words are passed over.

use std::io::Read;

use onebead_geom::Point3;

use super::{Contents, parse_blocks, text};
use crate::error::Fault;
use crate::limits;
use crate::soup::{Soup, Welder};

const VERTEX: &[u8] = b"vertex";
const END_FACET: &[u8] = b"endfacet";
const USUAL_FACET_BYTES: usize = 200;

/// Whether text that starts so is an ASCII STL. A binary file's header may begin with `solid` too.
pub(super) fn begins(head: &[u8]) -> bool {
    let has = |keyword: &[u8]| text::words(head).any(|word| word.eq_ignore_ascii_case(keyword));
    let opens_solid = head.trim_ascii_start().get(..5).is_some_and(|start| start.eq_ignore_ascii_case(b"solid"));
    (has(VERTEX) && has(END_FACET)) || (opens_solid && text::is_plain(head))
}

pub(super) fn read(reader: &mut (dyn Read + Send)) -> Result<Contents, Fault> {
    let last_facet_end = |text: &[u8]| {
        let start = text.windows(END_FACET.len()).rposition(|word| word.eq_ignore_ascii_case(END_FACET))?;
        Some(start + END_FACET.len())
    };
    let (mut welder, mut lines, mut ended) = (Welder::new(0), 0, false);
    parse_blocks(text::blocks(reader, last_facet_end), Block::parse, |block| {
        let block = block.map_err(|fault| match fault {
            Fault::Line { line, problem } => Fault::Line { line: lines + line, problem },
            other => other,
        })?;
        welder.append(&block.soup);
        lines += block.lines;
        ended = block.ended.unwrap_or(ended);
        if welder.triangle_count() > limits::TRIANGLES { Err(Fault::TOO_MANY_TRIANGLES) } else { Ok(()) }
    })?;
    let doubt = (!ended).then(|| "it has no \"endsolid\" line at its end".into());
    Ok(Contents { soup: welder.finish(), doubt, ..Contents::default() })
}

/// Whole facets, and whatever stands between them.
struct Block {
    soup: Soup,
    lines: usize,
    /// Whether the last keyword was `endsolid`, if there was a keyword.
    ended: Option<bool>,
}

impl Block {
    fn parse(text: &[u8]) -> Result<Self, Fault> {
        let mut words = Words { text, at: 0 };
        let mut welder = Welder::new(text.len() / USUAL_FACET_BYTES);
        let (mut corners, mut in_facet, mut ended) = (Vec::new(), false, None);
        while let Some(word) = words.next() {
            let is = |keyword: &[u8]| word.eq_ignore_ascii_case(keyword);
            let is_end_solid = || word.get(..8).is_some_and(|start| start.eq_ignore_ascii_case(b"endsolid"));
            if is(VERTEX) || word.get(..=VERTEX.len()).is_some_and(|start| start.eq_ignore_ascii_case(b"vertex-")) {
                words.at -= word.len() - VERTEX.len();
                corners.push(Point3::new(words.coordinate()?, words.coordinate()?, words.coordinate()?));
                in_facet = true;
            } else if is(b"endloop") || is(END_FACET) || is(b"facet") || is_end_solid() || is(b"end") {
                if matches!(corners.len(), 1 | 2) {
                    return Err(words.fault("a facet has fewer than three vertices".into()));
                }
                welder.push_polygon(&corners);
                corners.clear();
                in_facet = is(b"facet");
                let ends_solid = is_end_solid() || (is(b"end") && words.next_is(b"solid"));
                ended = Some(ends_solid);
                if ends_solid {
                    words.skip_name();
                }
            } else if is(b"solid") {
                ended = Some(false);
                words.skip_name();
            }
        }
        if in_facet {
            return Err(ends_in_a_facet());
        }
        Ok(Self { soup: welder.finish(), lines: text::count_lines(text), ended })
    }
}

fn ends_in_a_facet() -> Fault {
    Fault::CutShort("it ends in the middle of a facet".into())
}

#[derive(Clone)]
struct Words<'a> {
    text: &'a [u8],
    at: usize,
}

impl<'a> Words<'a> {
    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let start = self.at + self.text[self.at..].iter().position(|&byte| byte > b' ')?;
        let rest = &self.text[start..];
        self.at = start + rest.iter().position(|&byte| byte <= b' ').unwrap_or(rest.len());
        Some(&self.text[start..self.at])
    }

    /// Takes the next word, and says whether it is the keyword.
    fn next_is(&mut self, keyword: &[u8]) -> bool {
        self.next().is_some_and(|word| word.eq_ignore_ascii_case(keyword))
    }

    #[inline]
    fn coordinate(&mut self) -> Result<f64, Fault> {
        let word = self.next().filter(|_| self.at < self.text.len()).ok_or_else(ends_in_a_facet)?;
        text::coordinate(word).or_else(|problem| self.first_number(word).ok_or_else(|| self.fault(problem)))
    }

    /// In columns of fixed width, a minus sign takes the place of the space. Hands back what follows the first number.
    #[cold]
    fn first_number(&mut self, word: &[u8]) -> Option<f64> {
        let length = 1 + word.windows(2).position(|pair| matches!(pair, [b'0'..=b'9', b'-']))?;
        self.at -= word.len() - length;
        text::coordinate(&word[..length]).ok()
    }

    /// Skips a solid's name, which may hold keywords. In a file with no line ends, it runs to the first facet's loop.
    fn skip_name(&mut self) {
        loop {
            let mut ahead = self.clone();
            let Some(word) = ahead.next() else { return };
            let on_next_line = self.text[self.at..ahead.at].iter().any(|&byte| text::is_line_end(byte));
            if on_next_line || (word.eq_ignore_ascii_case(b"outer") && ahead.clone().next_is(b"loop")) {
                return;
            }
            *self = ahead;
        }
    }

    fn fault(&self, problem: String) -> Fault {
        Fault::Line { line: text::count_lines(&self.text[..self.at]) + 1, problem }
    }
}
