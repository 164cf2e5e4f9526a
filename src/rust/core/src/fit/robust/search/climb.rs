//! Raising the objective of one start, by sweeps of the nodes and moves of whole modules.

use std::collections::HashSet;

use super::draft::Plan;
use super::node::Freedom;
use super::trial::Trials;
use super::{degenerate, dense_seeds, initial, outsiders, plans, sweep, Search};
use crate::fit::robust::constants::{MARGIN, SIZE_STEPS, SWEEPS};
use crate::fit::robust::model::description::SizePrior;
use crate::fit::robust::model::state::State;
use crate::run::error::Result;
use crate::run::random::{Random, Streams};
use crate::sparse::csr::Csr;

/// More than sweeps can add to the fit with no module, in nats for each node. Its first
/// propensities follow the degrees and are nearly right, so only their priors are left to learn.
const EMPTY_HEADROOM: f64 = 4.0;

/// A step of a run.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    /// The sweeps over the nodes so far.
    pub sweeps: usize,
    /// The log-likelihood, which a step may lower to save on the description length.
    pub loglik: f64,
    /// The objective, which no step lowers.
    pub objective: f64,
}

/// A state, and how it was reached.
#[derive(Debug, Clone)]
pub(crate) struct Run<'a> {
    pub state: State<'a>,
    /// Never empty. The last point is that of `state`.
    pub trace: Vec<Point>,
    pub converged: bool,
    tried: Tried,
    may_leap: bool,
}

impl<'a> Run<'a> {
    pub fn new(state: State<'a>) -> Self {
        let point = Point {
            sweeps: 0,
            loglik: state.loglik(),
            objective: state.objective(),
        };
        Self {
            state,
            trace: vec![point],
            converged: false,
            tried: Tried::new(),
            may_leap: true,
        }
    }

    pub fn last(&self) -> Point {
        self.trace[self.trace.len() - 1]
    }

    pub fn objective(&self) -> f64 {
        self.last().objective
    }

    /// Goes on from the state of a better run.
    pub fn adopt(&mut self, rival: Self) {
        let objective = rival.objective();
        self.state = rival.state;
        self.record(0, objective);
    }

    /// Notes the state, which has this objective after this many more sweeps.
    fn record(&mut self, sweeps: usize, objective: f64) {
        let (sweeps, loglik) = (self.last().sweeps + sweeps, self.state.loglik());
        self.trace.push(Point {
            sweeps,
            loglik,
            objective,
        });
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Move {
    Split,
    Merge,
    Dissolve,
    FromOutsiders,
    DenseSeed,
}

/// The moves that were tried, each by what it was tried on.
type Tried = HashSet<(Move, Vec<u32>)>;

impl<'a> Search<'a> {
    /// The run that starts from the columns of a nodes x groups table, after a few sweeps.
    pub(super) fn start(
        &self,
        groups: &Csr,
        sizes: SizePrior,
        freedom: Freedom,
    ) -> Result<Run<'a>> {
        let mut state = initial::from_groups(self.pairs, groups, sizes);
        for _ in 0..SWEEPS / 2 {
            sweep::sweep(&mut state, &self.batches, Freedom::Stay, self.monitor)?;
            state = state.with_best_priors();
        }
        let mut run = Run::new(state);
        self.settle(&mut run, self.sweeps(), freedom)?;
        Ok(run)
    }

    /// The run with no module, if it can come near the objective of a `rival`. It has then
    /// converged, or any start could beat it.
    pub(super) fn empty(&self, rival: f64) -> Result<Option<Run<'a>>> {
        let nobody = Csr::from_triplets(self.pairs.nodes(), 1, std::iter::empty());
        let mut run = Run::new(initial::from_groups(
            self.pairs,
            &nobody,
            SizePrior::default(),
        ));
        if run.objective() + EMPTY_HEADROOM * self.pairs.nodes() as f64 <= rival {
            return Ok(None);
        }
        self.settle(&mut run, 4 * SWEEPS, Freedom::Stay)?;
        run.converged = true;
        Ok(Some(run))
    }

    pub(super) fn sweeps(&self) -> usize {
        if self.is_brief {
            SWEEPS / 2
        } else {
            SWEEPS
        }
    }

    /// What a sweep must gain to have been worth its time.
    pub(super) fn least_gain(&self, run: &Run) -> f64 {
        self.tolerance * run.objective().abs()
    }

