//! The genes' tree, and the branches of it that make the best modules.
//!
//! The two groups whose joining adds most to the likelihood are joined, again and again. The prior
//! plays no part in that, since it would hold back the first pairs of a large, faint module. The
//! disjoint branches with the highest sum of log odds are then kept.

use std::collections::BinaryHeap;

use super::constants::NEIGHBOURS;
use super::likelihood::{Group, Model};
use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;
use crate::sparse::order::SortByScore;

#[derive(Debug)]
struct Branch {
    halves: [usize; 2],
    log_odds: f64,
}

/// Nodes are numbered with the genes first, and then the branches from the tightest up. Groups
/// that are no neighbours are joined last, by branches that can be no module.
#[derive(Debug)]
pub(super) struct Tree {
    genes: usize,
    branches: Vec<Branch>,
}

/// The groups that are not yet joined, by their nodes.
struct Forest<'a> {
    model: &'a Model,
    groups: Vec<Option<Group>>,
    parents: Vec<usize>,
    candidates: Vec<Vec<usize>>,
    /// Each group's best offer: the rank of its gain, the group, and the other.
    offers: BinaryHeap<(i64, usize, usize)>,
}

impl Forest<'_> {
    fn root(&mut self, mut node: usize) -> usize {
        while self.parents[node] != node {
            self.parents[node] = self.parents[self.parents[node]];
            node = self.parents[node];
        }
        node
    }

    /// Keeps a group's best candidates, and offers to join the first.
    fn offer(&mut self, node: usize) {
        let mut others = std::mem::take(&mut self.candidates[node]);
        others.iter_mut().for_each(|x| *x = self.root(*x));
        others.sort_unstable();
        others.dedup();
        let gain = |other: usize| {
            let (own, group) = (self.groups[node].as_ref()?, self.groups[other].as_ref()?);
            (other != node).then(|| (other, self.model.likelihood_gain(own, group)))
        };
        let mut gains: Vec<_> = others.into_iter().filter_map(gain).collect();
        gains.sort_falling(|x| x.1);
        self.offers
            .extend(gains.first().map(|x| (rank(x.1), node, x.0)));
        self.candidates[node] = gains.iter().take(NEIGHBOURS).map(|x| x.0).collect();
    }

    /// Takes up an offer, or makes a new one if the other group has since been joined.
    fn join(&mut self, halves: [usize; 2]) -> Option<Branch> {
        self.groups[halves[0]].as_ref()?;
        let Some(other) = self.groups[halves[1]].take() else {
            self.offer(halves[0]);
            return None;
        };
        let (mut group, node) = (self.groups[halves[0]].take()?, self.groups.len());
        self.model.shift(&mut group, &other, 1.0);
        let log_odds = group.log_odds;
        let candidates = halves.map(|half| {
            self.parents[half] = node;
            std::mem::take(&mut self.candidates[half])
        });
        self.groups.push(Some(group));
        self.parents.push(node);
        self.candidates.push(candidates.concat());
        self.offer(node);
        Some(Branch { halves, log_odds })
    }
}

impl Tree {
    pub fn grow(model: &Model, neighbours: &[Vec<usize>], monitor: &Monitor) -> Result<Self> {
        let genes = model.genes.len();
        let mut forest = Forest {
            model,
            groups: model.genes.iter().cloned().map(Some).collect(),
            parents: (0..genes).collect(),
            candidates: neighbours.to_vec(),
            offers: BinaryHeap::new(),
        };
        (0..genes).for_each(|gene| forest.offer(gene));
        let mut branches = Vec::with_capacity(genes);
        while let Some((_, node, other)) = forest.offers.pop() {
            monitor.check()?;
            branches.extend(forest.join([node, other]));
        }
        let roots = (0..forest.groups.len()).filter(|&node| forest.groups[node].is_some());
        roots.reduce(|a, b| {
            branches.push(Branch {
                halves: [a, b],
                log_odds: f64::NEG_INFINITY,
            });
            genes + branches.len() - 1
        });
        Ok(Self { genes, branches })
    }

    /// How many of `k` modules each tree should give.
    pub fn share_out(trees: &[&Self], k: usize) -> Result<Vec<usize>> {
        let sums = trees.iter().filter_map(|tree| tree.best_sums(k).pop());
        let sums: Vec<_> = sums.collect();
        let mut totals = vec![vec![0.0]];
        for (at, own) in sums.iter().enumerate() {
            totals.push(combined(&totals[at], own, k));
        }
        let most = totals[sums.len()].len() - 1;
        let message = format!("the genes' tree has room for at most {most} modules");
        require(k <= most, &message)?;
        let (mut shares, mut left) = (vec![0; sums.len()], k);
        for at in (0..sums.len()).rev() {
            shares[at] = best_share(&sums[at], &totals[at], left);
            left -= shares[at];
        }
        Ok(shares)
    }

    /// The genes of the disjoint branches with the highest sum of log odds: any number of them, or
    /// `k`, for which there must be room.
    pub fn cut(&self, k: Option<usize>) -> Vec<Vec<usize>> {
        let nodes = k.map_or_else(|| self.best_nodes(), |k| self.best_k_nodes(k));
        nodes.into_iter().map(|node| self.genes_of(node)).collect()
    }

