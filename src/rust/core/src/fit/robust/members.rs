//! Which entries are memberships.
//!
//! In a real network some nodes are merely *attached* to a module: they have a few links into it
//! and many elsewhere, as a sticky protein has. The fit gives them a propensity there, since that
//! explains those links, but they are not listed as members. An entry is a membership if
//!
//! ```text
//! its share of the node's links  +  the share of the module that the node is linked to
//! ```
//!
//! stands out from how much the share of stray links varies between nodes. Where all nodes are
//! about equally noisy, as in most planted networks, every entry does.

use super::model::prior::Kind;
use super::model::state::State;
use crate::fit::robust::constants::{ALLOWANCE, DEVIATIONS, ENOUGH, MOST_PARTNERS};
use crate::network::Role;
use crate::sparse::csr::Csr;

/// For each node in turn, whether each of its entries beside the background is a membership. Every
/// module keeps its two strongest.
pub(super) fn are_members(state: &State) -> Vec<bool> {
    let (strengths, strays) = (strengths(state), state.stray_share());
    let bar = |role: Role| {
        let shape = state.priors[Kind::Stray.class(role)].shape;
        (DEVIATIONS * strays / shape.sqrt() - ALLOWANCE).min(ENOUGH)
    };
    let mut strongest = vec![[0.0_f64; 2]; state.modules.len()];
    for (_, module, strength) in strengths.triplets() {
        let [first, second] = &mut strongest[module as usize];
        (*first, *second) = (first.max(strength), second.max(first.min(strength)));
    }
    let is_member = |(node, module, strength): (usize, u32, f64)| {
        strength >= bar(state.pairs.roles[node]).min(strongest[module as usize][1])
    };
    strengths.triplets().map(is_member).collect()
}

/// Nodes x modules: the sum of the two shares.
fn strengths(state: &State) -> Csr {
    let pairs = state.pairs;
    let mut sizes = vec![[0.0; 3]; state.modules.len()];
    for (entries, &role) in state.nodes.iter().zip(&pairs.roles) {
        entries
            .iter()
            .for_each(|entry| sizes[entry.module as usize][role as usize] += 1.0);
    }
    Csr::by_block(&pairs.blocks, state.modules.len(), |block, out| {
        // For each module, the weight of the node's links there over its own geometric mean.
        let mut pulls = vec![0.0; state.modules.len()];
        for node in block {
            let (own, role) = (&state.nodes[node][1..], pairs.roles[node]);
            own.iter()
                .for_each(|entry| pulls[entry.module as usize] = 0.0);
            for link in state.links_of(node).filter(|_| !own.is_empty()) {
                let ratio = link.weight * link.cells / state.rate(node, &link);
                let pull = |module: u32, theirs: f64| pulls[module as usize] += ratio * theirs;
                state.faces.for_each(link.other, pull);
            }
            out.push(own.iter().map(|entry| {
                let links = entry.geometric * pulls[entry.module as usize];
                let sizes = sizes[entry.module as usize];
                let unlinkable = if role == Role::Shared {
                    1.0
                } else {
                    sizes[role as usize]
                };
                let partners = (sizes.iter().sum::<f64>() - unlinkable).clamp(1.0, MOST_PARTNERS);
                (
                    entry.module,
                    links / pairs.degrees[node].0 + links / (partners * pairs.mean_weight()),
                )
            }));
        }
    })
}
