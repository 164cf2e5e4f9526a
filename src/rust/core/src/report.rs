//! A finished fit, in the network's own terms.

use crate::csr::Csr;
use crate::graph::{places, Graph};
use crate::model::converge::{Point, Run};
use crate::model::e_step::evaluate;
use crate::model::m_step::propensities;
use crate::network::{Network, Role};

/// The modules of a network, numbered by decreasing number of links.
#[derive(Debug, Clone, PartialEq)]
pub struct Fit {
    /// The paper's theta, modules x nodes.
    pub theta: Csr,
    /// Each node's expected links in each module (section 2.3), modules x nodes.
    pub links: Csr,
    /// The log of eq. 11 along the winning run. The last point is exactly that of `theta`.
    pub trace: Vec<Point>,
    /// Whether the last run of EM met the tolerance.
    pub converged: bool,
}

impl Fit {
    pub(crate) fn new(network: &Network, graph: &Graph, run: Run) -> Self {
        let sizes = run.counts.column_sums();
        let mut order: Vec<u32> = (0..sizes.len() as u32).collect();
        order.sort_by(|&a, &b| sizes[b as usize].total_cmp(&sizes[a as usize]));
        let theta = propensities(
            &run.counts.renumber(&places(&order, order.len())),
            &graph.roles,
        );

        // An undirected link between shared nodes fills two cells, but is one link of each node.
        let is_shared = |node: usize| graph.roles[node] == Role::Shared;
        let is_doubled = |a, b| !network.directed && is_shared(a) && is_shared(b);
        let share = |a, b: u32| if is_doubled(a, b as usize) { 0.5 } else { 1.0 };
        let (links, loglik) = evaluate(graph, &theta, share);

        let mut trace = run.trace;
        trace.last_mut().expect("a trace is never empty").loglik = loglik;
        let constant = graph.unit * graph.total * graph.unit.ln() - log_factorials(network.weights);
        for point in &mut trace {
            point.loglik = graph.unit * point.loglik + constant;
        }

        let place = places(&graph.origin, network.nodes());
        let restore = |table: Csr, factor: f64| {
            let mut table = table.select(&place).transpose();
            table.value.iter_mut().for_each(|value| *value *= factor);
            table
        };
        let (theta, links) = rayon::join(
            || restore(theta, graph.unit.sqrt()),
            || restore(links, graph.unit),
        );
        Self {
            theta,
            links,
            trace,
            converged: run.converged,
        }
    }

    /// The log of eq. 11.
    pub fn loglik(&self) -> f64 {
        self.trace[self.trace.len() - 1].loglik
    }
}

fn log_factorials(weights: &[f64]) -> f64 {
    let others = weights.iter().filter(|&&weight| weight != 1.0);
    others.map(|weight| libm::lgamma(weight + 1.0)).sum()
}
