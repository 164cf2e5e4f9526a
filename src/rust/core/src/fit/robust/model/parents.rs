//! Parents: groups of related modules, each with a background of its own.
//!
//! One background for the whole network can explain the links between two related modules only by
//! merging them, and it merges more readily the emptier the rest of the network is. A parent adds
//! `omega d_i d_j` to the rate of each two of its nodes, where `d` are the degrees, and may lie
//! within another. That is a degree-corrected block model under the modules, nested as in Peixoto
//! (2014).

use std::ops::Range;
use std::sync::Arc;

use crate::fit::pairs::{Link, Pairs};
use crate::run::parallel;

/// The whole network, which all parents lie within. It adds nothing to any rate.
pub(crate) const ROOT: u32 = 0;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Parent {
    /// The parent that it lies within, which has a lower number.
    pub outer: u32,
    pub omega: f64,
}

/// The default has no parent.
#[derive(Debug, Clone, Default)]
pub(crate) struct Parents {
    /// Each node's innermost parent and its degree.
    nodes: Arc<Vec<(u32, f64)>>,
    /// The [`ROOT`] comes first.
    all: Vec<Parent>,
    /// For each parent: its `omega` with those of the parents around it, its nodes, and the sum of
    /// `d_i d_j` over its measured cells.
    summed: Vec<f64>,
    sizes: Vec<f64>,
    exposures: Vec<f64>,
    /// The description length of saying which modules are in which parent.
    pub length: f64,
}

impl Parents {
    /// Given each node's `innermost` parent.
    pub fn new(pairs: &Pairs, all: Vec<Parent>, innermost: &[u32], length: f64) -> Self {
        let nodes = innermost.iter().zip(&pairs.degrees);
        let mut parents = Self {
            nodes: Arc::new(nodes.map(|(&parent, degree)| (parent, degree.0)).collect()),
            all,
            length,
            ..Self::default()
        };
        let zeros = vec![0.0; parents.all.len()];
        let (mut sizes, mut left_out) = (zeros.clone(), zeros.clone());
        let mut volumes = [zeros.clone(), zeros.clone(), zeros];
        for (node, &role) in pairs.roles.iter().enumerate() {
            let (parent, degree) = parents.nodes[node];
            volumes[role as usize][parent as usize] += degree;
            sizes[parent as usize] += 1.0;
            let itself = (node as u32, pairs.cells(role, role));
            for (other, cells) in pairs.unmeasured.row(node).chain([itself]) {
                let (common, product) = parents.common(node, other as usize);
                left_out[common] += cells * product / 2.0;
            }
        }
        let volumes = volumes.map(|volumes| parents.with_inner(volumes));
        let exposure = |(at, left_out): (usize, f64)| {
            pairs.pair_sum(std::array::from_fn(|role| volumes[role][at]), 0.0) - left_out
        };
        let left_out = parents.with_inner(left_out).into_iter();
        parents.exposures = left_out.enumerate().map(exposure).collect();
        parents.sizes = parents.with_inner(sizes);
        parents.with_sums()
    }

    fn with_sums(mut self) -> Self {
        self.summed = vec![0.0; self.all.len()];
        for (at, parent) in self.all.iter().enumerate() {
            self.summed[at] = parent.omega + self.summed[parent.outer as usize];
        }
        self
    }

    /// Each parent's amount, with those of the parents within it added.
    fn with_inner(&self, mut amounts: Vec<f64>) -> Vec<f64> {
        for (at, parent) in self.all.iter().enumerate().skip(1).rev() {
            amounts[parent.outer as usize] += amounts[at];
        }
        amounts
    }

    /// The number of parents, beside the root.
    pub fn count(&self) -> usize {
        self.all.len().saturating_sub(1)
    }

    /// A node's parents, numbered from 0 without the root, with its propensity in each.
    pub fn of(&self, node: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let (innermost, degree) = self.nodes.get(node).copied().unwrap_or_default();
        let line = std::iter::successors(Some(innermost), |&at| {
            self.all.get(at as usize).map(|parent| parent.outer)
        });
        let line = line.take_while(|&at| at != ROOT).map(|at| at as usize);
        line.map(move |at| (at - 1, self.all[at].omega.sqrt() * degree))
    }

    /// The innermost parent of both nodes, and the product of their degrees.
    #[inline]
    fn common(&self, a: usize, b: usize) -> (usize, f64) {
        let ((mut a, own), (mut b, theirs)) = (self.nodes[a], self.nodes[b]);
        while a != b {
            (a, b) = (a.min(b), self.all[a.max(b) as usize].outer);
        }
        (a as usize, own * theirs)
    }

    /// What they add to the rate of one cell.
    #[inline]
    pub fn rate(&self, a: usize, b: usize) -> f64 {
        if self.all.is_empty() {
            return 0.0;
        }
        let (common, product) = self.common(a, b);
        self.summed[common] * product
    }

    /// The same over all measured cells.
    pub fn total_rate(&self) -> f64 {
        let all = self.all.iter().zip(&self.exposures);
        all.map(|(parent, exposure)| parent.omega * exposure).sum()
    }

    /// What a node adds to the description length if it is in no module, which would have named its
    /// parents. Otherwise a parent could stand in for its modules at no cost.
    pub fn naming(&self, node: usize) -> f64 {
        let of = |&(parent, _): &(u32, f64)| self.nodes.len() as f64 / self.sizes[parent as usize];
        self.nodes.get(node).map_or(0.0, |node| of(node).ln())
    }

    /// These after a step of EM for each `omega`, which cannot lower the objective. `links_of` gives
    /// a node's links, and `rate` the whole rate of one.
    pub fn improved<I: Iterator<Item = Link>>(
        &self,
        pairs: &Pairs,
        links_of: impl Fn(usize) -> I + Sync,
        rate: impl Fn(usize, &Link) -> f64 + Sync,
    ) -> Self {
        let mut parents = self.clone();
        if parents.all.is_empty() {
            return parents;
        }
        // The expected count of each parent's own links, over its `omega`.
        let of_block = |block: &Range<usize>| {
            let mut counts = vec![0.0; self.all.len()];
            for node in block.clone() {
                for link in links_of(node).filter(|link| link.other > node) {
                    let (common, product) = self.common(node, link.other);
                    let ratio = pairs.evidence.latent_ratio(1.0, rate(node, &link));
                    counts[common] += link.weight * ratio * link.cells * product;
                }
            }
            self.with_inner(counts)
        };
        let counts = parallel::map(&pairs.blocks, of_block);
        for (at, parent) in parents.all.iter_mut().enumerate() {
            let count: f64 = counts.iter().map(|counts| counts[at]).sum();
            parent.omega *= count / self.exposures[at].max(f64::MIN_POSITIVE);
        }
        parents.with_sums()
    }
}
