//! Single cells, offsets, and complexes that are refused.

use onebead_euler::spatial::{Complex, Notice, Point, Polyhedron};
use onebead_euler::{Error, Parameters, tour};

use crate::shapes::{Cut, Random, block, extrusion};
use crate::{degrees, edge_uses};

fn cube() -> Complex {
    extrusion(&[(0., 0.), (10., 0.), (10., 10.), (0., 10.)])
}

fn largest_offset(complex: &Complex) -> f64 {
    match complex.transform(&[100.0]) {
        Err(Error::Collapses { cell: 0, most, .. }) => most,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_cube_is_transformed_twice() {
    let cube = cube();
    let euler = cube.transform(&[2.0]).unwrap();
    assert_eq!(euler.notices(), [Notice::AdjacentBoundaryFaces(0)]);
    assert_eq!(degrees(euler.complex().edges()), [6; 7 * 8 + 8]);
}

#[test]
fn a_lopsided_pyramid_is_transformed_twice() {
    let points = [(0., 0., 0.), (9., 0., 0.), (7., 5., 0.), (1., 5., 0.), (2., 2., 6.)].map(Point::from);
    let pyramid = Complex::new(points.into(), [Polyhedron::pyramid(&[0, 1, 2, 3, 4])]).unwrap();
    let euler = pyramid.transform(&[0.5]).unwrap();
    assert_eq!(euler.notices(), [Notice::Apex(0), Notice::AdjacentBoundaryFaces(0)]);
    assert!(edge_uses(euler.complex().polygons()).values().all(|&polygons| polygons == 4));
    assert!(euler.complex().volumes().iter().all(|&volume| volume > 0.0));
}

#[test]
fn an_offset_that_collapses_an_edge_or_closes_a_neck_is_refused_with_the_limit() {
    let bent = extrusion(&[(0., 0.), (9., 0.), (9., 3.), (4., 3.), (4., 9.), (0., 9.)]);
    let waisted =
        extrusion(&[(0., 0.), (30., 0.), (30., 20.), (17., 20.), (17., 2.), (13., 2.), (13., 20.), (0., 20.)]);
    for (complex, limit) in [(cube(), 5.0), (bent, 1.5), (waisted, 1.0)] {
        assert!((largest_offset(&complex) - limit).abs() < 1e-9);
        let euler = complex.transform(&[limit / 2.0]).unwrap();
        assert!(euler.complex().volumes().iter().all(|&volume| volume > 0.0));
    }
}

#[test]
fn lambda_and_mu_bound_the_offset() {
    let mut parameters = Parameters::default();
    (parameters.lambda, parameters.mu, parameters.offset) = (Some(0.6), Some(0.8), Some(3.0));
    let message = cube().offsets(|_| parameters).unwrap_err().to_string();
    assert!(message.contains("cell 0") && message.contains(" to 1.999"), "{message}");
    parameters.offset = None;
    assert!((1.99..2.0).contains(&cube().offsets(|_| parameters).unwrap()[0]));
}

#[test]
fn a_shrunk_cube_has_the_aspect_ratio_of_a_cube() {
    let cube = cube();
    let [shrunk, slabs] = cube.transform_once(&[2.0]).unwrap().quality(onebead_euler::Scope::Whole).classes;
    let of_a_cube = 2.0 * 3_f64.sqrt();
    assert!((shrunk.aspect_ratio - of_a_cube).abs() < 1e-9 && (shrunk.aspect_bound - of_a_cube / 0.6).abs() < 1e-9);
    assert!((slabs.aspect_ratio - 200_f64.sqrt()).abs() < 1e-9 && (slabs.aspect_bound - 300_f64.sqrt()).abs() < 1e-9);
}

#[test]
fn cells_may_meet_at_a_vertex_alone_but_not_along_an_edge_alone() {
    let pair = |other: [i32; 3]| {
        let missing: Vec<_> = (1..27).map(|i| [i % 3, i / 3 % 3, i / 9]).filter(|&cube| cube != other).collect();
        block(Cut::Hexahedra, &missing, 0.0, &mut Random(1))
    };
    let euler = pair([1, 1, 1]).transform(&[0.2; 2]).unwrap().into_complex();
    assert!(tour(euler.points(), &euler.edges()).is_some());
    assert!(matches!(pair([1, 1, 0]).transform(&[0.2; 2]), Err(Error::PinchedEdge { .. })));
}

#[test]
fn open_flat_and_overlapping_cells_are_refused() {
    let points = vec![Point::ZERO, Point::X, Point::Y, Point::Z, Point::splat(0.2), Point::new(1.0, 1.0, 0.0)];
    let error = |cells: &[Polyhedron]| Complex::new(points.clone(), cells.to_vec()).unwrap_err();
    let [whole, inner, flat, lost] = [3, 4, 5, 6].map(|apex| Polyhedron::pyramid(&[0, 1, 2, apex]));
    assert_eq!(error(&[Polyhedron::from_faces([[0, 1, 2], [0, 1, 3], [0, 2, 3]])]), Error::NotPolyhedron { cell: 0 });
    assert_eq!(error(&[whole.clone(), flat]), Error::NotPolyhedron { cell: 1 });
    assert_eq!(error(&[lost]), Error::BadVertex { cell: 0 });
    assert!(matches!(error(&[whole, inner]), Error::CellsOverlap { cells: [0, 1], .. }));
}

#[test]
fn a_collapsed_hexahedron_is_a_prism() {
    let points = cube().points().to_vec();
    let [collapsed, prism] = [&[0, 1, 2, 2, 4, 5, 6, 6][..], &[0, 1, 2, 4, 5, 6]]
        .map(|cell| Complex::new(points.clone(), [Polyhedron::prism(cell)]).unwrap());
    assert_eq!(collapsed.edges(), prism.edges());
}
