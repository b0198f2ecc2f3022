//! Undoes the few crossings that moving the centre lines makes.

use onebead_geom::{Loop, Node, Point, SegmentGrid, Widths, polyline};

use crate::{Draft, Give, shape};

/// Two sides that meet: the loop and the side of each.
struct Tangle {
    first: (usize, usize),
    second: (usize, usize),
    at: Point,
}

/// Changes the loops until none crosses itself or another. Each round removes a side, a shift or a loop.
pub fn untangle(loops: &mut [Loop], drafts: &[Draft], widths: Widths) {
    let mut is_restored = vec![false; loops.len()];
    loop {
        let mut tangles = tangles(loops, drafts, widths);
        if tangles.is_empty() {
            return;
        }
        // Curls go last to first, so that cutting one out leaves the indices of the next as they are.
        tangles.sort_by_key(|tangle| (tangle.first.0 != tangle.second.0, std::cmp::Reverse(tangle.second)));
        let mut intact_below: Vec<usize> = vec![usize::MAX; loops.len()];
        for Tangle { first: (one, from), second: (other, to), at } in tangles {
            if one == other && to < intact_below[one] {
                intact_below[one] = cut_curl(&mut loops[one], from, to, at);
            } else if intact_below[one] == usize::MAX && intact_below[other] == usize::MAX {
                let is_less = loops[one].length() < loops[other].length();
                let pair = if is_less { [one, other] } else { [other, one] };
                let yielding = pair.into_iter().find(|&index| !std::mem::replace(&mut is_restored[index], true));
                match yielding {
                    Some(index) => loops[index] = shape::plain(&drafts[index], widths),
                    None => loops[pair[0]].nodes.clear(),
                }
                intact_below[yielding.unwrap_or(pair[0])] = 0;
            }
        }
    }
}

fn tangles(loops: &[Loop], drafts: &[Draft], widths: Widths) -> Vec<Tangle> {
    let (mut segments, mut owners) = (Vec::new(), Vec::new());
    for (index, one) in loops.iter().enumerate().filter(|&(index, _)| drafts[index].give != Give::None) {
        segments.extend(one.sides());
        owners.extend((0..one.nodes.len()).map(|side| (index, side)));
    }
    let grid = SegmentGrid::new(segments, 2.0 * widths.nominal);
    let mut tangles = Vec::new();
    for (segment, &(a, b)) in grid.segments().iter().enumerate() {
        grid.near(a, b, 0.0, |other| {
            if other > segment
                && let (first, second) = (owners[segment], owners[other])
                && (first.0 != second.0 || (2..loops[first.0].nodes.len() - 1).contains(&(second.1 - first.1)))
                && let Some((fraction, _)) = polyline::crossing((a, b), grid.segments()[other])
            {
                tangles.push(Tangle { first, second, at: a.lerp(b, fraction) });
            }
        });
    }
    tangles
}

/// Cuts off the shorter of the two parts into which a crossing divides a loop.
/// Returns the side below which the loop is as it was.
fn cut_curl(tangled: &mut Loop, from: usize, to: usize, at: Point) -> usize {
    let between: f64 = tangled.sides().take(to).skip(from + 1).map(|(a, b)| a.distance(b)).sum();
    let intact_below = if 2.0 * between < tangled.length() {
        let corner = Node { at, width: tangled.nodes[to].width };
        tangled.nodes.splice(from + 1..=to, [corner]);
        from
    } else {
        tangled.nodes.truncate(to + 1);
        tangled.nodes.drain(..from);
        tangled.nodes[0].at = at;
        0
    };
    if intact_below == 0 {
        tangled.nodes.dedup_by_key(|node| node.at);
    }
    if tangled.nodes.len() < 3 {
        tangled.nodes.clear();
    }
    intact_below
}
