//! Fitting a network: checked options in, a finished fit out.

use std::ops::Range;

use crate::fit::paper::model::converge::{Run, Stop};
use crate::fit::paper::model::dense::Dense;
use crate::fit::paper::report::Fit;
use crate::fit::paper::search::plain::{self, Paper};
use crate::fit::paper::search::{self, Search, ABREAST, PROGRESS_STEPS};
use crate::network::graph::Graph;
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::run::random::Streams;
use crate::run::tasks::best_of;
use crate::sparse::csr::Csr;

/// How to look for the maximum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// Several informed starts, then moves that leave local optima.
    Search,
    /// One informed start.
    Fast,
    /// Plain EM from a random start.
    Paper,
}

/// What to fit, and how.
#[derive(Debug, Clone)]
pub struct Options {
    /// The number of modules.
    pub k: usize,
    /// How to look for the maximum.
    pub method: Method,
    /// The numbers of the independent runs, of which the best is kept.
    pub restarts: Range<usize>,
    /// EM has converged when a pass gains less than this fraction of the log-likelihood.
    pub tolerance: f64,
    /// The most passes in one run of EM.
    pub max_passes: usize,
    /// Fixes every random choice.
    pub seed: u64,
    /// Nodes x modules propensities to start from, with any number of modules.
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
        let nodes = network.nodes();
        require(
            (1..=nodes).contains(&options.k),
            "k must be from 1 to the number of nodes",
        )?;
        require(!options.restarts.is_empty(), "there must be a restart")?;
        require(
            options.tolerance >= 0.0,
            "the tolerance must not be negative",
        )?;
        require(options.max_passes > 0, "there must be a pass")?;
        let fits = |init: &Csr| init.rows() == nodes && init.columns() > 0;
        require(
            options.init.as_ref().map_or(true, fits),
            "the start must have a row for each node",
        )?;
        Ok(Self { network, options })
    }

    /// Finds the modules. Call it within [`supervise`](crate::supervise).
    pub fn fit(&self, monitor: &Monitor) -> Result<Fit> {
        let at_once = self.runs_at_once()?;
        let graph = Graph::new(self.network, monitor)?;
        monitor.check()?;
        let (graph, score, run) = match self.options.method {
            Method::Paper => self.as_the_paper(graph, at_once, monitor)?,
            Method::Search | Method::Fast => self.by_search(graph, at_once, monitor)?,
        };
        monitor.check()?;
        Ok(Fit::new(self.network, &graph, run, score))
    }

    /// How many restarts fit in memory together, up to one a thread. Fails if not even one does.
    fn runs_at_once(&self) -> Result<usize> {
        let most = self
            .options
            .restarts
            .len()
            .min(rayon::current_num_threads());
        let reserve = |runs: usize| memory::ensure(self.bytes(runs), self.options.memory);
        let enough = (2..=most).rev().find(|&runs| reserve(runs).is_ok());
        enough.map_or_else(|| reserve(1).map(|()| 1), Ok)
    }

    /// A generous estimate of the peak memory. docs/architecture.md has the reasoning.
    fn bytes(&self, runs: usize) -> f64 {
        let (nodes, k) = (self.network.nodes(), self.options.k);
        let linked = nodes.min(2 * self.network.weights.len());
        let cells = self.network.weights.len() + self.network.unmeasured.len();
        let graph = 80.0 * cells as f64 + 100.0 * nodes as f64;
        let sparse = 150.0 * cells as f64 + 200.0 * linked as f64 + 6000.0 * k as f64;
        let run = match self.options.method {
            Method::Paper => Dense::<f64>::size(linked, k) + 20.0 * cells as f64,
            Method::Fast => sparse,
            Method::Search => ABREAST as f64 * sparse,
        };
        graph + runs as f64 * run
    }

    fn stop(&self) -> Stop {
        Stop {
            tolerance: self.options.tolerance,
            max_passes: self.options.max_passes,
            rival: f64::NEG_INFINITY,
        }
    }

    fn init(&self, graph: &Graph) -> Option<Csr> {
        self.options
            .init
            .as_ref()
            .map(|theta| theta.select(&graph.origin))
    }

    fn as_the_paper(
        &self,
        graph: Graph,
        at_once: usize,
        monitor: &Monitor,
    ) -> Result<(Graph, f64, Run)> {
        let Options {
            k, restarts, seed, ..
        } = &self.options;
        let graph = plain::arrange(graph);
        let paper = Paper {
            graph: &graph,
            k: *k,
            stop: self.stop(),
            streams: Streams(*seed),
            monitor,
        };
        monitor.plan(restarts.len() + 1);
        let (score, run) = match self.init(&graph) {
            None => paper.fit(restarts.clone(), at_once)?,
            Some(theta) => {
                let search = Search::new(&graph, *k, self.stop(), monitor);
                let run = paper.resume(&search.resume(&theta, &mut Streams(*seed).get(COMMON))?)?;
                (run.loglik(), run)
            }
        };
        Ok((graph, score, run))
    }

    fn by_search(
        &self,
        graph: Graph,
        at_once: usize,
        monitor: &Monitor,
    ) -> Result<(Graph, f64, Run)> {
        let Options {
            k,
            restarts,
            seed,
            method,
            ..
        } = &self.options;
        let streams = Streams(*seed);
        let (graph, groups) = search::arrange(graph, *k, &mut streams.get(COMMON), monitor)?;
        let search = Search::new(&graph, *k, self.stop(), monitor);
        let init = self.init(&graph);
        let is_fast = *method == Method::Fast;
        monitor.plan(restarts.len() * if is_fast { 2 } else { 2 + PROGRESS_STEPS });

        let (_, score, run) = best_of(restarts.clone(), at_once, |restart| {
            let random = &mut streams.get(restart);
            let groups = (restart == 0).then_some(&groups);
            let run = match &init {
                Some(theta) => search.converge(search.resume(theta, random)?, is_fast)?,
                None if is_fast => search.converge(search.first_start(groups, random)?, true)?,
                None => search.best_start(groups, random)?,
            };
            monitor.advance(1);
            let run = if is_fast {
                run
            } else {
                search.finish(search.improve(run, random)?)?
            };
            monitor.advance(1);
            Ok((run.loglik(), run))
        })?;
        Ok((graph, score, run))
    }
}
