//! Moves that leave a local optimum. Each gives new counts, which are kept if EM then does better.

use rand::Rng;

use super::merge::Links;
use super::stars::{Cooling, Stars};
use super::Search;
use crate::run::error::Result;
use crate::run::random::{Random, Streams};
use crate::sparse::csr::Csr;
use crate::sparse::tally::Tally;

/// Noise adds at most this many modules to a node. More would make the table dense, and every pass
/// slow.
const MOST_ADDED: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Move {
    /// Seed new modules, move stars, and merge back. Best where hubs have many small neighbours.
    Reshuffle,
    /// Seed new modules, run EM, and merge back. Best where modules overlap much.
    Seed,
    /// Split modules in two, run EM, and merge others.
    Split,
    /// Anneal the stars.
    Shake,
    /// Mix each node's modules with its neighbours'.
    Noise,
}

impl Move {
    pub const ALL: [Self; 5] = [
        Self::Reshuffle,
        Self::Seed,
        Self::Split,
        Self::Shake,
        Self::Noise,
    ];

    pub fn moves_stars(self) -> bool {
        matches!(self, Self::Reshuffle | Self::Shake)
    }
}

impl Search<'_> {
    pub(super) fn apply(&self, kind: Move, counts: &Csr, random: &mut Random) -> Result<Csr> {
        self.monitor.check()?;
        let extra = random.random_range(1..=(self.k as u32 / 4).max(2));
        let new: Vec<u32> = (self.k as u32..).take(extra as usize).collect();
        match kind {
            Move::Reshuffle => {
                let grown = self.regroup_greedily(self.seed(counts, &new, random), random)?;
                self.regroup_greedily(self.merge(grown, Links::Dealt)?, random)
            }
            Move::Seed => self.settle_and_merge(self.seed(counts, &new, random)),
            Move::Split => self.settle_and_merge(self.split(counts, &new, random)?),
            Move::Shake => {
                let hubs = self.any_hubs(random);
                let stars = Stars::of(self.graph, counts, hubs, Some(random));
                self.regroup(
                    stars,
                    self.k,
                    Cooling {
                        start: 0.3,
                        sweeps: 5,
                    },
                    random,
                )
            }
            Move::Noise => Ok(self.blur(counts, random)),
        }
    }

    /// Lets EM shape more than `k` modules, then merges down to `k`.
    pub(super) fn settle_and_merge(&self, counts: Csr) -> Result<Csr> {
        let run = self.rounds(counts, 4)?;
        self.merge(run.counts, Links::Shared)
    }

    /// Replaces much of each node's counts with those of its neighbours, weighted at random.
    fn blur(&self, counts: &Csr, random: &mut Random) -> Csr {
        let graph = self.graph;
        let (noise, streams) = (random.random_range(0.6..0.95), Streams::from_parent(random));
        Csr::by_block(&graph.blocks, self.k, |block, out| {
            let mut random = streams.get(block.start);
            let (mut tally, mut heard) = (Tally::new(self.k), Vec::new());
            for node in block {
                for (other, weight) in graph.links.row(node) {
                    let voice =
                        random.random_range(0.0..2.0) * weight / graph.degrees[other as usize];
                    for (module, count) in counts.row(other as usize) {
                        tally.add(module, noise * voice * count);
                    }
                }
                heard.clear();
                heard.extend(tally.iter());
                heard.sort_by(|a: &(u32, f64), b| b.1.total_cmp(&a.1));
                heard.truncate(counts.span(node).len() + MOST_ADDED);
                tally.clear();
                let kept = counts
                    .row(node)
                    .map(|(module, count)| (module, (1.0 - noise) * count));
                kept.chain(heard.iter().copied())
                    .for_each(|(module, count)| tally.add(module, count));
                out.push(tally.iter());
                tally.clear();
            }
        })
    }
}
