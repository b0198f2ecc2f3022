//! Undoes the few crossings that moving the centre lines makes.

use onebead_geom::{Loop, Node, Point, SegmentGrid, Widths, polyline};

use crate::{Draft, Give, shape};

// Lengths here are in bead widths.
/// The longest curl that is cut off. Two tips that overlap can enclose the whole wall of a hole.
const LONGEST_CURL: f64 = 3.0;
/// How far past a crossing a corner is shaved.
const SHAVING: f64 = 0.15;
/// How often a loop is shaved before it gives up its fit.
const MOST_SHAVES: usize = 24;

/// Two sides that meet: the loop and the side of each.
struct Tangle {
    first: (usize, usize),
    second: (usize, usize),
    at: Point,
}

/// Changes the loops until none crosses itself or another.
///
/// The remedies grow harsher: cut off a curl, shave a corner, go back to the draft, leave the loop out.
pub fn untangle(loops: &mut [Loop], drafts: &[Draft], widths: Widths) {
    let mut shaves = vec![0_usize; loops.len()];
    let mut tangled = tangles(loops, drafts, widths);
    while !tangled.is_empty() {
        // Each loop is mended from its end backwards, so that one remedy leaves the indices of the next as they are.
        tangled.sort_by_key(|tangle| std::cmp::Reverse(tangle.second));
        let mut intact_below = vec![usize::MAX; loops.len()];
        for Tangle { first, second, at } in tangled {
            if [first, second]
                .iter()
                .any(|&(index, side)| side + 2 >= intact_below[index] || side >= loops[index].nodes.len())
            {
                continue;
            }
            if first.0 == second.0
                && let Some(intact) = cut_curl(&mut loops[first.0], [first.1, second.1], at, widths)
            {
                intact_below[first.0] = intact;
                continue;
            }
            let (index, node) = culprit(loops, [first, second], at);
            shaves[index] += 1;
            intact_below[index] = if shaves[index].is_multiple_of(MOST_SHAVES) { 0 } else { node };
            match shaves[index] {
                MOST_SHAVES => loops[index] = shape::plain(&drafts[index], widths),
                count if count == 2 * MOST_SHAVES => loops[index].nodes.clear(),
                _ => shave(&mut loops[index].nodes, node, at, widths),
            }
        }
        loops.iter_mut().filter(|one| one.nodes.len() < 3).for_each(|one| one.nodes.clear());
        tangled = tangles(loops, drafts, widths);
    }
}

/// The loop and the node that poke through: of the four ends of the two sides, the nearest to their crossing.
fn culprit(loops: &[Loop], sides: [(usize, usize); 2], at: Point) -> (usize, usize) {
    let ends = sides
        .into_iter()
        .flat_map(|(index, side)| [side, (side + 1) % loops[index].nodes.len()].map(|node| (index, node)));
    let distance = |&(index, node): &(usize, usize)| loops[index].nodes[node].at.distance_squared(at);
    ends.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(sides[0])
}

/// Cuts a corner back to behind a crossing.
fn shave(nodes: &mut Vec<Node>, index: usize, at: Point, widths: Widths) {
    let (corner, count) = (nodes[index], nodes.len());
    let depth = corner.at.distance(at) + SHAVING * widths.nominal;
    let neighbours = [nodes[(index + count - 1) % count].at, nodes[(index + 1) % count].at];
    let far = neighbours.into_iter().filter(|neighbour| neighbour.distance(corner.at) > depth + widths.tolerance());
    nodes.splice(index..=index, far.map(|neighbour| Node { at: corner.at.move_towards(neighbour, depth), ..corner }));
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

/// Cuts off a curl between two sides that cross, if it is short. Returns the side below which the loop is as it was.
fn cut_curl(tangled: &mut Loop, [from, to]: [usize; 2], at: Point, widths: Widths) -> Option<usize> {
    let ends = [tangled.nodes[from + 1].at, tangled.nodes[to].at].map(|end| end.distance(at));
    let between = ends[0] + ends[1] + tangled.sides().take(to).skip(from + 1).map(|(a, b)| a.distance(b)).sum::<f64>();
    let around = tangled.length() - between;
    if between.min(around) > LONGEST_CURL * widths.nominal {
        return None;
    }
    if between < around {
        let corner = Node { at, width: tangled.nodes[to].width };
        tangled.nodes.splice(from + 1..=to, [corner]);
    } else {
        tangled.nodes.truncate(to + 1);
        tangled.nodes.drain(..from);
        tangled.nodes[0].at = at;
    }
    tangled.nodes.dedup_by_key(|node| node.at);
    Some(if between < around { from } else { 0 })
}
