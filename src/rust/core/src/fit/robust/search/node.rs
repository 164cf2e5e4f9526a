//! The best choice of one node.

use super::guess::Change;
use super::size::Size;
use crate::fit::robust::constants::{CANDIDATES, DOUBT, MOST_LEAD};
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
    /// Only leave modules.
    Shed,
    Any,
}

impl Freedom {
    pub fn may_leave(self, state: &State, module: u32) -> bool {
        self != Self::KeepModules || state.modules[module as usize].size > 2
    }
}

/// The best entries found for a node.
#[derive(Debug, Clone)]
pub(super) struct Verdict {
    pub choice: Choice,
    /// At least what the objective gains by them.
    pub gain: f64,
    /// About how far they are ahead of any other modules, in nats.
    pub lead: f64,
}

pub(super) fn best_choice(
    state: &State,
    node: usize,
    freedom: Freedom,
    visit: &mut Visit,
) -> Verdict {
    visit.enter(state, node, &state.nodes[node]);
    let score = |visit: &mut Visit, (drop, join): Change, before: f64| {
        let mut choice = visit.choose(state, drop, join);
        choice.link_gain += before;
        let gain =
            choice.link_gain + state.gain_beside_links(node, &choice.entries, &visit.unmeasured);
        Verdict {
            choice,
            gain,
            lead: 0.0,
        }
    };
    let mut best = score(visit, (None, None), 0.0);
    let mut before = 0.0;
    if freedom == Freedom::Stay {
        return best;
    }
    for _ in 0..Size::of(state.pairs).repeats() {
        let (mut is_changed, mut lead) = (false, MOST_LEAD);
        let may_leave = |module| freedom.may_leave(state, module);
        for (change, guess) in
            visit.promising(state, CANDIDATES, lead, freedom != Freedom::Shed, may_leave)
        {
            if guess <= -DOUBT {
                lead = lead.min(-guess);
                break;
            }
            let next = score(visit, change, before);
            lead = lead.min(best.gain - next.gain);
            if next.gain > best.gain + LEAST_GAIN {
                (best, is_changed) = (next, true);
            }
        }
        if !is_changed {
            best.lead = lead;
            break;
        }
        before = best.choice.link_gain;
        visit.enter(state, node, &best.choice.entries);
    }
    best
}
