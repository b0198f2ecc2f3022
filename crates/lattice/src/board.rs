//! Colours a flat transformation as a checkerboard.

use onebead_euler::planar::{Class, Transformed};
use onebead_geom::{Bounds, Cell, Checkerboard, Shade};

/// The cells that may meet `bounds`, with those of Class 2 dark.
///
/// On a mesh's boundary, two Class 2 cells can share an edge, or four a vertex. The later ones stay light.
pub(crate) fn paint(euler: &Transformed, bounds: Bounds) -> Checkerboard {
    let points = euler.complex().points();
    let mut dark_at: Vec<[Option<u32>; 2]> = vec![[None; 2]; points.len()];
    let mut cells = Vec::new();
    for (class, corners) in euler.cells() {
        if !Bounds::of(corners.iter().map(|&corner| points[corner as usize])).overlaps(bounds) {
            continue;
        }
        let has_room = |i: usize| match dark_at[corners[i] as usize] {
            [None, _] => true,
            [other, None] => !dark_at[corners[(i + 1) % corners.len()] as usize].contains(&other),
            _ => false,
        };
        let shade = if class == Class::Edge && (0..corners.len()).all(has_room) { Shade::Dark } else { Shade::Light };
        if shade == Shade::Dark {
            for &corner in corners {
                let at = &mut dark_at[corner as usize];
                *at = [Some(cells.len() as u32), at[0]];
            }
        }
        cells.push(Cell { shade, corners: corners.to_vec() });
    }
    Checkerboard { points: points.to_vec(), cells }
}
