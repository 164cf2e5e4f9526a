//! Looking for the fit with the highest objective: which starts are tried, and which one is kept.

pub(super) mod climb;
mod degenerate;
mod dense_seeds;
pub(super) mod draft;
pub(super) mod groups;
mod guess;
mod initial;
pub(super) mod leads;
mod nest;
pub(super) mod node;
mod outsiders;
pub(super) mod plans;
mod resize;
mod size;
mod sweep;
#[cfg(test)]
mod tests;
pub(super) mod trial;

use std::sync::Mutex;

use self::climb::Run;
use self::groups::{partitions, shortlist};
use self::node::Freedom;
use self::size::Size;
use super::model::description::SizePrior;
use super::model::state::State;
use crate::fit::pairs::Pairs;
use crate::fit::robust::constants::{
    CLOSE_LAG, DISCOUNT, FOLD_STARTS, LAGS, MOST_DISCOUNT, QUICK_TOLERANCE, RUN_PATIENCE,
    TOLERANCE, TOLERANCE_LINKS,
};
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::random::Random;
use crate::sparse::csr::Csr;
use crate::sparse::partition::Partition;

/// What a restart adds to the monitor's progress.
pub(super) const PROGRESS_STEPS: usize = 2;

pub(super) struct Search<'a> {
    pairs: &'a Pairs,
    batches: Vec<Vec<u32>>,
    tolerance: f64,
    /// Whether a run has few sweeps, and those visit only the nodes that are due.
    is_quick: bool,
    /// Whether it also ends after one round.
    is_brief: bool,
    /// Whether it is for one run of a consensus.
    is_on_fold: bool,
    max_sweeps: usize,
    monitor: &'a Monitor,
}

/// A first look at the network, with no discount, which all restarts have in common.
pub(super) struct Pilot<'a> {
    /// The fit with no module, unless a start that is not degenerate is far ahead of it.
    empty: Option<Run<'a>>,
    /// Until the first restart takes them.
    runs: Mutex<Vec<Run<'a>>>,
    /// The objective of the best of them.
    lead: f64,
    sizes: SizePrior,
}

impl<'a> Search<'a> {
    pub fn new(
        pairs: &'a Pairs,
        tolerance: Option<f64>,
        max_sweeps: usize,
        is_on_fold: bool,
        monitor: &'a Monitor,
    ) -> Self {
        let links = pairs.links.entries() as f64 / 2.0;
        Self {
            pairs,
            batches: sweep::batches(pairs),
            tolerance: tolerance.unwrap_or(match Size::of(pairs) {
                Size::Small | Size::Medium if is_on_fold => QUICK_TOLERANCE / 2.0,
                Size::Small | Size::Medium => TOLERANCE * links.max(TOLERANCE_LINKS),
                Size::Large | Size::Huge => QUICK_TOLERANCE,
            }),
            is_brief: tolerance.is_none() && Size::of(pairs) == Size::Huge,
            is_quick: tolerance.is_none() && (is_on_fold || Size::of(pairs) >= Size::Large),
            is_on_fold,
            max_sweeps,
            monitor,
        }
    }

