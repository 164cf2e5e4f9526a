//! What a way of reading the weights is worth: how plainly the links that it gives fall into
//! groups.
//!
//! The groups are those of highest modularity, which take a small part of a fit's time.

use super::louvain::at_resolution;
use super::neighbours::Neighbours;
use super::pairs::counts::{effective_pairs, Small};
use super::pairs::evidence::Evidence;
use super::special::divergence;
use super::worth::Worth;
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::random::Streams;
use crate::sparse::csr::Csr;
use crate::sparse::nearest::Nearest;
use crate::sparse::partition::Partition;

/// A group is left whole if this share of its links are inside a group again.
const WHOLE: f64 = 0.8;

/// A node hangs on a group by chance if it has less than this share of the links in it that its
/// neighbours' neighbours have. With two kinds of node, those are of its own kind.
const HANGING: f64 = 0.25;

/// Which two nodes each weight is of.
#[derive(Debug, Clone)]
pub enum Layout {
    /// A list of them.
    Listed(Vec<(u32, u32)>),
    /// A matrix by columns, with the node of each row and of each column.
    Full(Vec<u32>, Vec<u32>),
    /// A symmetric matrix of all nodes, whose lower triangle is used.
    Symmetric,
    /// That triangle alone, as in R's `dist`.
    Triangle,
}

/// The weights of pairs of nodes. NaN is no weight.
#[derive(Debug, Clone)]
pub struct Weights<'a> {
    nodes: usize,
    layout: Layout,
    values: &'a [f64],
}

/// A reading by order: the links are the pairs whose weight, times `sign`, is at least `least`.
#[derive(Debug, Clone, Copy)]
pub struct Cut {
    /// 1 if large means close, and -1 if small does.
    pub sign: f64,
    /// The threshold.
    pub least: f64,
    /// The share of those links that are kept, at random, to bound the cost.
    pub kept: f64,
}

/// What the groups of a reading are like.
#[derive(Debug, Clone, Default)]
pub struct Survey {
    /// What they explain of the links beyond the degrees, in nats.
    pub gain: f64,
    /// The description length of who is in which.
    pub length: f64,
    /// Cohen's kappa between two searches, on which links are inside a group.  Points in one cloud
    /// can be divided with a gain, but in many ways.
    pub agreement: f64,
    /// The group of each node.
    pub groups: Vec<u32>,
    /// The well-linked nodes of the *firm* groups: those that amply repay their own length, and
    /// that the second search leaves whole. The others may be noise beside real modules.
    pub firm: Vec<u32>,
    /// What those groups gain less their length, or else what all groups do.
    pub firm_worth: f64,
}

impl<'a> Weights<'a> {
    /// Checks that the layout suits the values.
    pub fn new(nodes: usize, layout: Layout, values: &'a [f64]) -> Result<Self> {
        let is_node = |&node: &u32| (node as usize) < nodes;
        let (cells, are_nodes) = match &layout {
            Layout::Listed(pairs) => (
                pairs.len(),
                pairs.iter().all(|pair| is_node(&pair.0.max(pair.1))),
            ),
            Layout::Full(rows, columns) => (
                rows.len() * columns.len(),
                rows.iter().chain(columns).all(is_node),
            ),
            Layout::Symmetric => (nodes * nodes, true),
            Layout::Triangle => (nodes * nodes.saturating_sub(1) / 2, true),
        };
        require(
            cells > 0 && cells == values.len() && are_nodes,
            "each weight must be of two nodes",
        )?;
        Ok(Self {
            nodes,
            layout,
            values,
        })
    }

    /// The links of a cut, in the table's order.
    pub fn links(&self, cut: Cut) -> Vec<(u32, u32)> {
        let mut links = Vec::new();
        self.for_each(|value, from, to| {
            if cut.sign * value >= cut.least && from != to && is_kept(from, to, cut.kept) {
                links.push((from, to));
            }
        });
        links
    }

    /// Each node's `count` others of largest weight, over `unit`. A pair must be given only once.
    pub fn nearest(&self, count: usize, unit: f64) -> Neighbours {
        let mut all = vec![Nearest::new(count); self.nodes];
        self.for_each(|value, from, to| {
            if from != to {
                all[from as usize].offer(to as usize, (value / unit) as f32);
                all[to as usize].offer(from as usize, (value / unit) as f32);
            }
        });
        all.into_iter().map(Nearest::into_best).collect()
    }

    fn for_each(&self, mut offer: impl FnMut(f64, u32, u32)) {
        let mut values = self.values;
        match &self.layout {
            Layout::Listed(pairs) => pairs
                .iter()
                .zip(values)
                .for_each(|(pair, &x)| offer(x, pair.0, pair.1)),
            Layout::Full(rows, columns) => {
                for (column, &to) in values.chunks(rows.len()).zip(columns) {
                    column
                        .iter()
                        .zip(rows)
                        .for_each(|(&x, &from)| offer(x, from, to));
                }
            }
            Layout::Symmetric | Layout::Triangle => {
                for to in 0..self.nodes {
                    let above = if matches!(self.layout, Layout::Symmetric) {
                        to + 1
                    } else {
                        0
                    };
                    let column;
                    (column, values) = values[above..].split_at(self.nodes - to - 1);
                    (to as u32 + 1..)
                        .zip(column)
                        .for_each(|(from, &x)| offer(x, from, to as u32));
                }
            }
        }
    }

