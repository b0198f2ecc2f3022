//! The segments that one search has met, each once.
//!
//! This is the slicer's hottest loop, and it is quicker with no branch: every index is written down, and counted only
//! if it passes.

/// A set of segments' indices, in the order of meeting.
pub struct Shortlist {
    indices: Vec<u32>,
    count: usize,
    /// The search that last met each segment.
    last_met: Vec<u32>,
    search: u32,
}

impl Shortlist {
    pub fn new(segments: usize) -> Self {
        Self { indices: vec![0; segments], count: 0, last_met: vec![0; segments], search: 0 }
    }

    /// Empties the list, for a search round a segment that is never itself listed.
    pub fn begin(&mut self, round: usize) {
        self.count = 0;
        self.search += 1;
        self.last_met[round] = self.search;
    }

    #[inline]
    pub fn add(&mut self, index: usize) {
        self.indices[self.count] = index as u32;
        self.count += usize::from(std::mem::replace(&mut self.last_met[index], self.search) != self.search);
    }

    #[inline]
    pub fn retain(&mut self, passes: impl Fn(usize) -> bool) {
        for at in 0..std::mem::take(&mut self.count) {
            let index = self.indices[at];
            self.indices[self.count] = index;
            self.count += usize::from(passes(index as usize));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.indices[..self.count].iter().map(|&index| index as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_other_segment_is_listed_once_in_each_search() {
        let mut list = Shortlist::new(4);
        for (round, expected) in [(0, [3, 1]), (3, [0, 1])] {
            list.begin(round);
            [3, 0, 2, 3, 1, 1, 0].into_iter().for_each(|index| list.add(index));
            list.retain(|index| index != 2);
            assert!(list.iter().eq(expected));
        }
    }
}