    /// Learns the priors and sweeps, at most `most` times.
    pub(super) fn settle(&self, run: &mut Run<'a>, most: usize, freedom: Freedom) -> Result<()> {
        let swept = |mut state: State<'a>| {
            sweep::sweep(&mut state, &self.batches, freedom, self.monitor)?;
            Ok((state.objective(), state))
        };
        for _ in 0..most.min(self.max_sweeps.saturating_sub(run.last().sweeps)) {
            let before = run.objective();
            let mut next = swept(run.state.clone().with_best_priors())?;
            if next.0 < before {
                next = swept(run.state.clone().with_best_rates())?;
            }
            run.state = next.1;
            run.record(1, next.0);
            if next.0 - before <= self.least_gain(run) {
                break;
            }
        }
        Ok(())
    }

    /// Makes every kind of move in turn. The run has converged if that gains next to nothing.
    pub(super) fn round(
        &self,
        mut run: Run<'a>,
        freedom: Freedom,
        random: &mut Random,
    ) -> Result<Run<'a>> {
        let before = run.objective();
        let moves = [
            Move::Split,
            Move::Merge,
            Move::Dissolve,
            Move::FromOutsiders,
            Move::DenseSeed,
        ];
        for kind in moves.into_iter().filter(|_| freedom == Freedom::Any) {
            let least = self.least_gain(&run);
            let mut trials = Trials::new(run.state, freedom);
            let plans = self.plans(kind, &trials, &mut run.tried, random)?;
            let is_changed = trials.improve(&plans, least, self.monitor)? > 0.0;
            run.state = trials.into_state();
            if is_changed {
                run.record(0, run.state.objective());
                if !self.is_brief && matches!(kind, Move::Split | Move::Dissolve) {
                    self.settle(&mut run, 1, freedom)?;
                }
            }
        }
        self.settle(&mut run, self.sweeps(), freedom)?;
        run.converged =
            self.is_brief || run.objective() - before <= SWEEPS as f64 * self.least_gain(&run);
        if run.converged && std::mem::take(&mut run.may_leap) {
            run.converged = !self.leap(&mut run, freedom)? || self.is_brief;
        }
        Ok(run)
    }

    pub(super) fn is_over(&self, run: &Run) -> bool {
        run.converged || run.last().sweeps >= self.max_sweeps
    }

    /// The moves of one kind that have not been tried.
    fn plans(
        &self,
        kind: Move,
        trials: &Trials,
        tried: &mut Tried,
        random: &mut Random,
    ) -> Result<Vec<Plan>> {
        let (state, members) = (trials.state(), &trials.members);
        let mut is_new = |modules: &[u32]| {
            let step = |&module: &u32| {
                (SIZE_STEPS * (state.modules[module as usize].size as f64).ln()) as u32
            };
            tried.insert((
                kind,
                modules
                    .iter()
                    .copied()
                    .chain(modules.iter().map(step))
                    .collect(),
            ))
        };
        let mut modules = state.live_modules();
        let mut births = match kind {
            Move::Split => {
                modules.retain(|&module| is_new(&[module]));
                let streams = Streams::from_parent(random);
                return plans::splits(state, members, &modules, -MARGIN, streams, self.monitor);
            }
            Move::Merge => {
                let close = plans::merges(state, members, &modules, -MARGIN).into_iter();
                let new = close.filter(|&(a, b)| is_new(&[a, b]));
                return Ok(new.map(|(a, b)| plans::merge(members, a, b)).collect());
            }
            Move::Dissolve => {
                // This is cheap, and one module's end makes the next one's likelier, so it is tried
                // anew.
                let doubtful = plans::dissolutions(state, members, &modules, -2.0 * MARGIN);
                return Ok(doubtful.into_iter().map(Plan::dissolve).collect());
            }
            Move::FromOutsiders => outsiders::groups(state, random, self.monitor)?,
            Move::DenseSeed => dense_seeds::dense_seeds(state, self.monitor)?,
        };
        births.retain(|plan| tried.insert((kind, plan.born.concat())));
        Ok(births)
    }

    /// Tries the changes that gain only once the priors have been learned again, and says if any
    /// did. No move finds these: the first few nodes to overlap pay for being rare, and the
    /// background has adapted to a large module that is missing.
    fn leap(&self, run: &mut Run<'a>, freedom: Freedom) -> Result<bool> {
        let before = run.objective();
        if let Some(groups) = (!self.is_brief)
            .then(|| initial::widened(&run.state))
            .flatten()
        {
            let wider = self.start(&groups, run.state.sizes, freedom)?;
            self.take_if_better(run, wider, freedom)?;
        }
        let births = [outsiders::class, dense_seeds::twin_hubs];
        let affordable = if self.is_brief { 1 } else { births.len() };
        // One real module would hide that the others are chance.
        let may_bear = freedom == Freedom::Any && !degenerate::is_chance_stars(&run.state);
        for birth in births.iter().take(affordable).filter(|_| may_bear) {
            if let Some(plan) = birth(&run.state) {
                let mut trials = Trials::new(run.state.clone(), Freedom::Stay);
                trials.force(&[plan], self.monitor)?;
                self.take_if_better(run, Run::new(trials.into_state()), freedom)?;
            }
        }
        Ok(run.objective() > before)
    }

    fn take_if_better(
        &self,
        run: &mut Run<'a>,
        mut rival: Run<'a>,
        freedom: Freedom,
    ) -> Result<()> {
        self.settle(&mut rival, self.sweeps(), freedom)?;
        if rival.objective() > run.objective() && !degenerate::are_a_module(&rival.state) {
            run.adopt(rival);
        }
        Ok(())
    }
}
