//! The paper's results, on random complexes with random offsets.

use std::collections::{HashMap, HashSet};

use onebead_euler::planar::{Class, Complex, Notice};
use onebead_euler::{Error, Parameters, Scope};
use petgraph::unionfind::UnionFind;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::inputs::{delaunay, holed, non_convex, voronoi};

fn any_complex() -> impl Strategy<Value = Complex> {
    prop_oneof![delaunay(), voronoi(), non_convex(), holed()]
}

fn scales() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(0.1..1.5, 1..20)
}

fn offsets(base: &Complex, scales: &[f64]) -> Vec<f64> {
    base.offsets(|cell| {
        let mut parameters = Parameters::default();
        parameters.scale = scales[cell % scales.len()];
        parameters
    })
    .unwrap()
}

fn degrees(complex: &Complex) -> HashMap<u32, usize> {
    let mut degrees = HashMap::new();
    complex.edges().into_iter().flatten().for_each(|vertex| *degrees.entry(vertex).or_default() += 1);
    degrees
}

fn counts(complex: &Complex) -> [i64; 3] {
    [degrees(complex).len(), complex.edges().len(), complex.cells().len()].map(|count| count as i64)
}

fn pieces(complex: &Complex) -> usize {
    let mut sets = UnionFind::new(complex.points().len());
    complex.edges().into_iter().for_each(|[a, b]| _ = sets.union(a, b));
    complex.cells().map(|cell| sets.find(cell[0])).collect::<HashSet<_>>().len()
}

/// `Complex::new` turns a clockwise cell round, and refuses one that crosses itself or overlaps another.
fn is_planar(complex: &Complex) -> bool {
    Complex::new(complex.points().to_vec(), complex.cells()).as_ref() == Ok(complex)
}

fn touches(notices: &[Notice]) -> bool {
    notices.iter().any(|notice| matches!(notice, Notice::BoundaryTouches(_)))
}

proptest! {
    #![proptest_config(Config { cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_degree_is_four(base in any_complex(), scales in scales()) {
        let euler = base.transform(&offsets(&base, &scales)).unwrap();
        let degrees: HashSet<usize> = degrees(euler.complex()).into_values().collect();
        prop_assert!(degrees.iter().all(|degree| degree % 4 == 0));
        prop_assert_eq!(degrees.len() > 1, touches(euler.notices()));
    }

    #[test]
    fn the_counts_follow_from_the_base(base in any_complex(), scales in scales()) {
        let offsets = offsets(&base, &scales);
        let (euler, once) = (base.transform(&offsets).unwrap(), base.transform_once(&offsets).unwrap());
        let [v, e, f] = counts(if once.complex() == euler.complex() { &base } else { once.complex() });
        let [new_v, new_e, new_f] = counts(euler.complex());
        prop_assert_eq!(new_e, 4 * e);
        prop_assert!(touches(euler.notices()) || [new_v, new_f] == [2 * e, v + e + f]);
        let [v, e, f] = counts(&base);
        prop_assert_eq!(new_v - new_e + new_f, v - e + f);
    }

    #[test]
    fn the_cells_tile_the_same_area_in_as_many_pieces(base in any_complex(), scales in scales()) {
        let euler = base.transform(&offsets(&base, &scales)).unwrap();
        prop_assert!(is_planar(euler.complex()));
        prop_assert!((euler.complex().area() / base.area() - 1.0).abs() < 1e-9);
        prop_assert_eq!(pieces(euler.complex()), pieces(&base));
    }

    #[test]
    fn each_edge_has_one_dark_side(base in any_complex(), scales in scales()) {
        let euler = base.transform(&offsets(&base, &scales)).unwrap();
        let dark = euler.cells().filter(|&(class, _)| class == Class::Edge);
        let sides = dark.flat_map(|(_, cell)| (0..4).map(|i| [cell[i], cell[(i + 1) % 4]]));
        let mut sides: Vec<[u32; 2]> = sides.map(|[a, b]| [a.min(b), a.max(b)]).collect();
        sides.sort_unstable();
        prop_assert_eq!(sides, euler.complex().edges());
    }

    #[test]
    fn the_largest_offset_that_a_refusal_names_works(base in prop_oneof![delaunay(), non_convex(), holed()]) {
        let uniform = |offset: f64| base.transform_once(&vec![offset; base.cells().len()]);
        let Err(Error::Collapses { most, .. }) = uniform(10.0) else { panic!("ten cells wide is too much") };
        prop_assert!(uniform(most * 1.001).is_err());
        prop_assert!(is_planar(uniform(most * 0.999).unwrap().complex()));
    }

    #[test]
    fn the_quality_bounds_hold(base in any_complex(), scales in scales()) {
        let quality = base.transform(&offsets(&base, &scales)).unwrap().quality(Scope::Whole);
        prop_assert!(quality.length_ratio.holds, "{quality}");
        for class in &quality.classes {
            prop_assert!(class.aspect_ratio.worst > 2.0);
            prop_assert!(class.aspect_ratio.holds && class.shortest_edge.holds && class.widest_angle.holds, "{quality}");
        }
    }

    #[test]
    fn feasible_offsets_keep_edges_between_lambda_and_mu(base in delaunay(), lambda in 0.05..0.6, scales in scales()) {
        for (cell, vertices) in base.cells().enumerate() {
            let triangle = Complex::new(base.points().to_vec(), [vertices]).unwrap();
            let mut parameters = Parameters::default();
            (parameters.scale, parameters.lambda, parameters.mu) = (scales[cell % scales.len()], Some(lambda), Some(0.8));
            if let Err(Error::NoFeasibleOffset { least_mu, .. }) = triangle.offsets(|_| parameters) {
                parameters.mu = Some(least_mu.midpoint(1.0));
            }
            let euler = triangle.transform_once(&triangle.offsets(|_| parameters).unwrap()).unwrap();
            let (old, new) = (base.points(), euler.complex().points());
            let kept = new[0].distance(new[1]) / old[vertices[0] as usize].distance(old[vertices[1] as usize]);
            prop_assert!((lambda..=parameters.mu.unwrap()).contains(&kept));
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 8, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn tuning_improves_the_worst_cell(base in delaunay()) {
        let worst = |offsets: &[f64]| {
            let quality = base.transform_once(offsets).unwrap().quality(Scope::Interior);
            quality.classes.iter().map(|class| class.aspect_ratio.worst).fold(0.0, f64::max)
        };
        let mut start = Parameters::default();
        start.scale = 0.3;
        prop_assert!(worst(&base.tune(|_| start, 0.0, Scope::Interior).unwrap()) < 0.9 * worst(&offsets(&base, &[0.3])));
    }
}
