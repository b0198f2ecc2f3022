//! Capping every opening, so that each body is closed. Whether a cap is material is decided when the part is placed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::body::Facet;
use crate::surface::{OPEN, Surface, next_side};

/// The triangles that were added over one opening.
#[derive(Clone, Debug)]
pub(crate) struct Cap {
    pub body: usize,
    pub triangles: Range<usize>,
}

impl Cap {
    /// Whether the cap is material.
    pub fn is_filled(&self, facets: &[Facet]) -> bool {
        facets[self.triangles.clone()].first().is_some_and(|&facet| facet != Facet::Opening)
    }
}

/// Caps the openings, and extends `body_of` to the new triangles. Afterwards every side has a twin.
pub(super) fn cap(surface: &mut Surface, body_of: &mut Vec<u32>) -> Vec<Cap> {
    let mut caps = Vec::new();
    for rim in rims(surface) {
        let (body, first) = (body_of[rim[0] as usize / 3], surface.triangles.len());
        cover(surface, rim);
        body_of.resize(surface.triangles.len(), body);
        caps.push(Cap { body: body as usize, triangles: first..surface.triangles.len() });
    }
    caps
}

/// The loops of open sides. Openings that touch at a vertex have a loop each.
fn rims(surface: &Surface) -> Vec<Vec<u32>> {
    let (mut rims, mut seen) = (Vec::new(), vec![false; surface.twins.len()]);
    let (mut path, mut place_of) = (Vec::new(), FxHashMap::default());
    for start in (0..surface.twins.len()).filter(|&side| surface.twins[side] == OPEN) {
        let mut side = start as u32;
        while !std::mem::replace(&mut seen[side as usize], true) {
            place_of.insert(surface.tail(side), path.len());
            path.push(side);
            if let Some(&place) = place_of.get(&surface.head(side)) {
                let rim = path.split_off(place);
                rim.iter().for_each(|&side| _ = place_of.remove(&surface.tail(side)));
                rims.push(rim);
            }
            side = next_side(side);
            while surface.twins[side as usize] != OPEN {
                side = next_side(surface.twins[side as usize]);
            }
        }
    }
    rims
}

/// Cuts off the corner with the shortest diagonal until none is left. This zips a slit shut along its length.
fn cover(surface: &mut Surface, mut rim: Vec<u32>) {
    let count = rim.len();
    let mut next: Vec<usize> = (0..count).map(|i| (i + 1) % count).collect();
    let mut previous: Vec<usize> = (0..count).map(|i| (i + count - 1) % count).collect();
    let corner = |surface: &Surface, rim: &[u32], at: usize, after: usize| {
        let diagonal = surface.ends(rim[at])[0].distance_squared(surface.ends(rim[after])[1]);
        Reverse((diagonal.to_bits(), at, [rim[at], rim[after]]))
    };
    let mut corners: BinaryHeap<_> = (0..count).map(|at| corner(surface, &rim, at, next[at])).collect();
    let mut left = count;
    while let Some(Reverse((_, at, [first, second]))) = corners.pop() {
        if surface.twins[first as usize] != OPEN || surface.twins[second as usize] != OPEN {
            continue;
        }
        if left == 2 {
            return surface.join(first, second);
        }
        let new = surface.twins.len() as u32;
        surface.triangles.push([surface.head(second), surface.head(first), surface.tail(first)]);
        surface.twins.extend([OPEN; 3]);
        surface.join(new, second);
        surface.join(new + 1, first);
        rim[at] = new + 2;
        next[at] = next[next[at]];
        previous[next[at]] = at;
        corners.extend([previous[at], at].map(|at| corner(surface, &rim, at, next[at])));
        left -= 1;
    }
}
