//! An Eulerian tour of any graph in the plane or in space.

use glam::DVec3;

/// A closed walk along every edge once, as its vertices. The last is the first again.
///
/// This is Hierholzer's algorithm, leaving each vertex by the straightest edge that is free. It is `None` if the edges
/// are not connected, or a vertex is odd.
pub fn tour(points: &[DVec3], edges: &[[u32; 2]]) -> Option<Vec<u32>> {
    let mut neighbours = vec![Vec::new(); points.len()];
    for &[a, b] in edges {
        neighbours[a as usize].push(b);
        neighbours[b as usize].push(a);
    }
    if neighbours.iter().any(|around| around.len() % 2 == 1) {
        return None;
    }
    let direction = |from: u32, to: u32| (points[to as usize] - points[from as usize]).normalize_or_zero();
    let (mut trail, mut tour) = (vec![edges.first()?[0]], Vec::with_capacity(edges.len() + 1));
    while let Some(&at) = trail.last() {
        let heading = direction(trail[trail.len().saturating_sub(2)], at);
        let straightness = |to: &u32| heading.dot(direction(at, *to));
        match neighbours[at as usize].iter().copied().max_by(|a, b| straightness(a).total_cmp(&straightness(b))) {
            Some(to) => {
                for (vertex, other) in [(at, to), (to, at)] {
                    let around = &mut neighbours[vertex as usize];
                    around.swap_remove(around.iter().position(|&neighbour| neighbour == other)?);
                }
                trail.push(to);
            }
            None => tour.extend(trail.pop()),
        }
    }
    (tour.len() == edges.len() + 1).then_some(tour)
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOW_TIE: [[u32; 2]; 6] = [[0, 1], [1, 2], [2, 0], [2, 3], [3, 4], [4, 2]];

    fn points() -> [DVec3; 6] {
        [(-1., -1.), (-1., 1.), (0., 0.), (1., 1.), (1., -1.), (5., 0.)].map(|(x, y)| DVec3::new(x, y, 0.0))
    }

    #[test]
    fn a_bow_tie_is_toured_straight_through_its_knot() {
        assert_eq!(tour(&points(), &BOW_TIE), Some(vec![0, 1, 2, 4, 3, 2, 0]));
    }

    #[test]
    fn odd_vertices_and_separate_pieces_have_no_tour() {
        assert_eq!(tour(&points(), &BOW_TIE[1..]), None);
        assert_eq!(tour(&points(), &[[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3]]), None);
    }
}
