//! Making neighbours face the same way, and pairing the sides of edges that have more than two.

use std::cmp::Reverse;
use std::collections::VecDeque;

use crate::surface::{OPEN, Surface, flipped_side};

const UNSEEN: u32 = u32::MAX;

/// The sets of triangles that are joined by twins.
pub(super) struct Patches {
    pub count: usize,
    /// The patch of each triangle.
    pub of: Vec<u32>,
    /// Whether each triangle faces the other way from its patch's first.
    against: Vec<bool>,
    /// Whether any twins run the same way.
    disagree: bool,
}

impl Patches {
    pub fn find(surface: &Surface) -> Self {
        let triangles = surface.triangles.len();
        let mut found =
            Self { count: 0, of: vec![UNSEEN; triangles], against: vec![false; triangles], disagree: false };
        // Sides that disagree are crossed last. Then a stray one cannot turn over half of a sound surface.
        let (mut pending, mut borders) = (Vec::new(), VecDeque::new());
        for seed in 0..triangles {
            if found.of[seed] == UNSEEN {
                borders.push_back((seed, false));
                while let Some((triangle, against)) = borders.pop_front() {
                    found.reach(triangle, against, &mut pending);
                    found.spread(surface, against, &mut pending, &mut borders);
                }
                found.count += 1;
            }
        }
        found
    }

    #[inline]
    fn reach(&mut self, triangle: usize, against: bool, pending: &mut Vec<u32>) {
        if self.of[triangle] == UNSEEN {
            (self.of[triangle], self.against[triangle]) = (self.count as u32, against);
            pending.push(triangle as u32);
        }
    }

    /// Reaches every triangle that agrees with the pending ones, and notes the neighbours that do not.
    fn spread(
        &mut self,
        surface: &Surface,
        against: bool,
        pending: &mut Vec<u32>,
        borders: &mut VecDeque<(usize, bool)>,
    ) {
        while let Some(triangle) = pending.pop() {
            for side in 3 * triangle..3 * triangle + 3 {
                match surface.twins[side as usize] {
                    OPEN => {}
                    twin if surface.tail(side) != surface.tail(twin) => self.reach(twin as usize / 3, against, pending),
                    twin => {
                        self.disagree = true;
                        borders.push_back((twin as usize / 3, !against));
                    }
                }
            }
        }
    }

    /// Turns each patch's triangles the way that most of its area faces, and returns how many were flipped.
    pub fn orient(&self, surface: &mut Surface, crowded: &mut [Vec<u32>]) -> usize {
        if !self.disagree {
            return 0;
        }
        let mut votes = vec![0.0; self.count];
        for (triangle, (&patch, &against)) in self.of.iter().zip(&self.against).enumerate() {
            votes[patch as usize] += surface.area_vector(triangle).length() * if against { -1.0 } else { 1.0 };
        }
        let wrong = |triangle: usize| self.against[triangle] != (votes[self.of[triangle] as usize] < 0.0);
        surface.flip(wrong);
        for side in crowded.iter_mut().flatten().filter(|side| wrong(**side as usize / 3)) {
            *side = flipped_side(*side);
        }
        // A one-sided surface, such as a Möbius strip, has to be cut somewhere.
        for side in 0..surface.twins.len() {
            let twin = surface.twins[side];
            if twin != OPEN && surface.tail(side as u32) == surface.tail(twin) {
                surface.twins[side] = OPEN;
            }
        }
        (0..self.of.len()).filter(|&triangle| wrong(triangle)).count()
    }

    /// Pairs the sides of crowded edges with ones that run the other way: within a patch first, so that bodies that
    /// touch stay apart, and then the largest patches, so that a fin or an inner wall is what is left open.
    pub fn pair_crowded(&self, surface: &mut Surface, crowded: &mut [Vec<u32>]) {
        let mut areas = vec![0.0; self.count];
        for (triangle, &patch) in self.of.iter().enumerate() {
            areas[patch as usize] += surface.area_vector(triangle).length();
        }
        let patch = |side: u32| self.of[side as usize / 3];
        for sides in crowded {
            sides.sort_by_key(|&side| (Reverse(areas[patch(side) as usize].to_bits()), patch(side)));
            sides.chunk_by(|&a, &b| patch(a) == patch(b)).for_each(|own| pair_opposites(surface, own));
            pair_opposites(surface, sides);
        }
    }
}

fn pair_opposites(surface: &mut Surface, sides: &[u32]) {
    let open = sides.iter().filter(|&&side| surface.twins[side as usize] == OPEN);
    let (up, down): (Vec<u32>, Vec<u32>) = open.partition(|&&side| surface.tail(side) < surface.head(side));
    up.into_iter().zip(down).for_each(|(side, twin)| surface.join(side, twin));
}
