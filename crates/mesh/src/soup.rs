//! Triangles as a file gives them, with equal corners welded into one vertex.

use onebead_geom::Point3;

/// Triangles that share vertices, before any repair. Every vertex is in use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Soup {
    pub vertices: Vec<Point3>,
    pub triangles: Vec<[u32; 3]>,
}

/// Builds a [`Soup`]. Vertices are numbered as they first appear, which keeps neighbours close in memory.
pub(crate) struct Welder {
    soup: Soup,
    /// An open-addressed table of vertex numbers from 1: a tenth of the memory of a map keyed by position.
    slots: Vec<u32>,
}

impl Welder {
    /// A welder with room for a closed mesh of about this many triangles.
    pub fn new(triangles: usize) -> Self {
        let soup = Soup { vertices: Vec::with_capacity(triangles * 3 / 4), triangles: Vec::with_capacity(triangles) };
        Self { soup, slots: vec![0; (triangles * 3 / 2).max(16).next_power_of_two()] }
    }

    pub fn triangle_count(&self) -> usize {
        self.soup.triangles.len()
    }

    /// Adds a triangle, unless two of its corners are the same point.
    #[inline]
    pub fn push(&mut self, [a, b, c]: [Point3; 3]) {
        if a != b && b != c && c != a {
            let triangle = [self.number(a), self.number(b), self.number(c)];
            self.soup.triangles.push(triangle);
        }
    }

    /// Adds a flat polygon.
    pub fn push_polygon(&mut self, corners: &[Point3]) {
        crate::polygon::triangulate(corners, |triangle| self.push(triangle));
    }

    /// Adds triangles that were welded apart.
    pub fn append(&mut self, other: &Soup) {
        let numbers: Vec<u32> = other.vertices.iter().map(|&vertex| self.number(vertex)).collect();
        self.soup.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|v| numbers[v as usize])));
    }

    pub fn finish(self) -> Soup {
        self.soup
    }

    #[inline]
    fn number(&mut self, point: Point3) -> u32 {
        let slot = self.slot(point);
        match self.slots[slot] {
            0 => self.insert(slot, point),
            taken => taken - 1,
        }
    }

    /// The slot that holds the point, or the free one where it belongs.
    #[inline]
    fn slot(&self, point: Point3) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = hash(point) & mask;
        while self.slots[slot] != 0 && self.soup.vertices[self.slots[slot] as usize - 1] != point {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn insert(&mut self, slot: usize, point: Point3) -> u32 {
        self.soup.vertices.push(point);
        let count = self.soup.vertices.len();
        self.slots[slot] = count as u32;
        if count * 2 > self.slots.len() {
            self.slots = vec![0; self.slots.len() * 4];
            for vertex in 0..count {
                let slot = self.slot(self.soup.vertices[vertex]);
                self.slots[slot] = vertex as u32 + 1;
            }
        }
        count as u32 - 1
    }
}

#[inline]
fn hash(point: Point3) -> usize {
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
    // Adding zero makes -0 hash as 0.
    let mix = |hash: u64, coordinate: f64| (hash ^ (coordinate + 0.0).to_bits().rotate_right(29)).wrapping_mul(GOLDEN);
    (mix(mix(mix(0, point.x).rotate_left(32), point.y).rotate_left(32), point.z) >> 32) as usize
}
