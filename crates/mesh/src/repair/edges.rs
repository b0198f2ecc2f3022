//! Finding the sides that lie along each edge.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use crate::surface::{OPEN, Surface};

/// The edges that do not have exactly two sides. A sound mesh has none.
#[derive(Default)]
pub(super) struct Oddities {
    /// The sides that are alone on their edge.
    pub lone: Vec<u32>,
    /// The sides of each edge that has more than two.
    pub crowded: Vec<Vec<u32>>,
}

/// Makes twins of the sides of every edge that has exactly two, whichever way they run.
pub(super) fn pair(surface: &mut Surface) -> Oddities {
    /// Each share reads every triangle, so more of them would not pay.
    const MOST_SHARES: usize = 4;
    const LEAST_SHARE: usize = 4096;
    surface.twins = Vec::new();
    let twins: Vec<_> = (0..3 * surface.triangles.len()).into_par_iter().map(|_| AtomicU32::new(OPEN)).collect();
    let vertices = surface.vertices.len();
    let share = vertices.div_ceil(rayon::current_num_threads().min(MOST_SHARES)).max(LEAST_SHARE);
    let shares: Vec<Oddities> = (0..vertices.div_ceil(share))
        .into_par_iter()
        .map(|i| pair_share(&surface.triangles, (i * share) as u32..vertices.min((i + 1) * share) as u32, &twins))
        .collect();
    surface.twins = twins.into_iter().map(AtomicU32::into_inner).collect();
    shares.into_iter().fold(Oddities::default(), |mut all, share| {
        all.lone.extend(share.lone);
        all.crowded.extend(share.crowded);
        all
    })
}

/// Pairs the edges whose lower vertex is in the range, after a counting sort by that vertex.
fn pair_share(triangles: &[[u32; 3]], lows: Range<u32>, twins: &[AtomicU32]) -> Oddities {
    let mut ends = vec![0u32; lows.len()];
    for_each_side(triangles, &lows, |low, _, _| ends[low] += 1);
    let total = ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
    // The higher vertex, then the side.
    let mut filed = vec![0u64; total as usize];
    for_each_side(triangles, &lows, |low, high, side| {
        filed[ends[low] as usize] = u64::from(high) << 32 | u64::from(side);
        ends[low] += 1;
    });
    let (mut oddities, mut start) = (Oddities::default(), 0);
    for end in ends {
        let around = &mut filed[std::mem::replace(&mut start, end) as usize..end as usize];
        around.sort_unstable();
        for edge in around.chunk_by(|a, b| a >> 32 == b >> 32) {
            match *edge {
                [side] => oddities.lone.push(side as u32),
                [side, twin] => {
                    twins[side as u32 as usize].store(twin as u32, Relaxed);
                    twins[twin as u32 as usize].store(side as u32, Relaxed);
                }
                _ => oddities.crowded.push(edge.iter().map(|&side| side as u32).collect()),
            }
        }
    }
    oddities
}

/// Visits each side whose lower vertex is in the range: that vertex's place in the range, the other, and the side.
#[inline]
fn for_each_side(triangles: &[[u32; 3]], lows: &Range<u32>, mut visit: impl FnMut(usize, u32, u32)) {
    for (first, &[a, b, c]) in (0..).step_by(3).zip(triangles) {
        let mut offer = |tail: u32, head: u32, side| {
            if lows.contains(&tail.min(head)) {
                visit((tail.min(head) - lows.start) as usize, tail.max(head), side);
            }
        };
        offer(a, b, first);
        offer(b, c, first + 1);
        offer(c, a, first + 2);
    }
}
