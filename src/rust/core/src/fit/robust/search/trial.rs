//! Trying many moves on all threads, and making those that gain.
//!
//! Each thread tries moves on its own copy of the state and takes them back. Those that gained are
//! then made in order, each checked against the ones before.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::draft::{Draft, Outcome, Plan};
use super::node::Freedom;
use crate::fit::robust::constants::{BATCH, SWEEPS};
use crate::fit::robust::model::state::State;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::sparse::csr::Csr;
use crate::sparse::order::SortByScore;

/// Each thread that tries moves holds a copy of the state, so there must not be too many.
pub(crate) const MOST_COPIES: usize = 8;

/// A copy of the state for each thread that has had a task, all kept the same.
pub(crate) struct Trials<'a> {
    drafts: Vec<Draft<'a>>,
    /// The members of each module when the trials began.
    pub members: Csr,
    freedom: Freedom,
}

impl<'a> Trials<'a> {
    pub fn new(state: State<'a>, freedom: Freedom) -> Self {
        Self {
            members: state.members(),
            drafts: vec![Draft::new(state)],
            freedom,
        }
    }

    pub fn state(&self) -> &State<'a> {
        &self.drafts[0].state
    }

    pub fn into_state(mut self) -> State<'a> {
        self.drafts.swap_remove(0).state
    }

    /// The outcome of each plan that gains more than `bar`, by the plan's number, the best first.
    pub fn attempt(
        &mut self,
        plans: &[Plan],
        bar: f64,
        monitor: &Monitor,
    ) -> Result<Vec<(usize, Outcome)>> {
        let outcomes = share_out(&mut self.drafts, plans.len(), |draft, at| {
            draft.attempt(&plans[at], &self.members, self.freedom, bar, monitor)
        })?;
        let numbered = outcomes.into_iter().enumerate();
        let mut outcomes: Vec<_> = numbered
            .filter_map(|(at, outcome)| Some((at, outcome?)))
            .collect();
        outcomes.sort_falling(|outcome| outcome.1.gain);
        Ok(outcomes)
    }

    /// The results of tasks that leave their draft as they found it, in order.
    pub fn each<T: Send>(
        &mut self,
        tasks: usize,
        task: impl Fn(&mut Draft, usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        share_out(&mut self.drafts, tasks, task)
    }

    /// Makes a move if its modules still stand and it still gains more than `bar`, and returns the
    /// gain.
    pub fn make(&mut self, plan: &Plan, outcome: &Outcome, bar: f64) -> Option<f64> {
        let (main, copies) = self.drafts.split_first_mut().expect("there is a draft");
        let (gain, changes) = main.make(plan, outcome, self.freedom, bar)?;
        copies
            .iter_mut()
            .for_each(|copy| copy.follow(plan, &changes));
        Some(gain)
    }

    /// Makes the moves, whatever they lose.
    pub fn force(&mut self, plans: &[Plan], monitor: &Monitor) -> Result<()> {
        for (at, outcome) in self.attempt(plans, f64::NEG_INFINITY, monitor)? {
            self.make(&plans[at], &outcome, f64::NEG_INFINITY);
        }
        Ok(())
    }

    /// Makes the moves that gain more than `bar`, and returns what they gained. It stops once the
    /// plans, which come best first, gain less for their work than a sweep that gains `least`.
    pub fn improve(
        &mut self,
        plans: &[Plan],
        bar: f64,
        least: f64,
        monitor: &Monitor,
    ) -> Result<f64> {
        let links = &self.state().pairs.links;
        let cost = SWEEPS as f64 * least / links.entries() as f64;
        let (mut gained, mut credit) = (0.0, least);
        for batch in plans.chunks(BATCH) {
            let before = gained;
            for (at, outcome) in self.attempt(batch, bar, monitor)? {
                monitor.check()?;
                gained += self.make(&batch[at], &outcome, bar).unwrap_or(0.0);
            }
            let nodes = batch.iter().flat_map(|plan| plan.nodes(&self.members));
            let work: usize = nodes.map(|node| links.span(node as usize).len()).sum();
            credit = least.min(credit + gained - before - cost * work as f64);
            if credit < 0.0 {
                break;
            }
        }
        Ok(gained)
    }
}

fn share_out<T: Send>(
    drafts: &mut Vec<Draft>,
    tasks: usize,
    task: impl Fn(&mut Draft, usize) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    while drafts.len() < parallel::threads().min(MOST_COPIES).min(tasks) {
        drafts.push(Draft::new(drafts[0].state.clone()));
    }
    let next = AtomicUsize::new(0);
    let work = |draft: &mut Draft| -> Result<Vec<_>> {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        numbers
            .take_while(|&at| at < tasks)
            .map(|at| Ok((at, task(draft, at)?)))
            .collect()
    };
    let parts = parallel::try_map(drafts, work)?;
    let mut results: Vec<_> = parts.into_iter().flatten().collect();
    results.sort_rising(|result| result.0 as f64);
    Ok(results.into_iter().map(|result| result.1).collect())
}
