//! The theorems of the transformation in space, on seeded random complexes.

mod inputs;
mod shapes;

use std::collections::{BTreeMap, BTreeSet};

use onebead_euler::spatial::{Class, Complex, Notice, Point, Sweep, Transformed};
use onebead_euler::{Parameters, tour};
use shapes::{Cut, Random, block, shelled_prism};

const VOID: [[i32; 3]; 1] = [[1, 1, 1]];
const TUNNEL: [[i32; 3]; 3] = [[1, 1, 0], [1, 1, 1], [1, 1, 2]];

/// Complexes that meet the paper's assumptions.
fn sound(seed: u64) -> Vec<Complex> {
    let random = &mut Random(seed);
    let mut all = Vec::from([&[][..], &VOID, &TUNNEL].map(|missing| block(Cut::Tetrahedra, missing, 0.1, random)));
    all.extend((3..8).map(|sides| shelled_prism(sides, random)));
    all
}

/// Complexes that take two transformations.
fn unsound(seed: u64, jitter: f64) -> Vec<Complex> {
    let random = &mut Random(seed);
    let missing = [&[][..], &VOID, &TUNNEL][seed as usize % 3];
    [Cut::Hexahedra, Cut::Prisms, Cut::Kuhn, Cut::Pyramids].map(|cut| block(cut, missing, jitter, random)).into()
}

/// With a different offset for each cell.
fn transformed(base: &Complex) -> Transformed<'_> {
    let offsets = base.offsets(|cell| {
        let mut parameters = Parameters::default();
        parameters.scale = 0.8 + 0.1 * (cell % 5) as f64;
        parameters
    });
    base.transform(&offsets.unwrap()).unwrap()
}

fn for_all(check: impl Fn(&Complex, &Transformed)) {
    for seed in 0..3 {
        sound(seed).iter().chain(&unsound(seed, 0.1)).for_each(|base| check(base, &transformed(base)));
    }
}

fn for_sound(check: impl Fn(&Complex, &Transformed)) {
    (0..4).flat_map(sound).for_each(|base| check(&base, &transformed(&base)));
}

/// How many of the rings each edge is in.
fn edge_uses<'a>(rings: impl Iterator<Item = &'a [u32]>) -> BTreeMap<[u32; 2], usize> {
    let mut uses = BTreeMap::new();
    for (a, b) in rings.flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1))) {
        *uses.entry([*a.min(b), *a.max(b)]).or_default() += 1;
    }
    uses
}

fn degrees(edges: impl IntoIterator<Item = [u32; 2]>) -> Vec<usize> {
    let mut degrees = BTreeMap::new();
    edges.into_iter().flatten().for_each(|vertex| *degrees.entry(vertex).or_default() += 1);
    degrees.into_values().collect()
}

fn boundary(complex: &Complex) -> impl Iterator<Item = &[u32]> {
    complex.polygons().enumerate().filter(|&(i, _)| complex.cells_at(i).contains(&None)).map(|(_, ring)| ring)
}

fn euler_characteristic(complex: &Complex) -> isize {
    (complex.points().len() + complex.polygons().len()) as isize
        - (complex.edges().len() + complex.cell_count()) as isize
}

fn warp(complex: &Complex, ring: &[u32]) -> f64 {
    let points: Vec<Point> =
        ring.iter().map(|&v| complex.points()[v as usize] - complex.points()[ring[0] as usize]).collect();
    let normal = points.windows(2).map(|pair| pair[0].cross(pair[1])).sum::<Point>().normalize();
    points.iter().map(|point| point.dot(normal).abs()).fold(0.0, f64::max)
}

#[test]
fn shrunk_vertices_have_degree_6_and_those_of_the_boundary_twice_their_own() {
    for_sound(|base, euler| {
        let mut expected: Vec<_> = degrees(edge_uses(boundary(base)).into_keys()).iter().map(|d| 2 * d).collect();
        expected.resize(euler.complex().points().len(), 6);
        let mut found = degrees(euler.complex().edges());
        found.sort_unstable();
        expected.sort_unstable();
        assert_eq!((found, euler.notices()), (expected, &[][..]));
    });
}

