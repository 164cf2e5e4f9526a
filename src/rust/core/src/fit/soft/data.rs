//! A network made ready for chains.

use super::chain::Chain;
use super::kernel::MOST_DENSE;
use super::tokens::Tokens;
use super::Options;
use crate::fit::louvain::at_resolution;
use crate::fit::pairs::counts::{effective_pairs, Small};
use crate::fit::pairs::Pairs;
use crate::fit::paper::informed_counts;
use crate::fit::shares::{sends, Shares};
use crate::network::graph::Graph;
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::run::random::Random;
use crate::sparse::csr::Csr;

/// The pairs, in an order that keeps most links close in memory.
pub(crate) struct Data {
    pub pairs: Pairs,
    /// The share of each node's links that it sends: a half without direction.
    pub sends: Vec<f64>,
    memory: f64,
}

impl Data {
    pub fn new(network: &Network, options: &Options, monitor: &Monitor) -> Result<Self> {
        let (cells, memory) = (
            network.weights.len() + network.unmeasured.len(),
            options.settings.memory,
        );
        memory::ensure(80.0 * cells as f64 + 150.0 * network.nodes() as f64, memory)?;
        let pairs = effective_pairs(network, options.evidence, Small::Whole, monitor)?;
        require(
            options
                .k
                .map_or(true, |k| (1..=pairs.nodes() / 2).contains(&k)),
            "k must be from 1 to half the number of linked nodes",
        )?;
        let random = &mut options.settings.common();
        let groups = at_resolution(&pairs.links, 1.0, usize::MAX, random, monitor)?;
        let pairs = { pairs }.among(&groups.table().transpose().index);
        let cells = (pairs.links.entries() + pairs.unmeasured.entries()) as f64;
        memory::ensure(100.0 * cells + 300.0 * pairs.nodes() as f64, memory)?;
        Ok(Self {
            sends: sends(network, &pairs),
            pairs,
            memory,
        })
    }

    /// How many runs with `k` modules fit in memory together.
    pub fn runs_at_once(&self, runs: usize, k: usize) -> Result<usize> {
        let cells = self.pairs.links.entries() + self.pairs.unmeasured.entries();
        let each = 160 * cells + (700 + 4 * k.min(MOST_DENSE)) * self.pairs.nodes();
        memory::at_once(runs, self.memory, |runs| runs as f64 * each as f64)
    }

    /// `pairs` are these or fewer.
    pub(super) fn tokens(&self, pairs: &Pairs) -> Tokens {
        Tokens::new(pairs, &self.sends)
    }

    /// The posterior means of the nodes' shares, for mean `counts` with these `concentrations`.
    pub fn shares(&self, counts: Csr, concentrations: &[f64], degrees: &[[f64; 2]]) -> Shares {
        let (roles, k) = (&self.pairs.roles, counts.columns() as f64);
        let alpha = |node: usize| concentrations[roles[node] as usize] / k;
        Shares::new(counts, alpha, degrees)
    }

    /// A chain that starts from a nodes x modules table.
    pub(super) fn chain<'a>(
        &self,
        tokens: &'a Tokens,
        start: &Csr,
        random: &mut Random,
    ) -> Result<Chain<'a>> {
        memory::ensure(Chain::bytes(tokens, start.columns()), self.memory)?;
        Ok(Chain::new(tokens, start, random))
    }
}

/// A start with `k` modules: from `init`, or else as the paper's model starts.
pub(super) fn start(
    pairs: &Pairs,
    k: usize,
    init: Option<&Csr>,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Csr> {
    let graph = Graph::of_links(pairs.links.clone(), pairs.roles.clone());
    informed_counts(&graph, k, init, random, monitor)
}