    /// Surveys each cut, none of which may have more than `most` links. Call it within
    /// [`supervise`](crate::supervise).
    pub fn survey(
        &self,
        cuts: &[Cut],
        most: f64,
        memory: f64,
        monitor: &Monitor,
    ) -> Result<Vec<Survey>> {
        memory::ensure(
            parallel::threads() as f64 * (100.0 * most + 200.0 * self.nodes as f64),
            memory,
        )?;
        monitor.plan(cuts.len());
        parallel::try_map(cuts, |&cut| {
            monitor.check()?;
            let pairs = self.links(cut);
            let ends = pairs.iter().flat_map(|&(a, b)| [(a, b, 1.0), (b, a, 1.0)]);
            let listed = Csr::from_triplets(self.nodes, self.nodes, ends);
            // A pair that is listed twice is one link.
            let (mut links, mut last) = (Csr::new(self.nodes), vec![usize::MAX; self.nodes]);
            for node in 0..self.nodes {
                links.push(
                    listed
                        .row(node)
                        .filter(|link| std::mem::replace(&mut last[link.0 as usize], node) != node),
                );
            }
            monitor.advance(1);
            Survey::new(&links, monitor)
        })
    }
}

/// Whether a pair is among this share of all pairs, by a hash of its ends (SplitMix64's).
fn is_kept(a: u32, b: u32, share: f64) -> bool {
    let mut hash = u64::from(a.min(b)) << 32 | u64::from(a.max(b));
    for (shift, factor) in [
        (30, 0xbf58_476d_1ce4_e5b9),
        (27, 0x94d0_49bb_1331_11eb),
        (31, 1),
    ] {
        hash = (hash ^ hash >> shift).wrapping_mul(factor);
    }
    hash as f64 <= share * u64::MAX as f64
}

impl Survey {
    /// Of the weights at face value, as this `evidence`, on the share of the links that a cut has
    /// `kept`. Call it within [`supervise`](crate::supervise).
    pub fn at_face_value(
        network: &Network,
        evidence: Evidence,
        kept: f64,
        memory: f64,
        monitor: &Monitor,
    ) -> Result<Self> {
        evidence.check(network)?;
        memory::ensure(
            150.0 * network.weights.len() as f64 + 200.0 * network.nodes() as f64,
            memory,
        )?;
        let all = effective_pairs(network, evidence, Small::Discounted, monitor)?.links;
        let mut links = Csr::new(all.columns());
        for node in 0..all.rows() {
            links.push(
                all.row(node)
                    .filter(|link| link.1 > 0.0 && is_kept(node as u32, link.0, kept)),
            );
        }
        Self::new(&links, monitor)
    }

    fn new(links: &Csr, monitor: &Monitor) -> Result<Self> {
        if links.entries() == 0 {
            return Ok(Self::default());
        }
        let search =
            |run: usize| at_resolution(links, 1.0, usize::MAX, &mut Streams(0).get(run), monitor);
        let first = search(0)?;
        let Worth { gain, length } = Worth::of(links, &first);
        let mut survey = Self {
            gain,
            length,
            firm_worth: gain - length,
            ..Self::default()
        };
        if 2.0 * gain > length {
            survey.compare(links, &first, &search(1)?);
        }
        Ok(Self {
            groups: first.labels,
            ..survey
        })
    }

    fn compare(&mut self, links: &Csr, first: &Partition, second: &Partition) {
        // For each group: its nodes, and its link ends by whether they are inside in each search.
        let mut groups = vec![(0.0, [0.0; 4]); first.groups];
        let linked = (0..links.rows()).filter(|&node| !links.span(node).is_empty());
        for node in linked.clone() {
            let (size, ends) = &mut groups[first.labels[node] as usize];
            *size += 1.0;
            for (other, _) in links.row(node) {
                let [x, y] = [first, second]
                    .map(|run| usize::from(run.labels[node] == run.labels[other as usize]));
                ends[2 * x + y] += 1.0;
            }
        }
        let [neither, b, c, both] =
            [0, 1, 2, 3].map(|at| groups.iter().map(|group| group.1[at]).sum::<f64>());
        // Where no link joins two groups, kappa would be undefined.
        let a = neither + 0.1 * links.entries() as f64;
        self.agreement = 2.0 * (a * both - b * c) / ((a + b) * (b + both) + (a + c) * (c + both));

        let nodes = linked.clone().count() as f64;
        let worth = |&(size, [.., cut, whole]): &(f64, [f64; 4])| {
            let (gain, length) = (
                self.gain * (cut + whole) / (c + both),
                -divergence(size, nodes),
            );
            // Some of many chance groups repay their own length, but not twice over.
            (gain > 2.0 * length && whole >= WHOLE * (cut + whole)).then_some(gain - length)
        };
        let worths: Vec<Option<f64>> = groups.iter().map(worth).collect();
        // Each node's sum of some numbers over its neighbours in its own group.
        let around = |numbers: &[f64]| -> Vec<f64> {
            let sum = |node: usize| {
                let is_inside = |other: &usize| first.labels[*other] == first.labels[node];
                let others = links.row(node).map(|link| link.0 as usize);
                others.filter(is_inside).map(|other| numbers[other]).sum()
            };
            (0..links.rows()).map(sum).collect()
        };
        let inside = around(&vec![1.0; links.rows()]);
        let walks = around(&inside);
        let beyond = around(&walks);
        let is_firm = |&node: &usize| {
            worths[first.labels[node] as usize].is_some()
                && inside[node] * walks[node] >= HANGING * beyond[node]
        };
        self.firm = linked.filter(is_firm).map(|node| node as u32).collect();
        if !self.firm.is_empty() {
            self.firm_worth = worths.iter().flatten().sum();
        }
    }
}
