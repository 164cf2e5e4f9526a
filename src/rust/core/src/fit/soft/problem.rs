//! Fitting a network: checked options in, a finished fit out.

use super::chain::Chain;
use super::data::{start, Data};
use super::report::{Fit, Point, Reporter};
use crate::fit::consensus::{Fold, Run};
use crate::fit::pairs::evidence::Evidence;
use crate::fit::settings::Settings;
use crate::fit::shares::sided_degrees;
use crate::network::graph::places;
use crate::network::Network;
use crate::run::error::{require, Result};
use crate::run::memory;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::random::{Random, Streams};
use crate::run::tasks::{best_of, each_of};
use crate::sparse::csr::Csr;

/// The default tolerance, in nats a link for a round.
const TOLERANCE: f64 = 0.02;
/// The rounds in which the fit on all links learns its prior, and what makes a membership.
const LEARNING_ROUNDS: usize = 2;
/// The fit on all links is an average of this many short chains for each sample of a round.
const LEGS: usize = 4;
/// The samples of each. More would let it drift from the modules that were agreed on.
const LEG_SAMPLES: usize = 2;

/// What to fit, and how.
#[derive(Debug, Clone)]
pub struct Options {
    /// The number of modules of the fit on all links, by default 1. Each run is given its own.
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

/// What is asked of one run.
#[derive(Debug, Clone, Copy)]
pub struct Order {
    /// The number of its fold.
    pub number: u32,
    /// Its number of modules.
    pub k: u32,
    /// Whether only its score is wanted. Its tables are then empty.
    pub is_scout: bool,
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
        options.check(network)?;
        Ok(Self { network, options })
    }

    /// A run for each order. Call it within [`supervise`](crate::supervise).
    pub fn runs(&self, orders: &[Order], monitor: &Monitor) -> Result<Vec<Run>> {
        let data = Data::new(self.network, &self.options, monitor)?;
        let is_possible =
            |order: &Order| (1..=data.pairs.nodes() / 2).contains(&(order.k as usize));
        require(
            orders.iter().all(is_possible),
            "k must be from 1 to half the number of linked nodes",
        )?;
        monitor.plan(orders.len());
        let most = orders.iter().map(|order| order.k).max().unwrap_or(1);
        let at_once = data.runs_at_once(orders.len(), most as usize)?;
        each_of(orders.len(), at_once, |at| {
            let (order, settings) = (orders[at], &self.options.settings);
            let streams = settings.of_run(order.number, order.k).streams();
            let (_, _, run) = best_of(settings.restarts.clone(), 1, |restart| {
                self.run(&data, order, &mut streams.get(restart), monitor)
            })?;
            monitor.advance(1);
            Ok(run)
        })
    }

    /// A run from a new start, after its log joint.
    fn run(
        &self,
        data: &Data,
        order: Order,
        random: &mut Random,
        monitor: &Monitor,
    ) -> Result<(f64, Run)> {
        let (seed, nodes) = (self.options.settings.seed, self.network.nodes());
        let (fold, mut pairs) = Fold::new(&data.pairs, seed, order.number as usize);
        let start = start(&pairs, order.k as usize, None, random, monitor)?;
        let tokens = data.tokens(&pairs);
        pairs.forget_links();
        let mut chain = data.chain(&tokens, &{ start }, random)?;
        let weight = tokens.degrees.iter().sum::<f64>() / 2.0;
        let (log_joint, converged) = self.settle(&mut chain, weight, order, monitor)?;
        let means = chain.into_means();
        let place = places(if order.is_scout { &[] } else { &pairs.origin }, nodes);
        let (links, members) = (
            means.counts.select(&place),
            { means.members }.select(&place),
        );
        let degrees = sided_degrees(&pairs, &data.sends);
        let shares = data.shares(means.counts, &means.concentrations, &degrees);
        let run = Run {
            held_out: fold.lifts(&shares, &pairs, nodes),
            links,
            members,
            entropy: shares.entropy,
            prior: means.concentrations.to_vec(),
            converged,
        };
        Ok((log_joint, run))
    }

