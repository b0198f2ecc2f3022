//! Wavefront OBJ: vertices and polygons. Textures, normals, groups and lines are passed over.

use std::io::Read;

use onebead_geom::Point3;

use super::{Contents, text};
use crate::error::{Fault, quoted};
use crate::limits;
use crate::soup::Welder;

pub(super) fn read(reader: &mut (dyn Read + Send)) -> Result<Contents, Fault> {
    let mut model = Model::default();
    let (mut lines, mut ends_mid_line) = (0, false);
    for block in text::blocks(reader, last_statement_end) {
        let block = block?;
        let mut start = 0;
        while start < block.len() {
            let end = (start..block.len()).find(|&at| ends_statement(&block, at)).unwrap_or(block.len());
            ends_mid_line = end == block.len();
            model.take(&block[start..end]).map_err(|problem| match ends_mid_line {
                true => Fault::CutShort(format!("on its last line, {problem}")),
                false => Fault::Line { line: lines + text::count_lines(&block[..start]) + 1, problem },
            })?;
            start = end + 1;
        }
        lines += text::count_lines(&block);
        if model.vertices.len() > limits::TRIANGLES {
            return Err(Fault::TOO_MANY_VERTICES);
        }
        if model.corners.len() - 2 * model.face_sizes.len() > limits::TRIANGLES {
            return Err(Fault::TOO_MANY_TRIANGLES);
        }
    }
    model.finish(ends_mid_line)
}

/// Whether a line ends here. A backslash continues it, but not the one that ends a folder's name in a comment.
fn ends_statement(text: &[u8], at: usize) -> bool {
    text::is_line_end(text[at])
        && !matches!(text[..=at], [.., b' ' | b'0'..=b'9', b'\\', _] | [.., b' ' | b'0'..=b'9', b'\\', b'\r', b'\n'])
}

fn last_statement_end(text: &[u8]) -> Option<usize> {
    (0..text.len()).rfind(|&at| ends_statement(text, at)).map(|at| at + 1)
}

#[derive(Default)]
struct Model {
    vertices: Vec<Point3>,
    /// The vertices of every face in turn. A face may come before its vertices.
    corners: Vec<u32>,
    face_sizes: Vec<u32>,
    has_free_form: bool,
}

impl Model {
    fn take(&mut self, statement: &[u8]) -> Result<(), String> {
        let code = statement.split(|&byte| byte == b'#').next().unwrap_or_default();
        let mut words =
            text::words(code).map(|word| word.strip_suffix(b"\\").unwrap_or(word)).filter(|w| !w.is_empty());
        match words.next().unwrap_or_default() {
            b"v" | b"V" => {
                let mut next = || text::coordinate(words.next().ok_or("a vertex has fewer than three coordinates")?);
                self.vertices.push(Point3::new(next()?, next()?, next()?));
            }
            b"f" | b"F" | b"fo" => {
                let before = self.corners.len();
                for word in words {
                    self.corners.push(self.index(word).ok_or_else(|| format!("{} names no vertex", quoted(word)))?);
                }
                match self.corners.len() - before {
                    ..3 => return Err("a face has fewer than three vertices".into()),
                    size => self.face_sizes.push(size as u32),
                }
            }
            b"surf" => self.has_free_form = true,
            _ => {}
        }
        Ok(())
    }

    /// The vertex of `7`, `7/1/2` or `-1`, which counts back from the latest.
    fn index(&self, word: &[u8]) -> Option<u32> {
        let number: i64 = str::from_utf8(word.split(|&byte| byte == b'/').next()?).ok()?.parse().ok()?;
        u32::try_from(if number < 0 { number + self.vertices.len() as i64 } else { number - 1 }).ok()
    }

    fn finish(self, ends_mid_line: bool) -> Result<Contents, Fault> {
        if self.has_free_form {
            return Err(Fault::OtherFormat("an OBJ file of free-form surfaces, which are not polygons"));
        }
        if self.vertices.is_empty() {
            return Err(Fault::OtherFormat("text that holds no mesh"));
        }
        let mut used = vec![false; self.vertices.len()];
        for &corner in &self.corners {
            let missing = || Fault::Damaged(format!("a face names vertex {}, which is missing", u64::from(corner) + 1));
            *used.get_mut(corner as usize).ok_or_else(missing)? = true;
        }
        let (mut welder, mut corners, mut face) = (Welder::new(self.face_sizes.len()), self.corners.iter(), Vec::new());
        for &size in &self.face_sizes {
            face.clear();
            face.extend(corners.by_ref().take(size as usize).map(|&corner| self.vertices[corner as usize]));
            welder.push_polygon(&face);
        }
        // The format has no end mark, so these two signs together stand for a missing one.
        let unused = used.iter().filter(|&&used| !used).count();
        let doubt =
            (ends_mid_line && unused > 0).then(|| "it stops within a line, with vertices that no face uses".into());
        let remark = (doubt.is_none() && unused >= 3).then(|| {
            format!("the file may be cut short: {unused} of its vertices are in no face; check that nothing is missing")
        });
        Ok(Contents { soup: welder.finish(), doubt, remarks: Vec::from_iter(remark), has_unit: false })
    }
}
