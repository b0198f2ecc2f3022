//! Seeded random complexes.

use std::collections::HashMap;

use glam::{DMat3, IVec3};
use onebead_euler::spatial::{Complex, Point, Polyhedron};

/// A linear congruential generator.
pub struct Random(pub u64);

impl Random {
    /// Between −1 and 1.
    pub fn signed(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    }

    pub fn point(&mut self) -> Point {
        Point::new(self.signed(), self.signed(), self.signed())
    }
}

/// What each cube of a block, two units wide, is cut into.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cut {
    /// 24 tetrahedra, none with two faces on the boundary.
    Tetrahedra,
    /// 6 tetrahedra round a diagonal.
    Kuhn,
    Hexahedra,
    Prisms,
    Pyramids,
}

/// A block of 3 x 3 x 3 cubes, less those in `missing`, sheared, and with each vertex moved by up to `jitter`.
pub fn block(cut: Cut, missing: &[[i32; 3]], jitter: f64, random: &mut Random) -> Complex {
    let cubes = (0..27).map(|i| [i % 3, i / 3 % 3, i / 9]).filter(|cube| !missing.contains(cube));
    let cells: Vec<Vec<IVec3>> = cubes.flat_map(|cube| pieces(cut, 2 * IVec3::from(cube))).collect();
    let shear = DMat3::IDENTITY + DMat3::from_cols(random.point(), random.point(), random.point()) * 0.2;
    let (mut numbers, mut points) = (HashMap::new(), Vec::new());
    let mut number = |node: &IVec3| {
        *numbers.entry(*node).or_insert_with(|| {
            points.push(shear * (node.as_dvec3() + jitter * random.point()));
            points.len() as u32 - 1
        })
    };
    let shape = if matches!(cut, Cut::Hexahedra | Cut::Prisms) { Polyhedron::prism } else { Polyhedron::pyramid };
    let cells: Vec<_> = cells.iter().map(|cell| shape(&cell.iter().map(&mut number).collect::<Vec<_>>())).collect();
    Complex::new(points, cells).unwrap()
}

fn pieces(cut: Cut, centre: IVec3) -> Vec<Vec<IVec3>> {
    let turned = |axis: usize, node: [i32; 3]| centre + IVec3::from([0, 1, 2].map(|i| node[(i + axis) % 3]));
    let square = |axis, side| [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(|[a, b]| turned(axis, [a, b, side]));
    let sides = (0..3).flat_map(|axis| [(axis, -1), (axis, 1)]);
    let prism =
        |corners: &[usize]| [-1, 1].iter().flat_map(|&z| corners.iter().map(move |&i| square(0, z)[i])).collect();
    match cut {
        Cut::Hexahedra => vec![prism(&[0, 1, 2, 3])],
        Cut::Prisms => vec![prism(&[0, 1, 2]), prism(&[0, 2, 3])],
        Cut::Pyramids => sides.map(|(axis, side)| [&square(axis, side)[..], &[centre]].concat()).collect(),
        Cut::Kuhn => sides
            .map(|(axis, s)| [[-1; 3], [1, -1, -1], [1, s, -s], [1; 3]].map(|node| turned(axis, node)).to_vec())
            .collect(),
        Cut::Tetrahedra => sides
            .flat_map(|(axis, side)| (0..4).map(move |i| (square(axis, side), turned(axis, [0, 0, side]), i)))
            .map(|(ring, middle, i)| vec![centre, middle, ring[i], ring[(i + 1) % 4]])
            .collect(),
    }
}

/// One prism of height 10 on a polygon.
pub fn extrusion(outline: &[(f64, f64)]) -> Complex {
    let points: Vec<_> =
        [0.0, 10.0].iter().flat_map(|&z| outline.iter().map(move |&(x, y)| Point::new(x, y, z))).collect();
    let cell = Polyhedron::prism(&Vec::from_iter(0..points.len() as u32));
    Complex::new(points, [cell]).unwrap()
}

/// A random prism in a shell of six hexahedra or more, each with one face on the boundary.
pub fn shelled_prism(sides: u32, random: &mut Random) -> Complex {
    let angles = (0..sides).map(|i| (f64::from(i) + 0.1 * random.signed()) * std::f64::consts::TAU / f64::from(sides));
    let ring: Vec<_> = angles.map(f64::sin_cos).collect();
    let level = |(scale, z): (f64, f64)| ring.iter().map(move |&(y, x)| scale * Point::new(x, y, z));
    let points = [(1.0, -1.0), (1.0, 1.0), (2.0, -1.0), (2.0, 1.0)].into_iter().flat_map(level).collect();
    let mut faces: Vec<Vec<u32>> = vec![(0..sides).collect(), (sides..2 * sides).collect()];
    faces.extend((0..sides).map(|i| vec![i, (i + 1) % sides, (i + 1) % sides + sides, i + sides]));
    let cover = |face: &Vec<u32>| {
        Polyhedron::prism(&[0, 2 * sides].map(|up| face.iter().map(|v| v + up).collect::<Vec<_>>()).concat())
    };
    Complex::new(points, faces.iter().map(cover).chain([Polyhedron::from_faces(faces.clone())])).unwrap()
}
