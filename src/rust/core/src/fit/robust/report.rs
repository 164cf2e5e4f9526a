//! A finished fit, in the network's own terms.

use super::chances::chances;
use super::members::are_members;
use super::model::prior::{Entry, CLASSES};
use super::model::state::State;
use super::search::climb::{Point, Run};
use crate::network::graph::places;
use crate::network::Network;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::sparse::csr::Csr;

/// The modules of a network, numbered by decreasing number of links. Every table is modules x nodes,
/// and those that have the background have it as their last module.
#[derive(Debug, Clone, PartialEq)]
pub struct Fit {
    /// The posterior mean of each propensity, the background's too.
    pub theta: Csr,
    /// The shape of each of those posteriors.
    pub shapes: Csr,
    /// Each node's expected links in each module and in the background, in the network's weights.
    pub links: Csr,
    /// The probability of each membership.
    pub members: Csr,
    /// The shape and `rho` of each prior: for strays, members and outsiders in turn, those of rows,
    /// columns and shared nodes.
    pub priors: [(f64, f64); CLASSES],
    /// What was taken off the price of each module of three or more.
    pub rebate: f64,
    /// What the rates of findings were multiplied by, to be those of the network's counts.
    pub unit: f64,
    /// The winning run. Its last point is that of this fit.
    pub trace: Vec<Point>,
    /// Whether the run met the tolerance.
    pub converged: bool,
}

impl Fit {
    pub(super) fn new(network: &Network, run: Run, monitor: &Monitor) -> Result<Self> {
        let (state, pairs) = (&run.state, run.state.pairs);
        let place = places(&pairs.origin, network.nodes());
        let number = numbers_by_size(state, &place, network);
        let table = |value: &dyn Fn(&Entry) -> f64| {
            let mut table = Csr::new(state.k() + 1);
            for entries in &state.nodes {
                table.push(
                    entries
                        .iter()
                        .map(|entry| (number[entry.module as usize], value(entry))),
                );
            }
            table.select(&place)
        };
        let scale = pairs.unit.sqrt();
        let theta = table(&|entry| scale * entry.mean);

        let mut verdicts = are_members(state).into_iter().zip(chances(state, monitor)?);
        let mut members = Csr::new(state.k());
        for entries in &state.nodes {
            let own = entries[1..]
                .iter()
                .zip(&mut verdicts)
                .filter(|(_, verdict)| verdict.0);
            members.push(own.map(|(entry, verdict)| {
                (
                    number[entry.module as usize],
                    verdict.1.max(f64::MIN_POSITIVE),
                )
            }));
        }
        Ok(Self {
            links: links_by_module(network, &theta).transpose(),
            theta: theta.transpose(),
            shapes: table(&|entry| entry.shape).transpose(),
            members: members.select(&place).transpose(),
            priors: state.priors.map(|prior| (prior.shape, prior.rate)),
            rebate: state.rebate,
            unit: pairs.unit,
            converged: run.converged,
            trace: run.trace,
        })
    }
}

/// Each module's number in the fit, with the background's last.
fn numbers_by_size(state: &State, place: &[u32], network: &Network) -> Vec<u32> {
    let mut theta = Csr::new(state.modules.len());
    for entries in &state.nodes {
        theta.push(entries.iter().map(|entry| (entry.module, entry.mean)));
    }
    let sizes = links_by_module(network, &theta.select(place)).column_sums();
    let mut order = state.live_modules();
    order.sort_by(|&a, &b| sizes[b as usize].total_cmp(&sizes[a as usize]));
    order.push(0);
    places(&order, state.modules.len())
}

/// The weight of each node's links to others, divided among its entries in `theta` as their rates are.
fn links_by_module(network: &Network, theta: &Csr) -> Csr {
    let mut links = theta.clone();
    links.value.fill(0.0);
    let mut common = Vec::new();
    for (from, to, weight) in network.pairs().filter(|cell| cell.0 != cell.1) {
        for a in theta.span(from as usize) {
            let same = theta
                .span(to as usize)
                .find(|&b| theta.index[b] == theta.index[a]);
            common.extend(same.map(|b| (a, b, theta.value[a] * theta.value[b])));
        }
        let rate: f64 = common.iter().map(|term| term.2).sum();
        for (a, b, term) in common.drain(..) {
            links.value[a] += weight * term / rate;
            links.value[b] += weight * term / rate;
        }
    }
    links
}
