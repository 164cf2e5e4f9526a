//! Parents: groups of related modules, each with a background of its own.
//!
//! One background for the whole network can explain the links between two related modules only by
//! merging them, and it merges more readily the emptier the rest of the network is. A parent adds
//! `omega d_i d_j` to the rate of each two of its nodes, where `d` are the degrees, and may lie
//! within another. That is a degree-corrected block model under the modules, nested as in Peixoto
//! (2014).

use std::sync::Arc;

use super::state::State;
use crate::fit::pairs::Pairs;
use crate::sparse::csr::Csr;

/// The default has no parent.
#[derive(Debug, Clone, Default)]
pub(crate) struct Parents {
    /// Nodes x parents: the propensities `sqrt(omega) d`, each node's outermost parent first.
    theta: Option<Arc<Csr>>,
    /// For each parent, its nodes, and its rates summed over the measured cells.
    sizes: Vec<f64>,
    rates: Vec<f64>,
    /// The description length of saying which modules are in which parent.
    pub length: f64,
}

impl Parents {
    pub fn new(pairs: &Pairs, theta: Csr, length: f64) -> Self {
        let count = theta.columns();
        let mut parents = Self {
            theta: Some(Arc::new(theta)),
            length,
            ..Self::default()
        };
        let (mut sums, mut sizes) = (vec![[0.0; 3]; count], vec![0.0; count]);
        let mut rates = vec![0.0; count];
        for (node, &role) in pairs.roles.iter().enumerate() {
            for (parent, theta) in parents.of(node) {
                sums[parent][role as usize] += theta;
                sizes[parent] += 1.0;
            }
            let itself = (node as u32, pairs.cells(role, role));
            for (other, cells) in pairs.unmeasured.row(node).chain([itself]) {
                let terms = parents.terms(node, other as usize);
                terms.for_each(|(parent, rate)| rates[parent] -= cells * rate / 2.0);
            }
        }
        for (rate, sums) in rates.iter_mut().zip(sums) {
            *rate += pairs.pair_sum(sums, 0.0);
        }
        (parents.sizes, parents.rates) = (sizes, rates);
        parents
    }

    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    /// A node's parents, with its propensity in each.
    #[inline]
    pub fn of(&self, node: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let row = self.theta.iter().flat_map(move |theta| theta.row(node));
        row.map(|(parent, theta)| (parent as usize, theta))
    }

    /// The parents of both nodes, with what each adds to the rate of one cell.
    #[inline]
    fn terms(&self, a: usize, b: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let common = self.of(a).zip(self.of(b)).take_while(|(a, b)| a.0 == b.0);
        common.map(|(a, b)| (a.0, a.1 * b.1))
    }

    #[inline]
    pub fn rate(&self, a: usize, b: usize) -> f64 {
        if self.theta.is_none() {
            return 0.0;
        }
        self.terms(a, b).map(|term| term.1).sum()
    }

    /// The same over all measured cells.
    pub fn total_rate(&self) -> f64 {
        self.rates.iter().sum()
    }

    /// What a node adds to the description length if it is in no module, which would have named its
    /// parents. Otherwise a parent could stand in for its modules at no cost.
    pub fn naming(&self, node: usize) -> f64 {
        let nodes = self.theta.as_ref().map_or(0, |theta| theta.rows()) as f64;
        let innermost = self.of(node).last();
        innermost.map_or(0.0, |(parent, _)| (nodes / self.sizes[parent]).ln())
    }
}

impl State<'_> {
    /// One step of EM for each parent's `omega`, which cannot lower the objective.
    pub(super) fn learn_parents(&mut self) {
        let (pairs, parents) = (self.pairs, &self.parents);
        let Some(mut theta) = parents.theta.as_deref().cloned() else {
            return;
        };
        let mut factors = vec![0.0; parents.count()];
        for node in 0..pairs.nodes() {
            for link in pairs.links_of(node).filter(|link| link.other > node) {
                for (parent, term) in parents.terms(node, link.other) {
                    let rate = self.rate(node, &link);
                    let count =
                        link.weight * pairs.evidence.latent(rate) * link.cells * term / rate;
                    factors[parent] += count / parents.rates[parent].max(f64::MIN_POSITIVE);
                }
            }
        }
        for (value, &parent) in theta.value.iter_mut().zip(&theta.index) {
            *value *= factors[parent as usize].sqrt();
        }
        self.parents = Parents::new(pairs, theta, parents.length);
    }
}
