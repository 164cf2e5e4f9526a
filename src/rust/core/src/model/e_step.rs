//! The E-step for one link at a time, for work that is done once and not in every pass.

use super::log_sum::LogSum;
use super::m_step::ByRole;
use crate::csr::Csr;
use crate::graph::Graph;

/// One node's propensities, spread out so that its rate with any other node is quick to find.
pub(crate) struct Focus<'a> {
    theta: &'a Csr,
    node: Option<usize>,
    own: Vec<f64>,
}

impl<'a> Focus<'a> {
    pub fn new(theta: &'a Csr) -> Self {
        Self {
            theta,
            node: None,
            own: vec![0.0; theta.columns()],
        }
    }

    /// Turns to another node.
    #[inline]
    pub fn on(&mut self, node: usize) {
        if self.node == Some(node) {
            return;
        }
        if let Some(previous) = self.node.replace(node) {
            for (module, _) in self.theta.row(previous) {
                self.own[module as usize] = 0.0;
            }
        }
        for (module, value) in self.theta.row(node) {
            self.own[module as usize] = value;
        }
    }

    /// The node's propensity in a module.
    #[inline]
    pub fn own(&self, module: u32) -> f64 {
        self.own[module as usize]
    }

    /// The expected links to `other` in each of its modules, some of which may be zero.
    #[inline]
    pub fn terms(&self, other: u32) -> impl Iterator<Item = (u32, f64)> + '_ {
        let row = self.theta.row(other as usize);
        row.map(|(module, value)| (module, self.own(module) * value))
    }

    /// `lambda`: the expected links to `other`.
    #[inline]
    pub fn rate(&self, other: u32) -> f64 {
        self.terms(other).map(|(_, term)| term).sum()
    }

    /// Eq. 13: `weight` shared among the modules that the node and `other` have in common.
    #[inline]
    pub fn shares(&self, other: u32, weight: f64) -> impl Iterator<Item = (u32, f64)> + '_ {
        let rate = self.rate(other);
        let common = self.terms(other).filter(|&(_, term)| term > 0.0);
        common.map(move |(module, term)| (module, weight * (term / rate)))
    }
}

/// The log-likelihood of `theta`, and the counts that it expects of the measured links, when the links between `i` and
/// `j` are multiplied by `factor(i, j)`.
pub(crate) fn evaluate(
    graph: &Graph,
    theta: &Csr,
    factor: impl Fn(usize, u32) -> f64 + Sync,
) -> (Csr, f64) {
    let (counts, log_sum) = Csr::by_block_with_sum(&graph.blocks, theta.columns(), |block, out| {
        let (mut focus, mut log_sum) = (Focus::new(theta), LogSum::ZERO);
        let mut counts = vec![0.0; theta.columns()];
        let mut imputed = 0.0;
        for node in graph.reading(block, theta) {
            focus.on(node);
            for (other, weight) in graph.links.row(node) {
                let rate = focus.rate(other);
                log_sum.add(weight, rate);
                let ratio = factor(node, other) * weight / rate;
                for (module, term) in focus.terms(other) {
                    counts[module as usize] += ratio * term;
                }
            }
            imputed += graph
                .gaps
                .row(node)
                .map(|(other, cells)| cells * focus.rate(other))
                .sum::<f64>();
            out.push(
                theta
                    .row(node)
                    .map(|(z, _)| (z, std::mem::take(&mut counts[z as usize]))),
            );
        }
        log_sum.total() + imputed
    });
    (
        counts,
        log_sum / 2.0 - ByRole::sums(theta, &graph.roles).total_rate(graph.counting),
    )
}
