//! Fitting a network: checked options in, a finished fit out.

use crate::fit::paper::model::converge::{Run, Stop};
use crate::fit::paper::model::dense::Dense;
use crate::fit::paper::report::Fit;
use crate::fit::paper::search::plain::{self, Paper};
use crate::fit::paper::search::{self, Search, ABREAST, PROGRESS_STEPS};
use crate::fit::settings::Settings;
use crate::network::graph::Graph;
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::run::tasks::best_of;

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
    /// How to run it. Without a tolerance, EM runs until a pass gains nothing.
    pub settings: Settings,
}

/// A network with options that suit it. Only this can be fitted.
#[derive(Debug)]
pub struct Problem<'a> {
    network: &'a Network<'a>,
    options: Options,
}

impl<'a> Problem<'a> {
    /// Checks the options against the network.
    pub fn new(network: &'a Network<'a>, options: Options) -> Result<Self> {
        let nodes = network.nodes();
        require(
            (1..=nodes).contains(&options.k),
            "k must be from 1 to the number of nodes",
        )?;
        options.settings.check(network)?;
        Ok(Self { network, options })
    }

    /// Finds the modules. Call it within [`supervise`](crate::supervise).
    pub fn fit(&self, monitor: &Monitor) -> Result<Fit> {
        let Settings {
            restarts, memory, ..
        } = &self.options.settings;
        let at_once = memory::at_once(restarts.len(), *memory, |runs| self.bytes(runs))?;
        let graph = Graph::new(self.network, monitor)?;
        monitor.check()?;
        let (graph, score, run) = match self.options.method {
            Method::Paper => self.as_the_paper(graph, at_once, monitor)?,
            Method::Search | Method::Fast => self.by_search(graph, at_once, monitor)?,
        };
        monitor.check()?;
        Ok(Fit::new(self.network, &graph, run, score))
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
            tolerance: self.options.settings.tolerance.unwrap_or(0.0),
            max_passes: self.options.settings.max_passes,
            rival: f64::NEG_INFINITY,
        }
    }

    fn as_the_paper(
        &self,
        graph: Graph,
        at_once: usize,
        monitor: &Monitor,
    ) -> Result<(Graph, f64, Run)> {
        let Options { k, settings, .. } = &self.options;
        let restarts = &settings.restarts;
        let graph = plain::arrange(graph);
        let paper = Paper {
            graph: &graph,
            k: *k,
            stop: self.stop(),
            streams: settings.streams(),
            monitor,
        };
        monitor.plan(restarts.len() + 1);
        let (score, run) = match settings.init_for(&graph.origin) {
            None => paper.fit(restarts.clone(), at_once)?,
            Some(theta) => {
                let search = Search::new(&graph, *k, self.stop(), monitor);
                let run = paper.resume(&search.resume(&theta, &mut settings.common())?)?;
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
            method,
            settings,
        } = &self.options;
        let (restarts, streams) = (&settings.restarts, settings.streams());
        let (graph, groups) = search::arrange(graph, *k, &mut settings.common(), monitor)?;
        let search = Search::new(&graph, *k, self.stop(), monitor);
        let init = settings.init_for(&graph.origin);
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