    /// A run from each partition that is worth one, with no discount.
    fn starts(&self, partitions: &[Partition], random: &mut Random) -> Result<Vec<Run<'a>>> {
        let start = |partition: &Partition| {
            self.start(&partition.table(), SizePrior::default(), Freedom::Any)
        };
        let mut chosen = shortlist(self.pairs, partitions);
        if self.is_on_fold && Size::of(self.pairs) == Size::Small {
            chosen = FOLD_STARTS.iter().map(|&at| chosen[at]).collect();
        }
        let mut runs = parallel::try_map(chosen, start)?;
        if matches!(Size::of(self.pairs), Size::Medium | Size::Large) {
            let finest = self.fill_in(runs.pop().expect("there is a start"), random)?;
            // A fine start has the more to gain, so it seldom loses a lead.
            runs.retain(|coarser| !self.is_quick || merit(coarser) > merit(&finest));
            runs.push(finest);
        }
        Ok(runs)
    }

    pub fn pilot(&self, partitions: &[Partition], random: &mut Random) -> Result<Pilot<'a>> {
        let mut runs = self.starts(partitions, random)?;
        let lead = runs
            .iter()
            .filter(|run| !degenerate::has_lone_members(&run.state))
            .reduce(|a, b| if b.objective() > a.objective() { b } else { a });
        let objective = lead.map_or(f64::MIN, Run::objective);
        let empty = self.empty(objective)?;
        let is_ahead = |run: &&Run| empty.iter().all(|none| run.objective() > none.objective());
        let lag = |run: &Run| (objective - run.objective()) / (self.pairs.total / 2.0);
        let finest = lead.filter(is_ahead).and(runs.last());
        let discount = finest.map_or(0.0, |run| discount(plans::count_sure(&run.state), lag(run)));
        let is_close = finest.is_some_and(|run| lag(run) < CLOSE_LAG);
        if is_close && self.is_on_fold && Size::of(self.pairs) > Size::Small {
            runs.drain(..runs.len() - 1);
        }
        Ok(Pilot {
            empty,
            runs: Mutex::new(runs),
            lead: objective,
            sizes: SizePrior {
                discount,
                is_even: false,
            },
        })
    }

    /// One restart. The first goes on from the pilot's starts, and `init` takes their place.
    pub fn fit(
        &self,
        pilot: &Pilot<'a>,
        restart: usize,
        init: Option<&Csr>,
        k: Option<usize>,
        random: &mut Random,
    ) -> Result<Run<'a>> {
        let discounted = |run: Run<'a>| {
            let state = State {
                sizes: pilot.sizes,
                ..run.state
            };
            Run::with_leads(state, run.leads)
        };
        let runs = match init {
            Some(groups) => vec![self.start(groups, pilot.sizes, Freedom::Any)?],
            None if restart == 0 => {
                std::mem::take(&mut *pilot.runs.lock().expect("restarts take turns"))
            }
            None => self.starts(
                &partitions(self.pairs, usize::MAX, random, self.monitor)?,
                random,
            )?,
        };
        self.monitor.advance(1);
        let mut run = self.race(
            runs.into_iter().map(discounted).collect(),
            Freedom::Any,
            random,
        )?;
        if degenerate::are_a_module(&run.state) {
            let mended = self.start(
                &initial::with_outsiders(&run.state),
                pilot.sizes,
                Freedom::Any,
            )?;
            run = best(vec![run, self.race(vec![mended], Freedom::Any, random)?]);
        }
        if let Some(k) = k {
            run = self.with_k(run, k, init.is_none(), random)?;
        } else {
            run = self.against_none(run, pilot, random)?;
            if self.is_on_fold && run.state.k() > 0 && self.widen(&mut run, Freedom::Any)? {
                run.converged = false;
                run = self.race(vec![run], Freedom::Any, random)?;
            }
            run = self.nest(run, random)?;
        }
        run.record();
        self.monitor.advance(1);
        Ok(run)
    }

    /// The run whose modules are the columns of a nodes x groups table, and `k` of them if given.
    pub fn adopt(
        &self,
        groups: &Csr,
        discount: f64,
        k: Option<usize>,
        random: &mut Random,
    ) -> Result<Run<'a>> {
        let sizes = SizePrior {
            discount,
            is_even: k.is_some(),
        };
        let first = if self.is_brief {
            Freedom::KeepModules
        } else {
            Freedom::Stay
        };
        let mut run = self.start(groups, sizes, first)?;
        if let Some(k) = k {
            run = self.resize(run.state, k, random)?;
        } else {
            if !self.is_brief {
                run = self.mend(run, random)?;
            }
            let state = run.state.clone();
            if self.try_parents(&mut run, state, Freedom::Stay)? && !self.is_brief {
                run = self.nest(run, random)?;
            }
        }
        run.converged = self.is_brief;
        let mut run = self.race(vec![run], Freedom::KeepModules, random)?;
        run.record();
        Ok(run)
    }

    /// The best fit with `k` modules: from a run with any number and, if it `may_start`, from new
    /// ones.
    fn with_k(
        &self,
        run: Run<'a>,
        k: usize,
        may_start: bool,
        random: &mut Random,
    ) -> Result<Run<'a>> {
        let sizes = SizePrior {
            is_even: true,
            ..run.state.sizes
        };
        let mut states = vec![State { sizes, ..run.state }];
        if may_start {
            let all = partitions(self.pairs, k, random, self.monitor)?;
            let informed = groups::of_paper_model(self.pairs, k, random, self.monitor)?;
            for partition in shortlist(self.pairs, &all).into_iter().chain([&informed]) {
                states.push(
                    self.start(&partition.table(), sizes, Freedom::KeepModules)?
                        .state,
                );
            }
        }
        let resized = states
            .into_iter()
            .map(|state| self.resize(state, k, random));
        self.race(
            resized.collect::<Result<_>>()?,
            Freedom::KeepModules,
            random,
        )
    }

    /// The best of a run, the fit with no module, and the modules that births add to that.
    fn against_none(
        &self,
        run: Run<'a>,
        pilot: &Pilot<'a>,
        random: &mut Random,
    ) -> Result<Run<'a>> {
        let (is_proper, objective) = merit(&run);
        let is_safe = is_proper && !degenerate::is_chance_stars(&run.state);
        let empty = match &pilot.empty {
            None if is_safe && objective >= pilot.lead => None,
            None => self.empty(f64::MIN)?,
            known => known.clone(),
        };
        let Some(empty) = empty else {
            return Ok(run);
        };
        // A run that began behind may have passed it with a giant module beside the real ones.
        let is_behind = merit(&empty) > (is_proper, objective.min(pilot.lead));
        let mut runs = vec![run];
        if is_behind || !is_safe {
            let start = State {
                sizes: pilot.sizes,
                ..empty.state.clone()
            };
            runs.push(self.grow(start, random)?);
        }
        runs.retain(|run| !degenerate::is_chance_stars(&run.state));
        // Modules that barely repay all the links would lose without a fold of them. So a run on a
        // fold keeps its modules, and the links that it left out judge them.
        runs.retain(|run| !self.is_on_fold || merit(run).0 && run.state.k() > 0);
        if !self.is_on_fold || runs.is_empty() {
            runs.push(empty);
        }
        Ok(best(runs))
    }

    /// A run from a state with few modules or none. The first ones gain little, but others gain by
    /// the priors that are learned from them, so it begins anew while it doubles their number.
    fn grow(&self, state: State<'a>, random: &mut Random) -> Result<Run<'a>> {
        let k = state.k();
        let run = self.race(vec![Run::new(state)], Freedom::Any, random)?;
        if run.state.k() > 2 * k {
            self.grow(run.state, random)
        } else {
            Ok(run)
        }
    }

    /// Takes the runs to their ends, a round at a time, and returns the best. A run drops out when
    /// a few more rounds like its last would not bring it level with the leader.
    fn race(
        &self,
        mut runs: Vec<Run<'a>>,
        freedom: Freedom,
        random: &mut Random,
    ) -> Result<Run<'a>> {
        let is_large = Size::of(self.pairs) >= Size::Large;
        let patience = if is_large { 0.0 } else { RUN_PATIENCE };
        while !runs.iter().all(|run| self.is_over(run)) {
            let mut hopes = Vec::new();
            for run in std::mem::take(&mut runs) {
                let before = run.objective();
                let run = if self.is_over(&run) {
                    run
                } else {
                    self.round(run, freedom, random)?
                };
                let (is_proper, now) = merit(&run);
                hopes.push(((is_proper, now), now + patience * (now - before), run));
            }
            let lead = hopes
                .iter()
                .map(|hope| hope.0)
                .fold((false, f64::MIN), |a, b| if b > a { b } else { a });
            let may_win = |hope: &((bool, f64), f64, Run)| hope.0 == lead || hope.1 >= lead.1;
            runs.extend(hopes.into_iter().filter(may_win).map(|hope| hope.2));
        }
        Ok(best(runs))
    }
}

