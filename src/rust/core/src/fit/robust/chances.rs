//! The probability of each membership.
//!
//! The objective is a log probability, so the odds of a node's other choices are the exponentials
//! of what they would gain. A membership's probability is the share of those odds that keeps it,
//! times the same share for its module against being dissolved.

use super::model::prior::Entries;
use super::model::state::find;
use super::search::draft::{Draft, Plan};
use super::search::leads::Leads;
use super::search::plans::dissolutions;
use super::search::trial::Trials;
use crate::fit::robust::constants::{CANDIDATES, FEW_LINKS, LOOSE_SIZE, MARGIN};
use crate::run::error::Result;
use crate::run::monitor::Monitor;

/// A choice that is this many nats behind changes no probability by more than 0.003.
const FAR_BEHIND: f64 = 6.0;

/// For each node in turn, the probability of each of its memberships.
pub(super) fn chances(trials: &mut Trials, leads: &Leads, monitor: &Monitor) -> Result<Vec<f64>> {
    let (modules, blocks) = (of_modules(trials, monitor)?, &trials.state().pairs.blocks);
    let blocks = trials.each(blocks.len(), |draft, block| {
        let mut chances = Vec::new();
        for node in blocks[block].clone() {
            if draft.state.nodes[node].len() == 1 {
                continue;
            }
            monitor.check()?;
            let choices = odds_of_choices(draft, node, leads.is_sure(node));
            let total: f64 = choices.iter().map(|choice| choice.1).sum();
            chances.extend(draft.state.nodes[node][1..].iter().map(|entry| {
                let keeping = choices
                    .iter()
                    .filter(|choice| find(&choice.0, entry.module).is_some());
                modules[entry.module as usize] * keeping.map(|choice| choice.1).sum::<f64>() / total
            }));
        }
        Ok(chances)
    })?;
    Ok(blocks.concat())
}

/// The node's choices, each with its odds against the best.
fn odds_of_choices(draft: &mut Draft, node: usize, is_sure: bool) -> Vec<(Entries, f64)> {
    let (state, visit) = (&draft.state, &mut draft.visit);
    let own = &state.nodes[node][1..];
    if is_sure && own.len() == 1 {
        return vec![(state.nodes[node].clone(), 1.0)];
    }
    visit.enter(state, node, &state.nodes[node]);
    let near = visit.promising(state, 2 * CANDIDATES, FAR_BEHIND, true, |_| true);
    let mut changes: Vec<_> = near
        .into_iter()
        .map(|(change, _)| (change, Vec::new()))
        .collect();
    for entry in own.iter().filter(|_| own.len() > 1) {
        let others: Vec<_> = visit
            .neighbours_in(state, entry.module)
            .take(FEW_LINKS + 1)
            .collect();
        if others.len() <= FEW_LINKS && state.modules[entry.module as usize].size > LOOSE_SIZE {
            changes.retain(|change| change.0 != (Some(entry.module), None));
            changes.push(((Some(entry.module), None), others));
        }
    }
    if changes.is_empty() {
        return vec![(state.nodes[node].clone(), 1.0)];
    }
    changes.push(((None, None), Vec::new()));
    let score = |&((drop, join), _): &_| {
        let choice = visit.choose(state, drop, join);
        let gain =
            choice.link_gain + state.gain_beside_links(node, &choice.entries, &visit.unmeasured);
        (choice.entries, gain)
    };
    let mut choices: Vec<_> = changes.iter().map(score).collect();
    for ((_, others), (entries, gain)) in changes.iter().zip(&mut choices) {
        if !others.is_empty() {
            *gain += draft.reply(node, entries, others);
        }
    }
    let best = choices
        .iter()
        .fold(f64::MIN, |best, choice| best.max(choice.1));
    choices
        .iter_mut()
        .for_each(|choice| choice.1 = (choice.1 - best).exp());
    choices
}

/// The probability that each module is there at all.
fn of_modules(trials: &mut Trials, monitor: &Monitor) -> Result<Vec<f64>> {
    let state = trials.state();
    let mut chances = vec![1.0; state.modules.len()];
    let doubtful = dissolutions(state, &trials.members, &state.live_modules(), -MARGIN);
    let plans: Vec<_> = doubtful.iter().copied().map(Plan::dissolve).collect();
    for (at, outcome) in trials.attempt(&plans, -MARGIN, monitor)? {
        chances[doubtful[at] as usize] = 1.0 / (1.0 + outcome.gain.exp());
    }
    Ok(chances)
}
