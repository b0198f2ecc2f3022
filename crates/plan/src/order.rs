//! The order in which a layer's islands are printed.

use onebead_geom::Point;

/// Above this many islands, improving the order costs more time than it saves.
const MOST_TO_IMPROVE: usize = 400;
/// A change must save this many millimetres, so that rounding cannot undo and redo it for ever.
const WORTHWHILE: f64 = 1e-3;

/// An order of the places that makes a short way from `start`: nearest first, then uncrossed by reversing stretches.
pub fn short_way(start: Point, places: &[Point]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..places.len()).collect();
    let mut at = start;
    for next in 0..order.len() {
        let distance = |slot: usize| places[order[slot]].distance_squared(at);
        let nearest = (next..order.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(next);
        order.swap(next, nearest);
        at = places[order[next]];
    }
    let mut is_improving = order.len() <= MOST_TO_IMPROVE;
    while std::mem::take(&mut is_improving) {
        for (first, last) in (0..places.len()).flat_map(|last| (0..last).map(move |first| (first, last))) {
            let before = first.checked_sub(1).map_or(start, |slot| places[order[slot]]);
            let onwards = |from: Point| order.get(last + 1).map_or(0.0, |&after| from.distance(places[after]));
            let (a, b) = (places[order[first]], places[order[last]]);
            if before.distance(b) + onwards(a) + WORTHWHILE < before.distance(a) + onwards(b) {
                order[first..=last].reverse();
                is_improving = true;
            }
        }
    }
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_short_step_back_comes_before_a_long_run() {
        let places = [1.0, -2.0, 3.0, 6.0, 20.0].map(|x| Point::new(x, 0.0));
        assert_eq!(short_way(Point::ZERO, &places), [1, 0, 2, 3, 4]);
    }
}
