//! Fitting a network: checked options in, a finished fit out.

use super::chain::{Chain, Effort};
use super::data::{Data, Links};
use super::report::{Fit, Reporter};
use crate::fit::pairs::evidence::Evidence;
use crate::fit::settings::Settings;
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::random::{Random, Streams};
use crate::run::tasks::best_of;
use crate::sparse::csr::Csr;

/// The starts that are compared, each after a round. Sampling seldom mends a poor one.
const STARTS: usize = 4;
/// The rounds that are averaged over.
const ROUNDS: usize = 6;
/// The default tolerance, in nats a link for a round.
const TOLERANCE: f64 = 0.005;
/// Rates are averaged with those of a second chain, which has this many times the modules. Finer
/// modules predict better, though they describe worse, and two chains err apart.
const FINER: usize = 4;

/// What to fit, and how.
#[derive(Debug, Clone)]
pub struct Options {
    /// The number of modules. A fit needs it; [`choose`](crate::choose) finds it.
    pub k: Option<usize>,
    /// What the weights are.
    pub evidence: Evidence,
    /// How to run it. The tolerance is in nats a link, for a round of burn-in.
    pub settings: Settings,
}

impl Options {
    pub(crate) fn check(&self, network: &Network) -> Result<()> {
        self.evidence.check(network)?;
        self.settings.check(network)
    }
}

/// A network with options that suit it. Only this can be fitted.
#[derive(Debug)]
pub struct Problem<'a> {
    network: &'a Network<'a>,
    k: usize,
    options: Options,
}

/// A round of a chain.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    /// The sweeps so far.
    pub sweeps: usize,
    /// Of the mean counts: in burn-in the round's, and after it those of all rounds since.
    pub loglik: f64,
    /// The round's mean log probability of the links and their modules, up to a constant.
    pub log_joint: f64,
}

/// What the chains of one fit have in common.
struct Runner<'a> {
    links: &'a Links,
    reporter: &'a Reporter<'a>,
    settings: &'a Settings,
    monitor: &'a Monitor,
}

/// A chain that has ended.
pub(super) struct Run<'a> {
    pub chain: Chain<'a>,
    pub trace: Vec<Point>,
    pub log_joint: f64,
    pub is_settled: bool,
}

impl<'a> Problem<'a> {
    /// Checks the options against the network.
    pub fn new(network: &'a Network<'a>, options: Options) -> Result<Self> {
        options.check(network)?;
        require(options.k.is_some(), "k must be given")?;
        let k = options.k.unwrap_or_default();
        Ok(Self {
            network,
            k,
            options,
        })
    }

    /// Finds the modules. Call it within [`supervise`](crate::supervise).
    pub fn fit(&self, monitor: &Monitor) -> Result<Fit> {
        let settings = &self.options.settings;
        let data = Data::new(self.network, &self.options, monitor)?;
        let (links, init) = (
            data.links(&data.pairs),
            settings.init_for(&data.pairs.origin),
        );
        let reporter = Reporter::new(self.network, &data, &links);
        let runner = Runner {
            links: &links,
            reporter: &reporter,
            settings,
            monitor,
        };
        monitor.plan(1 + settings.restarts.len() * (1 + STARTS));
        let finer = || {
            // One module has nothing to make finer.
            let k = if self.k == 1 {
                1
            } else {
                (FINER * self.k).min(data.pairs.nodes() / 2)
            };
            let random = &mut settings.common();
            runner.finish(runner.begin(k, None, random)?, ROUNDS / 2, random)
        };
        // The finer chain runs beside the rest of the first restart, whose starts take two threads.
        let (mut kept, mut best) = (None, None::<Run>);
        for number in settings.restarts.clone() {
            let random = &mut settings.streams().get(number);
            let chain = runner.best_start(self.k, init.as_ref(), random)?;
            let (run, other) = parallel::join(
                || runner.finish(chain, ROUNDS, random),
                || kept.take().map_or_else(finer, Ok),
            );
            let run = run?;
            kept = Some(other?);
            best = best
                .filter(|best| best.log_joint >= run.log_joint)
                .or(Some(run));
        }
        let (best, finer) = best.zip(kept).expect("there is a restart");
        Ok(reporter.report(best, &finer))
    }
}

impl<'a> Runner<'a> {
    fn begin(&self, k: usize, init: Option<&Csr>, random: &mut Random) -> Result<Chain<'a>> {
        let start = self.links.start(k, init, random, self.monitor)?;
        self.links
            .chain(&start, Effort::of(self.links.tokens.all.len()), random)
    }

    fn has_time(&self, chain: &Chain) -> bool {
        chain.sweeps() + chain.effort.sweeps() <= self.settings.max_passes
    }

    fn best_start(&self, k: usize, init: Option<&Csr>, random: &mut Random) -> Result<Chain<'a>> {
        let (streams, starts) = (
            Streams::from_parent(random),
            if init.is_some() { 1 } else { STARTS },
        );
        let (_, _, mut chain) = best_of(0..starts, 2, |number| {
            let random = &mut streams.get(number);
            let (mut chain, mut log_joint) = (self.begin(k, init, random)?, 0.0);
            if self.has_time(&chain) {
                log_joint = chain.run(chain.effort.samples, random, self.monitor)?;
            }
            self.monitor.advance(STARTS / starts);
            Ok((log_joint, chain))
        })?;
        chain.judge_members();
        Ok(chain)
    }

    /// Burn-in lasts until a round is no higher than the last by the tolerance, and these `rounds`
    /// are then averaged. A chain that runs out of time has its last round, however short.
    fn finish(&self, mut chain: Chain<'a>, rounds: usize, random: &mut Random) -> Result<Run<'a>> {
        let links = self.links.tokens.degrees.iter().sum::<f64>() / 2.0;
        let least_rise = self.settings.tolerance.unwrap_or(TOLERANCE) * links;
        let (mut trace, mut averaged) = (Vec::<Point>::new(), None);
        while trace.is_empty() || self.has_time(&chain) && averaged != Some(rounds) {
            if averaged.is_none() {
                chain.restart_average();
            }
            let samples = if self.has_time(&chain) {
                chain.effort.samples
            } else {
                1
            };
            let log_joint = chain.run(samples, random, self.monitor)?;
            let is_level = trace
                .last()
                .is_some_and(|last| log_joint - last.log_joint <= least_rise);
            averaged = averaged.map(|done| done + 1).or(is_level.then_some(1));
            trace.push(Point {
                sweeps: chain.sweeps(),
                loglik: self.reporter.loglik(&chain.average().counts()),
                log_joint,
            });
        }
        self.monitor.advance(1);
        let kept = &trace[trace.len() - averaged.unwrap_or(1)..];
        Ok(Run {
            log_joint: kept.iter().map(|point| point.log_joint).sum::<f64>() / kept.len() as f64,
            is_settled: averaged == Some(rounds),
            chain,
            trace,
        })
    }
}
