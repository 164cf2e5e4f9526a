//! The best choice of one node.

use smallvec::SmallVec;

use crate::fit::robust::model::state::State;
use crate::fit::robust::model::visit::{Choice, Guess, Visit};

/// The modules, of those that a node is not in, that it tries in one step.
const CANDIDATES: usize = 2;
/// A change is tried unless it is guessed to lose more than this, in nats.
const MARGIN: f64 = 1.0;
/// The most changes of membership in one visit.
const CHANGES: usize = 4;
/// A change of membership must gain this much, so that rounding cannot undo it for ever.
pub(super) const LEAST_GAIN: f64 = 1e-6;

/// What a node may do.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Freedom {
    /// Only renew its posteriors.
    Stay,
    /// Change modules, but leave each with two members.
    KeepModules,
    Any,
}

/// A module to drop and one to join.
pub(crate) type Change = (Option<u32>, Option<u32>);

impl Freedom {
    pub fn may_leave(self, state: &State, module: u32) -> bool {
        self == Self::Any || state.modules[module as usize].size > 2
    }
}

/// The best entries found for a node, and at least what the objective gains by them.
pub(super) fn best_choice(
    state: &State,
    node: usize,
    freedom: Freedom,
    visit: &mut Visit,
) -> (Choice, f64) {
    visit.enter(state, node, &state.nodes[node]);
    let score = |visit: &mut Visit, (drop, join): Change, before: f64| {
        let mut choice = visit.choose(state, drop, join);
        choice.link_gain += before;
        let gain =
            choice.link_gain + state.gain_beside_links(node, &choice.entries, &visit.unmeasured);
        (choice, gain)
    };
    let mut best = score(visit, (None, None), 0.0);
    let mut before = 0.0;
    for _ in 0..if freedom == Freedom::Stay { 0 } else { CHANGES } {
        let mut is_changed = false;
        for change in promising(state, node, freedom, visit, CANDIDATES, MARGIN) {
            let next = score(visit, change, before);
            if next.1 > best.1 + LEAST_GAIN {
                (best, is_changed) = (next, true);
            }
        }
        if !is_changed {
            break;
        }
        before = best.0.link_gain;
        visit.enter(state, node, &best.0.entries);
    }
    best
}

/// The changes that might come within `margin` of gaining, for the node that `visit` is at.
pub(crate) fn promising(
    state: &State,
    node: usize,
    freedom: Freedom,
    visit: &Visit,
    candidates: usize,
    margin: f64,
) -> SmallVec<[Change; 8]> {
    let (role, now) = (state.pairs.roles[node], state.nodes[node].len() - 1);
    let modules = visit.counts().count() - 1;
    let price = |to: usize| {
        let rise = |to| state.census.rise(role, now, to, state.k());
        if to + state.census.memberships < now + state.k() {
            0.0
        } else {
            rise(to) - rise(modules)
        }
    };
    let hope = |guess: &Guess| guess.worth + guess.slack;
    let fear = |guess: &Guess| guess.worth - guess.slack;
    let others = best_few(visit.guess_others(state), candidates, hope);
    let own = visit
        .guess_own(state)
        .filter(|guess| freedom.may_leave(state, guess.module));
    let own = best_few(own, candidates, |guess| -fear(guess));

    let mut changes = SmallVec::new();
    if !others.is_empty() {
        let bar = price(modules + 1) - margin;
        let joins = others.iter().filter(|guess| hope(guess) > bar);
        changes.extend(joins.map(|guess| (None, Some(guess.module))));
    }
    if !own.is_empty() {
        let bar = margin - price(modules - 1);
        let drops = own.iter().filter(|guess| fear(guess) < bar);
        changes.extend(drops.map(|guess| (Some(guess.module), None)));
    }
    for drop in &own {
        let swaps = others
            .iter()
            .filter(|join| hope(join) + join.slack > drop.worth - margin - 3.0);
        changes.extend(swaps.map(|join| (Some(drop.module), Some(join.module))));
    }
    changes
}

/// The `most` guesses of highest `score`.
fn best_few(
    guesses: impl Iterator<Item = Guess>,
    most: usize,
    score: impl Fn(&Guess) -> f64,
) -> SmallVec<[Guess; 4]> {
    let mut best = SmallVec::<[Guess; 4]>::new();
    for guess in guesses {
        let at = best.partition_point(|other| score(other) >= score(&guess));
        if at < most {
            best.insert(at, guess);
            best.truncate(most);
        }
    }
    best
}
