//! Where a chain starts: up to `2k` groups by modularity, merged down by likelihood.

use crate::fit::louvain::louvain;
use crate::fit::paper::informed_counts;
use crate::network::graph::Graph;
use crate::network::Role;
use crate::run::blocks;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::random::Random;
use crate::sparse::csr::Csr;
use crate::sparse::partition::Partition;

/// Groups for each module. Without merges, modularity alone would choose, and predicts less well.
const SURPLUS: usize = 2;

/// A nodes x modules table with `k` columns, and each node in one.
pub(super) fn start(
    graph: &Graph,
    k: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Csr> {
    let groups = louvain(graph, k, SURPLUS, random, monitor)?;
    if groups.groups < k {
        return informed_counts(graph, k, Some(&groups.table()), random, monitor);
    }
    // The merges cost the square of each node's modules, so the nodes of one group and role are
    // taken as one.
    let label = |(group, role): (&u32, &Role)| 3 * group + *role as u32;
    let parts = Partition::new(groups.labels.iter().zip(&graph.roles).map(label).collect());
    let members = parts.table().transpose();
    let links = Csr::by_tally(
        &blocks::balanced(&members.starts),
        parts.groups,
        |part, tally| {
            for (node, _) in members.row(part) {
                for (other, weight) in graph.links.row(node as usize) {
                    tally.add(parts.labels[other as usize], weight);
                }
            }
        },
    );
    let firsts: Vec<u32> = (0..parts.groups)
        .map(|part| members.index[members.starts[part]])
        .collect();
    let roles = firsts.iter().map(|&node| graph.roles[node as usize]);
    let pooled = Graph::of_links(links, roles.collect());
    let counts = informed_counts(
        &pooled,
        k,
        Some(&groups.of(&firsts).table()),
        random,
        monitor,
    )?;
    let main = |part: usize| counts.largest(part).unwrap_or(0);
    let modules = Partition {
        labels: (0..parts.groups).map(main).collect(),
        groups: k,
    };
    Ok(modules.of(&parts.labels).table())
}
