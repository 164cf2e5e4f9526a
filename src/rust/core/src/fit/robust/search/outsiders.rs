//! New modules for the *outsiders*: the nodes that are in no module.

use super::draft::Plan;
use super::plans::{groups_of, links_in};
use crate::fit::louvain::at_resolution;
use crate::fit::robust::model::prior::BACKGROUND;
use crate::fit::robust::model::state::State;
use crate::network::Role;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::random::Random;

/// Their groups of highest modularity.
pub(super) fn groups(state: &State, random: &mut Random, monitor: &Monitor) -> Result<Vec<Plan>> {
    let is_free = |&node: &u32| state.nodes[node as usize].len() == 1;
    let nodes: Vec<u32> = (0..state.nodes.len() as u32).filter(is_free).collect();
    if nodes.len() < 2 {
        return Ok(Vec::new());
    }
    let partition = at_resolution(
        &links_in(state, BACKGROUND, &nodes),
        1.0,
        usize::MAX,
        random,
        monitor,
    )?;
    Ok(groups_of(&partition, &nodes)
        .into_iter()
        .map(Plan::birth)
        .collect())
}

/// The outsiders of one role together, with the nodes that they are linked to more than the
/// background expects. A background can take on the profile of a large class, and then only these
/// partners, which may be in any module, tell that it has. It must be guessed to gain `least`.
pub(super) fn class(state: &State, least: f64) -> Option<Plan> {
    let pairs = state.pairs;
    let class = |role: Role| {
        let is_in = |&node: &usize| pairs.roles[node] == role && state.nodes[node].len() == 1;
        let class: Vec<usize> = (0..pairs.nodes()).filter(is_in).collect();
        let (mut seen, mut sum) = (vec![0.0; pairs.nodes()], 0.0);
        for &node in &class {
            sum += state.nodes[node][0].mean;
            for link in state.links_of(node) {
                seen[link.other] +=
                    link.weight * pairs.evidence.rough_latent(state.rate(node, &link));
            }
        }
        // Joining costs about this much.
        let length = (pairs.nodes() as f64 / class.len() as f64).ln() + 1.0;
        let gain = |node: usize| {
            let expected = pairs.cells(role, pairs.roles[node]) * sum * state.nodes[node][0].mean;
            let excess = seen[node] - expected;
            let gain = seen[node] * (seen[node] / expected).ln() - excess - length;
            (excess > 0.0 && gain > 0.0 && !is_in(&node)).then_some((node, gain))
        };
        let (mut members, gains): (Vec<usize>, Vec<f64>) =
            (0..pairs.nodes()).filter_map(gain).unzip();
        let guess = gains.iter().sum::<f64>() - length * class.len() as f64;
        members.extend(class);
        members.sort_unstable();
        (guess > least).then(|| Plan::birth(members.into_iter().map(|node| node as u32).collect()))
    };
    [Role::Row, Role::Column, Role::Shared]
        .into_iter()
        .find_map(class)
}
