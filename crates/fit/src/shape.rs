//! Moves a draft's centre line to the middle of its room.

use onebead_geom::{Loop, Node, Point, Role, Widths, polyline};

use crate::{Draft, room::Room};

/// The most that the width changes from one move to the next along a taper, in bead widths.
const WIDTH_STEP: f64 = 0.06;
/// The shortest move of a taper, in bead widths.
const SHORTEST_TAPER_MOVE: f64 = 0.5;
/// A corner that turns further than this cosine allows is a tip, and is blunted rather than drawn out.
const TIP: f64 = -0.2;

/// The draft as it is, at the nominal width.
pub fn plain(draft: &Draft, widths: Widths) -> Loop {
    Loop { nodes: draft.ring.iter().map(|&at| Node { at, width: widths.nominal }).collect(), role: draft.role }
}

/// The draft with the widths that its rooms allow.
pub fn fitted(draft: &Draft, rooms: &[Room], widths: Widths) -> Loop {
    let ring = &draft.ring;
    let heading = |side: usize| (ring[(side + 1) % ring.len()] - ring[side]).normalize_or_zero();
    // Here a node's width is the one at the node itself.
    let mut line: Vec<Node> = Vec::with_capacity(rooms.len() + 1);
    let mut ahead = heading(ring.len() - 1);
    for room in rooms {
        let (width, shift) = width_and_shift(room.spread, draft.role, widths);
        let arriving = ahead;
        if room.along == 0.0 {
            ahead = heading(room.side);
        }
        let at = ring[room.side] + ahead * room.along;
        let mut add = |heading: Point, at: Point| {
            // A point that the shift has carried back past the last one would leave a spike.
            if line.last().is_none_or(|last| (at - last.at).dot(heading) > 0.0) {
                line.push(Node { at, width });
            }
        };
        let straightness = arriving.dot(ahead);
        if straightness < TIP && arriving.perp_dot(ahead) * shift < 0.0 {
            add(arriving, at + arriving.perp() * shift);
            add(-arriving.perp() * shift, at + ahead.perp() * shift);
        } else {
            add(arriving, at + (arriving + ahead).perp() * (shift / (1.0 + straightness.max(TIP))));
        }
    }
    polyline::remove_spikes(&mut line, |node| node.at, widths.tolerance());
    Loop { nodes: stepped(&simplified(line, widths), widths), role: draft.role }
}

/// The bead's width, and how far its centre moves to the left.
fn width_and_shift([left, right]: [f64; 2], role: Role, widths: Widths) -> (f64, f64) {
    let width = (left + right).clamp(widths.narrowest, widths.widest);
    if role == Role::OuterWall {
        // The surface stays true, but the centre line never reaches the far side's.
        return (width, (width / 2.0 - right).min(left / 2.0));
    }
    // A bead that cannot fill its room keeps to the neighbour that it already touches.
    let unfilled = (left + right - width).max(0.0);
    let lopsided = left - right;
    (width, (lopsided.abs() - unfilled).max(0.0).copysign(lopsided) / 2.0)
}

/// The line with fewer nodes, and with its first node again at its end.
fn simplified(mut line: Vec<Node>, widths: Widths) -> Vec<Node> {
    line.extend(line.first().copied());
    let per_error = (widths.tolerance() / 2.0).powi(-2);
    let per_width = 2.0 / (WIDTH_STEP * widths.nominal);
    polyline::simplify_by(&line, |from, to, node| {
        let fraction = polyline::nearest_fraction(from.at, to.at, node.at);
        let misfit = (from.width + (to.width - from.width) * fraction - node.width) * per_width;
        (from.at.lerp(to.at, fraction).distance_squared(node.at) * per_error).max(misfit * misfit)
    })
}

/// Cuts each taper into moves of one width.
fn stepped(line: &[Node], widths: Widths) -> Vec<Node> {
    let mut nodes = Vec::with_capacity(line.len());
    for pair in line.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        let change = to.width - from.width;
        let mut steps = (change.abs() / (WIDTH_STEP * widths.nominal)) as usize + 1;
        if steps > 1 {
            steps = steps.min((from.at.distance(to.at) / (SHORTEST_TAPER_MOVE * widths.nominal)) as usize).max(1);
        }
        nodes.extend((0..steps).map(|step| Node {
            at: from.at.lerp(to.at, step as f64 / steps as f64),
            width: from.width + change * (step as f64 + 0.5) / steps as f64,
        }));
    }
    if nodes.len() < 3 { Vec::new() } else { nodes }
}
