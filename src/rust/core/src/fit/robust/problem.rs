//! Fitting a network: checked options in, a finished fit out.

use std::ops::Range;

use super::model::evidence::Evidence;
use super::model::pairs::Pairs;
use super::report::Fit;
use super::search::groups::{arrange, partitions};
use super::search::trial::MOST_COPIES;
use super::search::{Search, PROGRESS_STEPS};
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::run::random::Streams;
use crate::run::tasks::best_of;
use crate::sparse::csr::Csr;

/// What to fit, and how.
#[derive(Debug, Clone)]
pub struct Options {
    /// The number of modules, or `None` to find it.
    pub k: Option<usize>,
    /// What the weights are.
    pub evidence: Evidence,
    /// The numbers of the independent runs, of which the best is kept.
    pub restarts: Range<usize>,
    /// A run has converged when a round of moves gains less than this fraction of the objective.
    /// `None` suits it to the network's size, and ends the run on a huge one after a single round.
    pub tolerance: Option<f64>,
    /// The most sweeps over the nodes in one run.
    pub max_sweeps: usize,
    /// Fixes every random choice.
    pub seed: u64,
    /// A nodes x modules table whose entries are the memberships to start from.
    pub init: Option<Csr>,
    /// The bytes that the fit may use.
    pub memory: f64,
}

/// A network with options that suit it. Only this can be fitted.
#[derive(Debug)]
pub struct Problem<'a> {
    network: &'a Network<'a>,
    options: Options,
}

/// The stream of the choices that all restarts have in common.
const COMMON: usize = u32::MAX as usize;

impl<'a> Problem<'a> {
    /// Checks the options against the network.
    pub fn new(network: &'a Network<'a>, options: Options) -> Result<Self> {
        require(
            network.cells().any(|(from, to, _)| from != to),
            "a link must join two nodes",
        )?;
        let are_chances = || network.weights.iter().all(|&weight| weight <= 1.0);
        require(
            options.evidence != Evidence::Confidence || are_chances(),
            "a confidence must be at most 1",
        )?;
        require(!options.restarts.is_empty(), "there must be a restart")?;
        require(
            options.tolerance.unwrap_or(0.0) >= 0.0,
            "the tolerance must not be negative",
        )?;
        require(options.max_sweeps > 0, "there must be a sweep")?;
        let fits = |init: &Csr| init.rows() == network.nodes();
        require(
            options.init.as_ref().map_or(true, fits),
            "the start must have a row for each node",
        )?;
        Ok(Self { network, options })
    }

    /// Finds the modules. Call it within [`supervise`](crate::supervise).
    pub fn fit(&self, monitor: &Monitor) -> Result<Fit> {
        let options = &self.options;
        memory::ensure(self.bytes(), options.memory)?;
        let mut pairs = Pairs::new(self.network, options.evidence, monitor)?;
        let is_possible = |k: usize| (1..=pairs.nodes() / 2).contains(&k);
        require(
            options.k.map_or(true, is_possible),
            "k must be from 1 to half the number of linked nodes",
        )?;
        let streams = Streams(options.seed);
        let mut first = partitions(&pairs, usize::MAX, &mut streams.get(COMMON), monitor)?;
        arrange(&mut pairs, &mut first);
        let init = options
            .init
            .as_ref()
            .map(|table| table.select(&pairs.origin));

        monitor.plan(2 + PROGRESS_STEPS * options.restarts.len());
        let search = Search::new(&pairs, options.tolerance, options.max_sweeps, monitor);
        let pilot = search.pilot(&first)?;
        monitor.advance(1);
        // A restart uses all the threads by itself.
        let (_, _, run) = best_of(options.restarts.clone(), 1, |restart| {
            let run = search.fit(
                &pilot,
                restart,
                init.as_ref(),
                options.k,
                &mut streams.get(restart),
            )?;
            Ok((run.objective(), run))
        })?;
        Fit::new(self.network, run, monitor)
    }

    /// A generous estimate of the peak memory. docs/architecture.md has the reasoning.
    fn bytes(&self) -> f64 {
        let nodes = self.network.nodes();
        let linked = nodes.min(2 * self.network.weights.len());
        let cells = self.network.weights.len() + self.network.unmeasured.len();
        let states = 10 + rayon::current_num_threads().min(MOST_COPIES);
        150.0 * cells as f64 + 100.0 * nodes as f64 + 200.0 * (states * linked) as f64
    }
}
