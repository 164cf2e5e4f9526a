//! The best choice of one node.

use super::guess::Change;
use crate::fit::robust::constants::{CANDIDATES, SLACK, SWEEPS};
use crate::fit::robust::model::state::State;
use crate::fit::robust::model::visit::{Choice, Visit};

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
    for _ in 0..if freedom == Freedom::Stay { 0 } else { SWEEPS } {
        let mut is_changed = false;
        for change in visit.promising(state, CANDIDATES, 2.0 * SLACK, |module| {
            freedom.may_leave(state, module)
        }) {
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
