//! Raising the objective of one start, by sweeps of the nodes and moves of whole modules.

use std::collections::HashSet;

use super::draft::Plan;
use super::leads::Leads;
use super::node::{Freedom, LEAST_GAIN};
use super::trial::Trials;
use super::{degenerate, dense_seeds, initial, outsiders, plans, sweep, Search};
use crate::fit::robust::constants::{EM_STEPS, MARGIN, SIZE_STEPS, SURE_MOVE, SWEEPS};
use crate::fit::robust::model::description::SizePrior;
use crate::fit::robust::model::state::State;
use crate::run::error::Result;
use crate::run::random::{Random, Streams};
use crate::sparse::csr::Csr;

/// More than sweeps can add to the fit with no module, in nats for each node. Its first
/// propensities follow the degrees and are nearly right, so only their priors are left to learn.
const EMPTY_HEADROOM: f64 = 4.0;

/// A point of a run.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    /// The sweeps over the nodes so far.
    pub sweeps: usize,
    /// The log-likelihood, which a round may lower to save on the description length.
    pub loglik: f64,
    /// The objective, which no round lowers.
    pub objective: f64,
}

/// A state, and how it was reached.
#[derive(Debug, Clone)]
pub(crate) struct Run<'a> {
    pub state: State<'a>,
    /// A point for each round. Once the search has ended, the last is that of `state`.
    pub trace: Vec<Point>,
    pub converged: bool,
    objective: f64,
    sweeps: usize,
    pub leads: Leads,
    /// The kinds of move that a round tries. A quick search drops those that have gained little.
    moves: Vec<Move>,
    tried: Tried,
    may_leap: bool,
}

impl<'a> Run<'a> {
    pub fn new(state: State<'a>) -> Self {
        let leads = Leads::none(&state);
        Self::with_leads(state, leads)
    }

    /// A run from a state that is much like the one that has these `leads`.
    pub fn with_leads(state: State<'a>, leads: Leads) -> Self {
        Self {
            trace: Vec::new(),
            converged: false,
            objective: state.objective(),
            sweeps: 0,
            leads,
            moves: MOVES.to_vec(),
            tried: Tried::new(),
            may_leap: true,
            state,
        }
    }

    pub fn objective(&self) -> f64 {
        self.objective
    }

    /// Adds the state to the trace, unless it is there.
    pub fn record(&mut self) {
        let (sweeps, objective) = (self.sweeps, self.objective);
        if self.trace.last().map(|last| last.objective) != Some(objective) {
            self.trace.push(Point {
                sweeps,
                loglik: self.state.loglik(),
                objective,
            });
        }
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

const MOVES: [Move; 5] = [
    Move::Split,
    Move::Merge,
    Move::Dissolve,
    Move::FromOutsiders,
    Move::DenseSeed,
];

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
        let mut run = self.first_run(groups, sizes);
        self.settle(&mut run, self.sweeps(), freedom)?;
        Ok(run)
    }

