//! The E-step for one link at a time, for work that is done once and not in every pass.

use super::m_step::ByRole;
use crate::fit::log_sum::LogSum;
use crate::network::graph::Graph;
use crate::sparse::csr::Csr;

use crate::sparse::focus::Focus;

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
