//! The partitions that runs start from, by modularity at several resolutions.

use super::size::Size;
use crate::fit::louvain::{at_resolution, coarsened};
use crate::fit::pairs::Pairs;
use crate::fit::paper::informed_counts;
use crate::fit::robust::constants::{FINE_DENSITY, SMALL_RESOLUTIONS};
use crate::fit::special::log_factorial;
use crate::fit::worth::Worth;
use crate::network::graph::Graph;
use crate::run::error::Result;
use crate::run::monitor::Monitor;
use crate::run::parallel;
use crate::run::random::{Random, Streams};
use crate::sparse::partition::Partition;

/// The partitions to start from, the coarsest first, each with about `most` groups at most.
pub(crate) fn partitions(
    pairs: &Pairs,
    most: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Vec<Partition>> {
    let sparsity = (pairs.nodes() as f64).powi(2) / pairs.links.entries() as f64;
    let dense = |density: f64| density * sparsity;
    let resolutions = match Size::of(pairs) {
        Size::Small => [&SMALL_RESOLUTIONS[..], &[dense(FINE_DENSITY)]].concat(),
        Size::Medium => vec![1.0, dense(FINE_DENSITY)],
        Size::Large => vec![1.0, dense(FINE_DENSITY / 10.0), dense(FINE_DENSITY)],
        Size::Huge => {
            // Most of the time goes on the first level, which the two can have in common.
            let fine = at_resolution(
                &pairs.links,
                dense(FINE_DENSITY / 10.0),
                most,
                random,
                monitor,
            )?;
            let coarse = coarsened(&pairs.links, &fine, 1.0, most, random, monitor)?;
            return Ok(vec![coarse, fine]);
        }
    };
    let streams = Streams::from_parent(random);
    let divide = |(at, &resolution): (usize, &f64)| {
        at_resolution(
            &pairs.links,
            resolution,
            most,
            &mut streams.get(at),
            monitor,
        )
    };
    parallel::try_map(resolutions.iter().enumerate(), divide)
}

/// The main modules of a start of the paper's model. Unlike modularity, it divides a large
/// component before it gives a group to each small one.
pub(super) fn of_paper_model(
    pairs: &Pairs,
    k: usize,
    random: &mut Random,
    monitor: &Monitor,
) -> Result<Partition> {
    let graph = Graph::of_links(pairs.links.clone(), pairs.roles.clone());
    let counts = informed_counts(&graph, k, None, random, monitor)?;
    let main = |node: usize| counts.largest(node).unwrap_or(0);
    Ok(Partition::new((0..pairs.nodes()).map(main).collect()))
}

/// Those of the [`partitions`] that are worth a run. Plain modularity joins the small modules of a
/// large network, and splitting them is slow, so there it must first beat the middling partition.
pub(super) fn shortlist<'a>(pairs: &Pairs, all: &'a [Partition]) -> Vec<&'a Partition> {
    let (rivals, sure) = match Size::of(pairs) {
        Size::Small | Size::Medium => all.split_at(0),
        Size::Large | Size::Huge => all.split_at(2),
    };
    let score = |partition: &'a Partition| {
        (
            Worth::of(&pairs.links, partition).net() + log_factorial(partition.groups),
            partition,
        )
    };
    let scores = parallel::map(rivals, score);
    let best = scores
        .into_iter()
        .reduce(|a, b| if b.0 > a.0 { b } else { a });
    best.into_iter().map(|best| best.1).chain(sure).collect()
}

/// Orders the nodes by their groups, so that most links join nodes that are close in memory.
pub(crate) fn arrange(pairs: &mut Pairs, partitions: &mut [Partition]) {
    let mut order: Vec<u32> = (0..pairs.nodes() as u32).collect();
    order.sort_by_cached_key(|&node| [0, 1].map(|level| partitions[level].labels[node as usize]));
    *pairs = pairs.among(&order);
    for partition in partitions {
        *partition = Partition::new(partition.of(&order).labels);
    }
}