    /// The same before its first sweep. Nodes choose better once the priors have settled.
    fn first_run(&self, groups: &Csr, sizes: SizePrior) -> Run<'a> {
        let mut state = initial::from_groups(self.pairs, groups, sizes);
        for _ in 0..if self.is_quick { 0 } else { EM_STEPS } {
            state = state.with_best_priors();
        }
        Run::new(state)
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
        if self.is_quick {
            SWEEPS / 2
        } else {
            SWEEPS
        }
    }

    /// What a sweep must gain to have been worth its time.
    pub(super) fn least_gain(&self, run: &Run) -> f64 {
        self.tolerance * run.objective().abs()
    }

    /// Sweeps until that gains little, at most `most` times.
    pub(super) fn settle(&self, run: &mut Run<'a>, most: usize, freedom: Freedom) -> Result<()> {
        for _ in 0..most {
            if self.step(run, freedom)? <= self.least_gain(run) {
                break;
            }
        }
        Ok(())
    }

    /// Lets a run go on from a `rival` that overtakes it within `most` sweeps, and says if it did.
    /// The run could have gained by those sweeps too, so the rival is charged for each.
    pub(super) fn challenge(
        &self,
        run: &mut Run<'a>,
        mut rival: Run<'a>,
        most: usize,
        freedom: Freedom,
    ) -> Result<bool> {
        let (least, mut goal) = (self.least_gain(run), run.objective);
        for left in (0..most).rev() {
            let excess = self.step(&mut rival, freedom)? - least;
            goal += least;
            let is_lost = self.is_quick && rival.objective + left as f64 * excess < goal;
            if excess <= 0.0 || is_lost {
                break;
            }
        }
        let is_better = rival.objective > goal && !degenerate::are_a_module(&rival.state);
        if is_better {
            (run.state, run.objective, run.leads) = (rival.state, rival.objective, rival.leads);
        }
        Ok(is_better)
    }

    /// Learns the priors and sweeps, if the run has a sweep left. Returns the gain.
    fn step(&self, run: &mut Run<'a>, freedom: Freedom) -> Result<f64> {
        if run.sweeps >= self.max_sweeps {
            return Ok(0.0);
        }
        let before = run.objective;
        run.sweeps += 1;
        if self.is_quick {
            run.leads.wear(&run.state);
        } else {
            run.leads = Leads::none(&run.state);
        }
        self.sweep_from(run.state.with_best_priors(), run, freedom)?;
        if run.objective == before {
            run.leads = Leads::none(&run.state);
            self.sweep_from(run.state.clone().with_best_rates(), run, freedom)?;
        }
        Ok(run.objective - before)
    }

    /// Sweeps a state, which the run then takes if it is better.
    fn sweep_from(&self, mut state: State<'a>, run: &mut Run<'a>, freedom: Freedom) -> Result<()> {
        let leads = &mut run.leads;
        sweep::sweep(&mut state, &self.batches, leads, freedom, self.monitor)?;
        let objective = state.objective();
        if objective > run.objective {
            (run.state, run.objective) = (state, objective);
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
        run.record();
        let before = run.objective();
        for kind in std::mem::take(&mut run.moves) {
            let mut gain = 0.0;
            if freedom == Freedom::Any {
                (run, gain) = self.make_moves(run, kind, LEAST_GAIN, random)?;
            }
            if !self.is_quick || gain > self.least_gain(&run) {
                run.moves.push(kind);
            }
            if gain > 0.0 && !self.is_brief && matches!(kind, Move::Split | Move::Dissolve) {
                self.step(&mut run, freedom)?;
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

    /// Makes the moves of one kind that gain more than `bar`, and returns what they gained.
    fn make_moves(
        &self,
        mut run: Run<'a>,
        kind: Move,
        bar: f64,
        random: &mut Random,
    ) -> Result<(Run<'a>, f64)> {
        let least = self.least_gain(&run);
        let mut trials = Trials::new(run.state, Freedom::Any);
        let plans = self.plans(kind, &trials, &mut run.tried, random)?;
        let gain = trials.improve(&plans, bar, least, self.monitor)?;
        (run.state, run.objective) = (trials.into_state(), run.objective + gain);
        Ok((run, gain))
    }

    /// Modularity at a fine resolution parts the nodes of high degree, so a start from it lacks the
    /// densest modules. This adds them.
    pub(super) fn fill_in(&self, run: Run<'a>, random: &mut Random) -> Result<Run<'a>> {
        let (mut run, _) = self.make_moves(run, Move::FromOutsiders, LEAST_GAIN, random)?;
        self.step(&mut run, Freedom::Any)?;
        Ok(run)
    }

    /// Adds the modules that are beyond doubt. Faint ones need all the links, so runs that leave
    /// some out may miss them, or take two for one.
    pub(super) fn mend(&self, mut run: Run<'a>, random: &mut Random) -> Result<Run<'a>> {
        let mut k = 0;
        while run.state.k() > k {
            k = run.state.k();
            self.settle(&mut run, self.sweeps(), Freedom::KeepModules)?;
            for kind in [Move::Split, Move::FromOutsiders] {
                run = self.make_moves(run, kind, SURE_MOVE, random)?.0;
            }
        }
        Ok(run)
    }

    pub(super) fn is_over(&self, run: &Run) -> bool {
        run.converged || run.sweeps >= self.max_sweeps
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

    /// Tries more overlaps all at once, and says if that gained. No move finds them, since the first
    /// few nodes to overlap pay for being rare.
    pub(super) fn widen(&self, run: &mut Run<'a>, freedom: Freedom) -> Result<bool> {
        // Where overlaps are not rare, sweeps add more by themselves.
        let further = run.state.nodes.iter().map(|x| x.len().saturating_sub(2));
        let found = if self.is_quick { further.sum() } else { 0 };
        let groups = (!self.is_brief).then(|| initial::widened(&run.state, found as f64));
        let Some(groups) = groups.flatten() else {
            return Ok(false);
        };
        let wider = self.first_run(&groups, run.state.sizes);
        self.challenge(run, wider, 2 * SWEEPS, freedom)
    }

    /// Tries the changes that gain only once the priors have been learned again, and says if any
    /// did: more overlaps, and a large module to whose absence the background has adapted. On a fold
    /// only the winner of a free search is widened.
    fn leap(&self, run: &mut Run<'a>, freedom: Freedom) -> Result<bool> {
        let waits = self.is_on_fold && freedom == Freedom::Any;
        let mut has_leapt = !waits && self.widen(run, freedom)?;
        let births = [outsiders::class, dense_seeds::twin_hubs];
        let affordable = if self.is_brief { 1 } else { births.len() };
        // One real module would hide that the others are chance.
        let may_bear = freedom == Freedom::Any && !degenerate::is_chance_stars(&run.state);
        for birth in births.iter().take(affordable).filter(|_| may_bear) {
            if let Some(plan) = birth(&run.state, self.least_gain(run)) {
                let mut trials = Trials::new(run.state.clone(), Freedom::Stay);
                trials.force(&[plan], self.monitor)?;
                let rival = Run::with_leads(trials.into_state(), run.leads.clone());
                has_leapt |= self.challenge(run, rival, self.sweeps(), freedom)?;
            }
        }
        Ok(has_leapt)
    }
}
