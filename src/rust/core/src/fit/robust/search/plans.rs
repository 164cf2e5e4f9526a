//! Which modules to try merging, dissolving and splitting.
//!
//! A trial costs several visits of each node concerned, so plans come in order of a rough guess at
//! their gain. The guesses treat a module as one block of links.

use super::draft::Plan;
use super::size::Size;
use crate::fit::louvain::at_resolution;
use crate::fit::robust::constants::{CANDIDATES, DISCOUNTED, FINE_RESOLUTION, LOPSIDED};
use crate::fit::robust::model::prior::BACKGROUND;
use crate::fit::robust::model::state::State;
use crate::fit::special::divergence;
use crate::fit::worth::Worth;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::random::Streams;
use crate::sparse::csr::Csr;
use crate::sparse::order::SortByScore;
use crate::sparse::partition::Partition;
use crate::sparse::tally::Tally;

/// Something to try, with a guess at its gain in nats.
type Guessed<T> = (f64, T);

/// Those that are guessed to gain more than `bar`, the best first.
fn ranked<T>(mut all: Vec<Guessed<T>>, bar: f64) -> Vec<T> {
    all.retain(|item| item.0 > bar);
    all.sort_falling(|guess| guess.0);
    all.into_iter().map(|item| item.1).collect()
}

fn nodes_of(members: &Csr, module: u32) -> &[u32] {
    &members.index[members.span(module as usize)]
}

pub(super) fn merge(members: &Csr, a: u32, b: u32) -> Plan {
    let mut nodes = [nodes_of(members, a), nodes_of(members, b)].concat();
    nodes.sort_unstable();
    nodes.dedup();
    Plan {
        ended: vec![a, b],
        born: vec![nodes],
    }
}

/// Each module with its best partners. A pair may come twice.
pub(super) fn merges(state: &State, members: &Csr, modules: &[u32], bar: f64) -> Vec<(u32, u32)> {
    let membership = (state.k() as f64).ln();
    let partners = |[links, common]: &mut [Tally; 2], &module: &u32| {
        links.clear();
        common.clear();
        for &node in nodes_of(members, module) {
            state.nodes[node as usize][1..]
                .iter()
                .for_each(|entry| common.add(entry.module, 1.0));
            for link in state.links_of(node as usize) {
                state
                    .faces
                    .for_each(link.other, |other, _| links.add(other, link.weight));
            }
        }
        let own = &state.modules[module as usize];
        let guess = |(other, across): (u32, f64)| {
            let sums = &state.modules[other as usize];
            let is_lopsided = own.size.max(sums.size) > LOPSIDED * own.size.min(sums.size);
            if other == module || other == BACKGROUND || is_lopsided {
                return None;
            }
            let rate = |means| state.pairs.pair_sum(means, 0.0);
            let inside = rate(own.means) + rate(sums.means);
            let between = rate(std::array::from_fn(|role| {
                own.means[role] + sums.means[role]
            })) - inside;
            let across = across.min(between);
            let loss = divergence(across, between) - divergence(inside + across, inside + between);
            let [a, b] = [own.size, sums.size].map(|size| size as f64);
            let saving = -divergence(a, a + b)
                - divergence(b, a + b)
                - state.sizes.discount_of(own.knit.min(sums.knit));
            let gain = saving - loss + common.get(other) * membership;
            (gain > bar).then_some((gain, (module.min(other), module.max(other))))
        };
        let mut best: Vec<_> = links.iter().filter_map(guess).collect();
        best.sort_falling(|guess| guess.0);
        best.truncate(CANDIDATES);
        best
    };
    let tallies = || [0, 1].map(|_| Tally::new(state.modules.len()));
    ranked(parallel::map_with(modules, tallies, partners).concat(), bar)
}

/// The modules whose links might do nearly as well in the background.
pub(crate) fn dissolutions(state: &State, members: &Csr, modules: &[u32], bar: f64) -> Vec<u32> {
    let strays = 2.0 * state.pairs.pair_sum(state.modules[0].means, 0.0);
    ranked(guess_dissolving(state, members, modules, strays), bar)
}

/// The effective number of the modules that seem to repay their description length, against a
/// background of half the links. It goes by the entropy of their sizes, so that a few large modules
/// among many detached pairs count as a few.
pub(super) fn count_sure(state: &State) -> f64 {
    let guesses = guess_dissolving(
        state,
        &state.members(),
        &state.live_modules(),
        state.pairs.total,
    );
    let sure = guesses.iter().filter(|guess| guess.0 < 0.0);
    let sizes = sure.map(|guess| state.modules[guess.1 as usize].size as f64);
    let all: f64 = sizes.clone().sum();
    sizes
        .map(|size| -size / all * (size / all).ln())
        .sum::<f64>()
        .exp()
}

