//! First entries for groups of nodes.

use crate::fit::pairs::evidence::Evidence;
use crate::fit::pairs::{linkable, Pairs};
use crate::fit::robust::constants::{FIRST_SHAPE, WIDE_NODES, WIDE_SHARE};
use crate::fit::robust::model::description::SizePrior;
use crate::fit::robust::model::prior::{Entries, Entry, Prior, BACKGROUND, CLASSES};
use crate::fit::robust::model::state::{prior_of, State};
use crate::network::Role;
use crate::sparse::csr::Csr;
use crate::sparse::tally::Tally;

/// The entries of a new module whose members have these weights of links in it. Each starts between
/// its own weight and that of its role's average member, and together they expect all the weight.
pub(super) fn first_entries(
    pairs: &Pairs,
    priors: &[Prior; CLASSES],
    module: u32,
    members: &[(u32, f64)],
) -> Vec<Entry> {
    let role = |node: u32| pairs.roles[node as usize];
    let (mut sizes, mut weights) = ([0.0; 3], [0.0; 3]);
    for &(node, weight) in members {
        sizes[role(node) as usize] += 1.0;
        weights[role(node) as usize] += weight;
    }
    let links = weights.iter().sum::<f64>() / 2.0;
    let density = (links / (linkable(sizes) + 1.0)).min(0.95);
    let latent = if pairs.evidence == Evidence::Counts || links == 0.0 {
        1.0
    } else {
        -(-density).ln_1p() / density
    };

    let prior = |node: u32| prior_of(pairs, priors, node as usize, module, 1);
    let mut usual = [0.0; 3];
    members
        .iter()
        .for_each(|m| usual[role(m.0) as usize] += prior(m.0).shape / prior(m.0).rate);
    let relative = |&(node, weight): &(u32, f64)| {
        let (prior, at) = (prior(node), role(node) as usize);
        let (shape, mean) = (prior.shape + latent * weight, prior.shape / prior.rate);
        (
            shape,
            mean * shape / (prior.shape + latent * weights[at] * mean / usual[at]),
        )
    };
    let (mut sums, mut squares) = ([0.0; 3], 0.0);
    for member in members {
        let mean = relative(member).1;
        sums[role(member.0) as usize] += mean;
        squares += if role(member.0) == Role::Shared {
            mean * mean
        } else {
            0.0
        };
    }
    let expected = pairs.pair_sum(sums, squares);
    let scale = if expected > 1e-9 * squares {
        (latent * links.max(0.5) / expected).sqrt()
    } else {
        1.0
    };
    let entry = |member: &(u32, f64)| {
        let (shape, mean) = relative(member);
        prior(member.0).entry(module, shape, scale * mean)
    };
    members.iter().map(entry).collect()
}

/// The state whose modules are the columns of a nodes x groups table.
pub(super) fn from_groups<'a>(pairs: &'a Pairs, groups: &Csr, sizes: SizePrior) -> State<'a> {
    // Each node's weight of links in each of its groups, and first in none.
    let weights = Csr::by_block(&pairs.blocks, groups.columns() + 1, |block, out| {
        let mut own: Vec<(u32, f64)> = Vec::new();
        for node in block {
            own.push((BACKGROUND, 0.0));
            own.extend(groups.row(node).map(|(group, _)| (group + 1, 0.0)));
            for link in pairs.links_of(node) {
                let theirs = &groups.index[groups.span(link.other)];
                let is_common = |cell: &(u32, f64)| theirs.contains(&(cell.0 - 1));
                match own[1..].iter().filter(|cell| is_common(cell)).count() {
                    0 => own[0].1 += link.weight,
                    shares => own[1..]
                        .iter_mut()
                        .filter(|cell| is_common(cell))
                        .for_each(|cell| cell.1 += link.weight / shares as f64),
                }
            }
            out.push(own.drain(..));
        }
    });
    let priors = [Prior::new(FIRST_SHAPE, FIRST_SHAPE); CLASSES];
    let (members, mut nodes) = (weights.transpose(), vec![Entries::new(); pairs.nodes()]);
    for module in (0..members.rows()).filter(|&module| members.span(module).len() > 1) {
        let members: Vec<_> = members.row(module).collect();
        for (member, entry) in
            members
                .iter()
                .zip(first_entries(pairs, &priors, module as u32, &members))
        {
            nodes[member.0 as usize].push(entry);
        }
    }
    // The rates and the modules' scales must first find each other.
    State::new(pairs, priors, sizes, nodes)
        .with_best_rates()
        .with_best_rates()
}

/// The groups of a state, with one more for the nodes that are in none.
pub(super) fn with_outsiders(state: &State) -> Csr {
    let mut groups = Csr::new(state.modules.len());
    for entries in &state.nodes {
        let first = usize::from(entries.len() > 1);
        groups.push(entries[first..].iter().map(|entry| (entry.module, 1.0)));
    }
    groups
}

/// The groups of a state, with each node also in the modules that hold many of its links. `None` if
/// that adds too few memberships to matter, or no more than `least`.
pub(super) fn widened(state: &State, least: f64) -> Option<Csr> {
    let pairs = state.pairs;
    let groups = Csr::by_block(&pairs.blocks, state.modules.len(), |block, out| {
        let mut tally = Tally::new(state.modules.len());
        for node in block {
            tally.clear();
            for link in pairs.links_of(node) {
                let theirs = &state.nodes[link.other][1..];
                theirs
                    .iter()
                    .for_each(|entry| tally.add(entry.module, link.weight / theirs.len() as f64));
            }
            let enough = WIDE_SHARE * pairs.degrees[node].0;
            state.nodes[node][1..]
                .iter()
                .for_each(|entry| tally.add(entry.module, enough));
            out.push(tally.iter().filter(|cell| cell.1 >= enough));
        }
    });
    let added = groups.entries() - state.census.memberships;
    (added as f64 > least.max(WIDE_NODES * pairs.nodes() as f64)).then_some(groups)
}
