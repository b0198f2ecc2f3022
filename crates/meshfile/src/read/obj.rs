//! Wavefront OBJ.

use super::listing::{Listing, Shape};
use super::{ReadError, Scanner};

pub(super) fn parse(mut text: Scanner) -> Result<Listing, ReadError> {
    let mut listing = Listing::default();
    while let Some(keyword) = text.word() {
        match keyword {
            b"v" | b"V" => listing.points.push(text.point_in_line()?),
            b"f" | b"F" => {
                let mut corners = Vec::new();
                while let Some(word) = text.word_in_line() {
                    corners.push(corner(&text, word, listing.points.len())?);
                }
                if corners.len() < 3 {
                    return Err(text.unexpected(None, "a face's third corner"));
                }
                listing.add(Shape::Polygon, corners, text.line());
            }
            _ => {}
        }
        text.finish_line();
    }
    Ok(listing)
}

/// The point of `point/texture/normal`. Points count from 1, or backwards from the last one so far.
fn corner(text: &Scanner, word: &[u8], points_so_far: usize) -> Result<u32, ReadError> {
    let number: i32 = text.parse(word.split(|&byte| byte == b'/').next(), "a point's number")?;
    let index = i64::from(number) + if number < 0 { points_so_far as i64 } else { -1 };
    u32::try_from(index).map_err(|_| text.error(format!("there is no point {number}; OBJ counts from 1")))
}