/// What ending each module would gain, if the background had this many link ends.
fn guess_dissolving(
    state: &State,
    members: &Csr,
    modules: &[u32],
    strays: f64,
) -> Vec<Guessed<u32>> {
    let pairs = state.pairs;
    let naming = (state.census.memberships as f64).ln();
    let guess = |&module: &u32| {
        let (nodes, sums) = (nodes_of(members, module), &state.modules[module as usize]);
        let rate = pairs.pair_sum(sums.means, 0.0);
        // A node that is left in no module has all its links in the background.
        let raised = |node: usize| match &state.nodes[node][..] {
            [_, _] => pairs.degrees[node].0 / (pairs.shared_cells * (strays + 2.0 * rate)).sqrt(),
            entries => entries[0].mean,
        };
        let mut gain = state.sizes.of_module(sums) - (state.k() as f64).ln();
        for &node in nodes {
            let (node, theta) = (node as usize, state.faces.geometric(node as usize, module));
            gain += naming;
            for link in state.links_of(node).filter(|link| link.other > node) {
                let term = link.cells * theta * state.faces.geometric(link.other, module);
                if term == 0.0 {
                    continue;
                }
                let with = state.rate(node, &link);
                let without = (with - term).max(link.cells * raised(node) * raised(link.other));
                gain += link.weight
                    * (pairs.evidence.rough_gain(with, without)
                        + pairs.evidence.rough_latent(term)
                        - 1.0);
            }
        }
        (gain, module)
    };
    parallel::map(modules, guess)
}

/// The links among sorted `nodes`, each weighted by the share of its rate that is a module's.
pub(super) fn links_in(state: &State, module: u32, nodes: &[u32]) -> Csr {
    let mut links = Csr::new(nodes.len());
    for &node in nodes {
        let theta = state.faces.geometric(node as usize, module);
        links.push(state.links_of(node as usize).filter_map(|link| {
            let term =
                Some(theta * state.faces.geometric(link.other, module)).filter(|&x| x > 0.0)?;
            let share = link.cells * term / state.rate(node as usize, &link);
            Some((
                nodes.binary_search(&(link.other as u32)).ok()? as u32,
                link.weight * share,
            ))
        }));
    }
    links
}

/// The groups of at least two.
pub(super) fn groups_of(partition: &Partition, nodes: &[u32]) -> Vec<Vec<u32>> {
    let mut groups = vec![Vec::new(); partition.groups];
    nodes
        .iter()
        .zip(&partition.labels)
        .for_each(|(&node, &label)| groups[label as usize].push(node));
    groups.retain(|group| group.len() > 1);
    groups
}

/// For each module, its divisions by modularity: into small parts, into any, and into two.
pub(super) fn splits(
    state: &State,
    members: &Csr,
    modules: &[u32],
    bar: f64,
    streams: Streams,
    monitor: &Monitor,
) -> Result<Vec<Plan>> {
    let split = |&module: &u32| {
        let (nodes, mut plans) = (nodes_of(members, module), Vec::new());
        if nodes.len() < 2 * DISCOUNTED {
            return Ok(plans);
        }
        let (links, random) = (
            links_in(state, module, nodes),
            &mut streams.get(module as usize),
        );
        for (resolution, most) in [(1.0, usize::MAX), (1.0, 2), (FINE_RESOLUTION, usize::MAX)] {
            let parts = plans
                .first()
                .map_or(0, |first: &Guessed<Plan>| first.1.born.len());
            let is_needless = most == 2 && (parts <= 2 || Size::of(state.pairs) == Size::Huge);
            if is_needless {
                continue;
            }
            let partition = at_resolution(&links, resolution, most, random, monitor)?;
            let born = groups_of(&partition, nodes);
            if born.len() > 1 {
                plans.push((
                    Worth::of(&links, &partition).net(),
                    Plan {
                        ended: vec![module],
                        born,
                    },
                ));
            }
        }
        if Size::of(state.pairs) >= Size::Large {
            plans.sort_falling(|guess| guess.0);
            plans.truncate(1);
        }
        Ok(plans)
    };
    let plans = parallel::try_map(modules, split)?;
    Ok(ranked(plans.concat(), bar))
}
