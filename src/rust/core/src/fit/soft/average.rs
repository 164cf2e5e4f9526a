//! Sums over the samples of a chain.

use smallvec::SmallVec;

use crate::sparse::csr::Csr;

/// A node's sums in one module.
#[derive(Debug, Clone, Copy)]
struct Entry {
    module: u32,
    count: f32,
    /// Of the probability that it is a member.
    member: f32,
}

/// Only the modules that a node has been in take room.
pub(super) struct Average {
    rows: Vec<SmallVec<[Entry; 2]>>,
    /// Where each module is in the row in hand, if it is there.
    places: Vec<u32>,
    pub samples: usize,
}

impl Average {
    pub fn new(nodes: usize, k: usize) -> Self {
        Self {
            rows: vec![SmallVec::new(); nodes],
            places: vec![0; k],
            samples: 0,
        }
    }

    /// Adds a node's counts in one sample, and any `chances` that it is a member.
    #[inline]
    pub fn add(&mut self, node: usize, counts: &[(u32, f32)], chances: &[f64]) {
        let row = &mut self.rows[node];
        for (at, entry) in (0..).zip(row.iter()) {
            self.places[entry.module as usize] = at;
        }
        for (at, &(module, count)) in counts.iter().enumerate() {
            let member = chances.get(at).map_or(0.0, |&chance| chance as f32);
            let known = row.get_mut(self.places[module as usize] as usize);
            match known.filter(|entry| entry.module == module) {
                Some(entry) => {
                    entry.count += count;
                    entry.member += member;
                }
                None => row.push(Entry {
                    module,
                    count,
                    member,
                }),
            }
        }
    }

    /// Adds the samples of another, which is left with none.
    pub fn take(&mut self, other: &mut Self) {
        let (mut counts, mut chances) = (Vec::new(), Vec::new());
        for (node, row) in other.rows.iter_mut().enumerate() {
            counts.clear();
            chances.clear();
            for entry in std::mem::take(row) {
                counts.push((entry.module, entry.count));
                chances.push(f64::from(entry.member));
            }
            self.add(node, &counts, &chances);
        }
        self.samples += std::mem::take(&mut other.samples);
    }

    /// Nodes x modules: the mean counts.
    pub fn counts(&self) -> Csr {
        self.means(|entry| entry.count)
    }

    /// Nodes x modules: the probability of each membership.
    pub fn probabilities(&self) -> Csr {
        self.means(|entry| entry.member)
    }

    fn means(&self, value: fn(&Entry) -> f32) -> Csr {
        let mut table = Csr::new(self.places.len());
        for row in &self.rows {
            let mean =
                |entry: &Entry| (entry.module, f64::from(value(entry)) / self.samples as f64);
            table.push(row.iter().map(mean).filter(|cell| cell.1 > 0.0));
        }
        table
    }
}
