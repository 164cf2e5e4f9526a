//! The model: E-step, M-step and likelihood. Nothing here knows how a fit is started or improved.
//!
//! The state of a fit is its *counts*, a nodes x modules table of expected link ends. The M-step
//! turns counts into propensities (the paper's theta), and the E-step turns those back into counts.
//! Unmeasured cells are missing data: the E-step fills each with its rate, and the counts include
//! those, so the M-step need not know of them. `e_step::Walk` does that and takes the likelihood; the
//! two kernels repeat it in their own layouts, for speed.
//! Log-likelihoods in this module are for the graph's scaled weights and leave out constants.

pub(crate) mod converge;
pub(crate) mod dense;
pub(crate) mod e_step;
pub(crate) mod lanes;
pub(crate) mod m_step;
mod revise;
mod sparse;
#[cfg(test)]
mod tests;

use crate::network::graph::Graph;

/// The relative error to allow in a sum of counts in double precision.
const DOUBLE_PRECISION: f64 = 1e-12;

/// A count below this holds less than `share` of each of the node's links. Every link has a module
/// with at least `1 / modules` of it, so dropping such counts never leaves a link without one.
fn negligible(graph: &Graph, node: usize, modules: usize, share: f64) -> f64 {
    graph.lightest[node] * share.min(0.5 / modules as f64)
}
