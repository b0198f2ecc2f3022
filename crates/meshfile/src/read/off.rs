//! The Object File Format.

use super::listing::{Listing, Shape};
use super::{ReadError, Scanner};

pub(super) fn parse(mut text: Scanner) -> Result<Listing, ReadError> {
    let [points, faces] = header(&mut text)?;
    let mut listing = Listing::default();
    for _ in 0..points {
        text.seek_word();
        listing.points.push(text.point_in_line()?);
        text.finish_line();
    }
    for _ in 0..faces {
        let count: u32 = text.number("a face's number of corners")?;
        let corners = (0..count).map(|_| text.number("a point's index")).collect::<Result<_, _>>()?;
        listing.add(Shape::Polygon, corners, text.line());
        text.finish_line();
    }
    if text.seek_word() {
        return Err(text.error(format!("the file goes on after the {faces} faces that its header counts")));
    }
    Ok(listing)
}

/// The numbers of points and faces. The keyword may be missing, have a prefix as in `COFF`, or run into the first number.
fn header(text: &mut Scanner) -> Result<[u32; 2], ReadError> {
    let first = text.word().unwrap_or_default();
    let keyword = first.windows(3).position(|letters| letters.eq_ignore_ascii_case(b"OFF"));
    let points = match &first[keyword.map_or(0, |at| at + 3)..] {
        [] => text.number("the number of points")?,
        digits => text.parse(Some(digits), "the word OFF")?,
    };
    let faces = text.number("the number of faces")?;
    text.finish_line();
    Ok([points, faces])
}
