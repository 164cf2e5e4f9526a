//! Which modules to try merging, dissolving and splitting.

use rayon::prelude::*;

use super::draft::Plan;
use crate::fit::louvain::at_resolution;
use crate::fit::robust::model::prior::BACKGROUND;
use crate::fit::robust::model::state::{find, product, State};
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::random::{Random, Streams};
use crate::sparse::csr::Csr;
use crate::sparse::tally::Tally;

/// Beside a module this many times as large, one is dissolved instead: merging would cost the
/// large one's links for each small one.
const LOPSIDED: usize = 16;
/// The merges that are tried for each module.
const PARTNERS: usize = 2;
/// A module of at least `FINE.1` members is also divided at the resolution `FINE.0`, since
/// modularity leaves small groups together.
const FINE: (f64, usize) = (3.0, 10);

fn nodes_of(members: &Csr, module: u32) -> &[u32] {
    &members.index[members.span(module as usize)]
}

pub(super) fn merge(members: &Csr, a: u32, b: u32) -> Plan {
    let mut nodes = [nodes_of(members, a), nodes_of(members, b)].concat();
    nodes.sort_unstable();
    nodes.dedup();
    Plan {
        ended: vec![a, b],
        founded: vec![nodes],
    }
}

/// Each module with its closest partners, the closest pairs first. Closeness is the weight of the
/// links between two modules, over what they would have as one, and must exceed `least`.
pub(super) fn close_pairs(
    state: &State,
    members: &Csr,
    modules: &[u32],
    least: f64,
) -> Vec<(u32, u32)> {
    let partners = |tally: &mut Tally, &module: &u32| {
        tally.clear();
        for &node in nodes_of(members, module) {
            for link in state.pairs.links_of(node as usize) {
                state.nodes[link.other][1..]
                    .iter()
                    .for_each(|entry| tally.add(entry.module, link.weight));
            }
        }
        let own = &state.modules[module as usize];
        let closeness = |(other, weight): (u32, f64)| {
            let sums = &state.modules[other as usize];
            let is_fit = other != module
                && sums.size <= LOPSIDED * own.size
                && own.size <= LOPSIDED * sums.size;
            let joint = std::array::from_fn(|role| own.means[role] + sums.means[role]);
            let rate = |means| state.pairs.pair_sum(means, 0.0);
            let closeness = weight / (rate(joint) - rate(own.means) - rate(sums.means));
            (is_fit && closeness > least).then_some((
                closeness,
                module.min(other),
                module.max(other),
            ))
        };
        let mut close: Vec<_> = tally.iter().filter_map(closeness).collect();
        close.sort_by(|a, b| b.0.total_cmp(&a.0));
        close.truncate(PARTNERS);
        close
    };
    let all = modules
        .par_iter()
        .map_init(|| Tally::new(state.modules.len()), partners);
    let mut pairs: Vec<_> = all.flatten_iter().collect();
    pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
    pairs.into_iter().map(|(_, a, b)| (a, b)).collect()
}

/// The links among sorted `nodes`, each weighted by the share of its rate that is a module's.
fn links_in(state: &State, module: u32, nodes: &[u32]) -> Csr {
    let mut links = Csr::new(nodes.len());
    for &node in nodes {
        let own = &state.nodes[node as usize];
        let theta = find(own, module).map_or(0.0, |entry| entry.geometric);
        links.push(state.pairs.links_of(node as usize).filter_map(|link| {
            let other = &state.nodes[link.other];
            let term = theta * find(other, module)?.geometric;
            let at = nodes.binary_search(&(link.other as u32)).ok()?;
            Some((
                at as u32,
                link.weight * term / product(own, other, |entry| entry.geometric),
            ))
        }));
    }
    links
}

/// The groups of at least two into which modularity divides `nodes`, about `most` at most.
fn divide(
    links: &Csr,
    nodes: &[u32],
    resolution: f64,
    most: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Vec<Vec<u32>>> {
    let partition = at_resolution(links, resolution, most, random, monitor)?;
    let mut groups = vec![Vec::new(); partition.groups];
    nodes
        .iter()
        .zip(&partition.labels)
        .for_each(|(&node, &label)| groups[label as usize].push(node));
    groups.retain(|group| group.len() > 1);
    Ok(groups)
}

/// For each module, its division into as many parts as modularity finds, and into two.
pub(super) fn splits(
    state: &State,
    members: &Csr,
    modules: &[u32],
    streams: Streams,
    monitor: &Monitor,
) -> Result<Vec<Plan>> {
    let split = |&module: &u32| {
        let (nodes, random) = (nodes_of(members, module), &mut streams.get(module as usize));
        let mut plans = Vec::new();
        if nodes.len() >= 4 {
            let links = links_in(state, module, nodes);
            let ways = [(FINE.0, usize::MAX), (1.0, usize::MAX), (1.0, 2)];
            for &(resolution, most) in &ways[usize::from(nodes.len() < FINE.1)..] {
                let founded = divide(&links, nodes, resolution, most, random, monitor)?;
                let parts = founded.len();
                plans.extend((parts > 1).then(|| Plan {
                    ended: vec![module],
                    founded,
                }));
                if parts <= 2 && resolution == 1.0 {
                    break;
                }
            }
        }
        Ok(plans)
    };
    let plans: Vec<_> = modules.par_iter().map(split).collect::<Result<_>>()?;
    Ok(plans.concat())
}

/// Modules to found among the nodes that are in none.
pub(super) fn from_outsiders(
    state: &State,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Vec<Plan>> {
    let is_free = |&node: &u32| state.nodes[node as usize].len() == 1;
    let nodes: Vec<u32> = (0..state.nodes.len() as u32).filter(is_free).collect();
    if nodes.len() < 2 {
        return Ok(Vec::new());
    }
    let groups = divide(
        &links_in(state, BACKGROUND, &nodes),
        &nodes,
        1.0,
        usize::MAX,
        random,
        monitor,
    )?;
    Ok(groups.into_iter().map(Plan::found).collect())
}
