//! The loops of a layer, and the junctions found between them so far.

use onebead_geom::{Loop, Point, Role, SegmentGrid, Widths, polyline};
use petgraph::unionfind::UnionFind;

use crate::junction::{Aim, Junction, SIDE_BY_SIDE};
use crate::track::{Cut, Spot, Track};

/// A ray ignores what it starts on, within this many millimetres.
const RAY_START: f64 = 1e-6;

/// The loops of one layer on their way to becoming tours.
///
/// Call [`Web::place_seams`], [`Web::weld`], [`Web::tie`] and [`Web::into_tours`], in that order. The first and the
/// third look at the layer below and are quick; the others can run on many layers at once.
#[derive(Clone, Debug)]
pub struct Web {
    pub(crate) widths: Widths,
    pub(crate) tracks: Vec<Track>,
    /// The sides of all tracks, then a bar across each whole lattice junction to keep ribs out of it.
    pub(crate) grid: SegmentGrid,
    /// The track and the side of each of the grid's segments, bars aside.
    pub(crate) owners: Vec<(u32, u32)>,
    pub(crate) junctions: Vec<Junction>,
    /// The rungs of the junctions that have no bar in the grid.
    pub(crate) rungs: Vec<(Point, Point)>,
    pub(crate) joined: UnionFind<usize>,
    /// For each island, its first loop. The island is one bead once all its loops are joined to that.
    roots: Vec<usize>,
}

impl Web {
    /// Takes loops that do not cross, each with the number of its island, or with none for a brim.
    ///
    /// Outer walls come first and the other loops inwards from them. The rings of the trimmed lattice, whose junctions
    /// these are, are the loops from `first_cell` on.
    pub fn new(
        loops: impl IntoIterator<Item = (Loop, Option<usize>)>,
        (lattice, first_cell): (&[onebead_trim::Junction], usize),
        widths: Widths,
    ) -> Self {
        let tracks: Vec<Track> = loops.into_iter().map(|(path, island)| Track::new(path, island)).collect();
        let (mut segments, mut owners, mut roots) = (Vec::new(), Vec::new(), Vec::new());
        for (index, track) in tracks.iter().enumerate() {
            segments.extend((0..track.nodes.len()).map(|side| track.side(side)));
            owners.extend((0..track.nodes.len()).map(|side| (index as u32, side as u32)));
            if let Some(island) = track.island.filter(|_| !track.nodes.is_empty()) {
                roots.resize(roots.len().max(island + 1), usize::MAX);
                roots[island] = roots[island].min(index);
            }
        }
        let bar = |junction: &onebead_trim::Junction| {
            let half = junction.across * widths.nominal / 3.0;
            junction.passes.map(|_| (junction.at - half, junction.at + half))
        };
        segments.extend(lattice.iter().filter_map(bar));
        let (grid, joined) = (SegmentGrid::new(segments, 2.0 * widths.nominal), UnionFind::new(tracks.len()));
        let mut web = Self { widths, tracks, grid, owners, junctions: Vec::new(), rungs: Vec::new(), joined, roots };
        lattice.iter().for_each(|junction| web.add_lattice_junction(junction, first_cell));
        web
    }

    /// Whether the centre line of some loop passes within `distance` of a point.
    pub fn passes_near(&self, point: Point, distance: f64) -> bool {
        self.grid.passes_near(point, distance)
    }

    fn add_lattice_junction(&mut self, opened: &onebead_trim::Junction, first_cell: usize) {
        if let Some(passes) = opened.passes {
            let cuts = passes.map(|(ring, side)| {
                let track = &self.tracks[first_cell + ring];
                Cut { track: first_cell + ring, from: track.vertex(side), to: track.vertex(track.next(side)) }
            });
            return self.record(Junction { cuts, is_parallel: false, is_lattice: true });
        }
        // A cell that was clipped or fitted has to be found again.
        let is_cell = |track: usize| self.tracks[track].role == Role::Lattice;
        let pass = self.cast(opened.at, opened.across, self.widths.nominal).filter(|&(track, _)| is_cell(track));
        let found = pass.and_then(|(index, spot)| {
            let track = &self.tracks[index];
            let is_uncut = track.side_length(spot.side) < SIDE_BY_SIDE * self.widths.nominal;
            let middle = if is_uncut { track.spot_on(spot.side, 0.5) } else { spot };
            self.junction_at((index, middle), Aim::Along(-opened.across), self.side_by_side(), is_cell)
        });
        if let Some(junction) = found {
            self.add(Junction { is_lattice: true, ..junction });
        }
    }

    pub(crate) fn side_by_side(&self) -> f64 {
        SIDE_BY_SIDE * self.widths.nominal
    }

    pub(crate) fn add(&mut self, junction: Junction) {
        self.rungs.extend(junction.rungs());
        self.record(junction);
    }

    fn record(&mut self, junction: Junction) {
        for cut in junction.cuts {
            let track = &mut self.tracks[cut.track];
            track.taken.push((cut.from.position, track.distance(cut.from, cut.to)));
        }
        self.joined.union(junction.cuts[0].track, junction.cuts[1].track);
        self.junctions.push(junction);
    }

    /// Whether a track is not yet joined to the rest of its island.
    pub(crate) fn is_loose(&self, index: usize) -> bool {
        let track = &self.tracks[index];
        !track.nodes.is_empty() && track.island.is_some_and(|island| !self.joined.equiv(index, self.roots[island]))
    }

    /// Whether a junction between two tracks would make one bead of two, within one island or by way of a brim.
    pub(crate) fn would_join(&self, one: usize, other: usize) -> bool {
        let islands = self.tracks[one].island.zip(self.tracks[other].island);
        islands.is_none_or(|(one, other)| one == other) && !self.joined.equiv(one, other)
    }

    /// The first track that a ray meets within `range`, and where.
    pub(crate) fn cast(&self, from: Point, direction: Point, range: f64) -> Option<(usize, Spot)> {
        let ray = (from + direction * RAY_START, from + direction * range);
        let mut first = (f64::INFINITY, usize::MAX, 0.0);
        self.grid.near(ray.0, ray.1, 0.0, |segment| {
            // A little longer, so that a ray aimed at a vertex cannot slip between its two sides.
            let (a, b) = self.grid.segments()[segment];
            if let Some((distance, fraction)) = polyline::crossing(ray, (a.lerp(b, -1e-9), b.lerp(a, -1e-9)))
                && distance < first.0
            {
                first = (distance, segment, fraction);
            }
        });
        let &(track, side) = self.owners.get(first.1)?;
        Some((track as usize, self.tracks[track as usize].spot_on(side as usize, first.2)))
    }
}
