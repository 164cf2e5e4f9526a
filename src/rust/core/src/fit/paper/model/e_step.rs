//! The E-step for one link at a time, for work that is done once and not in every pass.

use super::m_step::ByRole;
use crate::fit::log_sum::LogSum;
use crate::network::graph::Graph;
use crate::sparse::csr::Csr;
use crate::sparse::focus::Focus;
use crate::sparse::tally::Tally;
use crate::sparse::wide::WideRows;

/// A walk over the links of a block of nodes, which adds up their part of the log-likelihood.
pub(super) struct Walk<'a> {
    graph: &'a Graph,
    theta: &'a Csr,
    pub focus: Focus<'a>,
    pub wide: WideRows<'a>,
    /// The propensities of the partners that the node in hand was not measured with.
    pub unmeasured: Tally,
    log_sum: LogSum,
    imputed: f64,
}

impl<'a> Walk<'a> {
    pub fn new(graph: &'a Graph, theta: &'a Csr) -> Self {
        Self {
            graph,
            theta,
            focus: Focus::new(theta),
            wide: WideRows::new(theta),
            unmeasured: Tally::new(theta.columns()),
            log_sum: LogSum::ZERO,
            imputed: 0.0,
        }
    }

    /// Turns to a node, and fills its unmeasured cells with their rates.
    #[inline]
    pub fn enter(&mut self, node: usize) {
        self.focus.on(node);
        self.unmeasured.clear();
        for (other, cells) in self.graph.unmeasured.row(node) {
            for (module, value) in self.theta.row(other as usize) {
                self.unmeasured.add(module, cells * value);
            }
        }
        let rates = self.unmeasured.iter();
        self.imputed += rates.map(|(z, sum)| self.focus.own(z) * sum).sum::<f64>();
    }

    /// Counts a link of the node in hand, and returns its rate.
    #[inline]
    pub fn link(&mut self, other: u32, weight: f64) -> f64 {
        let rate = self.focus.rate(other);
        self.log_sum.add(weight, rate);
        rate
    }

    /// The same for a link to a node with a wide row.
    pub fn wide_link(&mut self, node: usize, other: u32, weight: f64) -> f64 {
        let theta = &self.theta.value;
        let rate = self
            .wide
            .common(node, other)
            .map(|(own, at)| theta[own] * theta[at])
            .sum();
        self.log_sum.add(weight, rate);
        rate
    }

    pub fn total(&self) -> f64 {
        self.log_sum.total() + self.imputed
    }
}

/// The log-likelihood, from the totals of walks over all nodes, which met each cell at both ends.
pub(super) fn loglik(graph: &Graph, walked: f64, theta_sums: &ByRole) -> f64 {
    walked / 2.0 - theta_sums.total_rate(graph.counting)
}

/// The counts that `theta` expects of the measured links, when those between `i` and `j` are
/// multiplied by `factor(i, j)`, and its log-likelihood.
pub(crate) fn evaluate(
    graph: &Graph,
    theta: &Csr,
    factor: impl Fn(usize, u32) -> f64 + Sync,
) -> (Csr, f64) {
    let (counts, walked) = Csr::by_block_with_sum(&graph.blocks, theta.columns(), |block, out| {
        let mut walk = Walk::new(graph, theta);
        let mut counts = vec![0.0; theta.columns()];
        for node in graph.reading(block, theta) {
            walk.enter(node);
            for (other, weight) in graph.links.row(node) {
                if walk.wide.is_wide(node, other) {
                    let ratio = factor(node, other) * weight / walk.wide_link(node, other, weight);
                    for (own, at) in walk.wide.common(node, other) {
                        counts[theta.index[own] as usize] +=
                            ratio * theta.value[own] * theta.value[at];
                    }
                    continue;
                }
                let ratio = factor(node, other) * weight / walk.link(other, weight);
                for (module, term) in walk.focus.terms(other) {
                    counts[module as usize] += ratio * term;
                }
            }
            out.push(
                theta
                    .row(node)
                    .map(|(z, _)| (z, std::mem::take(&mut counts[z as usize]))),
            );
        }
        walk.total()
    });
    let sums = ByRole::sums(theta, &graph.roles);
    (counts, loglik(graph, walked, &sums))
}
