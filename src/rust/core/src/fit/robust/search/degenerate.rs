//! Fits that win by a flaw of the model: a background that passes for a module, lone members, and
//! stars.
//!
//! The nodes in no module have all their links in the background. If those nodes are a module, the
//! background can fit them as well as a module would, and at no cost. Such a fit may have the
//! higher objective, but it is the wrong answer, so the search keeps clear of it.

use crate::fit::pairs::linkable;
use crate::fit::robust::model::state::State;

/// Whether a state is outside those that the search may return.
pub(super) fn is_degenerate(state: &State) -> bool {
    are_a_module(state) || has_lone_members(state)
}

/// Whether the nodes in no module are much more densely linked to each other than to the rest, and
/// a third of them have half an average node's links among them. A few sticky nodes with the sparse
/// ones that they hold are no module.
pub(super) fn are_a_module(state: &State) -> bool {
    let pairs = state.pairs;
    let is_outside = |node: usize| state.nodes[node].len() == 1;
    // By role: the nodes outside, and then the others.
    let mut sizes = [[0.0; 3]; 2];
    let (mut among, mut across, mut well_linked) = (0.0, 0.0, 0.0);
    for node in 0..pairs.nodes() {
        sizes[usize::from(!is_outside(node))][pairs.roles[node] as usize] += 1.0;
        if is_outside(node) {
            let links = pairs.links_of(node).filter(|link| is_outside(link.other));
            let weight: f64 = links.map(|link| link.weight).sum();
            among += weight / 2.0;
            across += pairs.degrees[node].0 - weight;
            well_linked += f64::from(u8::from(weight * pairs.nodes() as f64 > pairs.total));
        }
    }
    let [outside, inside] = sizes;
    let all = std::array::from_fn(|role| outside[role] + inside[role]);
    let pairs_across = linkable(all) - linkable(outside) - linkable(inside);
    let is_apart = among * pairs_across > 2.0 * across * linkable(outside);
    is_apart && 3.0 * well_linked > outside.iter().sum::<f64>()
}

/// Whether over a tenth of the modules have a single member. Such a module holds no link. It only
/// gives its node another prior, and costs next to nothing where there are no other modules.
pub(super) fn has_lone_members(state: &State) -> bool {
    let lone = state.modules[1..].iter().filter(|module| module.size == 1);
    10 * lone.count() > state.k()
}

/// Whether most links are strays, and most of the rest are in *stars*: modules whose links nearly
/// all meet in one node. A node with a single link fits a star perfectly, and so do the ends of one
/// heavy link, so that is what a network without modules can give.
pub(super) fn is_chance_stars(state: &State) -> bool {
    // For each module: its link ends, and those of its busiest node.
    let mut ends = vec![(0.0, 0.0_f64); state.modules.len()];
    for entry in state.nodes.iter().flat_map(|entries| &entries[1..]) {
        let ((all, most), count) = (
            &mut ends[entry.module as usize],
            entry.shape - entry.prior_shape,
        );
        (*all, *most) = (*all + count, most.max(count));
    }
    let vote = |&(all, most): &(f64, f64)| if most > 0.45 * all { all } else { -all };
    ends.iter().map(vote).sum::<f64>() > 0.0 && state.stray_share() > 0.5
}
