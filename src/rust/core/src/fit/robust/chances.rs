//! The probability of each membership.
//!
//! The objective is a log probability, so the odds of a node's other choices are the exponentials of
//! what they would gain. A membership's probability is the share of those odds that keeps it, times
//! the same share for its module against being dissolved.

use super::model::state::{find, Entries, State};
use super::search::draft::{Draft, Plan};
use super::search::node::{promising, Freedom};
use super::search::trial::Trials;
use crate::run::error::Result;
use crate::run::monitor::Monitor;

/// A choice that loses more than this, in nats, changes no probability by 0.001.
const HOPELESS: f64 = 7.0;
/// The modules that a node is tried in beside its own.
const RIVALS: usize = 3;
/// A module with more members is not in doubt.
const CERTAIN_SIZE: usize = 50;
/// If a membership rests on this many links at most, their other ends could explain them instead.
const FEW_LINKS: usize = 2;

/// For each node in turn, the probability of each of its memberships.
pub(super) fn chances(state: &State, monitor: &Monitor) -> Result<Vec<f64>> {
    let mut trials = Trials::new(state.clone(), Freedom::Any);
    let modules = of_modules(&mut trials, monitor)?;
    let blocks = trials.each(state.pairs.blocks.len(), |draft, block| {
        let mut chances = Vec::new();
        for node in state.pairs.blocks[block]
            .clone()
            .filter(|&node| state.nodes[node].len() > 1)
        {
            monitor.check()?;
            let choices = odds_of_choices(draft, node);
            let total: f64 = choices.iter().map(|choice| choice.1).sum();
            chances.extend(state.nodes[node][1..].iter().map(|entry| {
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
fn odds_of_choices(draft: &mut Draft, node: usize) -> Vec<(Entries, f64)> {
    let (state, visit) = (&draft.state, &mut draft.visit);
    visit.enter(state, node, &state.nodes[node]);
    let mut changes = promising(state, node, Freedom::Any, visit, RIVALS, HOPELESS);
    changes.retain(|change| change.1.is_some());
    changes.extend(
        state.nodes[node][1..]
            .iter()
            .map(|entry| (Some(entry.module), None)),
    );
    changes.push((None, None));
    let score = |&(drop, join): &_| {
        let choice = visit.choose(state, drop, join);
        let gain =
            choice.link_gain + state.gain_beside_links(node, &choice.entries, &visit.unmeasured);
        (choice.entries, gain)
    };
    let mut choices: Vec<_> = changes.iter().map(score).collect();
    for (change, (entries, gain)) in changes.iter().zip(&mut choices) {
        if let (Some(module), None, true) = (change.0, change.1, entries.len() > 1) {
            let others = draft.state.pairs.links_of(node).map(|link| link.other);
            let inside = others.filter(|&other| find(&draft.state.nodes[other], module).is_some());
            let others: Vec<_> = inside.take(FEW_LINKS + 1).collect();
            if others.len() <= FEW_LINKS {
                *gain += draft.reply(node, entries, &others);
            }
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
    let (mut doubtful, mut chances) = (state.live_modules(), vec![1.0; state.modules.len()]);
    doubtful.retain(|&module| state.modules[module as usize].size <= CERTAIN_SIZE);
    let plans: Vec<_> = doubtful.iter().copied().map(Plan::dissolve).collect();
    for (at, outcome) in trials.attempt(&plans, -HOPELESS, monitor)? {
        chances[doubtful[at] as usize] = 1.0 / (1.0 + outcome.gain.exp());
    }
    Ok(chances)
}
