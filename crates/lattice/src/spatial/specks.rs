//! Joins each dark cell that is too small to print to a neighbour.
//!
//! Where a layer passes near a vertex of the lattice, a dark cell shrinks to a speck. Dropped, it would take its
//! junctions with it, and leave the cells round it apart. A neighbour that grows over it inherits those junctions.

use onebead_geom::polyline::perimeter;
use onebead_geom::{Checkerboard, Ring, Shade};

/// The perimeter, in bead widths, under which a cell has no room for its junctions.
const SPECK: f64 = 4.5;

pub(super) fn absorb(mut board: Checkerboard, width: f64) -> Checkerboard {
    let is_speck =
        |&cell: &usize| board.cells[cell].shade == Shade::Dark && perimeter(&ring(&board, cell)) < SPECK * width;
    let specks: Vec<usize> = (0..board.cells.len()).filter(is_speck).collect();
    if specks.is_empty() {
        return board;
    }
    let mut cells_at = vec![Vec::new(); board.points.len()];
    for (number, cell) in board.cells.iter().enumerate() {
        cell.corners.iter().for_each(|&vertex| cells_at[vertex as usize].push(number));
    }
    for speck in specks {
        let hosts =
            board.cells[speck].corners.iter().filter_map(|&v| Some((v, host(&board, speck, &cells_at[v as usize])?)));
        // Whole bead widths, so that equal hosts tie, and the same one wins layer after layer.
        let Some((joint, host)) = hosts.max_by_key(|&(_, host)| (perimeter(&ring(&board, host)) / width) as u64) else {
            continue;
        };
        let corners = std::mem::take(&mut board.cells[speck].corners);
        let gained = corners.iter().copied().cycle().skip_while(|&vertex| vertex != joint).skip(1);
        let gained: Vec<u32> = gained.take(corners.len() - 1).collect();
        for &vertex in &gained {
            cells_at[vertex as usize].iter_mut().filter(|cell| **cell == speck).for_each(|cell| *cell = host);
        }
        grow(&mut board, host, joint, &gained, &cells_at[joint as usize], width);
        cells_at.resize(board.points.len(), Vec::new());
    }
    board.cells.retain(|cell| !cell.corners.is_empty());
    board
}

/// Replaces the host's corner at `joint` by the speck's other corners. Its two edges there keep their places, so that
/// they stand on the layer below, and stop short to leave a neck.
fn grow(board: &mut Checkerboard, host: usize, joint: u32, gained: &[u32], around: &[usize], width: f64) {
    let place = |corners: &[u32]| corners.iter().position(|&vertex| vertex == joint);
    let corners = board.cells[host].corners.clone();
    let Some(at) = place(&corners) else { return };
    let [before, after] = [at + corners.len() - 1, at + 1].map(|i| {
        let far = corners[i % corners.len()];
        let [from, to] = [joint, far].map(|vertex| board.points[vertex as usize]);
        let neck = board.points.len() as u32;
        board.points.push(from.move_towards(to, width.min(from.distance(to) / 3.0)));
        for &cell in around.iter().filter(|&&cell| cell != host) {
            let light = &mut board.cells[cell].corners;
            if let Some(at) = place(light).filter(|_| light.contains(&far)) {
                light[at] = neck;
            }
        }
        neck
    });
    board.cells[host].corners.splice(at..=at, [&[before], gained, &[after]].concat());
}

/// Of the cells round a corner of a speck, the dark one, if both light ones can give up that corner to it.
fn host(board: &Checkerboard, speck: usize, around: &[usize]) -> Option<usize> {
    let host = *around.iter().find(|&&cell| cell != speck && board.cells[cell].shade == Shade::Dark)?;
    let shared = board.cells[speck].corners.iter().filter(|vertex| board.cells[host].corners.contains(vertex));
    let can_give = |&&cell: &&usize| {
        let ring = ring(board, cell);
        let side = |i: usize| ring[(i + 1) % ring.len()] - ring[i % ring.len()];
        board.cells[cell].shade == Shade::Light
            && ring.len() > 3
            && (0..ring.len()).all(|i| side(i).perp_dot(side(i + 1)) > 0.0)
    };
    (shared.count() == 1 && around.iter().filter(can_give).count() == 2).then_some(host)
}

fn ring(board: &Checkerboard, cell: usize) -> Ring {
    board.outline(&board.cells[cell]).collect()
}
