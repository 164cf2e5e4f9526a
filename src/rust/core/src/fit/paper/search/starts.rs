//! Informed starts.

use super::merge::Links;
use super::stars::{Cooling, Hubs, Stars};
use super::Search;
use crate::fit::louvain::louvain;
use crate::network::graph::Graph;
use crate::run::error::Result;
use crate::run::random::Random;
use crate::sparse::csr::Csr;
use crate::sparse::focus::Focus;
use crate::sparse::partition::Partition;
use crate::sparse::tally::Tally;

/// The kinds of start. None wins on every network.
#[derive(Debug, Clone, Copy)]
pub(super) enum Start<'a> {
    /// Up to `2k` groups of nodes, given or found now, merged down by likelihood.
    Groups(Option<&'a Partition>),
    /// Up to `4k` groups, which EM shapes before they are merged.
    FineGroups,
    /// Each hub's links as one star, placed by annealing.
    Stars(Hubs),
}

impl Search<'_> {
    pub(super) fn start(&self, kind: Start, random: &mut Random) -> Result<Csr> {
        self.monitor.check()?;
        let mut groups = |surplus| louvain(self.graph, self.k, surplus, random, self.monitor);
        let counts = match kind {
            Start::Groups(Some(groups)) => return self.start_from_groups(groups, random),
            Start::Groups(None) => return self.start_from_groups(&groups(2)?, random),
            Start::FineGroups => self.settle_and_merge(deal(self.graph, &groups(4)?.table()))?,
            Start::Stars(hubs) => {
                let cooling = Cooling {
                    start: 0.6,
                    sweeps: 20,
                };
                self.regroup(Stars::unplaced(self.graph, hubs), self.k, cooling, random)?
            }
        };
        self.with_k_modules(counts, random)
    }

    fn start_from_groups(&self, groups: &Partition, random: &mut Random) -> Result<Csr> {
        let counts = self.with_k_modules(deal(self.graph, &groups.table()), random)?;
        self.regroup_greedily(counts, random)
    }

    /// Moves stars while that pays, on the graphs where it is worth the time.
    pub(super) fn regroup_greedily(&self, counts: Csr, random: &mut Random) -> Result<Csr> {
        if !self.stars_pay {
            return Ok(counts);
        }
        let stars = Stars::of(self.graph, &counts, self.usual_hubs(), None);
        self.regroup(stars, counts.columns(), Cooling::NONE, random)
    }

    /// Merges modules if there are more than `k`, and seeds those that are empty.
    pub(super) fn with_k_modules(&self, counts: Csr, random: &mut Random) -> Result<Csr> {
        let counts = self.merge(counts, Links::Dealt)?;
        self.monitor.check()?;
        let sizes = (0..).zip(counts.column_sums());
        let empty: Vec<u32> = sizes
            .filter(|&(_, size)| size == 0.0)
            .map(|(z, _)| z)
            .collect();
        Ok(if empty.is_empty() {
            counts
        } else {
            self.seed(&counts, &empty, random)
        })
    }
}

/// Counts from propensities that need not explain every link, such as a partition or a fit to
/// other data. A link whose ends have no module in common goes to the main module of each, in
/// proportion to their degrees.
pub(super) fn deal(graph: &Graph, theta: &Csr) -> Csr {
    let main: Vec<_> = (0..graph.nodes()).map(|node| theta.largest(node)).collect();
    Csr::by_block(&graph.blocks, theta.columns(), |block, out| {
        let (mut focus, mut tally) = (Focus::new(theta), Tally::new(theta.columns()));
        for node in graph.reading(block, theta) {
            focus.on(node);
            for (other, weight) in graph.links.row(node) {
                let j = other as usize;
                if focus.rate(other) > 1e-200 {
                    focus
                        .shares(other, weight)
                        .for_each(|(module, share)| tally.add(module, share));
                    continue;
                }
                let both = graph.degrees[node] + graph.degrees[j];
                for (end, far) in [(node, j), (j, node)] {
                    let module = main[end]
                        .or(main[far])
                        .unwrap_or((end % theta.columns()) as u32);
                    tally.add(module, weight * (graph.degrees[end] / both));
                }
            }
            out.push(tally.iter());
            tally.clear();
        }
    })
}