/// What comes off the description length of each module, in a network whose finest start has `k`
/// that are not in doubt.
///
/// With no discount a module must be likelier than not, with exactly its members, wherever in the
/// network it might have been. That loses most small modules. Once a network is known to have `k`,
/// it is enough that few of them are false. That eases the test in proportion to `log k`, as in
/// going from Bonferroni's rule to that of Benjamini and Hochberg; the factor is set by known
/// complexes. A network without modules gets nothing.
///
/// The discount is for small modules. Where those explain the links far worse than large ones do,
/// as in a network of citations, it would only break the large ones into scraps. So it shrinks with
/// the `lag` of the finest start behind the best one, in nats a link.
fn discount(k: f64, lag: f64) -> f64 {
    let full = (DISCOUNT * (k / 2.0).max(1.0).ln()).min(MOST_DISCOUNT);
    full * ((LAGS[1] - lag) / (LAGS[1] - LAGS[0])).clamp(0.0, 1.0)
}

/// Runs are ranked by their objective, and last if they are degenerate.
fn merit(run: &Run) -> (bool, f64) {
    (!degenerate::is_degenerate(&run.state), run.objective())
}

fn best(runs: Vec<Run>) -> Run {
    let ranked = runs.into_iter().map(|run| (merit(&run), run));
    ranked
        .reduce(|a, b| if b.0 > a.0 { b } else { a })
        .expect("there is a run")
        .1
}
