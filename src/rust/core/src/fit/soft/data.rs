//! A network made ready for chains.

use rand::seq::SliceRandom;

use super::chain::{Chain, Effort};
use super::tokens::Tokens;
use super::Options;
use crate::fit::louvain::at_resolution;
use crate::fit::pairs::counts::{effective_pairs, Small};
use crate::fit::pairs::Pairs;
use crate::fit::paper::informed_counts;
use crate::network::graph::Graph;
use crate::network::{Network, Role};
use crate::run::error::{require, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::run::random::Random;
use crate::sparse::csr::Csr;
use crate::sparse::partition::Partition;

/// A part of a network has the links of this many usual groups at least.
const FEWEST_GROUPS: f64 = 8.0;

/// The pairs, in an order that keeps most links close in memory.
pub(crate) struct Data {
    pub pairs: Pairs,
    /// The groups of highest modularity, which gave that order.
    pub groups: Partition,
    /// The share of each node's links that it sends: a half without direction.
    pub sends: Vec<f64>,
    /// Whether it has all the linked nodes.
    pub is_whole: bool,
    memory: f64,
}

/// Some or all of the links.
pub(crate) struct Links {
    pub(super) tokens: Tokens,
    graph: Graph,
    memory: f64,
}

impl Data {
    pub fn new(network: &Network, options: &Options, monitor: &Monitor) -> Result<Self> {
        Self::part(network, options, usize::MAX, monitor)
    }

    /// The network among random groups that have about this many `links`, if that is not all of it.
    pub fn part(
        network: &Network,
        options: &Options,
        links: usize,
        monitor: &Monitor,
    ) -> Result<Self> {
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
        let order = nodes_of_some(&pairs.links, &groups, links, random);
        let is_whole = order.len() == pairs.nodes();
        let pairs = { pairs }.among(&order);
        let cells = (pairs.links.entries() + pairs.unmeasured.entries()) as f64;
        memory::ensure(100.0 * cells + 300.0 * pairs.nodes() as f64, memory)?;
        let mut cells = vec![[0.0_f64; 2]; network.nodes()];
        for (from, to, _) in network.cells().filter(|cell| cell.0 != cell.1) {
            cells[from as usize][0] += 1.0;
            cells[to as usize][1] += 1.0;
        }
        let share = |(&node, &role): (&u32, &Role)| {
            let [sent, received] = on_sides(cells[node as usize], role, 1.0);
            sent / (sent + received)
        };
        Ok(Self {
            sends: pairs.origin.iter().zip(&pairs.roles).map(share).collect(),
            groups: Partition::new(groups.of(&order).labels),
            is_whole,
            pairs,
            memory,
        })
    }

    /// `pairs` are these or fewer.
    pub fn links(&self, pairs: &Pairs) -> Links {
        Links {
            tokens: Tokens::new(pairs, &self.sends),
            graph: Graph::of_links(pairs.links.clone(), pairs.roles.clone()),
            memory: self.memory,
        }
    }
}

/// Group by group, the nodes of random groups that have `wanted` links. Those must be enough groups
/// to have links between them. A node that would be left without a link is left out.
fn nodes_of_some(links: &Csr, groups: &Partition, wanted: usize, random: &mut Random) -> Vec<u32> {
    let members = groups.table().transpose();
    let nodes = |group: usize| &members.index[members.span(group)];
    let ends = |node: &u32| links.span(*node as usize).len() as f64;
    let sizes: Vec<f64> = (0..groups.groups)
        .map(|group| nodes(group).iter().map(ends).sum())
        .collect();
    let all = links.entries() as f64;
    let usual = sizes.iter().map(|size| size * size).sum::<f64>() / all;
    let mut lacking = (2.0 * wanted as f64).max(FEWEST_GROUPS * usual);
    if 2.0 * lacking > all {
        return members.index;
    }
    let (mut order, mut is_taken): (Vec<usize>, _) =
        ((0..groups.groups).collect(), vec![false; groups.groups]);
    order.shuffle(random);
    order.retain(|&group| {
        is_taken[group] = lacking > 0.0;
        lacking -= sizes[group];
        is_taken[group]
    });
    let is_in = |(other, _): (u32, f64)| is_taken[groups.labels[other as usize] as usize];
    let taken = order.into_iter().flat_map(nodes).copied();
    taken
        .filter(|&node| links.row(node as usize).any(is_in))
        .collect()
}

/// A node's degrees out and in, with half a link of this weight wherever it could have had some.
pub(super) fn on_sides(degrees: [f64; 2], role: Role, weight: f64) -> [f64; 2] {
    [0, 1].map(|side| match degrees[side] {
        none if none == 0.0 && role.is_on(side) => weight / 2.0,
        some => some,
    })
}

impl Links {
    /// A start with `k` modules: from `init`, or else as the paper's model starts.
    pub fn start(
        &self,
        k: usize,
        init: Option<&Csr>,
        random: &mut Random,
        monitor: &Monitor,
    ) -> Result<Csr> {
        informed_counts(&self.graph, k, init, random, monitor)
    }

    /// A chain that starts from a nodes x modules table. Its estimate of memory allows for the two
    /// that run side by side.
    pub(super) fn chain(
        &self,
        start: &Csr,
        effort: Effort,
        random: &mut Random,
    ) -> Result<Chain<'_>> {
        memory::ensure(
            2.0 * Chain::bytes(&self.tokens, start.columns()),
            self.memory,
        )?;
        Ok(Chain::new(&self.tokens, start, effort, random))
    }
}
