//! The tree of a fit's modules.
//!
//! Merging modules `a` and `b` changes the modularity, which is the log-likelihood of a planted
//! partition up to a factor, by `observed - expected`: the links between them, less the
//! `volume(a) volume(b) / total` that their degrees alone would give. The next merge is the one
//! that costs least for each of its links, which is the one with the least `expected / observed`.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;
use crate::sparse::csr::Csr;

/// When groups that have no link to any other are joined, the smallest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Islands {
    /// After all others, at an infinite ratio.
    Last,
    /// As if they had half a link between them, once no merge gains. That is for a cut with fewer
    /// groups than there are islands, which would otherwise leave all the mainland as one.
    Pooled,
}

/// One step of the tree. Its groups are numbered with the modules first, and then the steps.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Merge {
    /// The two groups.
    pub groups: (u32, u32),
    /// Their expected links over their observed ones.
    pub ratio: f64,
    /// The links between them.
    pub links: f64,
}

/// Numbers that are not negative are in the order of their bits.
type Least<T> = BinaryHeap<Reverse<(u64, T)>>;

/// A group goes by one of its modules, whose entries here are the group's.
struct Groups {
    leaders: Vec<u32>,
    numbers: Vec<u32>,
    volumes: Vec<f64>,
    links: Vec<HashMap<u32, f64>>,
    total: f64,
    /// No merge makes a ratio less than the least of those that it replaces, so stale entries are
    /// lower bounds.
    linked: Least<(u32, u32)>,
    islands: Least<u32>,
}

/// All merges, from a symmetric table of the links between modules, each module's volume (the sum
/// of its nodes' degrees) and the whole network's.
pub fn merges(
    links: &Csr,
    volumes: &[f64],
    total: f64,
    islands: Islands,
    monitor: &Monitor,
) -> Result<Vec<Merge>> {
    let k = volumes.len();
    let fits = links.rows() == k && links.columns == k;
    let are_sizes = volumes.iter().all(|volume| *volume >= 0.0) && total > 0.0;
    require(fits && are_sizes, "each module needs a volume and links")?;
    let mut groups = Groups::new(links, volumes, total);
    let steps = (k as u32..).take(k.saturating_sub(1)).map(|number| {
        monitor.check()?;
        let ((a, b), ratio) = groups.next_pair(islands);
        let numbers = (groups.numbers[a as usize], groups.numbers[b as usize]);
        let links = groups.links[a as usize].get(&b).copied().unwrap_or(0.0);
        groups.merge(a, b, number);
        Ok(Merge {
            groups: numbers,
            ratio,
            links,
        })
    });
    steps.collect()
}

impl Groups {
    fn new(table: &Csr, volumes: &[f64], total: f64) -> Self {
        let k = volumes.len() as u32;
        let mut groups = Self {
            leaders: (0..k).collect(),
            numbers: (0..k).collect(),
            volumes: volumes.to_vec(),
            links: vec![HashMap::new(); k as usize],
            total,
            linked: Least::new(),
            islands: Least::new(),
        };
        for (a, b, links) in table.triplets() {
            if a < b as usize && links > 0.0 {
                groups.links[a].insert(b, links);
                groups.links[b as usize].insert(a as u32, links);
                let ratio = groups.expected(a as u32, b) / links;
                let entry = (ratio.to_bits(), (a as u32, b));
                groups.linked.push(Reverse(entry));
            }
        }
        (0..k).for_each(|group| groups.note_island(group));
        groups
    }

    fn expected(&self, a: u32, b: u32) -> f64 {
        self.volumes[a as usize] * self.volumes[b as usize] / self.total
    }

    fn leader(&self, mut module: u32) -> u32 {
        while self.leaders[module as usize] != module {
            module = self.leaders[module as usize];
        }
        module
    }

    fn note_island(&mut self, group: u32) {
        if self.links[group as usize].is_empty() {
            let volume = self.volumes[group as usize];
            self.islands.push(Reverse((volume.to_bits(), group)));
        }
    }

    /// The linked pair with the least ratio.
    fn best_linked(&mut self) -> Option<((u32, u32), f64)> {
        loop {
            let Reverse((bound, (a, b))) = self.linked.pop()?;
            let (a, b) = (self.leader(a), self.leader(b));
            if let Some(links) = self.links[a as usize].get(&b) {
                let ratio = self.expected(a, b) / links;
                let entry = Reverse((ratio.to_bits(), (a.min(b), a.max(b))));
                if self.linked.peek() != Some(&entry) {
                    self.linked.push(entry);
                }
                if ratio.to_bits() <= bound {
                    return Some(((a, b), ratio));
                }
            }
        }
    }

    /// There must be two groups.
    fn next_pair(&mut self, islands: Islands) -> ((u32, u32), f64) {
        let linked = self.best_linked();
        let smallest = [self.islands.pop(), self.islands.pop()];
        if let [Some(Reverse((_, a))), Some(Reverse((_, b)))] = smallest {
            let ratio = match islands {
                Islands::Last => f64::INFINITY,
                Islands::Pooled => (2.0 * self.expected(a, b)).max(1.0),
            };
            if linked.map_or(true, |linked| ratio < linked.1) {
                return ((a, b), ratio);
            }
        }
        self.islands.extend(smallest.into_iter().flatten());
        linked.expect("a group that is no island has a linked one")
    }

    fn merge(&mut self, a: u32, b: u32, number: u32) {
        let is_larger = self.links[a as usize].len() >= self.links[b as usize].len();
        let (kept, ended) = if is_larger { (a, b) } else { (b, a) };
        for (other, links) in std::mem::take(&mut self.links[ended as usize]) {
            self.links[other as usize].remove(&ended);
            if other != kept {
                *self.links[other as usize].entry(kept).or_default() += links;
                *self.links[kept as usize].entry(other).or_default() += links;
            }
        }
        self.volumes[kept as usize] += self.volumes[ended as usize];
        self.leaders[ended as usize] = kept;
        self.numbers[kept as usize] = number;
        self.note_island(kept);
    }
}