#[test]
fn the_counts_follow_from_those_of_the_base() {
    for_sound(|base, euler| {
        let count = |class| euler.classes().iter().filter(|&&other| other == class).count();
        let (faces, edges) = (base.polygons().len(), base.edges().len());
        let expected = [base.cell_count(), faces, edges, base.points().len()];
        assert_eq!([Class::Cell, Class::Face, Class::Edge, Class::Vertex].map(count), expected);

        let corners: usize = base.cells().map(|faces| BTreeSet::from_iter(faces.concat()).len()).sum();
        let kept = BTreeSet::from_iter(boundary(base).flatten()).len();
        let sides: usize = base.polygons().map(<[u32]>::len).sum();
        assert_eq!(euler.complex().points().len(), corners + kept);
        assert_eq!(euler.complex().edges().len(), 2 * sides);
        assert_eq!(euler.complex().polygons().len(), sides + 2 * faces + 2 * edges);
    });
}

#[test]
fn each_edge_is_in_four_polygons_and_one_tour_runs_along_all() {
    for_all(|_, euler| {
        let (complex, uses) = (euler.complex(), edge_uses(euler.complex().polygons()));
        assert!(uses.values().all(|&polygons| polygons == 4));
        let tour = tour(complex.points(), &complex.edges()).unwrap();
        assert_eq!(edge_uses([&tour[1..]].into_iter()), uses.into_keys().map(|edge| (edge, 1)).collect());
    });
}

#[test]
fn the_volume_and_the_euler_characteristic_stay_and_every_cell_is_closed() {
    for_all(|base, euler| {
        let [before, after] = [base, euler.complex()].map(Complex::volumes);
        assert!((after.iter().sum::<f64>() / before.iter().sum::<f64>() - 1.0).abs() < 1e-9);
        let inverted = after.iter().filter(|&&volume| volume < 0.0).count();
        assert!(
            inverted == 0 || (euler.notices().contains(&Notice::InsideOut(inverted)) && inverted < after.len() / 500)
        );
        assert_eq!(euler_characteristic(euler.complex()), euler_characteristic(base));
        for faces in euler.complex().cells() {
            let darts = faces.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
            assert_eq!(BTreeSet::from_iter(darts.clone()), darts.map(|(a, b)| (b, a)).collect());
        }
    });
}

#[test]
fn twice_transformed_inner_vertices_have_degree_6_but_for_two_copies_of_each_apex() {
    for (base, apexes) in unsound(0, 0.0).into_iter().zip([0, 0, 0, 6]) {
        let (euler, middle) = (transformed(&base), base.points().iter().sum::<Point>() / base.points().len() as f64);
        let vertices = euler.complex().points().iter().zip(degrees(euler.complex().edges()));
        let inner: Vec<_> = vertices.filter(|(point, _)| point.distance(middle) < 1.2).map(|(_, d)| d).collect();
        assert!(!euler.notices().is_empty() && inner.contains(&6));
        assert_eq!(Vec::from_iter(inner.into_iter().filter(|&degree| degree != 6)), vec![8; 2 * apexes]);
    }
}

#[test]
fn without_classes_3_and_4_the_edges_stay_and_the_cells_are_connected() {
    for_sound(|base, euler| {
        let mut lean = euler.clone();
        lean.keep_classes_1_and_2();
        let complex = lean.complex();
        assert_eq!(complex.cell_count(), base.cell_count() + base.polygons().len());
        assert_eq!(complex.edges(), euler.complex().edges());
        let mut cells = petgraph::unionfind::UnionFind::new(complex.cell_count());
        let pairs = (0..complex.polygons().len()).map(|polygon| complex.cells_at(polygon));
        let joins = pairs.filter(|pair| matches!(*pair, [Some(a), Some(b)] if cells.union(a, b))).count();
        assert_eq!(joins, complex.cell_count() - 1);
    });
}

