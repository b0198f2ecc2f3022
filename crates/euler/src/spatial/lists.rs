//! Many short lists of indices in one array.

use std::ops::{Index, Range};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Lists {
    pub items: Vec<u32>,
    starts: Vec<u32>,
}

impl Lists {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self { items: Vec::with_capacity(items), starts }
    }

    /// List `i` holds the items whose key is `i`, in their order.
    pub fn grouped(lists: usize, keyed: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut starts = vec![0; lists + 1];
        keyed.clone().for_each(|(key, _)| starts[key as usize + 1] += 1);
        (0..lists).for_each(|list| starts[list + 1] += starts[list]);
        let (mut items, mut ends) = (vec![0; starts[lists] as usize], starts.clone());
        for (key, item) in keyed {
            items[ends[key as usize] as usize] = item;
            ends[key as usize] += 1;
        }
        Self { items, starts }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.starts.push(self.items.len() as u32);
    }

    /// Adds a ring with each run of one vertex taken once, and says whether that left a polygon to add.
    pub fn push_ring(&mut self, ring: impl IntoIterator<Item = u32>) -> bool {
        let start = self.items.len();
        for vertex in ring {
            if self.items[start..].last() != Some(&vertex) {
                self.items.push(vertex);
            }
        }
        if self.items[start..].first() == self.items[start..].last() && self.items.len() > start {
            self.items.pop();
        }
        let is_polygon = self.items.len() >= start + 3;
        if is_polygon {
            self.push([])
        } else {
            self.items.truncate(start)
        }
        is_polygon
    }

    /// Where a list lies in `items`.
    pub fn span(&self, list: usize) -> Range<usize> {
        self.starts[list] as usize..self.starts[list + 1] as usize
    }

    pub fn reverse(&mut self, list: usize) {
        let span = self.span(list);
        self.items[span].reverse();
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u32]> + Clone {
        (0..self.len()).map(|list| &self[list])
    }
}

impl Index<usize> for Lists {
    type Output = [u32];

    fn index(&self, list: usize) -> &[u32] {
        &self.items[self.span(list)]
    }
}

/// Each item of a ring with the one after it.
pub(super) fn pairs<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> + Clone {
    (0..ring.len()).map(|i| [ring[i], ring[if i + 1 == ring.len() { 0 } else { i + 1 }]])
}