    /// Runs a chain on links of this `weight`, and returns its log joint and whether it had time to
    /// end. Burn-in lasts until a round is no higher than the last by the tolerance. That round and
    /// one more are averaged: the noise of one alone hides the worth of fine modules.
    fn settle(
        &self,
        chain: &mut Chain,
        weight: f64,
        order: Order,
        monitor: &Monitor,
    ) -> Result<(f64, bool)> {
        let (settings, effort) = (&self.options.settings, chain.effort);
        let least_rise = settings.tolerance.unwrap_or(TOLERANCE) * weight;
        let has_time = |chain: &Chain| chain.sweeps() + effort.sweeps() <= settings.max_passes;
        let mut before = if has_time(chain) {
            chain.run(effort.samples, monitor)?
        } else {
            0.0
        };
        if !order.is_scout {
            chain.judge_members();
        }
        let mut is_level = false;
        while !is_level && has_time(chain) {
            chain.restart_average();
            let log_joint = chain.run(effort.samples, monitor)?;
            is_level = log_joint - std::mem::replace(&mut before, log_joint) <= least_rise;
        }
        let converged = is_level && has_time(chain);
        if !is_level {
            chain.restart_average();
        }
        Ok((chain.run(effort.samples, monitor)?, converged))
    }

    /// The fit on all links of the modules in `settings.init`. A long chain would wander off from
    /// them, so this averages many short ones. Rates are averaged with those of some `runs`, given
    /// by their links and priors. Call it within [`supervise`](crate::supervise).
    pub fn fit(&self, runs: &[(Csr, &[f64])], monitor: &Monitor) -> Result<Fit> {
        let (settings, nodes) = (&self.options.settings, self.network.nodes());
        let fits = |run: &(Csr, &[f64])| run.0.rows() == nodes && run.1.len() == 3;
        require(runs.iter().all(fits), "each run must be of this network")?;
        let mut data = Data::new(self.network, &self.options, monitor)?;
        let (tokens, pairs) = (data.tokens(&data.pairs), &data.pairs);
        let (k, random) = (self.options.k.unwrap_or(1), &mut settings.common());
        let start = match settings.init_for(&pairs.origin) {
            Some(init) if init.columns() == k => init,
            init => start(pairs, k, init.as_ref(), random, monitor)?,
        };
        data.pairs.forget_links();
        memory::ensure(2.0 * Chain::bytes(&tokens, k), settings.memory)?;
        let mut chain = data.chain(&tokens, &start, random)?;
        let effort = chain.effort;
        chain.judge_members();
        chain.run(LEARNING_ROUNDS * effort.samples, monitor)?;
        chain.restart_average();
        let (mut twin, its_random) = (
            chain.twin(&start, random),
            &mut Streams::from_parent(random).get(0),
        );
        let legs = |chain: &mut Chain, count: usize, random: &mut Random| {
            (0..count).try_fold(0.0, |mean, _| {
                chain.restart(&start, random);
                Ok(mean + chain.run(LEG_SAMPLES, monitor)? / count as f64)
            })
        };
        let (reporter, mut trace) = (Reporter::new(self.network, &data, &tokens), Vec::new());
        // Two chains share the legs. A point of the trace costs as much as a leg, so the stretches
        // between them double.
        let point = |chain: &Chain, log_joint: f64| Point {
            sweeps: chain.sweeps(),
            log_joint,
            loglik: reporter.loglik(chain.average().counts()),
        };
        let (mut done, mut log_joint, all) = (0, None, LEGS * effort.samples / 2);
        while done < all {
            trace.extend(log_joint.map(|log_joint| point(&chain, log_joint)));
            let count = done.clamp(1, all - done);
            let (own, its): (Result<f64>, Result<f64>) = parallel::join(
                || legs(&mut chain, count, random),
                || legs(&mut twin, count, its_random),
            );
            chain.take_samples(&mut twin);
            done += count;
            log_joint = Some((own? + its?) / 2.0);
        }
        drop((twin, start));
        trace.extend(log_joint.map(|log_joint| point(&chain, log_joint)));
        let means = chain.into_means();
        drop(tokens);
        Ok(reporter.report(means, trace, runs))
    }
}
