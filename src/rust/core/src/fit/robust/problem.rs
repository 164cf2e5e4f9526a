//! Fitting a network: checked options in, a finished fit out.

use super::constants::SIZES;
use super::report::Fit;
use super::search::groups::{arrange, partitions};
use super::search::trial::MOST_COPIES;
use super::search::{Search, PROGRESS_STEPS};
use crate::fit::pairs::counts::{effective_pairs, Small};
use crate::fit::pairs::evidence::Evidence;
use crate::fit::settings::Settings;
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::tasks::best_of;

/// What to fit, and how.
#[derive(Debug, Clone)]
pub struct Options {
    /// The number of modules, or `None` to find it.
    pub k: Option<usize>,
    /// What the weights are.
    pub evidence: Evidence,
    /// How to run it. Without a tolerance, one is suited to the network's size, and the run on a
    /// huge one ends after a single round of moves.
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
        options.evidence.check(network)?;
        options.settings.check(network)?;
        Ok(Self { network, options })
    }

    /// Finds the modules. Call it within [`supervise`](crate::supervise).
    pub fn fit(&self, monitor: &Monitor) -> Result<Fit> {
        let (options, settings) = (&self.options, &self.options.settings);
        memory::ensure(self.bytes(), settings.memory)?;
        let mut pairs =
            effective_pairs(self.network, options.evidence, Small::Discounted, monitor)?;
        let is_possible = |k: usize| (1..=pairs.nodes() / 2).contains(&k);
        require(
            options.k.map_or(true, is_possible),
            "k must be from 1 to half the number of linked nodes",
        )?;
        let (streams, common) = (settings.streams(), &mut settings.common());
        let mut first = partitions(&pairs, usize::MAX, common, monitor)?;
        arrange(&mut pairs, &mut first);
        let init = settings.init_for(&pairs.origin);

        monitor.plan(2 + PROGRESS_STEPS * settings.restarts.len());
        let search = Search::new(&pairs, settings.tolerance, settings.max_passes, monitor);
        let pilot = search.pilot(&first, common)?;
        monitor.advance(1);
        // A restart uses all the threads by itself.
        let (_, _, run) = best_of(settings.restarts.clone(), 1, |restart| {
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

    /// An estimate of the peak memory. docs/architecture.md has the reasoning.
    fn bytes(&self) -> f64 {
        let nodes = self.network.nodes();
        let linked = nodes.min(2 * self.network.weights.len());
        let cells = self.network.weights.len() + self.network.unmeasured.len();
        let is_default = self.options.k.is_none() && self.options.settings.tolerance.is_none();
        let is_brief = is_default && self.network.weights.len() > 2 * SIZES[2];
        let states = if is_brief { 2 } else { 10 } + parallel::threads().min(MOST_COPIES);
        40.0 * cells as f64 + 50.0 * nodes as f64 + 180.0 * (states * linked) as f64
    }
}