#[test]
fn sections_are_checkerboards_of_degree_4_even_through_a_vertex() {
    for_all(|base, euler| {
        let (points, random) = (euler.complex().points(), &mut Random(base.cell_count() as u64));
        for normal in [Point::Z, random.point().normalize()] {
            let sweep = Sweep::new(euler.complex().clone(), normal);
            let through_vertices = points.iter().step_by(points.len() / 4).map(|point| point.dot(normal));
            for section in through_vertices.chain(sweep.extent()).chain([0.37]).map(|height| sweep.section(height)) {
                let rings = || section.polygons.iter().map(|(_, ring)| &ring[..]);
                let is_dark = |cell: usize| matches!(euler.classes()[cell], Class::Face | Class::Vertex);
                let dark = section.polygons.iter().filter(|(cell, _)| is_dark(*cell)).map(|(_, ring)| &ring[..]);
                assert!(!section.points.is_empty());
                assert_eq!(degrees(edge_uses(rings()).into_keys()), vec![4; section.points.len()]);
                assert_eq!(edge_uses(dark), edge_uses(rings()).into_keys().map(|edge| (edge, 1)).collect());
            }
        }
    });
}

#[test]
fn a_section_tiles_that_of_the_base() {
    let areas = |complex: &Complex| -> Vec<f64> {
        let section = Sweep::new(complex.clone(), Point::Z).section(1.7);
        let point = |ring: &[u32], i: usize| section.points[ring[i % ring.len()] as usize];
        let area = |ring: &[u32]| (0..ring.len()).map(|i| point(ring, i).perp_dot(point(ring, i + 1)) / 2.0).sum();
        section.polygons.iter().map(|(_, ring)| area(ring)).collect()
    };
    for base in (0..3).flat_map(|seed| unsound(seed, 0.0)) {
        let (before, after) = (areas(&base), areas(transformed(&base).complex()));
        assert!(before.iter().all(|&area| area > 0.0));
        assert!((before.iter().sum::<f64>() - after.iter().sum::<f64>()).abs() < 1e-9);
    }
}

#[test]
fn classes_1_and_2_have_flat_faces_and_keep_to_their_bounds() {
    for_sound(|base, euler| {
        let complex = euler.complex();
        for (faces, _) in complex.cells().zip(euler.classes()).filter(|(_, class)| **class == Class::Face) {
            assert!(faces.iter().all(|ring| warp(complex, ring) < 1e-9));
        }
        let classes = euler.quality(onebead_euler::Scope::Whole).classes;
        assert_eq!(classes.map(|class| class.cells), [base.cell_count(), base.polygons().len()]);
        for class in classes {
            assert_eq!((class.over_bound, class.unmeasured), (0, 0));
            assert!(2.0 < class.aspect_ratio && class.aspect_ratio <= class.aspect_bound + 1e-9);
        }
    });
}

#[test]
fn flattening_flattens_the_ends_of_class_3_and_keeps_the_volume() {
    let warped_ends = |euler: &Transformed| {
        let complex = euler.complex();
        let is_end = |i: usize| complex.cells_at(i)[1].is_some_and(|cell| euler.classes()[cell] == Class::Vertex);
        complex.polygons().enumerate().filter(|&(i, ring)| is_end(i) && warp(complex, ring) > 1e-6).count()
    };
    for_sound(|base, euler| {
        let mut flat = euler.clone();
        let left = flat.flatten();
        assert!(warped_ends(&flat) <= left && left <= warped_ends(euler) / 100);
        assert!(flat.complex().volumes().iter().all(|&volume| volume > 0.0));
        let [before, after] = [base, flat.complex()].map(|complex| complex.volumes().iter().sum::<f64>());
        assert!((after / before - 1.0).abs() < 1e-9);
    });
}

#[test]
fn with_its_ears_split_a_complex_needs_only_one_transformation() {
    for base in unsound(1, 0.1) {
        let (split, parents) = base.split_ears().unwrap();
        let euler = split.transform_once(&split.offsets(|_| Parameters::default()).unwrap()).unwrap();
        assert!(edge_uses(euler.complex().polygons()).values().all(|&polygons| polygons == 4));
        assert!(tour(euler.complex().points(), &euler.complex().edges()).is_some());
        let mut volumes = base.volumes();
        parents.iter().zip(split.volumes()).for_each(|(&parent, piece)| volumes[parent] -= piece);
        assert!(volumes.iter().all(|rest| rest.abs() < 1e-9));
    }
}
