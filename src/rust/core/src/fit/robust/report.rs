//! A finished fit, in the network's own terms.

use super::chances::chances;
use super::members::are_members;
use super::model::prior::{Entry, BACKGROUND, CLASSES};
use super::model::state::State;
use super::search::climb::{Point, Run};
use super::search::node::Freedom;
use super::search::trial::Trials;
use crate::fit::consensus::{self, Fold};
use crate::fit::divide::links_by_module;
use crate::fit::shares::{sends, sided_degrees, Shares};
use crate::network::graph::places;
use crate::network::Network;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::sparse::csr::Csr;
use crate::sparse::order::SortByScore;

/// The modules of a network, numbered by decreasing number of links. Every table is modules x
/// nodes, and those that have the background have it after the modules, and then any parents.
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
    /// The description length of saying which modules are in which parent.
    pub parents_length: f64,
    /// What was taken off the description length of each module of three or more.
    pub discount: f64,
    /// Whether the modules' sizes had the even prior of a given `k`.
    pub is_even: bool,
    /// What the rates of effective counts were multiplied by, to be those of the network's counts.
    pub unit: f64,
    /// The winning run. Its last point is that of this fit.
    pub trace: Vec<Point>,
    /// Whether the run met the tolerance.
    pub converged: bool,
}

impl Fit {
    pub(super) fn new(network: &Network, run: Run, monitor: &Monitor) -> Result<Self> {
        let mut trials = Trials::new(run.state, Freedom::Any);
        let chances = chances(&mut trials, &run.leads, monitor)?;
        let state = &trials.into_state();
        let pairs = state.pairs;
        let place = places(&pairs.origin, network.nodes());
        let parents = &state.parents;
        let table = |value: &dyn Fn(&Entry) -> f64, of_parent: &dyn Fn(f64) -> f64| {
            table(state, value, of_parent).select(&place)
        };
        let scale = pairs.unit.sqrt();
        let posterior = || {
            let theta = table(&|entry| scale * entry.mean, &|theta| scale * theta);
            (links_by_module(network, &theta), theta)
        };
        // No one link changes a parent's propensities.
        let shapes = || table(&|entry| entry.shape, &|_| f64::INFINITY);
        let ((links, theta), (shapes, members)) =
            parallel::join(posterior, || (shapes(), memberships(state, chances)));
        let number = numbers_by_size(state, &links);
        let finish = |table: Csr, columns: usize| {
            Csr {
                columns,
                ..table.renumber(&number)
            }
            .transpose()
        };
        let (k, all) = (state.k(), state.k() + 1 + parents.count());
        Ok(Self {
            theta: finish(theta, all),
            shapes: finish(shapes, all),
            links: finish(links, all),
            members: finish(members.select(&place), k),
            priors: state.priors.map(|prior| (prior.shape, prior.rate)),
            parents_length: parents.length,
            discount: state.sizes.discount,
            is_even: state.sizes.is_even,
            unit: pairs.unit,
            converged: run.converged,
            trace: run.trace,
        })
    }
}

/// What a run tells, which left out this `fold`.
pub(super) fn of_run(
    network: &Network,
    run: Run,
    fold: &Fold,
    monitor: &Monitor,
) -> Result<consensus::Run> {
    let mut trials = Trials::new(run.state, Freedom::Any);
    let chances = chances(&mut trials, &run.leads, monitor)?;
    let state = &trials.into_state();
    let (pairs, live) = (state.pairs, state.live_modules());
    let mut links = table(state, &|entry| entry.mean, &|theta| theta);
    let mut sums = vec![[0.0; 3]; links.columns()];
    for (node, module, theta) in links.triplets() {
        sums[module as usize][pairs.roles[node] as usize] += theta;
    }
    let expected = |(node, module, theta): (usize, u32, f64)| {
        theta
            * pairs
                .partners(pairs.roles[node], sums[module as usize])
                .max(1e-9)
    };
    links.value = links.triplets().map(expected).collect();
    let shares = Shares::new(
        links.clone(),
        |_| 0.0,
        &sided_degrees(pairs, &sends(network, pairs)),
    );
    let place = places(&pairs.origin, network.nodes());
    let modules = |table: Csr| table.transpose().select(&live).transpose().select(&place);
    Ok(consensus::Run {
        held_out: fold.lifts(&shares, pairs, network.nodes()),
        links: modules(links),
        members: modules(memberships(state, chances)),
        entropy: shares.entropy,
        prior: vec![state.sizes.discount],
        converged: run.converged,
    })
}

/// Nodes x modules and then parents: a `value` of each entry, and one of each parent's propensity.
fn table(state: &State, value: &dyn Fn(&Entry) -> f64, of_parent: &dyn Fn(f64) -> f64) -> Csr {
    let (slots, parents) = (state.modules.len(), &state.parents);
    let mut table = Csr::new(slots + parents.count());
    for (node, entries) in state.nodes.iter().enumerate() {
        let own = entries.iter().map(|entry| (entry.module, value(entry)));
        let parent = parents.of(node).filter(|place| place.1 > 0.0);
        table.push(own.chain(parent.map(|(at, x)| ((slots + at) as u32, of_parent(x)))));
    }
    table
}

/// Nodes x modules: the probability of each membership.
fn memberships(state: &State, chances: Vec<f64>) -> Csr {
    let mut verdicts = are_members(state).into_iter().zip(chances);
    let mut members = Csr::new(state.modules.len());
    for entries in &state.nodes {
        let own = entries[1..]
            .iter()
            .zip(&mut verdicts)
            .filter(|(_, verdict)| verdict.0);
        members.push(own.map(|(entry, verdict)| (entry.module, verdict.1.max(f64::MIN_POSITIVE))));
    }
    members
}

/// Each module's number in the fit, followed by the background's and the parents'.
fn numbers_by_size(state: &State, links: &Csr) -> Vec<u32> {
    let (mut order, sizes) = (state.live_modules(), links.column_sums());
    order.sort_falling(|&module| sizes[module as usize]);
    order.push(BACKGROUND);
    order.extend((state.modules.len()..links.columns()).map(|parent| parent as u32));
    places(&order, links.columns())
}