    fn best_nodes(&self) -> Vec<usize> {
        let mut best = vec![0.0; self.genes];
        let below = |best: &[f64], branch: &Branch| best[branch.halves[0]] + best[branch.halves[1]];
        for branch in &self.branches {
            best.push(branch.log_odds.max(below(&best, branch)));
        }
        let (mut nodes, mut pending) = (Vec::new(), vec![best.len() - 1]);
        while let Some(node) = pending.pop() {
            match self.branch(node) {
                Some(branch) if branch.log_odds > below(&best, branch) => nodes.push(node),
                Some(branch) => pending.extend(branch.halves),
                None => {}
            }
        }
        nodes
    }

    fn best_k_nodes(&self, k: usize) -> Vec<usize> {
        let best = self.best_sums(k);
        let (mut nodes, mut pending) = (Vec::new(), vec![(best.len() - 1, k)]);
        while let Some((node, k)) = pending.pop() {
            let Some(branch) = self.branch(node).filter(|_| k > 0) else {
                continue;
            };
            if k == 1 && branch.log_odds >= best[node][1] {
                nodes.push(node);
                continue;
            }
            let [a, b] = branch.halves;
            let own = best_share(&best[a], &best[b], k);
            pending.extend([(a, own), (b, k - own)]);
        }
        nodes
    }

    /// For each node, the highest sum that 0, 1, ..., `most` disjoint branches under it have.
    fn best_sums(&self, most: usize) -> Vec<Vec<f64>> {
        let mut best = vec![vec![0.0]; self.genes];
        for branch in &self.branches {
            let [a, b] = branch.halves;
            let mut sums = combined(&best[a], &best[b], most);
            if branch.log_odds.is_finite() {
                sums.resize(sums.len().max(2), f64::NEG_INFINITY);
                sums[1] = sums[1].max(branch.log_odds);
            }
            best.push(sums);
        }
        best
    }

    fn branch(&self, node: usize) -> Option<&Branch> {
        self.branches.get(node.checked_sub(self.genes)?)
    }

    fn genes_of(&self, node: usize) -> Vec<usize> {
        let (mut genes, mut pending) = (Vec::new(), vec![node]);
        while let Some(node) = pending.pop() {
            match self.branch(node) {
                Some(branch) => pending.extend(branch.halves),
                None => genes.push(node),
            }
        }
        genes
    }
}

/// The highest `a[i] + b[j]` for each `i + j` up to `most`.
fn combined(a: &[f64], b: &[f64], most: usize) -> Vec<f64> {
    let mut sums = vec![f64::NEG_INFINITY; (a.len() + b.len() - 1).min(most + 1)];
    for (i, a) in a.iter().enumerate().take(most + 1) {
        for (sum, b) in sums[i..].iter_mut().zip(b) {
            *sum = sum.max(a + b);
        }
    }
    sums
}

/// The `i` with the highest `a[i] + b[k - i]`.
fn best_share(a: &[f64], b: &[f64], k: usize) -> usize {
    let sums = (0..=k).filter_map(|i| Some((i, a.get(i)? + b.get(k - i)?)));
    sums.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |x| x.0)
}

/// An integer in the order of [`f64::total_cmp`].
fn rank(x: f64) -> i64 {
    let bits = x.to_bits() as i64;
    if bits < 0 {
        bits ^ i64::MAX
    } else {
        bits
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::run::random::Streams;

    fn random_tree(genes: usize, seed: u64) -> Tree {
        let mut random = Streams(seed).get(0);
        let mut roots: Vec<usize> = (0..genes).collect();
        let branches = (genes..2 * genes - 1).map(|node| {
            let halves = [(); 2].map(|()| roots.swap_remove(random.random_range(0..roots.len())));
            roots.push(node);
            let log_odds = random.random_range(-1.0..2.0);
            Branch { halves, log_odds }
        });
        let branches = branches.collect();
        Tree { genes, branches }
    }

    #[test]
    fn the_modules_are_the_best_of_all_sets_of_disjoint_branches() {
        for seed in 0..30 {
            let tree = random_tree(10, seed);
            let mut best = [f64::NEG_INFINITY; 10];
            for set in 0..1_usize << 9 {
                let chosen = (0..9).filter(|branch| set >> branch & 1 == 1);
                let mut genes: Vec<_> =
                    chosen.clone().flat_map(|b| tree.genes_of(10 + b)).collect();
                genes.sort_unstable();
                if genes.windows(2).all(|pair| pair[0] != pair[1]) {
                    let k = set.count_ones() as usize;
                    best[k] = best[k].max(chosen.map(|b| tree.branches[b].log_odds).sum());
                }
            }
            let is_best = |nodes: Vec<usize>, best: f64| {
                let odds = nodes.iter().map(|node| tree.branches[node - 10].log_odds);
                (odds.sum::<f64>() - best).abs() < 1e-9
            };
            for (k, &best) in best.iter().enumerate() {
                assert_eq!(Tree::share_out(&[&tree], k).is_ok(), best.is_finite());
                assert!(!best.is_finite() || is_best(tree.best_k_nodes(k), best));
            }
            assert!(is_best(
                tree.best_nodes(),
                best.into_iter().fold(0.0, f64::max)
            ));
        }
    }
}
