//! The transformation in the plane: cases worked out by hand, and the theorems on random complexes.

mod inputs;
mod theorems;

use onebead_euler::planar::{Complex, Notice, Point};
use onebead_euler::{Error, Parameters, Scope};

const SQUARE: [(f64, f64); 4] = [(0., 0.), (100., 0.), (100., 100.), (0., 100.)];

fn complex(points: &[(f64, f64)], cells: &[&[u32]]) -> Result<Complex, Error> {
    Complex::new(points.iter().map(|&point| Point::from(point)).collect(), cells)
}

fn with_square(points: &[(f64, f64)], cell: &[u32]) -> Result<Complex, Error> {
    complex(&[&SQUARE, points].concat(), &[&[0, 1, 2, 3], cell])
}

fn square() -> Complex {
    complex(&SQUARE, &[&[3, 2, 1, 0]]).unwrap()
}

fn notices(base: &Complex) -> Vec<Notice> {
    base.transform(&base.offsets(|_| Parameters::default()).unwrap()).unwrap().notices().to_vec()
}

#[test]
fn one_square_is_transformed_twice() {
    let square = square();
    let euler = square.transform(&[25.0]).unwrap();
    let result = euler.complex();
    assert_eq!([result.points().len(), result.edges().len(), result.cells().len()], [24, 48, 25]);
    assert_eq!(euler.notices(), [Notice::AdjacentBoundaryEdges(0)]);
}

#[test]
fn broken_assumptions_name_their_cell() {
    let far = [(200., 100.), (200., 200.), (150., 200.)];
    assert!(notices(&with_square(&far, &[2, 4, 5]).unwrap()).contains(&Notice::BoundaryTouches(1)));
    assert!(notices(&with_square(&far, &[4, 5, 6]).unwrap()).contains(&Notice::Disconnected(1)));
}

#[test]
fn cells_that_are_not_polygons_are_refused() {
    let points = [(200., 0.), (300., 0.), (200., 90.), (320., 100.), (f64::NAN, 0.)];
    for cell in [&[4, 5, 6, 7][..], &[1, 4, 5], &[4, 5], &[], &[4, 5, 5, 7]] {
        assert_eq!(with_square(&points, cell), Err(Error::NotSimple { cell: 1 }), "{cell:?}");
    }
    for cell in [[4, 5, 8], [4, 5, 9]] {
        assert_eq!(with_square(&points, &cell), Err(Error::BadVertex { cell: 1 }));
    }
    assert_eq!(with_square(&points, &[4; 2001]), Err(Error::TooManyEdges { cell: 1, most: 2000 }));
    assert_eq!(complex(&SQUARE, &[]), Err(Error::Empty));
}

#[test]
fn cells_that_do_not_meet_in_whole_edges_are_refused() {
    let faults = [
        ("folded over an edge", with_square(&[(50., 50.)], &[0, 1, 4])),
        ("crossing", with_square(&[(50., 50.), (150., 50.), (150., 70.)], &[4, 5, 6])),
        ("nested", with_square(&[(10., 10.), (20., 10.), (10., 20.)], &[4, 5, 6])),
        ("nested at a corner", with_square(&[(20., 10.), (10., 20.)], &[0, 4, 5])),
        ("hanging vertex", with_square(&[(100., 50.), (150., 0.)], &[1, 5, 4])),
        ("doubled vertices", with_square(&[(100., 0.), (150., 0.), (100., 100.)], &[4, 5, 6])),
    ];
    for (fault, result) in faults {
        assert!(matches!(result, Err(Error::Overlap { cells: [0, 1] | [1, 0], .. })), "{fault}: {result:?}");
    }
}

#[test]
fn a_neck_limits_the_offset_before_any_edge_vanishes() {
    let hourglass = [(0., 0.), (100., 0.), (100., 100.), (50., 10.), (0., 100.)];
    let refusal = complex(&hourglass, &[&[0, 1, 2, 3, 4]]).unwrap().transform(&[5.0]).unwrap_err();
    // The tip moves 1 / sin(atan(50 / 90)) for each 1 that the floor rises: 10 / 3.0591 is 3.2689.
    assert_eq!(refusal.to_string(), "an offset of 5 would collapse cell 0; the largest that works is 3.268");
}

#[test]
fn an_infeasible_offset_is_refused_with_the_range_that_works() {
    let mut parameters = Parameters::default();
    (parameters.offset, parameters.lambda, parameters.mu) = (Some(40.0), Some(0.4), Some(0.75));
    let message = square().offsets(|_| parameters).unwrap_err().to_string();
    assert!(message.ends_with("for cell 0; 12.51 to 29.99 works"), "{message}");
}

#[test]
fn the_length_can_be_less_than_the_papers_lower_bound() {
    const N: u32 = 30;
    let node = |i: u32| Point::new(f64::from(i % N) + f64::from(i / N) / 2.0, f64::from(i / N) * 0.75_f64.sqrt());
    let rhombi = (0..N * (N - 1)).filter(|i| i % N < N - 1);
    let cells = rhombi.flat_map(|i| [[i, i + 1, i + N], [i + 1, i + N + 1, i + N]]);
    let base = Complex::new((0..N * N).map(node).collect(), cells).unwrap();
    let quality =
        base.transform_once(&base.offsets(|_| Parameters::default()).unwrap()).unwrap().quality(Scope::Interior);
    assert!((1.46..1.5).contains(&quality.length_ratio.worst));
    let aspect_ratios = [12_f64.sqrt(), 8_f64.sqrt(), 4.0 / 3_f64.sqrt()];
    for (class, aspect_ratio) in quality.classes.iter().zip(aspect_ratios) {
        assert!((class.aspect_ratio.worst - aspect_ratio).abs() < 1e-9);
        assert!((class.shortest_edge.worst - 1.0 / (1.0 + 3_f64.sqrt())).abs() < 1e-9);
    }
}
