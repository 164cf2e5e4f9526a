//! Keeping the background from passing for a module.
//!
//! The nodes in no module have all their links in the background. If those nodes are a module, the
//! background can fit them as well as a module would, and for no price. Such a fit may have the
//! higher objective, but it is the wrong answer, so the search keeps clear of it.

use crate::fit::robust::model::pairs::linkable;
use crate::fit::robust::model::state::State;

/// Whether the nodes in no module are much more densely linked to each other than to the rest, and
/// by at least half as many links as the average node has.
pub(super) fn are_a_module(state: &State) -> bool {
    let pairs = state.pairs;
    let is_outside = |node: usize| state.nodes[node].len() == 1;
    // Both by role, and both for the nodes outside and then for the others.
    let (mut sizes, mut weights) = ([[0.0; 3]; 2], [0.0; 2]);
    for node in 0..pairs.nodes() {
        sizes[usize::from(!is_outside(node))][pairs.roles[node] as usize] += 1.0;
        for link in pairs.links_of(node).filter(|_| is_outside(node)) {
            weights[usize::from(!is_outside(link.other))] += link.weight;
        }
    }
    let [outside, inside] = sizes;
    let all = std::array::from_fn(|role| outside[role] + inside[role]);
    let across = linkable(all) - linkable(outside) - linkable(inside);
    let is_apart = weights[0] / 2.0 * across > 2.0 * weights[1] * linkable(outside);
    is_apart && weights[0] * pairs.nodes() as f64 > pairs.total * outside.iter().sum::<f64>()
}

/// Whether a module is too small for the background to turn into it.
pub(super) fn may_dissolve(state: &State, module: u32) -> bool {
    let links = |module: u32| {
        state
            .pairs
            .pair_sum(state.modules[module as usize].means, 0.0)
    };
    links(module) < links(0) || state.modules[module as usize].size * 20 < state.nodes.len()
}
