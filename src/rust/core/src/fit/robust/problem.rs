//! Fitting a network: checked options in, a finished fit out.

use super::constants::SIZES;
use super::report::{self, Fit};
use super::search::climb::Run;
use super::search::groups::{arrange, partitions};
use super::search::trial::MOST_COPIES;
use super::search::{Search, PROGRESS_STEPS};
use crate::fit::consensus::{self, Fold};
use crate::fit::pairs::counts::{effective_pairs, Small};
use crate::fit::pairs::evidence::Evidence;
use crate::fit::pairs::Pairs;
use crate::fit::settings::Settings;
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::tasks::{best_of, each_of};
use crate::sparse::csr::Csr;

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

    /// Finds the modules in all the links. Call it within [`supervise`](crate::supervise).
    pub fn fit(&self, monitor: &Monitor) -> Result<Fit> {
        let settings = &self.options.settings;
        self.search(self.pairs(monitor)?, settings, false, monitor, |run| {
            Fit::new(self.network, run, monitor)
        })
    }

    /// The runs with these `numbers`. Call it within [`supervise`](crate::supervise).
    pub fn runs(&self, numbers: &[u32], monitor: &Monitor) -> Result<Vec<consensus::Run>> {
        let (all, settings) = (self.pairs(monitor)?, &self.options.settings);
        let bytes = |runs: usize| runs as f64 * self.bytes();
        let at_once = memory::at_once(numbers.len(), settings.memory, bytes)?;
        each_of(numbers.len(), at_once, |at| {
            let (fold, pairs) = Fold::new(&all, settings.seed, numbers[at] as usize);
            let settings = settings.of_run(numbers[at], 0);
            self.search(pairs, &settings, true, monitor, |run| {
                report::of_run(self.network, run, &fold, monitor)
            })
        })
    }

    /// The fit on all links of the modules in `settings.init`, which runs with this `discount`
    /// agreed on. Call it within [`supervise`](crate::supervise).
    pub fn adopt(&self, discount: f64, monitor: &Monitor) -> Result<Fit> {
        let (pairs, settings) = (self.pairs(monitor)?, &self.options.settings);
        let none = || Csr::from_triplets(self.network.nodes(), 1, std::iter::empty());
        let groups = settings.init.clone().unwrap_or_else(none);
        let mut order: Vec<u32> = (0..pairs.nodes() as u32).collect();
        order.sort_by_cached_key(|&node| groups.largest(pairs.origin[node as usize] as usize));
        let mut pairs = { pairs }.among(&order);
        pairs.find_knit(monitor)?;
        let search = Search::new(
            &pairs,
            settings.tolerance,
            settings.max_passes,
            false,
            monitor,
        );
        let run = search.adopt(
            &groups.select(&pairs.origin),
            discount,
            self.options.k,
            &mut settings.common(),
        )?;
        Fit::new(self.network, run, monitor)
    }

    fn pairs(&self, monitor: &Monitor) -> Result<Pairs> {
        let options = &self.options;
        memory::ensure(self.bytes(), options.settings.memory)?;
        let pairs = effective_pairs(self.network, options.evidence, Small::Discounted, monitor)?;
        let is_possible = |k: usize| (1..=pairs.nodes() / 2).contains(&k);
        require(
            options.k.map_or(true, is_possible),
            "k must be from 1 to half the number of linked nodes",
        )?;
        Ok(pairs)
    }

    /// What `report` makes of the best restart.
    fn search<T>(
        &self,
        mut pairs: Pairs,
        settings: &Settings,
        is_on_fold: bool,
        monitor: &Monitor,
        report: impl FnOnce(Run) -> Result<T>,
    ) -> Result<T> {
        let (streams, common) = (settings.streams(), &mut settings.common());
        let mut first = partitions(&pairs, usize::MAX, common, monitor)?;
        arrange(&mut pairs, &mut first);
        pairs.find_knit(monitor)?;
        let init = settings.init_for(&pairs.origin);

        monitor.plan(2 + PROGRESS_STEPS * settings.restarts.len());
        let search = Search::new(
            &pairs,
            settings.tolerance,
            settings.max_passes,
            is_on_fold,
            monitor,
        );
        let pilot = search.pilot(&first, common)?;
        monitor.advance(1);
        // A restart uses all the threads by itself.
        let (_, _, run) = best_of(settings.restarts.clone(), 1, |restart| {
            let random = &mut streams.get(restart);
            let run = search.fit(&pilot, restart, init.as_ref(), self.options.k, random)?;
            Ok((run.objective(), run))
        })?;
        report(run)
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
